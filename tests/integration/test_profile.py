"""Profiles as people write them."""

import copy
import os
import tomllib

import pytest
import tomli_w
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from smi_conformance.profile.binding import Binding
from smi_conformance.profile.connection import Connection
from smi_conformance.profile.model import ACTIONS, Bench, Clock, Deadlines, Device, Profile
from smi_conformance.profile.reader import read_profile
from smi_conformance.profile.smi import ACTIONS as SMI_ACTIONS
from smi_conformance.profile.smi import Good, Item, Timers
from smi_conformance.spec.names import RENAMEABLE
from smi_conformance.text import InputError, toml_string
from support.product import ROOT, run

CLEAN = """format = 1
[device]  # Prüfstand 2
name = "Point #1"
edition = "bl4r4"
packages = ["basic", "preloading"]
[connection]
endpoint = "opc.tcp://127.0.0.1:4840"
security = "None"
[timers]
response_mdm = 10
[clock]
kind = "scaled"
scale = 10
[binding.names]
Activate = "Install"
[[items]]
name = "Configuration"
good = [{ file = "my files/new.bin", version = "2" }]
reboots = false
[bench]
kind = "manual"
actions = ["restore", "safety-fault"]
"""
quick = settings(max_examples=200, deadline=None, database=None, suppress_health_check=list(HealthCheck))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a profile")
    (folder / "my files").mkdir()
    (folder / "my files" / "new.bin").touch()

    def read(content):
        (folder / "p.toml").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_profile(folder / "p.toml")

    read.folder = folder
    return read


def changed(old, new):
    assert old in CLEAN
    return CLEAN.replace(old, new)


def message(read, content):
    with pytest.raises(InputError) as raised:
        read(content)
    assert str(raised.value).startswith(f"{read.folder / 'p.toml'}: ")
    return str(raised.value)


ALIKE = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "shift-jis in a comment": changed("Prüfstand", "表示").encode("shift_jis"),
    "crlf": changed("\n", "\r\n"),
    "cr": changed("\n", "\r"),
    "end-of-file mark": CLEAN + "\x1a",
    "backslash in single quotes": changed('"my files/new.bin"', r"'my files\new.bin'"),
    "doubled backslash": changed("my files/", "my files\\\\"),
    "letter case": changed("bl4r4", "BL4R4").replace("None", "none").replace("opc.tcp", "OPC.TCP"),
    "words": changed("safety-fault", "Safety_Fault").replace('"manual"', '" Manual "'),
    "quoted number": changed("scale = 10", 'scale = "10"'),
    "bare version": changed('version = "2"', "version = 2"),
}


@pytest.mark.parametrize("name", ALIKE)
def test_it_reads_like_the_clean_file(read, name):
    assert read(ALIKE[name]).model_dump() == read(CLEAN).model_dump()


REFUSED = [
    (changed("Point #1", "Point #ü").encode("cp1252"), "line 3: byte 0xFC is not UTF-8"),
    (changed('"Point #1"', '"""a\n#ü"""').encode("cp1252"), "line 4: byte 0xFC is not UTF-8"),
    (changed('"Point #1"', '"a\\" #ü"').encode("cp1252"), "line 3: byte 0xFC is not UTF-8"),
    (CLEAN.encode("utf-16")[:-1], "cut off or mixed. Save it as UTF-8"),
    (changed("my files/new", r"my files\new"), 'items[1].good[1].file: "my files\\new.bin" holds a control'),
    (changed("my files/new", r"my files\cfg"), "in every path, use / or single quotes"),
    (changed("new.bin", "old.bin"), "there is no file"),
    (changed('"Install"', "“Install”"), "typographic quotes"),
    (changed("false", "False"), "in lower case"),
    (changed("scale = 10", "scale = 1,5"), "decimal point"),
    (changed('version = "2"', "version = 2.10"), "version: must be text"),
    (f"```toml\n{CLEAN}```", "Remove the lines with ```"),
    ("# nothing\n", "it is empty"),
    (changed("format = 1", "format = 2"), "Upgrade"),
    (changed('kind = "scaled"\n', ""), 'clock: add kind = "scaled"'),
    (changed('kind = "manual"\n', ""), "bench: add kind"),
    (changed('security = "None"\n', ""), 'connection.security: is missing. Write "None"'),
    (changed('"None"', '"Basic256Sha256/Sign"'), "connection.trusted (for connection.security)"),
    (changed("Activate =", "Activat ="), 'Did you mean "Activate"?'),
    (changed('Activate = "Install"', 'MDMRequestReset = "abortUpdateProcess"'), "would both be"),
    (changed("Activate", 'PreloadStarted = "Install"\nActivate'), "Activate and PreloadStarted would both be"),
    (CLEAN + '[[items]]\nname = "Firmware"\n[[items]]\nname = " firmWARE"\n', 'appears twice, once as "firmWARE"'),
    (changed('"scaled"', '"stepped"'), 'needs the bench action "advance"'),
    (changed('"manual"', '"command"\ncommand = ["./none.sh"]'), 'there is no program "./none.sh"'),
    (CLEAN + "x = " + "[" * 2000 + "]" * 2000, "nested more than"),
    (CLEAN + "#" * 10_001, "longer than"),
    (CLEAN + "#\n" * 600_000, "larger than the limit"),
]


@pytest.mark.parametrize(
    ("content", "cause"), REFUSED, ids=[f"{n} {cause[:20]}" for n, (_, cause) in enumerate(REFUSED)]
)
def test_the_message_names_the_cause(read, content, cause):
    assert cause in message(read, content)


@pytest.mark.parametrize(
    ("timer", "legal", "illegal", "requirement"),
    [
        ("smi_connection", (1, 60), (0.5, 1.5, 61), 223),
        ("response_mdm", (1, 30), (2.5, 31), 222),
        ("data_transmission", (60, 1800), (30, 90, 1860), 221),
        ("data_installation", (30, 300), (15, 45, 330), 220),
    ],
)
def test_a_timer_outside_its_range_or_step_is_refused_with_the_requirement(read, timer, legal, illegal, requirement):
    for seconds in legal:
        assert read(changed("response_mdm = 10", f"{timer} = {seconds}")).timer_settings().seconds(timer) == seconds
    for seconds in (*illegal, 0, -60, 90_000):
        text = message(read, changed("response_mdm = 10", f"{timer} = {seconds}"))
        assert f"timers.{timer}: {seconds} breaks Eu.Gen-SMI.{requirement}" in text


def test_all_mistakes_come_together_with_status_2(read, tmp_path):
    text = changed("endpoint", "endpont").replace("response_mdm = 10", "response_mdm = 31").replace("restore", "restor")
    (read.folder / "bad.toml").write_text(text.replace('edition = "bl4r4"', ""), encoding="utf-8")
    done, _ = run(read.folder / "bad.toml", tmp_path / "out")
    assert done.returncode == 2
    for expected in (
        'connection.endpont: unknown key. Did you mean "endpoint"?',
        "timers.response_mdm: 31 breaks",
        'bench.actions[1]: "restor" is not allowed. Did you mean "restore"?',
        "device.edition: is missing",
    ):
        assert expected in done.stderr


@pytest.mark.parametrize(
    "line", ['password = "sesame"', 'password_env = "sesame!"', "password = sesame", 'listen = "anna:sesame"']
)
def test_a_secret_in_the_wrong_place_is_not_repeated(read, line):
    assert "sesame" not in message(read, changed("[timers]", f"{line}\n[timers]"))


@pytest.mark.skipif(os.name != "posix", reason="only POSIX runs a script by its first line")
def test_a_script_that_cannot_start_is_named_before_the_run(read):
    script, text = read.folder / "bench.sh", changed('"manual"', '"command"\ncommand = ["./bench.sh"]')
    script.write_bytes(b"#!/bin/sh\r\n")
    assert "is not executable" in message(read, text)
    script.chmod(0o755)
    assert "has Windows line ends" in message(read, text)


def reads_or_names_the_file(read, content):
    try:
        return isinstance(read(content), Profile)
    except InputError as error:
        return "p.toml: " in str(error)


@seed(4)
@quick
@given(
    st.integers(0, len(CLEAN)),
    st.integers(0, 8),
    st.binary(max_size=6) | st.text("\"'\\#[]{}=.,\n\0 au1", max_size=6).map(str.encode),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_damaged_bytes_never_crash_the_reader(read, place, length, patch, encoding):
    raw = CLEAN.encode(encoding)
    assert reads_or_names_the_file(read, raw[:place] + patch + raw[place + length :])


KEYS = sorted(
    {key for model in (Profile, Device, Connection, Clock, Bench, Binding, Item, Good) for key in model.model_fields}
)
words = st.sampled_from(["command", "python", "stepped", "rca", "sdi-io", "bl4r3", "opc.tcp://[", "x" * 300, *ACTIONS])
values = st.recursive(
    st.booleans() | st.integers(-(2**70), 2**70) | st.floats() | st.text(max_size=8) | words | st.dates(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=2),
    max_leaves=4,
)


@seed(4)
@settings(quick, max_examples=400)
@given(st.data(), values)
def test_any_value_in_any_key_never_crashes_the_reader(read, data, value):
    raw = copy.deepcopy(tomllib.loads(CLEAN))
    places = [(raw, Profile), (raw["items"][0], Item), (raw["items"][0]["good"][0], Good), (raw["timers"], Timers)]
    places += [(raw[model.__name__.lower()], model) for model in (Device, Connection, Clock, Bench, Binding)]
    table, model = data.draw(st.sampled_from(places))
    table[data.draw(st.sampled_from(list(model.model_fields)))] = value
    assert reads_or_names_the_file(read, tomli_w.dumps(raw))


@seed(4)
@quick
@given(st.text())
def test_any_text_becomes_an_ascii_toml_string(text):
    assert toml_string(text).isascii()
    assert tomllib.loads(f"key = {toml_string(text)}") == {"key": text}


def test_the_docs_have_every_key_name_and_action():
    *pages, bench = ((ROOT / f"docs/{name}.md").read_text("utf-8") for name in ("profile", "profile-keys", "bench"))
    profile = "".join(pages)
    models = (Device, Connection, Timers, Clock, Deadlines, Binding, Item, Good, Bench)
    keys = [key for model in models for key in model.model_fields]
    # A key that holds a table has a heading.
    assert [key for key in keys if f"`{key}`" not in profile and f".{key}]" not in profile] == []
    assert [name for name in RENAMEABLE if f"`{name}`" not in profile and f" {name}" not in pages[0]] == []
    assert [key for key in Profile.model_fields if key not in profile] == []
    assert [action for action in SMI_ACTIONS if f"`{action}" not in bench] == []
