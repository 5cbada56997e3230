"""No RCA pass that was not earned, and no failure of the paper for what only the binding asks."""

import asyncio
from collections import Counter
from contextlib import closing

import pytest
import tomli_w
from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.driving.rca.link import Link
from smi_conformance.evidence.features import standard_cases, standard_features
from smi_conformance.profile.reader import read_profile
from smi_conformance.recording.facts import Gap, Silence
from smi_conformance.reference.host import Host
from smi_conformance.reference.rca.device import install
from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.ua.errors import Silent, Trouble, Unanswered
from smi_conformance.ua.loop import Loop
from support.product import edited, faulty, run, scenarios, tables
from support.rca import FAULTS, R, changed, for_many_launches, play

RUNNING = "Given every subsystem runs on the current Map Data\n"
PRELOADED = f"{RUNNING}And every subsystem has preloaded the new Map Data\n"


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    yield from for_many_launches(tmp_path_factory.mktemp("rca"))


@pytest.fixture(scope="module")
def patient(profile):
    """The reference subsystems' late reactions take 2 s of their stepped clock."""
    return edited(profile, "patient", deadlines={"reaction": 3})


def failed(result):
    return [key for key, outcome in result.charged.items() if outcome.verdict == "fail"]


@pytest.mark.parametrize(
    ("fault", "scenario", "missed_by"),
    [
        ("commits-early@aps", "7.1.4", None),
        ("hides-failed-activation@pe", "3.2.1-unable-to-activate", None),
        ("drops-map-on-preload@later", "7.1.2-later", "7.1.2"),
        ("wrong-version-activated@worn", "7.1.4-endurance", None),
        ("no-rollback@after-abort", "3.2.1-abort-after-abort", "3.2.1-abort"),
        ("releases-early@after-damage", "7.1.4-after-damage", None),
        ("no-restriction@after-refusal", "3.2.1-after-failed-preparation", "7.1.4-after-abort"),
        ("commits-early@after-restart", "3.2.1-after-restart", None),
        ("stale-after-restart@later", "7.1.3-later", None),
    ],
)
def test_a_fault_in_one_subsystem_or_one_history_is_found(profile, fault, scenario, missed_by):
    with faulty(profile, f"rca-{fault}"):
        results = {each.id.removeprefix(R): each for each in play(profile, scenario, *filter(None, [missed_by]))}
    assert failed(results.pop(scenario)) == [FAULTS[f"rca-{fault}"].requirement]
    assert [each.verdict for each in results.values()] == ["pass"] * bool(missed_by)


@pytest.mark.parametrize(
    ("fault", "scenario", "words"),
    [
        ("commits-early@late", "7.1.4", "CommittedVersion of OC-1 should not have become 3"),
        ("restriction-lapses@late", "7.1.4", "should not be Operable before activation_status"),
        ("stale-after-restart@late", "7.1.3-outdated", "ActiveVersion of OC-1 should be 0"),
        ("reverts-after-commit", "7.1.4", "ActiveVersion of OC-1 should stay 3"),
        ("reactivates-after-abort", "3.2.1-abort", "should not return to 3"),
        ("releases-on-disconnect", "3.2.1-connection-lost", "active but not committed"),
        ("denies-activation", "3.2.1-unable-to-activate", "UnableToActivate, but its ActiveVersion became 3"),
        ("forgets-on-version-check", "message-6", "should stay 2 on a version check"),
        ("drops-map-on-parameters", "message-10", "ActiveVersion of OC-1 should stay 2"),
        ("undated-prepared", "4.2", "should have a dateTime"),
    ],
)
def test_a_late_reaction_or_a_side_effect_is_found(profile, patient, fault, scenario, words):
    with faulty(profile, f"rca-{fault}"):
        [result] = play(patient, scenario)
    assert failed(result) == [FAULTS[f"rca-{fault}"].requirement] and words in result.reason


@pytest.mark.parametrize(
    ("fault", "scenario", "section", "rule"),
    [
        ("sends-wrong-checksum", "7.1.2", "7.1.2", "encoding"),
        ("sends-wrong-length", "4.2", "4.2", "encoding"),
        ("refuses-version-check", "7.1.1-up-to-date", "7.1.1", "encoding"),
        ("ignores-checksum@late", "4.2-map-data-checksum", "4.2", "damage"),
        ("variables-trail", "7.1.4", "7.1.4", "variables"),
        ("undefined-restriction", "7.1.4", "7.1.4", "variables"),
        ("answers-twice", "7.1.2", "7.1.2", "queue"),
    ],
)
def test_a_breach_of_the_binding_leaves_the_section_inconclusive(profile, patient, fault, scenario, section, rule):
    with faulty(profile, f"rca-{fault}"):
        [result] = play(patient, scenario)
    assert (result.verdict, failed(result)) == ("fail", [f"RCA.Binding/{rule}"])
    assert result.charged[R + section].verdict == "inconclusive"


@pytest.mark.parametrize("fault", ["restricts-on-preload", "undated-request", "wrong-version-prepared"])
def test_what_goes_wrong_in_a_set_up_fails_its_own_requirement_and_no_other(profile, fault):
    with faulty(profile, f"rca-{fault}"):
        [result] = play(profile, "message-10")
    assert failed(result) == [FAULTS[f"rca-{fault}"].requirement]
    assert result.charged[f"{R}message-10"].verdict == "pass"


def test_no_answer_is_no_breach_of_the_encoding(profile):
    with faulty(profile, "rca-ignores-preparation"):
        [result] = play(profile, "4.2")
    assert (result.verdict, failed(result)) == ("inconclusive", [])


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (
            'When the DCM sends activation_status "Aborted" to every subsystem\nThen every subsystem rolls back',
            "nothing to roll back",
        ),
        (
            'When the DCM sends activation_status "Aborted" to every subsystem, with a wrong length for the APS\n'
            "Then no subsystem acts on the damaged message",
            "would have changed nothing on APS either",
        ),
    ],
)
def test_a_refusal_counts_only_with_something_to_refuse(profile, steps, words):
    [result] = play(profile, feature=PRELOADED + steps)
    assert result.verdict == "inconclusive" and words in result.reason


def test_a_restart_in_place_of_an_erasure_is_the_benchs_doing(profile):
    def bench(real, action, *more):
        return real(action.replace("erase-map-data", "restart-subsystem"), *more)

    [result] = play(profile, "7.1.1", bench=bench)
    assert result.verdict == "inconclusive" and "did not erase it" in result.reason


def test_a_short_quiet_does_not_shorten_the_watch(profile):
    path = edited(profile, "unsettled", deadlines={"reaction": 0.3, "quiet": 0.001, "settle": None})
    [result] = play(path, "7.1.2")
    assert (result.verdict, result.watched) == ("pass", 0.3)


def test_settle_is_void_once_a_subsystem_was_seen_to_need_longer(profile, monkeypatch):
    real, looks = Link.listen, Counter()

    async def listen(link):
        """The acknowledgement of PE comes only at every fifth look, a while after the clock was stepped."""
        looks[link.name] += 1
        if link.name != "PE" or looks["PE"] % 5 == 0:
            return await real(link)
        await asyncio.sleep(0.02)
        return link.record(Silence, "no message", asked=link._now())

    monkeypatch.setattr(Link, "listen", listen)
    feature = f"""{RUNNING}When the DCM sends the new map_data to every subsystem
        Then no subsystem has activated the new Map Data"""
    [result] = play(edited(profile, "slow", deadlines={"reaction": 1}), feature=feature)
    assert (result.verdict, result.watched) == ("pass", 1) and result.needed > 0.03


@pytest.mark.parametrize("problem", [Silent("no answer"), Unanswered("no answer"), Trouble("BadTimeout")])
def test_trouble_with_the_transport_fails_nothing(profile, monkeypatch, problem):
    real = Link.listen

    async def listen(link):
        if link.name == "PE":
            raise problem
        await real(link)

    monkeypatch.setattr(Link, "listen", listen)
    [result] = play(profile, "message-1")
    assert (result.verdict, failed(result)) == ("inconclusive", []) and "PE" in result.reason


def test_lost_notifications_rule_out_a_pass_for_what_never_happened(profile, monkeypatch):
    real = Link.hand_over

    async def hand_over(link):
        link.record(Gap, "notifications", cause="a message was lost")
        await real(link)

    monkeypatch.setattr(Link, "hand_over", hand_over)
    [result] = play(profile, "7.1.2")
    assert result.verdict == "inconclusive" and "Notifications of APS were lost" in result.reason


def test_a_pe_that_is_declared_as_another_subsystem_gives_no_pass(profile, tmp_path):
    done, results = run(changed(profile, 1, role="other"), tmp_path / "out", *scenarios(f"{R}7.1.4"))
    [result] = results["scenarios"]
    assert (done.returncode, result["verdict"]) == (3, "not-tested")
    assert '"PE" has the variable of the role PE' in result["reason"]


def test_two_versions_with_the_same_objects_give_no_pass_for_an_update(profile):
    first, second = tables(profile)["subsystems"][0]["maps"]
    profile.with_name("copy.bin").write_bytes(profile.parent.joinpath(first["tier0"][0]).read_bytes())
    path = changed(profile, 0, maps=[first, {**first, "version": second["version"], "tier0": ["copy.bin"]}])
    with Lab(read_profile(path)) as lab:
        found = identify(lab).discrepancies
    [result] = play(path, "7.1.2", discrepancies=found)
    assert result.verdict == "not-tested" and "Versions 2 and 3" in result.reason


def test_a_subsystem_that_the_profile_omits_is_named(tmp_path):
    async def serve():
        host = Host(DeviceSettings(suites=("rca",), subsystems=2), tmp_path / "rca.toml")
        host.parts.append(part := await install(host))
        server = part._endpoint("PE").server
        other = await server.objects.add_object(server.namespace, "Crossing")
        await other.add_object(server.namespace, "Inbox")
        await other.add_variable(server.namespace, "CommittedVersion", ua.UInt32(0))
        (tmp_path / "rca.toml").write_text(tomli_w.dumps(host.profile(1, child=True)), encoding="utf-8")

    with closing(Loop()) as loop:
        loop.run(serve)
        with Lab(read_profile(tmp_path / "rca.toml")) as lab:
            [found] = identify(lab).discrepancies
    assert '"PE" also has the subsystem "Crossing"' in found.remedy
    assert all(found.remedy in case.missing for case in standard_cases(lab.profile, [found]))


def test_the_older_wordings_and_loops_still_run(profile):
    feature = f"""Given for each subsystem
        {PRELOADED}And the activation is authorised and prepared
        Then the APS has restricted the affected elements
        Given the bench makes the subsystem unable to activate
        When the DCM sends activation_command to every subsystem
        Then the subsystem does not claim success
        And every other subsystem answers
        And the APS has kept the area restricted
        When the DCM sends activation_status "Aborted" to every subsystem
        Then every subsystem rolls back
        And no subsystem has committed a version that another has not
        And a remark says whether the APS has released the area
        And end of loop
        When every subsystem restarts
        Then every subsystem has no active Map Data
        When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
        Then every subsystem takes the version check, or acknowledges the map_data"""
    [result] = play(profile, feature=feature)
    assert (result.verdict, result.reason) == ("pass", "")


def test_the_standard_features_are_plain_gherkin():
    assert not [each.name for each in standard_features(["rca"]) if "end of loop" in each.text]
