"""`probe` against address spaces of many shapes, each in its own folder of one server."""

import subprocess
import sys
import tomllib

import pytest
from asyncua import ua
from asyncua.server.uaprocessor import UaProcessor
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from smi_conformance.driving.probe.matching import match
from smi_conformance.driving.probe.probe import probe, survey
from smi_conformance.profile.binding import ITEM_VARIABLES
from smi_conformance.profile.reader import check_profile, connection_only
from smi_conformance.reference.smi.device import free_port
from smi_conformance.spec import names
from smi_conformance.text import InputError
from support.local_server import closed_port, local_server
from support.product import cli
from support.spaces import FILE, ITEMS, LOOP, METHOD, Kind, Method, Typed, build, found, laid_out, nested, smi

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


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    with local_server(tmp_path_factory.mktemp("probe")) as server:
        yield server


def probed(local, folder):
    return probe(connection_only({"endpoint": local.url, "security": "None"}, local.folder), folder)[0]


def drafted(local, tree):
    text = probed(local, build(local, tree))
    return text, check_profile(tomllib.loads(text), local.folder, "draft")


def line(text, key):
    [only] = (each for each in text.splitlines() if each.removeprefix("# ").startswith(f"{key} = "))
    return only


def problems(profile):
    """What a run would find amiss in the binding."""
    nodes = found(profile)
    return nodes.problems | nodes.unbound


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


def test_a_tie_is_left_to_the_user_and_so_is_an_argument_that_says_nothing(local):
    tree = smi({"MDMRequestReset": "Reset"}) | {
        "RequestReset": METHOD,
        "AbortUpdateProcess": Method(("", ua.VariantType.Byte)),
    }
    text, profile = drafted(local, tree)
    assert profile.binding.names == {}
    assert "TODO: one of Reset, RequestReset" in line(text, "MDMRequestReset")
    assert "TODO: it takes an argument (Byte)" in line(text, "AbortUpdateProcess")


parts = st.sampled_from(["MDM", "Request", "Reset", "Start", "Abort", "Update", "Preload", "Maintenance", "Safe", "_"])


@seed(4)
@settings(max_examples=200, deadline=None, database=None)
@given(st.lists(st.lists(parts, max_size=3).map("".join) | st.sampled_from(names.ROOT_METHODS), max_size=8))
def test_matching_is_one_to_one_whatever_the_order(present):
    paired = match(names.ROOT_METHODS, present)
    assert len({each.name for each in paired.values()}) == len(paired)
    assert all(paired[name].name == name for name in names.ROOT_METHODS if name in present)
    assert paired == match(names.ROOT_METHODS[::-1], present[::-1])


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
    assert problems(drafted(local, {"A/B&{item}": smi()})[1]) == {}


LAYOUTS = {
    "flat, item last": ({name: f"{name}.{{item}}" for name in (*ITEM_VARIABLES, "Activate", "PreloadFile")}, ITEMS),
    "flat, run together": ({name: f"{{item}}{name}" for name in (*ITEM_VARIABLES, "Activate", "PreloadFile")}, ITEMS),
    "flat, known by type": (
        {"PreloadState": "{item}_Rx", "ActivationState": "{item}_Go"}
        | {name: f"{{item}}_{name}" for name in (*names.ITEM_VERSIONS, "Activate", "PreloadFile")},
        ITEMS,
    ),
    "by kind": ({name: f"{name}/{{item}}" for name in (*ITEM_VARIABLES, "Activate", "PreloadFile")}, ITEMS),
    "own groups": ({name: f"{{item}}/Shown/{name}" for name in ITEM_VARIABLES}, ITEMS),
    "beside the root": (
        {name: f"../Data/{{item}}/{name}" for name in (*ITEM_VARIABLES, "Activate", "PreloadFile")},
        ITEMS,
    ),
    "files elsewhere": ({"PreloadFile": "../Upload/{item}.img"}, ("Data3", "Data30", "Update")),
    "abort on the item": ({"AbortUpdateProcess": "{item}/AbortUpdateProcess"}, ITEMS),
    "one item, no node": ({name: name for name in (*ITEM_VARIABLES, "Activate", "PreloadFile")}, ("Item",)),
    "one item, flat": ({name: f"{{item}}_{name}" for name in (*ITEM_VARIABLES, "Activate", "PreloadFile")}, ("Fw",)),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_draft_binds_the_nodes_that_can_be_operated(local, layout):
    paths, items = LAYOUTS[layout]
    states = {name: names.ENUMERATIONS[name] for name in names.ITEM_STATES}
    nodes = {f"{mirror}/{item}": states for mirror in ("Diagnostics", "SMI/Diagnostics") for item in items}
    nodes = (nodes if layout != "one item, no node" else {}) | {"Logs/Trace": FILE}
    places = laid_out(paths, items)
    ids = {}
    folder = build(local, nested(nodes | dict(places.values())), ids)
    profile = check_profile(tomllib.loads(probed(local, folder)), local.folder, "draft")
    bound = found(profile)
    assert (bound.problems, bound.unbound, bound.undeclared_items) == ({}, {}, [])
    assert sorted(item.name for item in profile.items) == sorted(items)
    for (name, item), (path, _) in places.items():
        key = names.qualified(name, item)
        if name == names.FILE:
            assert bound.files[item].node == ids[path]
        else:
            assert (bound.method(key, item)[1] if key in bound.methods else bound.variables[key]) == ids[path], key


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ([("Version", Kind.String), ("Target", Kind.String)], {"Activate": ["{version}", "{item}"]}),
        ([("", Kind.String)], {"Activate": ["{item}"]}),
        ([("Item", Kind.NodeId)], {"Activate": ["{item}"]}),
        ([("Key", Kind.String)], {"Firmware.Activate": ["k7"], "Data.Activate": ["k9"]}),
        ([("Slot", Kind.Byte)], {"Firmware.Activate": [7], "Data.Activate": [9]}),
        (
            [("What", ("None", "ITEM_DATA", "ITEM_FIRMWARE"))],
            {"Firmware.Activate": ["ITEM_FIRMWARE"], "Data.Activate": ["ITEM_DATA"]},
        ),
        ([("Item", Kind.String), ("Force", Kind.Boolean)], {}),
    ],
)
def test_arguments_are_drafted_from_the_signature(local, inputs, expected):
    tree = smi({"Activate": None}, items=ITEMS) | {"Activate": Method(*inputs)}
    for item, number in zip(ITEMS, (7, 9), strict=True):
        tree[item] = tree[item] | {"Id": number, "Key": f"k{number}"}
    text, profile = drafted(local, tree)
    assert profile.binding.arguments == expected
    assert bool(problems(profile)) == (not expected) == ("TODO: it takes Item (String), Force (Boolean)" in text)


def test_one_file_for_all_items_is_told_which(local):
    handle = ("FileHandle", Kind.UInt32)
    file = {"Open": Method(("Item", Kind.String), ("", Kind.Byte), returns=True), "Close": Method(handle)}
    file["Write"] = Method(("Chunk", Kind.ByteString), handle)
    _, profile = drafted(local, smi({"PreloadFile": None}, items=ITEMS) | {"Upload": file})
    assert profile.binding.arguments == {"Open": ["{item}", "{mode}"], "Write": ["{data}", "{handle}"]}
    found(profile, upload="Data")
    assert [[each.Value for each in method.received[0]] for method in file.values()] == [
        ["Data", 6],
        [77],
        [b"abc", 77],
    ]


def test_another_objects_method_is_not_taken_for_a_missing_one(local):
    text, profile = drafted(local, {"SMI": smi({"MDMRequestReset": None}) | {"Log": {"Reset": METHOD}}})
    assert (profile.binding.paths, profile.binding.names) == ({}, {})
    assert "TODO: nothing on the device fits" in line(text, "MDMRequestReset")


def test_a_mirror_alone_is_no_smi(local):
    states = {name: names.ENUMERATIONS[name] for name in names.ITEM_STATES}
    with pytest.raises(InputError, match=r"mirror in the SDI model, which cannot be operated: Case\d+/Server/SMI"):
        probed(local, build(local, {"Server": {"SMI": Typed("SMI_Type", {}, {"Firmware": states})}}))


def test_without_a_dial_it_says_where_it_listened():
    address = f"127.0.0.1:{free_port()}"
    done = cli("probe", "--listen", address, "--wait", "1")
    assert (done.returncode, done.stdout) == (2, "")
    assert f"over its dial to {address} in 1 s" in done.stderr
    assert "add ENDPOINT, or --listen" in cli("probe").stderr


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
    code = "import sys, smi_conformance.cli.group as g; g.group(['-h'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120).stdout.split()
    assert "click" in loaded
    assert not {"asyncua", "pytest"} & set(loaded)
