"""The bench action `log`."""

import sys
from types import SimpleNamespace

from smi_conformance.bench.command import CommandBench
from smi_conformance.driving.device_log import GIVE_UP_AFTER, record_log
from smi_conformance.evidence.stored import parse_trace
from smi_conformance.recording.events import MAX_LOG
from smi_conformance.recording.trace import Trace
from smi_conformance.reporting.allure import attachments
from smi_conformance.text import printable
from support.bundles import NAME, VERSION, command, load
from support.product import edited, run, scenarios, served, tables, trace, verdicts

# The first log is long and hostile, and claims a failure. The second one fails.
ADAPTER = f"""
from smi_conformance.reference.bench import ControlPort

class Bench(ControlPort):
    logs = ["early\\n" + "line\\n" * 50_000 + "FALLBACK_MODE fail\\n</pre>" + {NAME + VERSION!r} + "\\ud800"]

    def run(self, action, *arguments):
        return self.logs.pop() if action == "log" else super().run(action, *arguments)
"""


def test_a_log_is_attached_as_text_and_changes_no_verdict(tmp_path, visit):
    (tmp_path / "logging_bench.py").write_text(ADAPTER, encoding="utf-8")
    out = tmp_path / "out"
    with served(tmp_path) as profile:
        options = {"port": int(tables(profile)["bench"]["command"][-1])}
        own = edited(profile, "own", bench={"kind": "python", "adapter": "logging_bench:Bench", "options": options})
        done, results = run(own, out, *scenarios("SD-1.1.1", "SD-1.1.2"))
    assert done.returncode == 0 and set(verdicts(results).values()) == {"pass"}
    assert command("verify", out)[0] == 0

    logs = [trace(out, each)[-1] for each in verdicts(results)]
    long, failed = sorted((log["data"] for log in logs if log["kind"] == "log"), key=lambda data: "error" in data)
    assert long["cut"] and len(long["text"]) == MAX_LOG and "empty list" in failed["error"]

    page = visit(out)
    shown = "".join(page.locator(".log pre").all_text_contents())
    assert f"fail\n</pre>{NAME}" in shown and printable(VERSION[:20]) in shown and "early" not in shown
    assert f"last {MAX_LOG} characters" in shown and "gave nothing" in shown and page.locator("img").count() == 0

    # Allure gets the log only of a scenario that went wrong.
    wrong = [each.model_copy(update={"verdict": "fail"}) for each in load(out).results.scenarios]
    attached = [each for one in wrong for each in attachments(one, parse_trace((out / one.trace).read_bytes()))]
    texts = "".join(body for name, body, kind, _ in attached if (name, kind) == ("Device log", "text/plain"))
    assert NAME in texts and "\x1b" not in texts


def lab_with(adapter):
    return SimpleNamespace(profile=SimpleNamespace(can=lambda action: True), adapter=adapter, memory={})


def test_the_end_of_a_commands_log_is_kept_in_any_encoding(tmp_path):
    script = "import sys; sys.stdout.buffer.write(('first' + '\\r\\n' * 500_000 + 'last').encode('utf-16'))"
    recording = Trace()
    record_log(lab_with(CommandBench([sys.executable, "-c", script], tmp_path, 60)), recording)
    assert recording.events[0].data == {"text": "\n" * (MAX_LOG - 4) + "last", "cut": True}


def test_a_log_that_keeps_failing_is_left_alone():
    calls, recording = [], Trace()

    def late(action):
        calls.append(action)
        raise TimeoutError("it was stopped")

    lab = lab_with(SimpleNamespace(run=late))
    for _ in range(GIVE_UP_AFTER + 2):
        record_log(lab, recording)
    assert len(calls) == GIVE_UP_AFTER and "no longer tried" in recording.events[-1].data["error"]
