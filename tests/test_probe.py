"""`probe` against address spaces of many shapes, each in its own folder of one server."""

import itertools
import subprocess
import sys
import tomllib

import pytest
from asyncua import ua
from asyncua.server.uaprocessor import UaProcessor
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from local_server import closed_port, local_server
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import first_session
from smi_conformance.driving.probe.matching import match
from smi_conformance.driving.probe.probe import probe, survey
from smi_conformance.driving.smi.nodes import find_nodes
from smi_conformance.profile.reader import check_profile, connection_only
from smi_conformance.spec import names
from smi_conformance.text import InputError
from support import cli

SDI = (
    "Unknown",
    "Booting",
    "InitialisingWaitingForPdiOrMaintenance",
    "InitialisingWaitingForPdi",
    "InitialisingWaitingForDataUpdate",
    "InitialisingWaitingForNoMainteananceTimout",
    "Operational",
    "FallbackMode",
)
folders = (f"Case{number}" for number in itertools.count())


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    with local_server(tmp_path_factory.mktemp("probe")) as server:
        yield server


def smi(renamed=None, edition="bl4r4", items=("Firmware",)):
    """A tree for `build`. A name that is renamed to None is left out."""

    def members(tree):
        named = (((renamed or {}).get(name, name), value) for name, value in tree.items())
        return {name: value for name, value in named if name is not None}

    def enumeration(name):
        return tuple(members(dict.fromkeys(names.ENUMERATIONS[name])))

    item = {name: enumeration(name) for name in names.ITEM_STATES} | dict.fromkeys(names.ITEM_VERSIONS, "1.0")
    item |= dict.fromkeys(names.item_methods(edition), METHOD) | {"PreloadFile": FILE}
    root = {"OperationState": enumeration("OperationState"), "UpdateInitState": False}
    return members(root | dict.fromkeys(names.ROOT_METHODS, METHOD)) | dict.fromkeys(items, members(item))


METHOD, WITH_ARGUMENT, FILE, LOOP = (object() for _ in range(4))


def build(local, tree):
    """Adds a folder, and returns its name. A dict is an object, and a tuple an enumerated variable."""
    device, folder = local.device, next(folders)

    async def add(parent, name, value):
        node, browse_name = ua.NodeId(0, device.namespace), ua.QualifiedName(name, device.namespace)
        if isinstance(value, dict):
            made = await parent.add_object(node, browse_name)
            for child in value.items():
                await add(made, *child)
        elif value is LOOP:
            await parent.add_reference(device.objects, ua.ObjectIds.Organizes, bidirectional=False)
            await parent.add_reference(parent, ua.ObjectIds.Organizes, bidirectional=False)
        elif value is FILE:
            await device.add_file(parent, name, *[lambda *_: "Good"] * 3)
        elif value in (METHOD, WITH_ARGUMENT):
            await device.add_method(parent, name, lambda *_: "Good", [ua.VariantType.Byte] * (value is WITH_ARGUMENT))
        elif isinstance(value, tuple):
            kind = await device.add_enumeration("Kind", dict(enumerate(value)))
            await parent.add_variable(node, browse_name, ua.Variant(0, ua.VariantType.Int32), datatype=kind)
        else:
            await parent.add_variable(node, browse_name, value)

    local.loop.run(add, device.objects, folder, tree)
    return folder


def probed(local, folder):
    return probe(connection_only({"endpoint": local.url, "security": "None"}, local.folder), folder)[0]


def drafted(local, tree):
    text = probed(local, build(local, tree))
    return text, check_profile(tomllib.loads(text), local.folder, "draft")


def line(text, key):
    [found] = (each for each in text.splitlines() if each.removeprefix("# ").startswith(f"{key} = "))
    return found


def problems(profile):
    """What a run would find amiss in the binding."""
    with Lab(profile) as lab:
        session = first_session(lab, lab.server)
        try:
            return lab.loop.run(find_nodes, session, profile).problems
        finally:
            lab.loop.run(session.close)


def test_the_command_only_browses_and_reads(local, monkeypatch):
    folder, requests = build(local, {"SMI": smi({"Activate": "ActivateItem"})}), set()
    process = UaProcessor._process_message

    def spy(processor, kind, *rest):
        requests.add(ua.ObjectIdNames[kind.Identifier].partition("Request")[0])
        return process(processor, kind, *rest)

    monkeypatch.setattr(UaProcessor, "_process_message", spy)
    done = cli("probe", local.url, "--root", folder)
    assert done.returncode == 0
    assert tomllib.loads(done.stdout)["binding"] == {"root": f"{folder}/SMI", "names": {"Activate": "ActivateItem"}}
    assert done.stderr.startswith(f"Found SMI at {folder}/SMI")
    assert requests - {"CloseSecureChannel"} == {"CreateSession", "ActivateSession", "Browse", "Read", "CloseSession"}


@pytest.mark.parametrize(("edition", "preloading"), [("bl4r4", True), ("bl4r3", False)])
def test_default_names_need_no_entry_and_show_the_edition_and_packages(local, edition, preloading):
    tree = smi({} if preloading else {"StartAsyncPreload": None}, edition, ("Firmware", "Data"))
    text, profile = drafted(local, {"Plant": {"SMI": tree | {"Log": {"Size": 1}}}})
    assert (profile.device.edition, profile.has_package("preloading")) == (edition, preloading)
    assert ([item.name for item in profile.items], profile.binding.names) == (["Firmware", "Data"], {})
    assert problems(profile) == {}
    assert all("GUESS" in line(text, key) for key in ("edition", "packages"))
    assert 'It runs "1.0" now' in text
    assert "The largest request is" in text


def test_near_names_are_in_force_and_marked(local):
    renamed = {
        "MDMSafeMaintenance": "mdm_safe_maintenance",
        "MaintainingFinished": "MaintenanceFinished",
        "RegistrationsReady": "RegistrationReady",
        "Activate": "ActivateItem",
        "PreloadState": "PreloadStatus",
        "PreloadFile": "Image",
        "Preloading": "Loading",
    }
    spelt = {"UpdateInitState": "UpdateIniState", "ReadyForPreload": "ReadyForPreloading", "Activating": "ACTIVATING_3"}
    text, profile = drafted(local, smi(renamed | spelt))
    assert profile.binding.names == renamed
    assert all("GUESS" in line(text, key) for key in renamed)
    assert problems(profile) == {}


@pytest.mark.parametrize(
    ("command", "other"),
    [
        ("Activate", "Deactivate"),
        ("MDMRequestReset", "MDMRequestFactoryReset"),
        ("MDMRequestReset", "MDMRequestReset2"),
        ("MDMSafeMaintenance", "MDMUnsafeMaintenance"),
        ("MaintainingFinished", "MaintainingNotFinished"),
    ],
)
def test_a_look_alike_method_is_offered_but_not_put_in_force(local, command, other):
    text, profile = drafted(local, smi({command: other}))
    assert profile.binding.names == {}
    assert line(text, command).startswith(f'# {command} = "{other}"')
    assert "GUESS" in line(text, command)


def test_a_tie_is_left_to_the_user_and_a_method_with_arguments_is_noted(local):
    tree = smi({"MDMRequestReset": "Reset"}) | {"RequestReset": METHOD, "AbortUpdateProcess": WITH_ARGUMENT}
    text, profile = drafted(local, tree)
    assert profile.binding.names == {}
    assert "TODO: one of Reset, RequestReset" in line(text, "MDMRequestReset")
    assert "AbortUpdateProcess takes arguments" in text


parts = st.sampled_from(["MDM", "Request", "Reset", "Start", "Abort", "Update", "Preload", "Maintenance", "Safe", "_"])


@seed(4)
@settings(max_examples=200, deadline=None, database=None)
@given(st.lists(st.lists(parts, max_size=3).map("".join) | st.sampled_from(names.ROOT_METHODS), max_size=8))
def test_matching_is_one_to_one_whatever_the_order(present):
    found = match(names.ROOT_METHODS, present)
    assert len({each.name for each in found.values()}) == len(found)
    assert all(found[name].name == name for name in names.ROOT_METHODS if name in present)
    assert found == match(names.ROOT_METHODS[::-1], present[::-1])


def test_operation_status_is_the_one_with_the_field_elements_literals(local):
    controller = {"OperationStatus": ("Unknown", "Booting", "InOperation")}
    _, profile = drafted(local, {"Controller": controller, "SMI": smi(), "Point": {"OperationStatus": SDI}})
    assert profile.binding.operation_status.endswith("/Point/OperationStatus")
    _, profile = drafted(local, {"Controller": controller, "SMI": smi(), "Point": {"OperationStatus": SDI[1:]}})
    assert profile.binding.operation_status is None
    text, profile = drafted(local, {"A": {"OperationStatus": SDI}, "B": {"OperationStatus": SDI}, "SMI": smi()})
    assert (profile.binding.operation_status, text.count("# operation_status = ")) == (None, 2)


def test_whatever_the_device_calls_things_stays_text(local):
    odd = ['a"b\\c', "Weiche ü 😀", "x'''\x7f\u202e # ]]"]
    injected = '\n[bench]\nkind = "command"\n\x1b[2J'
    tree = smi({"CurrentVersion": injected, "NotMaintenance": injected}, items=[*odd, injected, "y" * 20_000])
    text, profile = drafted(local, {odd[0]: tree})
    assert text.replace("\n", "").isprintable()
    assert text.isascii()
    assert [item.name for item in profile.items] == odd
    assert profile.binding.root.endswith(f"/{odd[0]}")
    assert (profile.bench.kind, profile.binding.names) == ("none", {})
    assert text.count("a profile cannot hold the name") == 4
    assert 'holds a "/"' in line(drafted(local, {"A/B": smi()})[0], "root")


def test_a_second_root_is_named(local):
    text, _ = drafted(local, {"Left": smi(), "Right": smi()})
    assert "GUESS: these look like SMI too" in line(text, "root")


def test_without_smi_it_says_what_it_looked_for_and_what_it_found(local):
    folder = build(local, {"Boiler": {"Heat": 20, "Start": METHOD, "Manual": FILE}, "Pump\x1b": {}})
    with pytest.raises(InputError) as raised:
        probed(local, folder)
    for expected in (
        "Looked for: an object with OperationState",
        "Found: 3 objects, 1 variables and 4 methods",
        f"Directly under {folder}: Boiler, Pump\\x1b.",
        f"Files: {folder}/Boiler/Manual.",
    ):
        assert expected in str(raised.value)
    with pytest.raises(InputError, match=r'--root: the device has no node "Boiller" there\. Did you mean "Boiler"'):
        probed(local, f"{folder}/Boiller")


def test_the_walk_ends_on_cycles_and_at_each_limit(local, monkeypatch):
    deep = {}
    for _ in range(survey.MAX_DEPTH + 2):
        deep = {"Down": deep}
    with pytest.raises(InputError, match=f"limit of {survey.MAX_DEPTH} levels. Narrow it with --root"):
        probed(local, build(local, deep))
    text, _ = drafted(local, {"SMI": smi(items=["Cyclic"]) | {"": LOOP}})
    assert 'name = "Cyclic"' in text
    wide = build(local, {f"N{number}": {"Inner": {}} for number in range(30)})
    monkeypatch.setattr(survey, "MAX_NODES", 20)
    with pytest.raises(InputError, match=r"(?s)Found: 20 objects.* and 5 more.*limit of 20 nodes"):
        probed(local, wide)
    monkeypatch.setattr(survey, "MAX_SECONDS", 0)
    with pytest.raises(InputError, match="too slow to browse"):
        probed(local, wide)


def test_mistakes_are_told_in_terms_of_the_options():
    done = cli("probe", "127.0.0.1:4840", "--trusted", "none.der")
    assert (done.returncode, done.stdout) == (2, "")
    assert 'ENDPOINT: write it as "opc.tcp://HOST:PORT"' in done.stderr
    assert "--trusted[1]: there is no file" in done.stderr


def test_a_device_that_is_not_there_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("smi_conformance.driving.preflight.PATIENCE", 0)
    with closed_port() as port, pytest.raises(InputError, match=f"Cannot reach opc.tcp://127.0.0.1:{port}"):
        probe(connection_only({"endpoint": f"opc.tcp://127.0.0.1:{port}", "security": "None"}, tmp_path))


def test_help_loads_neither_opc_ua_nor_pytest():
    code = "import sys, smi_conformance.cli.probe, smi_conformance.cli.certificate; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120).stdout.split()
    assert "click" in loaded
    assert not {"asyncua", "pytest"} & set(loaded)
