"""The RCA suite against three reference subsystems, and against each of their faults."""

import asyncio
import json
import re
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.evidence.features import standard_cases
from smi_conformance.judging.judge import judge_recording
from smi_conformance.judging.rca.device_history import MALFORMED
from smi_conformance.profile.rca import problems
from smi_conformance.profile.reader import read_profile
from smi_conformance.recording.events import Event
from smi_conformance.reference.rca.faults import faults
from smi_conformance.spec.rca import REQUIREMENTS
from smi_conformance.spec.rca_messages import NIL
from smi_conformance.text import InputError
from smi_conformance.ua.browse import OBJECTS, related
from smi_conformance.ua.loop import Loop
from smi_conformance.ua.session import value_of
from support.product import ROOT, cli, edited, faulty, not_passed, run, tables
from support.rca import FAULTS, NAMES, R, changed, for_many_launches, play, subsystems


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    yield from for_many_launches(tmp_path_factory.mktemp("rca"))


@pytest.fixture(scope="module")
def whole_run(profile, tmp_path_factory):
    out = tmp_path_factory.mktemp("run") / "out"
    return out, *run(profile, out)


def trace(out, results, scenario):
    name = next(each["trace"] for each in results["scenarios"] if each["id"].removeprefix(R) == scenario)
    return [json.loads(line) for line in Path(out, name).read_text(encoding="utf-8").splitlines()]


def test_every_scenario_passes_and_the_empty_messages_do_not_apply(whole_run):
    out, done, results = whole_run
    assert (not_passed(results), done.returncode) == ({}, 0)
    assert {f"{R}7.1.{number}" for number in (1, 2, 3, 4)} <= {each["id"] for each in results["scenarios"]}
    others = {key: each["verdict"] for key, each in results["requirements"].items() if each["verdict"] != "pass"}
    empty = [*(f"message-{number}" for number in range(12, 18)), *(f"2.4-{number}" for number in (4, 8, 10, 12))]
    assert others == {R + key: "not-applicable" for key in empty}
    assert f"{R}7.1.4-endurance" in results["requirements"][f"{R}2.4-11"]["scenarios"]
    assert cli("verify", out).returncode == 0


def _contradictions(event):
    """What the subsystem might have shown instead."""
    data = event.data
    if event.kind == "silence":
        return [data | {"asked": 0}]
    if event.kind == "reply":
        return [data | {"Version": 99}, data | {"dateTime": 0}, data | {"Subsystem_ID": str(NIL)}, None]
    others = {"Restriction": ("Operable", "Affected")}
    changes = [{name: other} for name in data["values"] for other in others.get(name, (2, 3, 99))]
    # An area that is released on uncommitted Map Data takes two values of one read.
    changes += [{"Restriction": "Operable", "ActiveVersion": 3}] * ("Restriction" in data["values"])
    return [data | {"values": data["values"] | change} for change in changes]


def test_each_kind_of_then_stops_passing_when_one_observation_that_it_cites_is_changed(profile, whole_run):
    out, _, results = whole_run
    declared, due = read_profile(profile), {}
    for case in standard_cases(declared):
        events = [Event(**each) for each in trace(out, results, case.planned.id.removeprefix(R))]
        for step, check in zip(case.steps, (each for each in events if each.kind == "check"), strict=True):
            if step.type == "then":
                due.setdefault(step.sentence, (case, events[: check.seq + 1]))
    assert len(due) > 25

    def verdicts(case, events):
        for cited in (events[seq] for seq in events[-1].data["evidence"]):
            for data in _contradictions(cited):
                other = replace(cited, data=data) if data else replace(cited, name=MALFORMED, data={"flaw": "end"})
                judged = judge_recording(declared, case, [*events[: cited.seq], other, *events[cited.seq + 1 :]])
                yield [each for each in judged if each.kind == "check"][-1].data["verdict"]

    blind = [events[-1].name for case, events in due.values() if all(v == "pass" for v in verdicts(case, events))]
    assert blind == []


def test_the_report_calls_the_binding_provisional_and_has_a_lifeline_for_each_subsystem(whole_run):
    out, done, _ = whole_run
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "provisional binding" in page and "provisional binding" in done.stdout
    heads = re.findall(r"<td>DCM</td>.*?</thead>", page)
    assert {lane for head in heads for lane in re.findall(r"<(?:td|span)>([^<]+)", head)} == {"DCM", *NAMES, "Bench"}


def test_the_dcm_keeps_the_order_of_the_activation(whole_run):
    out, _, results = whole_run
    events = trace(out, results, "7.1.4")
    start = next(event["seq"] for event in events if event["kind"] == "step" and event["data"]["type"] == "when")
    messages = [(event["name"], event["peer"]) for event in events[start:] if "Version" in event["data"]]
    assert list(dict.fromkeys(name for name, _ in messages)) == [
        *("map_data", "map_data_acknowledgement", "prepare_map_data_command", "prepare_map_data_acknowledgement"),
        *("activation_command", "activation_acknowledgement", "activation_status"),
    ]
    assert sorted(peer for name, peer in messages if name == "activation_status") == sorted(NAMES)
    assert [peer for name, peer in messages if name == "prepare_map_data_command"] == ["APS"]
    # No subsystem gets the command until it has been written to all.
    sent = [event["name"] for event in events[start:] if event["name"] in ("activation_command", "Inbox.Close")]
    assert sent[sent.index("activation_command") :][:4] == ["activation_command"] * 3 + ["Inbox.Close"]


# The scenario that catches each fault, and words of the reason.
CAUGHT = {
    "no-restriction": ("7.1.4", "Restriction of APS should become Affected or"),
    "new-elements-unrestricted": ("7.1.4", "should become AffectedAndNew within 0.1 s. It was Affected "),
    "restriction-lapses": ("7.1.4", "should not be Operable before activation_status"),
    "releases-early": ("7.1.4", "should become AffectedAndNew within 0.1 s. It was Operable"),
    "releases-before-commit": ("7.1.4-first", "before the area is released"),
    "never-releases": ("7.1.4-first", "should become Operable"),
    "hides-failed-preparation": ("3.2.1-unable-to-prepare", "answered Prepared, but"),
    "ignores-preparation": ("message-3", "It sent nothing"),
    "wrong-version-prepared": ("message-3", "should name version 2"),
    "invents-a-version": ("7.1.1", "should name no Map Data"),
    "wrong-version-acknowledged": ("7.1.2", "OC-1 should name version 3"),
    "activates-on-preload": ("7.1.2", "should stay 2. It was 3"),
    "drops-map-on-preload": ("7.1.2", "should stay 2. It was 0"),
    "stale-after-restart": ("7.1.3", "ActiveVersion of OC-1 should be 0"),
    "no-request": ("7.1.3", "should send map_data_request"),
    "requests-wrong-version": ("7.1.3", "should name version 2"),
    "commits-early": ("7.1.4", "CommittedVersion of OC-1 should not have become 3"),
    "commits-for-a-moment": ("7.1.4", "CommittedVersion of OC-1 should not have become 3"),
    "no-rollback": ("3.2.1-abort", "ActiveVersion of OC-1 should become 2 or 0"),
    "forgets-commit-on-abort": ("3.2.1-abort", "CommittedVersion of OC-1 should stay 2. It was 0"),
    "commits-on-abort": ("3.2.1-abort", "should become 2 or 0"),
    "commits-on-disconnect": ("3.2.1-connection-lost", "should not have become 3"),
    "commits-on-restart": ("3.2.1-restart", "should not have become 3"),
    "hides-failed-preload": ("3.2.1-unable-to-preload", "answered Preloaded, but"),
    "hides-failed-activation": ("3.2.1-unable-to-activate", "answered Activated, but"),
    "ignores-checksum": ("4.2-activation-status", "Its CommittedVersion became 3"),
    "ignores-length": ("4.2-map-data-length", "wrong length. It answered Preloaded"),
    "checks-only-map-data": ("4.2-activation-command", "wrong checksum. It answered Activated"),
    "sends-wrong-checksum": ("4.2", "whose checksum is"),
    "sends-wrong-length": ("4.2", "whose length says 40, but it has 39"),
    "preloads-nothing": ("message-1", "PreloadedVersion of OC-1"),
    "wrong-id-acknowledged": ("message-1", "It named version 2 of"),
    "wrong-subsystem-id": ("message-5", "Subsystem_ID of OC-1 should be"),
    "refuses-version-check": ("message-6", "refused an intact map_data_version_check"),
    "activates-nothing": ("message-7", "ActiveVersion of OC-1"),
    "wrong-version-activated": ("message-7", "It named version 66"),
    "never-commits": ("message-9", "CommittedVersion of OC-1 should become 2"),
    "ignores-parameters": ("message-10", "It sent nothing"),
    "restricts-on-preload": ("7.1.2-only", "Restriction of APS should stay Operable after map_data."),
    "undated-request": ("4.2-request", "map_data_request of OC-1 should have a dateTime"),
    "undated-parameters": ("4.2-parameters", "should have a dateTime"),
    "acknowledges-status": ("RCA.Binding/queue-status", "sent activation_status, though no message"),
    "wrong-parameters-acknowledged": ("message-10", "It named version 65"),
}


def test_every_testable_requirement_has_a_fault():
    testable = {each.id for each in REQUIREMENTS if not each.not_applicable and not each.shown_by}
    assert {fault.requirement for fault in faults("bl4r4")} == testable


@pytest.mark.parametrize("name", CAUGHT)
def test_a_fault_fails_its_requirement(profile, name):
    (scenario, words), fault = CAUGHT[name], FAULTS[f"rca-{name}"]
    with faulty(profile, fault.name):
        [result] = play(profile, scenario)
    assert [key for key, outcome in result.charged.items() if outcome.verdict == "fail"] == [fault.requirement]
    assert words in result.reason


def test_an_undeclared_subsystem_id_must_still_be_unique(profile):
    with faulty(profile, "rca-wrong-subsystem-id"):
        [result] = play(changed(profile, 2, id=None), "message-5")
    assert (result.verdict, result.reason) == ("fail", "The Subsystem_ID of OC-1 should be unique. It was all zeros.")


def test_subsystems_that_take_the_other_way_pass_with_remarks(tmp_path):
    ids = ("7.1.3", "7.1.4", "3.2.1-abort", "3.2.1-unable-to-prepare", "4.2-map-data-checksum")
    ids += ("7.1.4-after-abort", "7.1.4-after-damage", "3.2.1-after-restart")
    with subsystems(tmp_path, "--reading=all", "--subsystems=2", "--security=Basic256Sha256/SignAndEncrypt") as path:
        results = play(path, *ids)
    assert [(result.verdict, result.reason) for result in results] == [("pass", "")] * len(ids)
    remarks = " ".join(remark for result in results for remark in result.remarks)
    for words in (
        *("PE keeps no Map Data", "on the version check", "PE had no active Map Data", "kept the area restricted"),
        *("APS sent no prepare_map_data_acknowledgement", "declined it in its acknowledgement", "without a word"),
    ):
        assert words in remarks


def test_without_a_bench_or_a_pe_it_tests_what_it_can_and_says_what_to_add(profile):
    aps, _, other = tables(profile)["subsystems"]
    del other["parameters"]
    path = edited(profile, "bare", bench={"kind": "none"}, subsystems=[aps, other])
    ids = ("7.1.1", "7.1.4", "3.2.1-abort", "3.2.1-silent", "message-1", "message-10")
    results = play(path, *ids)
    assert {result.id.removeprefix(R): result.reason for result in results if result.verdict != "pass"} == {
        "7.1.1": 'Add the bench action "erase-map-data".',
        "3.2.1-silent": 'Add the bench action "silence-subsystem".',
        "message-10": 'Add [subsystems.parameters] to "OC-1".',
    }
    assert "lists no PE" in results[1].remarks[0]


@pytest.mark.parametrize(
    ("idle", "scenario", "words"),
    [
        ("restart-subsystem", "7.1.3", "Did it restart?"),
        ("erase-map-data", "7.1.1", "Did it restart?"),
        ("block-activation", "3.2.1-unable-to-activate", "did not make it unable"),
        ("block-preload", "3.2.1-after-failed-preload", "did not refuse map_data"),
        ("silence-subsystem", "3.2.1-silent", "did not silence it"),
    ],
)
def test_a_bench_action_without_effect_is_not_the_subsystems_failure(profile, idle, scenario, words):
    [result] = play(
        profile, scenario, bench=lambda real, action, *more: None if action == idle else real(action, *more)
    )
    assert result.verdict == "inconclusive" and words in result.reason


def test_a_subsystem_that_declines_the_data_is_inconclusive(profile):
    def bench(real, *words):
        real(*words)
        real("block-preload", "PE")

    [result] = play(profile, "message-1", bench=bench)
    assert result.verdict == "inconclusive" and "PE answered UnableToPreload" in result.reason


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("the DCM sends activation_command to every subsystem", "before APS has answered prepare_map_data_command"),
        ("PE opens the time window for the activation", "PE opened no time window"),
    ],
)
def test_the_dcm_does_not_activate_too_early(profile, step, words):
    feature = f"Given the DCM is connected to every subsystem\nWhen {step}\nThen every subsystem answers"
    [result] = play(profile, feature=feature)
    assert result.verdict == "inconclusive" and words in result.reason


def test_without_restore_it_clears_up_after_a_run_that_was_killed(profile, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Dcm, "_finish", lambda dcm: dcm.attempt(dcm.links, Link.close))
        play(profile, "message-7")
    [result] = play(edited(profile, "bare", bench={"kind": "none"}), "message-1")
    assert (result.verdict, result.reason) == ("pass", "")


def test_servers_that_borrow_the_standard_nodes_do_not_share_them(profile):
    with Lab(read_profile(profile)) as lab:
        for subsystem in lab.profile.subsystems:
            session = lab.loop.run(lab.server_for(subsystem.connection).open)
            [namespaces] = lab.loop.run(session.read, [ua.NodeId(ua.ObjectIds.Server_NamespaceArray)])
            [objects] = lab.loop.run(related, session, [OBJECTS])
            lab.loop.run(session.close)
            assert value_of(namespaces)[1].endswith(f":{subsystem.name}")
            assert [node.name for node in objects].count("RcaSmi") == 1


def test_the_profile_in_the_manual_is_valid(tmp_path):
    text = re.search(r"```toml\n(.*?)```", (ROOT / "docs/rca.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    for name in re.findall(r'"([\w/]+\.bin)"', text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "rca.toml").write_text(text, encoding="utf-8")
    assert list(problems(read_profile(tmp_path / "rca.toml").subsystems)) == []


def test_a_bench_may_silence_a_subsystem_by_pulling_its_cable(profile):
    connection, pulled = tables(profile)["subsystems"][1]["connection"], []

    async def forward(reader, writer):
        with suppress(OSError), closing(writer):
            while data := await reader.read(65536):
                writer.write(b"" if pulled else data)

    async def cable(reader, writer):
        far = await asyncio.open_connection("127.0.0.1", urlsplit(connection["endpoint"]).port)
        await asyncio.gather(forward(reader, far[1]), forward(far[0], writer))

    def bench(real, action, *arguments):
        if action != "silence-subsystem":
            return real(action, *arguments)
        pulled[:] = [True] * (arguments[1] == "on")
        return None

    feature = """Given the subsystem is "PE"
        And every subsystem runs on the current Map Data
        And every subsystem has preloaded the new Map Data
        And the activation is authorised and prepared
        When the subsystem falls silent
        And the DCM sends activation_command to every subsystem
        Then the subsystem does not answer
        When the DCM sends activation_status "Aborted" to every subsystem
        And the subsystem can be reached again
        Then every subsystem rolls back"""
    with closing(Loop()) as loop:
        relay = loop.run(asyncio.start_server, cable, "127.0.0.1", 0)
        relayed = {**connection, "endpoint": f"opc.tcp://127.0.0.1:{relay.sockets[0].getsockname()[1]}"}
        [result] = play(changed(profile, 1, connection=relayed), feature=feature, bench=bench)
    assert (result.verdict, result.reason) == ("pass", "")


def _maps(profile, **keys):
    first, second = tables(profile)["subsystems"][0]["maps"]
    return [{**first, **keys}, second]


def _aliased(profile):
    connection = tables(profile)["subsystems"][0]["connection"]
    return {**connection, "endpoint": connection["endpoint"].replace("127.0.0.1", "localhost")}


def _huge(profile):
    with profile.with_name("huge.bin").open("wb") as file:
        file.truncate(16 << 20)
    return ["huge.bin"] * 4


@pytest.mark.parametrize(
    ("number", "keys", "words"),
    [
        (1, lambda p: {"role": "APS"}, '2 have role = "APS"'),
        (1, lambda p: {"role": "ASP"}, 'subsystems[2].role: "ASP" is not allowed'),
        (1, lambda p: {"name": "device"}, "subsystems[2].name: traces use"),
        (1, lambda p: {"name": "aps"}, '"APS" appears twice, once as "aps"'),
        (1, lambda p: {"role": "other", "connection": _aliased(p)}, 'It is the same subsystem as "APS"'),
        (1, lambda p: {"id": "12"}, "subsystems[2].id: write a UUID"),
        (1, lambda p: {"connection": tables(p)["subsystems"][0]["connection"]}, "appears twice"),
        (1, lambda p: {"maps": _maps(p, version=9)}, "subsystems[2].maps: list the same IDs"),
        (1, lambda p: {"root": "RcaSMl"}, 'subsystems[2] (PE): It has no node "RcaSMl". Did you mean "RcaSmi"?'),
        (2, lambda p: {"role": "PE"}, 'subsystems[3] (OC-1): It has no node "WindowOpen"'),
        (0, lambda p: {"maps": None}, "none has Map Data"),
        (0, lambda p: {"maps": _maps(p)[:1]}, "needs two versions"),
        (0, lambda p: {"maps": _maps(p, version=3)}, "a version appears twice"),
        (0, lambda p: {"maps": _maps(p, tier2=["nowhere.bin"])}, "maps[1].tier2[1]: there is no file"),
        (0, lambda p: {"maps": _maps(p, tier2=_huge(p))}, "subsystems[1].maps[1]: it does not fit a message of 64"),
    ],
)
def test_a_wrong_profile_is_refused_before_anything_runs(profile, number, keys, words):
    path = changed(profile, number, **keys(profile))
    with pytest.raises(InputError) as refusal, Lab(read_profile(path)) as lab:
        identify(lab)
    assert words in str(refusal.value)
