"""[binding.paths] and [binding.arguments], against address spaces on a real server."""

import tomllib
import uuid
from datetime import UTC, datetime

import pytest
from asyncua import ua
from asyncua.common.structures104 import load_data_type_definitions, new_struct, new_struct_field
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from smi_conformance.profile import paths
from smi_conformance.profile.binding import ITEM_VARIABLES
from smi_conformance.profile.reader import check_profile
from smi_conformance.spec import names
from smi_conformance.text import InputError
from smi_conformance.ua.browse import NotFound
from support.local_server import local_server
from support.spaces import (
    FILE,
    ITEMS,
    METHOD,
    OTHER,
    OTHER_URI,
    Kind,
    Method,
    Typed,
    build,
    found,
    laid_out,
    nested,
    smi,
)

STATES = {name: names.ENUMERATIONS[name] for name in names.ITEM_STATES}
FLAT = {name: f"{{item}}_{name}" for name in (*ITEM_VARIABLES, "Activate", "PreloadFile")}


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    with local_server(tmp_path_factory.mktemp("binding")) as server:
        yield server


def profile_of(local, root, items=ITEMS, edition="bl4r4", packages=("preloading",), **binding):
    (local.folder / "good.bin").write_bytes(b"1")
    raw = {
        "format": 1,
        "device": {"name": "", "edition": edition, "packages": list(packages)},
        "connection": {"endpoint": local.url, "security": "None"},
        "binding": {"root": root, **binding},
        "items": [{"name": name, "good": [{"file": "good.bin", "version": "12"}]} for name in items],
    }
    return check_profile(raw, local.folder, "profile")


def refusal(profile):
    with pytest.raises(InputError) as raised:
        found(profile).require_bound()
    return str(raised.value)


def received(local, inputs, values, version="12", optional=()):
    """What a method of the root gets when the second item is activated."""
    method, ids = Method(*inputs, optional=optional), {}
    root = build(local, smi(items=ITEMS) | {"Go": method}, ids)
    profile = profile_of(local, root, ["Data"], paths={"Activate": "Go"}, arguments={"Activate": values})
    found(profile, ("Data.Activate", "Data", version))
    return method.received[0], ids


@pytest.mark.parametrize(
    ("kind", "rank", "value", "expected"),
    [
        (Kind.String, -1, "{item}-{version}&{item}", ua.Variant("Data-12{item}")),
        (Kind.UInt16, -1, "{version}", ua.Variant(12, Kind.UInt16)),
        (Kind.Boolean, -1, True, ua.Variant(True)),
        (Kind.Float, -1, 2, ua.Variant(2.0, Kind.Float)),
        (Kind.ByteString, -1, "0x00ff", ua.Variant(b"\0\xff")),
        (Kind.LocalizedText, -1, "{item}", ua.Variant(ua.LocalizedText("Data"))),
        (Kind.Guid, -1, str(uuid.UUID(int=5)), ua.Variant(uuid.UUID(int=5))),
        (Kind.NodeId, -1, "ns=2;s=a/b", ua.Variant(ua.NodeId("a/b", 2))),
        (Kind.QualifiedName, -1, "{item}", ua.Variant(ua.QualifiedName("Data", 2))),
        (Kind.Variant, -1, 3, ua.Variant(3, Kind.Int32)),
        (Kind.String, 1, "{item}", ua.Variant(["Data"])),
        (Kind.Byte, 1, [1, 2], ua.Variant([1, 2], Kind.Byte)),
        (("None", "Firmware_1", "DATA_2"), -1, "{item}", ua.Variant(2, Kind.Int32)),
        (("None", "One"), -1, 1, ua.Variant(1, Kind.Int32)),
        (ua.NodeId(ua.ObjectIds.UtcTime), -1, "2030-01-02T03:04", ua.Variant(datetime(2030, 1, 2, 3, 4, tzinfo=UTC))),
        (ua.NodeId(ua.ObjectIds.UInteger), -1, 3, ua.Variant(3, Kind.UInt32)),
    ],
)
def test_an_argument_arrives_in_the_declared_type(local, kind, rank, value, expected):
    [got], _ = received(local, [("Which", kind, rank)], [value])
    assert (got.VariantType, got.Value) == (expected.VariantType, expected.Value)


def test_an_item_can_be_passed_as_its_node(local):
    [got], ids = received(local, [("Which", Kind.NodeId)], ["{item}"])
    assert got.Value == ids["Data"]


def test_a_structure_is_encoded_by_its_definition(local):
    async def declare():
        server, index = local.device.server, local.device.namespace
        inner, _ = await new_struct(server, index, "Release", [new_struct_field("Number", Kind.UInt32)])
        fields = [
            new_struct_field("Note", Kind.String, optional=True),
            new_struct_field("Items", Kind.String, array=True),
            new_struct_field("Release", inner.nodeid),
            new_struct_field("Force", Kind.Boolean, optional=True),
        ]
        outer, _ = await new_struct(server, index, "Order", fields)
        await load_data_type_definitions(server)
        return outer.nodeid

    inputs = [("Order", local.loop.run(declare))]
    [got], _ = received(local, inputs, [{"Items": ["{item}"], "Release": {"Number": "{version}"}, "Force": True}])
    assert (got.Value.Note, got.Value.Items, got.Value.Release.Number, got.Value.Force) == (None, ["Data"], 12, True)
    with pytest.raises(InputError, match="give a table with the fields Note, Items, Release, Force"):
        received(local, inputs, [{"Items": []}])


def test_no_version_is_empty_and_an_optional_argument_may_be_left_out(local):
    inputs = [("A", Kind.String), ("B", Kind.UInt32), ("C", Kind.Boolean)]
    for version, text in ((None, ""), ("no number", "")):
        got, _ = received(local, inputs, ["{version}", "{version}"], version, optional=["C"])
        assert [each.Value for each in got] == [text, 0]


@pytest.mark.parametrize(
    ("inputs", "values", "said"),
    [
        ([("Item", Kind.String)], None, "takes Item (String), and the profile gives 0 values"),
        ([("Item", Kind.String)], ["{item}", 1], "the profile gives 2 values"),
        ([], ["{item}"], "has no InputArguments. Remove this entry"),
        (
            [("Slot", Kind.Byte)],
            ["{item}"],
            '"Firmware" is no Byte. An item can have its own entry, "Firmware.Activate"',
        ),
        ([("Slot", Kind.Byte)], [256], "give a number from 0 to 255"),
        ([("Slot", Kind.SByte)], ["{version}0{version}"], "give a number from -128 to 127"),
        ([("Slot", Kind.Byte)], [1], "Firmware and Data would be activated by the same call"),
        ([("Which", ("Firmware", "Date"))], ["{item}"], 'Did you mean "Date"'),
        ([("Which", Kind.NodeId)], ["Items/{item}"], 'there is no node at "Items/Firmware"'),
    ],
)
def test_a_call_that_the_binding_gets_wrong_is_refused_and_is_no_problem_of_the_device(local, inputs, values, said):
    root = build(local, smi(items=ITEMS) | {"Go": Method(*inputs)})
    profile = profile_of(local, root, paths={"Activate": "Go"}, arguments={"Activate": values} if values else {})
    first, _ = refusal(profile).splitlines()
    assert first.startswith("binding.arguments.Activate: ")
    assert said in first
    assert found(profile).problems == {}


def test_a_file_may_depart_from_the_standard_signatures(local):
    file = {"Open": Method(("Name", Kind.String), ("Mode", Kind.UInt32)), "Write": Method(("Bytes", Kind.Byte, 1))}
    file["Close"] = Method(("Commit", Kind.Boolean))
    root = build(local, smi(items=ITEMS) | {"File": file})
    assert 'give Open one for each: a literal, or one of "{item}", "{mode}"' in refusal(
        profile_of(local, root, paths={"PreloadFile": "File"})
    )
    arguments = {"Open": ["{item}", "{mode}"], "Write": ["{data}"], "Close": [True]}
    found(profile_of(local, root, paths={"PreloadFile": "File"}, arguments=arguments), upload="Data")
    assert [list(method.received[0]) for method in file.values()] == [
        [ua.Variant("Data"), ua.Variant(6, Kind.UInt32)],
        [ua.Variant(list(b"abc"), Kind.Byte)],
        [ua.Variant(True)],
    ]


def test_one_method_can_carry_every_command(local):
    method = Method(("Code", Kind.Byte))
    root = build(local, smi(dict.fromkeys(names.ROOT_METHODS), items=ITEMS) | {"Command": method})
    codes = {name: [number] for number, name in enumerate(names.ROOT_METHODS)} | {"Data.AbortUpdateProcess": [9]}
    binding = {"paths": dict.fromkeys(names.ROOT_METHODS, "Command"), "arguments": codes}
    for name, item in (("MDMRequestReset", "Data"), ("AbortUpdateProcess", None), ("AbortUpdateProcess", "Data")):
        found(profile_of(local, root, **binding), (name, item, None))
    assert [code.Value for (code,) in method.received] == [3, 5, 9]
    codes["MaintainingFinished"] = [0]
    assert "RegistrationsReady and MaintainingFinished would be the same call" in refusal(
        profile_of(local, root, **binding)
    )


def test_a_path_wins_over_a_name_and_an_items_own_over_both(local):
    ids = {}
    tree = {
        "SMI": smi(items=ITEMS) | {"S\u00e9t": {"Go": METHOD}},
        "Odd/One": {"Open": METHOD, "Put": METHOD, "Close": METHOD},
    }
    folder = build(local, tree | {"Files": dict.fromkeys(ITEMS, FILE)}, ids)
    own = {name: f"/{folder}/Odd&/One/{last}" for name, last in zip(names.FILE_METHODS, tree["Odd/One"], strict=True)}
    table = {"Activate": "se\u0301t/Go", "PreloadFile": f"/Objects/{folder}/Files/{{item}}", "Data": own}
    nodes = found(profile_of(local, f"{folder}/SMI", names={"Activate": "Absent"}, paths=table))
    assert (nodes.problems, nodes.unbound) == ({}, {})
    assert nodes.methods["Data.Activate"] == (ids["SMI/S\u00e9t"], ids["SMI/S\u00e9t/Go"])
    assert [file.node for file in nodes.files.values()] == [ids["Files/Firmware"], ids["Odd/One"]]
    assert nodes.own.nodes["Data.Activate"] == (ids["SMI/S\u00e9t/Go"], [folder, "SMI", "S\u00e9t", "Go"])
    assert nodes.own.nodes["Data.PreloadFile.Write"] == (ids["Odd/One/Put"], [folder, "Odd/One", "Put"])


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ({"PreloadState": "{item}/PreloadStat"}, 'Firmware has no node "PreloadStat". Did you mean "PreloadState"?'),
        ({"Activate": "{item}/PreloadFile"}, "is of class Object. Give the path of the method."),
        ({"CurrentVersion": "Data/CurrentVersion"}, "Firmware.CurrentVersion and Data.CurrentVersion are one variable"),
        ({"OperationState": "{urn:none}OperationState"}, "That name is in the namespace urn:smi-conformance:"),
        ({"Close": "Data/PreloadFile/Close"}, "Open, Write and Close of Firmware are on different objects"),
    ],
)
def test_a_wrong_path_is_refused(local, table, said):
    assert said in refusal(profile_of(local, build(local, smi(items=ITEMS)), paths=table))


def test_a_missing_node_without_a_path_is_the_devices_problem_and_a_missing_item_the_profiles(local):
    table = {name: path for name, path in FLAT.items() if name != "PreloadedVersion"}
    places = {path: value for (name, _), (path, value) in laid_out(FLAT, ITEMS).items() if name != "PreloadedVersion"}
    root = build(local, nested(places)) + "/SMI"
    nodes = found(profile_of(local, root, paths=table))
    assert (list(nodes.problems), nodes.unbound) == (["Firmware.PreloadedVersion", "Data.PreloadedVersion"], {})
    with pytest.raises(NotFound):
        found(profile_of(local, root, ["Date"], paths=table))
    assert 'Did you mean "Data_PreloadState"' in refusal(profile_of(local, root, ["Date"], paths=FLAT))


def test_of_namesakes_it_takes_the_one_that_goes_with_the_rest(local):
    ids, tree = {}, smi(items=ITEMS)
    tree = {OTHER + "OperationState": 0, OTHER + "Data": STATES} | tree
    folder = build(local, {OTHER + "SMI": dict.fromkeys(ITEMS, STATES), "SMI": tree}, ids)
    nodes = found(profile_of(local, f"{folder}/SMI"))
    assert (nodes.problems, nodes.unbound, nodes.undeclared_items) == ({}, {}, [])
    assert all(node == ids["SMI/" + key.replace(".", "/")] for key, node in nodes.variables.items())
    chosen = found(profile_of(local, f"{folder}/SMI", paths={"OperationState": f"{{{OTHER_URI[:-1]}}}OperationState"}))
    assert chosen.variables["OperationState"] == ids[f"SMI/{OTHER}OperationState"]


def test_namesakes_that_fit_equally_are_left_to_the_user(local):
    tree = smi({"UpdateInitState": OTHER + "UpdateInitState"}, items=ITEMS) | {OTHER + "MDMRequestReset": METHOD}
    said = refusal(profile_of(local, build(local, tree)))
    assert 'Say which, as in "{urn:smi-conformance:reference:nodes}MDMRequestReset"' in said
    twins = build(local, {OTHER + "SMI": smi(items=ITEMS), "SMI": smi(items=ITEMS)})
    assert "binding.root: the device has several" in refusal(profile_of(local, f"{twins}/SMI"))


def test_the_preload_methods_are_there_for_all_items_or_for_none(local):
    def look(tree, edition="bl4r3", **binding):
        nodes = found(profile_of(local, build(local, tree), edition=edition, **binding))
        return nodes.preload_methods, list(nodes.problems)

    both, neither = smi(edition="bl4r3", items=ITEMS), smi(items=ITEMS)
    assert (look(both), look(neither), look(both, "bl4r4")) == ((True, []), (False, []), (False, []))
    assert look(both | {"Data": neither["Data"]}) == (True, ["Data.PreloadStarted", "Data.PreloadFinished"])
    assert look(smi({"PreloadFinished": None}, "bl4r3", ITEMS))[1] == [
        "Firmware.PreloadFinished",
        "Data.PreloadFinished",
    ]
    assert len(look(neither, names={"PreloadStarted": "Begin"})[1]) == 4
    for optional in (True, False):
        typed = {item: Typed("ItemType", dict.fromkeys(names.BL4R3_METHODS, optional), neither[item]) for item in ITEMS}
        assert look(neither | typed) == (not optional, [])


@pytest.mark.parametrize(
    ("layout", "table"),
    [
        ({}, {}),
        (FLAT, FLAT),
        (FLAT, {f"Firmware.{name}": path.format(item="Firmware") for name, path in FLAT.items()}),
        (FLAT | {"Activate": "Activate", "PreloadFile": "File"},) * 2,
    ],
    ids=["plain", "flat", "own paths", "shared method and file"],
)
def test_an_item_that_the_profile_omits_is_found_but_no_mirror_or_stranger(local, layout, table):
    others = {"SMI/Diagnostics/Ghost": STATES, "SMI/Log/PreloadFile": FILE, "SMI/Relay/Activate": METHOD}
    root = build(local, nested(others | dict(laid_out(layout, ITEMS).values()))) + "/SMI"
    assert found(profile_of(local, root, ["Firmware"], paths=table)).undeclared_items == ["Data"]


def test_an_omitted_item_is_found_under_another_name_or_in_another_folder(local):
    tree = smi(items=["Slot1", "Slot2"]) | {"More": {"Keys": smi()["Firmware"]}, "Neighbour": smi()}
    table = {f"Firmware.{name}": f"Slot1/{name}" for name in FLAT}
    assert found(profile_of(local, build(local, tree), ["Firmware"], paths=table)).undeclared_items == ["Slot2", "Keys"]


def test_preloading_is_seen_although_the_profile_omits_it(local):
    def offers(tree):
        return found(
            profile_of(local, build(local, {"SMI": tree}) + "/SMI", ["Firmware"], packages=())
        ).offers_preloading

    without = smi({"StartAsyncPreload": None})
    assert (offers(smi()), offers(smi({"StartAsyncPreload": "start_async_preload"})), offers(without)) == (
        True,
        True,
        False,
    )
    assert [offers(Typed("SmiType", {"StartAsyncPreload": optional}, without)) for optional in (True, False)] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('paths.Activte = "A"', 'Did you mean "Activate"?'),
        ('paths.Activate = "{Item}/A"', "binding.paths.Activate: {Item} is not a placeholder"),
        ('paths.Activate = "/"', "give 1 to 30 browse names"),
        ('paths.Activate = "../A"', "a path cannot go up"),
        ('paths.OperationState = "{item}/State"', "OperationState is the same for all items"),
        ('paths.Firmwar.Activate = "A"', 'has no "Firmwar". Did you mean "Firmware"?'),
        ('paths = { "Data.Activate" = "A", Data.Activate = "B" }', '"Data.Activate" appears twice'),
        ('arguments.Activate = "{item}"', "binding.arguments.Activate: must be a list"),
        ('arguments.Activate = [["{index}"]]', "{index} is not a placeholder"),
        ("arguments.Activate = [2030-01-01]", "put 2030-01-01 in quotes"),
        ('arguments.Open = ["{version}"]', 'Use {item}, "{mode}" on its own'),
        ('arguments.Write = ["{handle}"]', "Write would send no payload"),
    ],
)
def test_mistakes_in_the_tables_are_named(local, text, said):
    with pytest.raises(InputError) as raised:
        profile_of(local, "SMI", **tomllib.loads(text))
    assert said in str(raised.value)


pieces = st.lists(st.sampled_from(["a", "/", "&", "{", "}", ":", "{item}", " "]), min_size=1, max_size=5).map("".join)


@seed(1)
@settings(max_examples=300, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(st.lists(pieces, min_size=1, max_size=2), st.sampled_from([None, OTHER_URI])), min_size=1, max_size=3
    ),
    st.booleans(),
)
def test_any_browse_name_can_be_written_in_a_path(steps, absolute):
    route = paths.Route(tuple(paths.step_around(*step) for step in steps), absolute)
    assert paths.parse(str(route)) == route
