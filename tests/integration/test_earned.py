"""Each way in which an SMI device, a profile or a setting could get a pass that it has not earned."""

import shutil

import pytest

from support.product import (
    edited,
    faulty,
    in_process,
    not_passed,
    only,
    run,
    scenarios,
    served,
    tables,
    verdicts,
    without,
)


@pytest.fixture(scope="module")
def quick(reference):
    return edited(in_process(reference), "earned", deadlines={"reaction": 2.5})


@pytest.fixture(scope="module")
def impatient(quick):
    return edited(quick, "earned-impatient", deadlines={"reaction": 0.4})


def failed(results):
    return [key for key, verdict in verdicts(results).items() if verdict == "fail"]


def row(results, number):
    return results["requirements"][f"Eu.Gen-SMI.{number}"]


@pytest.mark.parametrize(
    ("scope", "expected"),
    [
        ("rebooting", ["/Firmware"]),
        ("async", ["+asynchronous"]),
        ("rebooted", ["+later"]),
    ],
)
def test_a_fault_of_one_item_mode_or_history_fails_only_there(impatient, tmp_path, scope, expected):
    with faulty(impatient, f"207-drop@{scope}"):
        _, results = run(impatient, tmp_path, *scenarios("SMI-207-rejected"), "--isolate")
    assert len(verdicts(results)) == 5 and failed(results) == [f"SMI-207-rejected{each}" for each in expected]


def test_a_device_that_stays_locked_out_after_silence_fails(impatient, tmp_path):
    with faulty(impatient, "75-never-releases"):
        _, results = run(impatient, tmp_path, *only("SMI-75-timeout", "SMI-75-released"))
    assert failed(results) == ["SMI-75-released"] and "WAITING_FOR_PDI_OR_MAINTENANCE" in row(results, 75)["reason"]


def test_a_refusal_is_tried_with_data_that_is_ready(tmp_path):
    with served(tmp_path, "--reading=R3", "--fault=81-also-in-none") as profile:
        _, results = run(in_process(profile), tmp_path / "out", *only("SMI-81-not-in-none/Firmware"))
    assert row(results, 81)["verdict"] == "fail"


def with_bad_data_of_the_good_version(profile, name, **changes):
    items = tables(profile)["items"][:1]
    data = bytearray((profile.parent / items[0]["good"][0]["file"]).read_bytes())
    data[-100] ^= 1
    (profile.parent / "flipped.bin").write_bytes(data)
    items[0] |= {"good": items[0]["good"][:1], "damaged": "flipped.bin"}
    return edited(profile, name, items=items + tables(profile)["items"][1:], **changes)


@pytest.mark.parametrize(
    ("lacking", "fault", "verdict"),
    [
        ((), "183-rejected-replaces-good", "fail"),
        (("fingerprint",), "183-rejected-replaces-good", "inconclusive"),
        (("fingerprint",), "none", "pass"),
    ],
)
def test_bad_data_cannot_hide_behind_the_version_of_good_data(quick, tmp_path, lacking, fault, verdict):
    profile = with_bad_data_of_the_good_version(quick, "same-version", bench=without(quick, *lacking))
    with faulty(quick, fault):
        _, results = run(profile, tmp_path, *only("SMI-183-damaged-after-good/Configuration"))
    [scenario] = results["scenarios"]
    assert scenario["verdict"] == verdict, scenario["reason"]
    assert any("its own word" in caveat for caveat in scenario["caveats"]) == bool(lacking)


def test_what_the_profile_leaves_out_is_not_tested_by_name(quick, tmp_path):
    items = tables(quick)["items"][:2]
    items[0]["forged"] = shutil.copy(quick.parent / items[0]["damaged"], tmp_path / "copy.bin").as_posix()
    profile = edited(quick, "modest", items=items, device={"packages": ["basic"]})
    done, results = run(profile, tmp_path / "out", *scenarios("SMI-182-forged/*", "SD-1.3.1"))
    missed = not_passed(results)
    assert done.returncode == 3 and {verdict for verdict, _ in missed.values()} == {"not-tested"}
    assert list(missed) == ["SD-1.3.1", "SMI-182-forged/Configuration", "SMI-182-forged/Firmware"]
    for (_, reason), expected in zip(missed.values(), ("preloading", "the damaged one", '"Firmware"'), strict=True):
        assert expected in reason


def test_a_requirement_that_was_asked_for_and_not_tested_is_exit_3(quick, tmp_path):
    done, results = run(quick, tmp_path, "--requirement=221", "--skip-long")
    assert (done.returncode, not_passed(results), row(results, 221)["verdict"]) == (3, {}, "not-tested")


@pytest.mark.parametrize(
    ("tolerance", "expected"), [(0.49, ["pass", "pass"]), (0.5, ["pass", "inconclusive"]), (3.4, ["inconclusive"] * 2)]
)
def test_a_wide_tolerance_buys_no_pass(quick, tmp_path, tolerance, expected):
    profile = edited(quick, "tolerant", clock={"tolerance": tolerance})
    _, results = run(profile, tmp_path, *only("SMI-75-timeout", "SMI-222-default"))
    assert [verdicts(results)[key] for key in ("SMI-75-timeout", "SMI-222-default")] == expected


def test_a_forbidden_reaction_that_comes_late_fails(quick, tmp_path):
    with faulty(quick, "160-in-OPERATIONAL@late"):
        _, results = run(quick, tmp_path, *only("SMI-160-operational"))
    assert row(results, 160)["verdict"] == "fail"


def test_a_device_without_an_mdm_is_inconclusive_with_that_hint(tmp_path):
    with served(tmp_path, "--without-mdm") as profile:
        hasty = edited(in_process(profile), "hasty", deadlines={"reaction": 0.5})
        done, results = run(hasty, tmp_path / "out", "--requirement=109", "--requirement=115", "--requirement=223")
    assert done.returncode == 3 and set(verdicts(results).values()) <= {"inconclusive", "not-applicable"}
    assert all("Con_MDM_Used" in row(results, number)["reason"] for number in (109, 115, 223)), not_passed(results)


def test_a_bench_without_the_newer_actions_still_passes_and_is_told_what_it_misses(quick, tmp_path):
    profile = edited(quick, "older-bench", bench=without(quick, "start-pdi", "power-cycle", "fingerprint", "log"))
    done, results = run(profile, tmp_path, "--requirement=123")
    assert (done.returncode, verdicts(results)["SMI-123-waiting-for-pdi"]) == (0, "not-applicable")
    assert row(results, 123)["verdict"] == "pass" and '"start-pdi"' in row(results, 123)["reason"]
