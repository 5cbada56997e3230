"""The SDI-IO suite on NodeSet files."""

import codecs
import re
from collections import Counter

import pytest

from interop.node_sdi import nodeset
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.sdi_io import preflight, xml_file
from smi_conformance.judging.sdi_io import names
from smi_conformance.profile.reader import check_profile
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.text import InputError
from support.product import cli, run
from support.sdi_io import about, say

TYPES, INSTANCES = nodeset.types(), nodeset.instances()
SINGLE = model.INPUT + model.SINGLE


def changed(text, old, new):
    assert old in text
    return text.replace(old, new)


def without(text, word):
    assert word in text
    return "\n".join(line for line in text.splitlines() if word not in line)


def profile_of(folder, *files, **settings):
    for number, content in enumerate(files):
        (folder / f"{number}.xml").write_bytes(content.encode() if isinstance(content, str) else content)
    settings["nodeset"] = [f"{number}.xml" for number in range(len(files))]
    raw = {"format": 1, "device": {"name": "Files", "suites": ["sdi-io"]}, "sdi_io": settings}
    return check_profile(raw, folder, "profile")


def judge(folder, check, *files, **settings):
    """The verdict of one check, and its reason and remarks."""
    with Lab(profile_of(folder, *files, **settings)) as lab:
        preflight.check(lab)
        return say(lab, check)


def test_files_in_any_order_get_verdicts_on_the_model_alone(tmp_path):
    profile_of(tmp_path, INSTANCES, TYPES)
    done, results = run(None, tmp_path / "out", "--suite=sdi-io", "--nodeset", tmp_path / "0.xml", tmp_path / "1.xml")
    scenarios = {each["id"]: each["verdict"] for each in results["scenarios"]}
    assert done.returncode == 3
    assert [scenarios[key] for key in ("IO-260", "IO-260-value", "IO-260-follows")] == ["pass", *["not-tested"] * 2]
    assert "Only the model was checked" in results["requirements"]["Eu.SDI-IO.260"]["reason"]
    verdicts = {key.rpartition(".")[2]: each["verdict"] for key, each in results["requirements"].items()}
    assert {int(key) for key in verdicts if verdicts[key] == "pass"} == {237, 254, 252, 261, *range(305, 310)}
    assert {key for key in verdicts if verdicts[key] == "not-tested"} == {"255", "256", "257", "258", "260"}
    assert Counter(verdicts.values())["not-applicable"] == 46
    assert '"sources":["1.xml","0.xml"]' in (tmp_path / "out/traces/IO-237.jsonl").read_text(encoding="utf-8")


def test_the_published_nodeset_conforms_with_remarks(tmp_path):
    _, results = run(None, tmp_path / "out", "--suite=sdi-io", "--nodeset", nodeset.published())
    verdicts = Counter(each["verdict"] for each in results["requirements"].values())
    assert verdicts == {"pass": 43, "not-tested": 15, "not-applicable": 2}
    remarks = {each["id"]: each["remarks"] for each in results["scenarios"]}
    assert all(remark in remarks[key] for key, remark in nodeset.PUBLISHED_REMARKS.items())


def test_a_missing_model_is_named(tmp_path):
    profile_of(tmp_path, INSTANCES)
    done = cli("run", "--suite=sdi-io", "--out", tmp_path / "out", "--nodeset", tmp_path / "0.xml")
    assert done.returncode == 2
    assert f"0.xml: it requires the model {nodeset.GENERIC}" in done.stderr


def attribute(name, then, owner=model.CHANNEL):
    return about(name, owner, then)


SWITCHED_ON = 'Then LogicalInputValue has the literal "SwitchedOn" = 2'
TYPED = f"Then every {SINGLE} has that type or a subtype of it"
DECLARED = f"Then every {SINGLE} that the profile declares exists"
INDEX, INTEGER = attribute("index", "every instance has it"), attribute("index", "its data type is Integer")
IDENTIFIER = attribute("operationalIdentifierAdjacentSystem", "its data type is Byte[20]")
VALUE = attribute("logicalInputValue", "its data type is LogicalInputValue", model.INPUT)
ON = '"SwitchedOn" Value="2"'
STRINGS = nodeset.node(
    "Variable",
    "strings",
    "EnumStrings",
    [("i=46", "<ns=1;s=LogicalInputValue")],
    body="<Value><ListOfLocalizedText><LocalizedText><Text>SwitchedOn</Text></LocalizedText></ListOfLocalizedText></Value>",
)


@pytest.mark.parametrize(
    ("old", "new", "check", "verdict", "words"),
    [
        (ON, '"SwichedOn" Value="2"', SWITCHED_ON, "pass", 'spelt "SwichedOn"'),
        (ON, '"SwitchedOn" Value="1"', SWITCHED_ON, "fail", "it is 1"),
        (ON, '"Reserved" Value="2"', SWITCHED_ON, "fail", '2 is "Reserved"'),
        (f"<Field Name={ON}/>", "", SWITCHED_ON, "fail", "does not have it"),
        ("</UANodeSet>", f"{STRINGS}</UANodeSet>", SWITCHED_ON, "fail", "it is 0"),
        (
            ON,
            '"Spare" Value="9"',
            "Then LogicalInputValue is an enumeration",
            "pass",
            'extra literal "Spare"',
        ),
        ('"1:LogicalInputValue" >', '"1:Level" >', SWITCHED_ON, "fail", "No data type has that name"),
        ('"1:LogicalInputValue" >', '"1:LogicalInputValueEnum" >', VALUE, "pass", "is taken for"),
        (
            'DataType="ns=1;s=LogicalInputValue"',
            'DataType="ns=1;s=LogicalOutputValue"',
            VALUE,
            "fail",
            "LogicalOutputV",
        ),
        ('DataType="ns=1;s=LogicalInputValue"', 'DataType="i=6"', VALUE, "fail", "it is Int32"),
        ('Dimensions="20"', 'Dimensions="16"', IDENTIFIER, "fail", "it is Byte[16]"),
        ('"i=3" ValueRank="1" ArrayDimensions="20"', '"i=15"', IDENTIFIER, "pass", "is a ByteString"),
        ('DataType="i=6"', 'DataType="UInt16"', INTEGER, "pass", ""),
        (
            'DataType="i=6"',
            'DataType="i=6" ValueRank="1"',
            INTEGER,
            "fail",
            "Int32[]",
        ),
        ('"1:Index"', '"1:INDEX"', INDEX, "pass", ""),
        ('"1:Index"', '"1:Indexx"', INDEX, "fail", 'it has "Indexx"'),
        (">i=78<", ">i=80<", INDEX, "fail", "as Mandatory"),
        (
            '"1:Index"',
            '"1:Index" MinimumSamplingInterval="2000"',
            attribute("index", "it declares no minimum sampling interval above 1000 ms"),
            "fail",
            "2000",
        ),
        (f"1:{SINGLE}Type", f"1:{SINGLE.lower()}", TYPED, "pass", ""),
        (f"1:{SINGLE}Type", "1:OtherType", TYPED, "fail", "OtherType"),
        (
            'IsAbstract="true"',
            "",
            f"Then no object has {model.INPUT} as its own type",
            "pass",
            "not marked as abstract",
        ),
        ("1:GenericIOType", "1:PointType", "Then there is a GenericIO", "fail", "There is none"),
    ],
)
def test_a_change_to_the_types(tmp_path, old, new, check, verdict, words):
    found, text = judge(tmp_path, check, changed(TYPES, old, new))
    assert (found, words in text) == (verdict, True), text


def test_types_alone_say_that_no_instance_was_seen(tmp_path):
    assert ["No instance was seen" in judge(tmp_path, INDEX, TYPES, *more)[1] for more in ((), [INSTANCES])] == [
        True,
        False,
    ]


def test_a_type_that_no_file_defines_is_not_held_against_the_device(tmp_path):
    verdict, text = judge(tmp_path, TYPED, TYPES, changed(INSTANCES, f">ns=1;s={SINGLE}<", ">ns=1;s=Newer<"))
    assert (verdict, "no file defines the type of IO/Tür" in text) == ("inconclusive", True)


def test_files_without_the_option_flashing_do_not_fail_it(tmp_path):
    check = attribute("dutyRatioFixedConfiguration", "every instance has it", model.OUTPUT)
    half = without(TYPES, ".dutyRatioFixedConfiguration")
    basic = without(half, ".flashingPeriodFixedConfiguration")
    assert judge(tmp_path, check, basic)[0] == "not-applicable"
    assert judge(tmp_path, check, basic, flash_period=800)[0] == "fail"
    assert judge(tmp_path, check, half)[0] == "fail"


def test_an_instance_needs_what_its_type_declares(tmp_path):
    found = judge(tmp_path, INDEX, TYPES, without(INSTANCES, "Door.index"))
    assert found == ("fail", "Every LogicalChannel should have index. IO/Tür does not.")


@pytest.mark.parametrize(("name", "verdict"), [("tür", "pass"), ("IO/Tür", "pass"), ("O/Tür", "fail"), ("IO", "fail")])
def test_a_declared_channel_is_found_by_the_end_of_its_path(tmp_path, name, verdict):
    channels = [{"name": name, "kind": "input"}]
    assert judge(tmp_path, DECLARED, TYPES, INSTANCES, channels=channels)[0] == verdict


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + INSTANCES.replace("\n", "\r\n").encode(),
        INSTANCES.encode("utf-16"),
        INSTANCES.replace("utf-8", "windows-1252").encode("cp1252"),
        "\n" + INSTANCES.replace(nodeset.GENERIC, f"{nodeset.GENERIC}/"),
    ],
    ids=["bom-crlf", "utf-16", "declared-code-page", "blank-line-and-slash"],
)
def test_a_file_as_people_save_it(tmp_path, saved):
    channels = [{"name": "Tür", "kind": "input"}]
    assert judge(tmp_path, DECLARED, saved, TYPES, channels=channels)[0] == "pass"


BAD_FILES = {
    "the file is empty": [""],
    "line 1: not valid XML": ["format = 1"],
    "line 7: not valid XML": ["\n".join(TYPES.splitlines()[:7])],
    "root element is html": ["<html/>"],
    "defines no node": ["<UANodeSet/>"],
    "DOCTYPE": ['<!DOCTYPE UANodeSet [<!ENTITY a "b">]><UANodeSet>&a;</UANodeSet>'],
    "nested more than 64": ["<UANodeSet>" + "<a>" * 100_000],
    "line 8: byte 0xFC is not UTF-8": [INSTANCES.encode("cp1252")],
    "uses namespace 7": [TYPES.replace("ns=1;s=FieldElement", "ns=7;i=1")],
    '"Int33" is neither a NodeId nor an alias': [TYPES.replace('"i=6"', '"Int33"')],
    'Value is "two"': [TYPES.replace('Value="2"', 'Value="two"')],
    "already defines this node": [TYPES, TYPES],
    f"requires the model {nodeset.GENERIC}": [without(INSTANCES, "<Models>")],
    f"the model {nodeset.GENERIC}, which no file defines": [
        changed(INSTANCES, "<Models>", f'<Models><Model ModelUri="{nodeset.GENERIC}"/>')
    ],
}


@pytest.mark.parametrize("words", BAD_FILES)
def test_a_bad_file_is_refused(tmp_path, words):
    with pytest.raises(InputError, match=rf"\d\.xml: .*{re.escape(words)}"):
        judge(tmp_path, None, *BAD_FILES[words])


@pytest.mark.parametrize(("limit", "words"), [("MAX_BYTES", "larger than"), ("MAX_ELEMENTS", "XML elements")])
def test_a_file_beyond_a_limit_is_refused(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(xml_file, limit, 100)
    with pytest.raises(InputError, match=words):
        judge(tmp_path, None, TYPES)


def test_a_type_that_derives_from_itself_fails(tmp_path):
    looped = changed(
        TYPES,
        ">ns=1;s=LogicalChannel</Reference></References></UAObjectType>",
        f">ns=1;s={SINGLE}</Reference></References></UAObjectType>",
    )
    assert judge(tmp_path, f"Then {model.INPUT} derives from {model.CHANNEL}", looped)[0] == "fail"


@pytest.mark.parametrize(
    ("enumeration", "found", "meant"),
    [
        ("LogicalInputValue", "SWITCHED_OFF", "SwitchedOff"),
        ("LogicalInputValue", "SwitchedOf", "SwitchedOff"),
        ("LogicalInputValue", "On", "SwitchedOn"),
        ("LogicalInputValue", "Undisturbed", None),
        ("LogicalInputValue", "Known", None),
        ("LogicalInputValue", "Switched", None),
        ("OutputDisturbanceStatus", "PhysicalyDisturbed", "PhysicallyDisturbed"),
        ("OutputDisturbanceStatus", "NotDisturbed", "NotPhysicallyDisturbed"),
        ("DutyRatioFixedConfiguration", "Percent75On", "75%on"),
        ("DutyRatioFixedConfiguration", "70%on", None),
        ("DutyRatioFixedConfiguration", "75%off", None),
        ("DutyRatioFixedConfiguration", "Configured", None),
        ("FlashingPeriodFixedConfiguration", "_800ms", "800ms"),
        ("FlashingPeriodFixedConfiguration", "1800ms", None),
        ("ValenceType", "Antivalent", "Antivalence"),
        ("ValenceType", "Valence", None),
    ],
)
def test_a_misspelling_is_told_from_another_word(enumeration, found, meant):
    assert names.meaning(found, model.VALUES[enumeration]) == meant


@pytest.mark.parametrize(
    ("channels", "words"),
    [
        ([{"name": "A", "kind": "input"}] * 2, '"A" appears twice'),
        ([{"name": "Tür", "kind": "input"}, {"name": "/TÜR", "kind": "output"}], '"/TÜR" appears twice'),
        ([{"name": "A", "kind": "input", "duty_ratio": 50}], "an input does not flash"),
        ([{"name": "A", "kind": "output", "wiring": "antivalence"}], 'Did you mean "antivalent"'),
    ],
)
def test_a_bad_declaration_is_refused(tmp_path, channels, words):
    with pytest.raises(InputError, match=f"sdi_io.channels.*{words}"):
        profile_of(tmp_path, TYPES, channels=channels)
