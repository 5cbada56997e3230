"""The size of a standard SMI run with its Allure report, and how long report.html takes to open."""

import shutil
import statistics
import subprocess
import tempfile
import time
from functools import cache
from itertools import cycle
from pathlib import Path

from measuring import COMMAND, DEADLINE, Row, at_most
from playwright.sync_api import sync_playwright

from smi_conformance.evidence.stored import Stored
from smi_conformance.judging.scoring import judge_run
from smi_conformance.reporting.page import render
from smi_conformance.scenarios.generated.walks import all_walks

MAIL_BYTES, PATIENCE_SECONDS = 25_000_000, 2
REPEATS = 3


def thorough_report(bundle: Path) -> str:
    """As after --thorough, which takes too long: the run's generated scenarios are repeated until there are as many."""
    stored = Stored(bundle)
    results, profile = stored.results(), stored.profile()
    generated = [each for each in results.scenarios if each.generated]
    walks = all_walks(results.edition)[len(generated) :]
    for walk, scenario in zip(walks, cycle(generated)):
        results.scenarios.append(scenario.model_copy(update={"id": f"{walk.id}-again"}))
    judge_run(results, profile)
    return render(results, profile, cache(stored.trace))


def seconds_to_open(report: Path) -> float:
    """Until Chromium has run the page's script and drawn the first screen."""
    took = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for _ in range(REPEATS):
            page, began = browser.new_page(), time.monotonic()
            page.goto(report.as_uri(), timeout=DEADLINE * 1000)
            page.evaluate("new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn)))")
            took.append(time.monotonic() - began)
            page.close()
    return statistics.median(took)


def figures(bundle: Path) -> list[Row]:
    if not (bundle / "allure-report").is_dir():
        raise RuntimeError("The run has no Allure report. `python3 start.py run` installs its generator.")
    size = sum(Stored(bundle).sizes.values())
    rows = [at_most(f"the folder of a standard run ({size / 1e6:.1f} MB) / 25 MB", size / MAIL_BYTES, 1)]
    (thorough := bundle.with_name("thorough.html")).write_text(thorough_report(bundle), encoding="utf-8")
    for name, report in (("standard", bundle / "report.html"), ("thorough", thorough)):
        seconds = seconds_to_open(report)
        what = f"opening the {name} report ({report.stat().st_size / 1e6:.1f} MB, {seconds:.2f} s) / 2 s"
        rows.append(at_most(what, seconds / PATIENCE_SECONDS, 1))
    return rows


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        command = [*COMMAND, "run", "--out", str(bundle := Path(scratch, "run"))]
        subprocess.run(command, check=True, stdin=subprocess.DEVNULL, capture_output=True, timeout=DEADLINE)
        return figures(bundle)
