"""A production bench may lack any action. What cannot be reached is not tested, and the rest still passes."""

import pytest

from support.product import SD, edited, faulty, in_process, not_passed, run, scenarios, tables, verdicts, without
from support.relay import renaming_relay

DATA = ("SMI-157-nothing-preloaded", "SMI-183-damaged", "SMI-87-reboot", "SMI-67-end", "SMI-220-minimum")


@pytest.mark.parametrize(
    "lacking", [("restore",), ("state",), ("restore", "reset", "power-cycle", "state", "set-timers")]
)
def test_the_scenarios_pass_without_these_actions(reference, tmp_path, lacking):
    profile = edited(in_process(reference), "limited", bench=without(reference, *lacking))
    with faulty(reference, "none"):
        done, results = run(profile, tmp_path, *scenarios(*SD, *DATA))
    missed = {key: verdict for key, (verdict, _) in not_passed(results).items()}
    assert missed == dict.fromkeys(["SD-1.1.1", "SMI-220-minimum"] * ("reset" in lacking), "not-tested"), not_passed(
        results
    )
    assert done.returncode == (3 if missed else 0)


def test_a_missing_payload_is_announced_and_hides_no_fault_of_another_item(reference, tmp_path):
    items = tables(reference)["items"]
    del items[0]["forged"]
    profile = edited(in_process(reference), "unforged", items=items)
    done, results = run(profile, tmp_path / "sound", *scenarios("SMI-182-forged", "SMI-182-damaged"))
    assert list(not_passed(results)) == [
        "SMI-182-forged/Configuration",
        "SMI-182-forged+later",
        "SMI-182-forged+asynchronous",
    ]
    assert done.returncode == 3
    assert done.stdout.index('Add a forged payload to the item "Configuration"') < done.stdout.index("[ 1/10]")
    with faulty(reference, "182-firmware-unsigned"):
        assert run(profile, tmp_path / "faulty", *scenarios("SMI-182-forged"))[1]["verdict"] == "fail"


def test_a_dial_under_another_name_is_refused_and_fails_nothing(reference, tmp_path):
    """A relay puts another ServerUri into the device's ReverseHello."""
    with renaming_relay(tables(reference)["connection"]["listen"], "urn:another-name") as listen:
        profile = edited(reference, "renamed", connection={"listen": listen}, deadlines={"reaction": 1})
        _, results = run(profile, tmp_path / "refused", *scenarios("SD-1.1.1", "SD-1.2.2"))
        assert verdicts(results) == {"SD-1.1.1": "inconclusive", "SD-1.2.2": "pass"}
        assert "connection.server_uri" in results["scenarios"][0]["reason"]
        assert "urn:another-name" in results["scenarios"][0]["remarks"][0]
        declared = edited(profile, "declared", connection={"server_uri": "urn:another-name"})
        assert run(declared, tmp_path / "declared", *scenarios("SD-1.1.1"))[1]["verdict"] == "pass"
