"""A waiver marks a failure and changes the exit status. It never changes a verdict."""

import subprocess
import sys
from datetime import date

import pytest
from freezegun import freeze_time

from smi_conformance.judging.results import Outcome
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.judging.waiving import describe, exit_status
from smi_conformance.profile.waivers import Waiver
from smi_conformance.recording.facts import Notify, StepBegins
from smi_conformance.recording.notes import Finding, StepChecked
from smi_conformance.recording.trace import Trace
from support.bundles import TIMER, built, command, load
from support.product import DEADLINE, ROOT, edited, only, run, served

WAIVER = {"requirement": "Eu.Gen-SMI.95", "reason": "Fixed in 3.3", "reference": "NCR-7", "expires": date(2999, 6, 30)}


@pytest.fixture
def judged(tmp_path_factory):
    def judge(today="2030-01-01", change=lambda results: None, **waiver):
        bundle = load(built(tmp_path_factory).failing)
        bundle.profile = bundle.profile.model_copy(update={"waivers": [Waiver(**WAIVER | waiver)]})
        change(bundle.results)
        with freeze_time(today):
            bundle.judge()
        return bundle.results

    return judge


def test_a_waived_failure_stays_a_failure_but_exits_0(tmp_path, tmp_path_factory):
    assert built(tmp_path_factory).failing_status == 1
    with served(tmp_path, "--fault", "95-timer-early") as profile:
        waiving = edited(profile, "waiving", waivers=[WAIVER])
        done, results = run(waiving, tmp_path / "out", *only(TIMER))
        arguments = ["features/smi/transitions/Eu.Gen-SMI.95.feature", "-k", TIMER, "-p", "no:cacheprovider"]
        plain = subprocess.run(
            [sys.executable, "-m", "pytest", *arguments, f"--profile={waiving}", f"--out={tmp_path / 'plain'}"],
            cwd=ROOT,
            capture_output=True,
            timeout=DEADLINE,
        )
    assert (done.returncode, results["verdict"]) == (0, "fail")
    assert "Verdict: fail (waived)" in done.stdout and "Waiver NCR-7 for Eu.Gen-SMI.95 applies" in done.stdout
    for key in ("Eu.Gen-SMI.95", "Eu.Gen-SMI.111"):
        assert (results["requirements"][key]["verdict"], results["requirements"][key]["waived"]) == ("fail", True)
    for name, mark in (("report.html", "fail, waived"), ("junit.xml", "fail (waived)"), ("matrix.csv", '"waived"')):
        assert mark in (tmp_path / "out" / name).read_text(encoding="utf-8")
    assert plain.returncode == 0 and b"Verdict: fail" in plain.stdout, plain.stdout
    assert command("verify", tmp_path / "out")[0] == command("verify", tmp_path / "plain")[0] == 0


@pytest.mark.parametrize(("now", "state", "status"), [("2030-06-30 23:59", "applied", 0), ("2030-07-01", "expired", 1)])
def test_it_holds_through_its_last_day(judged, now, state, status):
    results = judged(now, expires=date(2030, 6, 30))
    assert (results.waivers[0].state, exit_status(results)) == (state, status)
    assert "2030-06-30" in describe(results.waivers[0])


@pytest.mark.parametrize(
    ("requirement", "state"),
    [("Eu.Gen-SMI.43", "needless"), ("Eu.Gen-SMI.46", "unused"), ("Eu.Gen-SMI.111", "needless")],
)
def test_it_covers_only_failures_charged_to_its_own_requirement(judged, requirement, state):
    results = judged(requirement=requirement)
    assert (results.waivers[0].state, exit_status(results)) == (state, 1)
    assert not any(row.waived for row in results.requirements.values())


@pytest.mark.parametrize(("verdict", "status"), [("fail", 1), ("inconclusive", 3)])
def test_it_does_not_cover_the_rest_of_the_scenario(judged, verdict, status):
    def also(results):
        results.scenarios[1].charged["Eu.Gen-SMI.83"] = Outcome(verdict=verdict)

    assert exit_status(judged(change=also)) == status


@pytest.mark.parametrize(("seen_at", "status"), [(2, 0), (0, 1)])
def test_it_covers_a_finding_of_the_monitor_only_within_the_failed_step(judged, seen_at, status):
    trace = Trace()
    for kind in (Notify, StepBegins, Notify):
        trace.record(kind, "x")
    trace.record(StepChecked, "x", step=1, type="then", verdict="fail", requirements=["Eu.Gen-SMI.95"], evidence=[2])
    trace.record(Finding, "monitor", verdict="fail", requirements=["Eu.Gen-SMI.111"], evidence=[seen_at])

    def instead(results):
        results.scenarios[1] = judge_scenario(results.scenarios[1], trace.events)

    results = judged(change=instead)
    assert exit_status(results) == status and results.requirements["Eu.Gen-SMI.111"].waived == (status == 0)
