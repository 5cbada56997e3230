"""A supplier's own steps, through `run --steps` and through plain pytest."""

import json
import os
import re
import subprocess
import sys

import pytest

from support.product import DEADLINE, ROOT, cli, edited, faulty, in_process, run, served, tables, trace, verdicts

STEPS = """\
import pytest
from pytest_bdd import given, parsers, then, when

@pytest.fixture
def seen(mdm, monkeypatch, tmp_path):
    yield []
    mdm.bench("state")

@given("a fresh list")
def fresh(seen):
    assert seen == []
    seen.append(1)

@then(parsers.parse("the service level is at least {least:d}"))
def service_level(mdm, least):
    assert mdm.read("/Server/ServiceLevel") >= least

@then("these are shown")
def shown(mdm, datatable):
    assert [[name, str(mdm.read(name))] for name, _ in datatable] == datatable

@when("we finish")
def finish(mdm):
    assert mdm.call("MaintainingFinished") == ("Good", [])

@then("the server lists no monitored items of an unknown subscription")
def by_path(mdm):
    assert mdm.call("/Server/GetMonitoredItems", 4711).status.startswith("Bad")

@then(parsers.parse("{node} can be read"))
def readable(mdm, node):
    mdm.read(node)

@then("our code breaks")
def breaks():
    raise OSError("the meter is unplugged")

@given("a precondition of ours does not hold")
def precondition():
    assert False

@then("pytest skips")
def skips():
    pytest.skip("no meter")

@when("we do something unseen")
def unseen():
    pass

@then("pytest expects a failure")
def expected():
    pytest.xfail("a known one")

@then("the supply never dips")
def dips():
    yield
    assert False, "it dipped"
"""
MAINTENANCE = "Given the device is in maintenance and the MDM is connected"
SCENARIOS = {
    "mixed": f"""{MAINTENANCE}
        Then the service level is at least 1
        And these are shown
          | OperationState        | Maintenance     |
          | UpdateInitState       | True            |
          | Firmware.PreloadState | ReadyForPreload |
        When we finish
        Then UpdateInitState becomes "false"
        And the server lists no monitored items of an unknown subscription""",
    "alone": "Then OperationState can be read",
    "low": f"{MAINTENANCE}\nThen the service level is at least 256",
    "lost": "Then /Server/ServiceLevle can be read",
    "broken": "Given a fresh list\nThen our code breaks",
    "unready": "Given a precondition of ours does not hold\nThen OperationState can be read",
    "skipped": "Then pytest skips",
    "xfail": "Then pytest expects a failure",
    "afterwards": "Then the supply never dips",
    "watched": f"""{MAINTENANCE}
        And the MDM has noted what the device shows
        When we do something unseen
        Then nothing changes""",
}
VERDICTS = {
    "own/mixed": "pass",
    "own/alone": "pass",
    "own/watched": "pass",
    "own/low": "fail",
    "own/skipped": "not-tested",
    **dict.fromkeys(("own/lost", "own/broken", "own/unready", "own/xfail", "own/afterwards"), "inconclusive"),
}


def feature(folder, scenarios=SCENARIOS, tag="Eu.Gen-SMI.79"):
    body = "".join(f"Scenario: {key}: Ours\n{steps}\n" for key, steps in scenarios.items())
    (folder / "mine.feature").write_text(f"@{tag}\nFeature: Mine\n{body}", encoding="utf-8")
    return folder / "mine.feature"


def with_steps(profile, folder, steps=STEPS, *more, **scenarios):
    (folder / "my_steps.py").write_text(steps, encoding="utf-8")
    own = ["--feature", feature(folder, **scenarios), "--steps", folder / "my_steps.py"]
    return run(profile, folder / "out", *own, *more)


def plain(folder, profile, *arguments, typed="", out="out"):
    """pytest in a folder of the user's own."""
    options = [f"--profile={profile}", f"--out={folder / out}"] if profile else []
    plugins = [
        "--disable-plugin-autoload",
        *(f"-p{name}.plugin" for name in ("pytest_bdd", "allure_pytest", "smi_conformance")),
    ]
    command = [sys.executable, "-m", "pytest", *plugins, *options, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, input=typed, capture_output=True, text=True, timeout=DEADLINE)
    path = folder / out / "results.json"
    return done, json.loads(path.read_text(encoding="utf-8")) if path.exists() else None


def project(folder, steps=STEPS, **scenarios):
    feature(folder, **scenarios)
    (folder / "conftest.py").write_text(steps, encoding="utf-8")
    (folder / "test_mine.py").write_text(
        'from pytest_bdd import scenarios\nscenarios("mine.feature")', encoding="utf-8"
    )
    return folder


@pytest.fixture(scope="module")
def quick(reference):
    return in_process(reference)


def test_run_takes_them_and_the_evidence_holds_without_their_code(quick, tmp_path):
    done, results = with_steps(quick, tmp_path)
    assert (done.returncode, verdicts(results)) == (1, VERDICTS)
    by_id = {each["id"]: each for each in results["scenarios"]}
    assert "assert 255 >= 256" in by_id["own/low"]["reason"]
    assert 'Did you mean "ServiceLevel"?' in by_id["own/lost"]["reason"]
    assert "it dipped" in by_id["own/afterwards"]["reason"]
    assert "supplier's statement" in " ".join(by_id["own/mixed"]["caveats"])
    # The second attempt has got a fresh fixture, and each one's clean-up is recorded.
    assert "the meter is unplugged" in by_id["own/broken"]["reason"] and by_id["own/broken"]["earlier_attempts"]
    kinds = [(event["kind"], event["name"]) for event in trace(tmp_path / "out", "own/broken")]
    assert ("bench", "state") in kinds[kinds.index(("check", "our code breaks")) :]
    # A watch begins at the end of their step, whatever that has done.
    watched = trace(tmp_path / "out", "own/watched")
    [stated] = [event for event in watched if event["kind"] == "statement"]
    assert watched[-1]["d"] - stated["d"] >= tables(quick)["deadlines"]["reaction"]
    (tmp_path / "my_steps.py").write_text("raise SystemExit(9)")
    assert "evidence holds" in cli("verify", tmp_path / "out").stdout
    cli("judge", tmp_path / "out", "--out", tmp_path / "judged")
    assert verdicts(json.loads((tmp_path / "judged/results.json").read_text(encoding="utf-8"))) == VERDICTS


def test_plain_pytest_takes_them_and_points_at_the_feature(quick, tmp_path):
    done, results = plain(project(tmp_path), quick)
    assert (done.returncode, verdicts(results)) == (1, VERDICTS), done.stdout
    assert "FAILED test_mine.py::own/low" in done.stdout and "runner.py" not in done.stdout
    assert "mine.feature:17: in own/low\n    Then the service level is at least 256\nconftest.py:16" in done.stdout
    assert "evidence holds" in cli("verify", tmp_path / "out").stdout
    again, results = plain(tmp_path, quick, "--lf", "-x", "-k", "not lost", out="again")
    assert {key: each for key, each in verdicts(results).items() if each != "not-tested"} == {"own/low": "fail"}
    assert again.returncode == 1 and "own/mixed" not in verdicts(results)


def test_the_debugger_stops_in_the_failing_step_with_the_session_open(quick, tmp_path):
    project(
        tmp_path, scenarios={"ours": f'{MAINTENANCE}\nThen OperationState is "NotMaintenance"', "low": SCENARIOS["low"]}
    )
    typed = "p 'A ' + mdm.read('OperationState')\nc\np 'B ' + mdm.read('OperationState'), least\nq\n"
    done, results = plain(tmp_path, quick, "--pdb", typed=typed)
    assert "mine.feature(5)own/ours()" in done.stdout and "'A Maintenance'" in done.stdout, done.stdout
    assert "service_level()" in done.stdout and "('B Maintenance', 256)" in done.stdout
    assert verdicts(results) == {"own/ours": "fail", "own/low": "fail"}
    assert [event["name"] for event in trace(tmp_path / "out", "own/ours") if event["kind"] == "session"] == [
        "opened",
        "closed",
    ]


def test_a_clone_beside_the_package_has_the_standard_features(quick, tmp_path):
    name = "features/smi/transitions/Eu.Gen-SMI.99.feature"
    (copy := tmp_path / name).parent.mkdir(parents=True)
    copy.write_bytes((ROOT / name).read_bytes())
    with faulty(quick, "99-wrong-PreloadState"):
        done, results = plain(tmp_path, quick, "features", "-x")
    assert done.returncode == 1 and all(each["standard"] for each in results["scenarios"])
    assert f"FAILED {name}::SMI-99-" in done.stdout and "Eu.Gen-SMI.99.feature:" in done.stdout
    assert "add --profile" in plain(tmp_path, None, "features")[0].stderr
    copy.write_text(copy.read_text(encoding="utf-8") + "# changed", encoding="utf-8")
    assert "not this release's standard features" in plain(tmp_path, quick, "features", out="none")[0].stderr


def test_without_a_profile_the_plugin_only_gives_a_hint(tmp_path):
    project(tmp_path, scenarios={"other": "When we do something unseen", "ours": SCENARIOS["low"]})
    done, _ = plain(tmp_path, None)
    assert "1 failed, 1 passed" in done.stdout and "add --profile" in done.stdout


REFUSED = [
    ('@when("the MDM sends AbortUpdateProcess")\ndef abort(): ...', "line 2: .* would shadow it"),
    ('@then(parsers.parse("{name} becomes {value}"))\ndef becomes(name, value): ...', "line 2: .* would shadow it"),
    ('@then("it is late")\nasync def late(): ...', "line 2: the step is async"),
    ('@then("these are shown")\ndef shown(): ...', "line 4: the step's datatable would go unread"),
    ('@then("these are shwon")\ndef shown(): ...', "line 4: no Then step .* your own: these are shwon"),
]


@pytest.mark.parametrize(("step", "expected"), REFUSED, ids=range(len(REFUSED)))
def test_a_step_that_would_mislead_is_refused_both_ways(quick, tmp_path, step, expected):
    steps, scenarios = f"from pytest_bdd import parsers, then, when\n{step}", {"x": "Then these are shown\n| a | b |"}
    for done, results in (
        with_steps(quick, tmp_path, steps, scenarios=scenarios),
        plain(project(tmp_path, steps, scenarios=scenarios), quick),
    ):
        assert (done.returncode, results) == (2, None)
        assert re.search(expected, done.stdout + done.stderr), done.stdout + done.stderr


def test_a_file_that_does_not_load_is_named_with_its_line(quick, tmp_path):
    for text, expected in (
        ("\nimport no_such_meter", "line 2: ModuleNotFoundError"),
        ("\n\ndef (", "line 3: SyntaxError"),
    ):
        assert f"my_steps.py: {expected}" in with_steps(quick, tmp_path, text)[0].stderr


def test_a_bench_action_of_their_own_and_no_password_in_the_evidence(reference, tmp_path):
    steps = """import os
from pytest_bdd import then
@then("the supply is fine")
def supply(mdm):
    assert mdm.bench("supply", 2).strip() == os.environ["OUR_SECRET"]
"""
    script = (
        "import subprocess, sys; sys.exit(print('24 V') if 'supply' in sys.argv else subprocess.call(sys.argv[1:]))"
    )
    bench = {"command": [sys.executable, "-c", script, *tables(reference)["bench"]["command"]]}
    profile = edited(reference, "supply", bench=bench, connection={"private_key_password_env": "OUR_SECRET"})
    (tmp_path / "my_steps.py").write_text(steps, encoding="utf-8")
    own = ["--feature", feature(tmp_path, {"x": "Then the supply is fine"}), "--steps", tmp_path / "my_steps.py"]
    done, results = run(profile, tmp_path / "out", *own, env={**os.environ, "OUR_SECRET": "hunter2"})
    assert done.returncode == 1 and "'24 V' == '[secret]'" in results["scenarios"][0]["reason"]
    assert not [path for path in (tmp_path / "out").rglob("*.*") if path.is_file() and b"hunter2" in path.read_bytes()]


def test_the_other_suites_have_their_fixture(tmp_path):
    steps = """from pytest_bdd import parsers, then
@then(parsers.parse("{node} yields {value}"))
def reads(diagnostics, node, value):
    assert str(diagnostics.read(node)) == value
@then(parsers.parse("{node} of {name} gives {value}"))
def gives(dcm, name, node, value):
    assert str(dcm.read(name, node)) == value
"""
    with served(tmp_path, "--suite", "sdi-io", "--suite", "rca") as profile:
        channel = next(each["name"] for each in tables(profile)["sdi_io"]["channels"] if each["kind"] == "output")
        aps = next(each["name"] for each in tables(profile)["subsystems"] if each["role"] == "APS")
        level = "/Server/ServiceLevel"
        for tag, good, bad in (
            ("Eu.SDI-IO.257", f"{channel}.statusTechnical yields Ok\nAnd {level} yields 255", f"{level} yields 0"),
            (
                "RCA.Doc.74/7.1.1",
                f"Restriction of {aps} gives Operable\nAnd {level} of {aps} gives 255",
                f"{level} of {aps} gives 0",
            ),
        ):
            (folder := tmp_path / tag[:2]).mkdir()
            scenarios = {"good": f"Then {good}", "bad": f"Then {bad}"}
            done, results = with_steps(profile, folder, steps, scenarios=scenarios, tag=tag)
            assert done.returncode == 1, done.stderr
            assert verdicts(results) == {"own/good": "pass", "own/bad": "fail"}, results["scenarios"]
            assert "evidence holds" in cli("verify", folder / "out").stdout


def test_a_worker_gets_them_too(quick, tmp_path):
    scenarios = {key: SCENARIOS[key] for key in ("mixed", "low")}
    (tmp_path / "my_steps.py").write_text(STEPS, encoding="utf-8")
    own = ["--feature", feature(tmp_path, scenarios), "--steps", "my_steps.py", "--worker", "popen"]
    assert verdicts(run(quick, tmp_path / "out", *own, cwd=tmp_path)[1]) == {"own/mixed": "pass", "own/low": "fail"}
