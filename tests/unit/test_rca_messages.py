"""The RCA codec, against bytes that it did not make."""

import re
import zlib
from uuid import UUID

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smi_conformance.spec.rca_messages import STATUS, Content, Kind, Malformed, Message, decode, encode, frame
from support.product import ROOT

ID = UUID("00112233-4455-6677-8899-aabbccddeeff")
SENDER = UUID(int=7)
NAMED = ID.hex + "00000002"
QUICK = settings(max_examples=60, derandomize=True, deadline=None, database=None)


@st.composite
def messages(draw):
    kind, blobs, more = draw(st.sampled_from(Kind)), st.binary(max_size=8), {}
    if kind in STATUS:
        more["status"] = draw(st.integers(1, len(STATUS[kind][1])))
    if kind == Kind.map_data:
        tier = st.lists(blobs, min_size=1, max_size=3).map(tuple)
        more["content"] = draw(st.builds(Content, blobs, st.tuples(tier, tier, tier, tier), st.none() | blobs))
    if kind == Kind.map_data_request:
        more["subsystem"] = draw(st.uuids())
    if kind == Kind.railway_specific_parameter_data:
        more["parameters"] = draw(blobs)
    return Message(kind, draw(st.uuids()), draw(st.integers(0, 2**32 - 1)), time=draw(st.integers(0, 2**62)), **more)


@pytest.mark.parametrize(
    ("packet", "fields", "body"),
    [
        (
            1,
            {"content": Content(b"A", ((b"a",), (b"b", b""), (b"c",), (b"d",)), b"R")},
            f"{NAMED} 00000001 41  00000001 00000001 61  00000002 00000001 62 00000000  00000001 00000001 63"
            " 00000001 00000001 64  00000001 00000001 52",
        ),
        (2, {"status": 2}, f"{NAMED} 02"),
        (3, {}, NAMED),
        (4, {"status": 1}, f"{NAMED} 01"),
        (5, {"subsystem": SENDER}, SENDER.hex + NAMED),
        (6, {"status": 1}, f"{NAMED} 01"),
        (7, {}, NAMED),
        (8, {"status": 2}, f"{NAMED} 02"),
        (9, {"status": 2}, f"{NAMED} 02"),
        (10, {"status": 1, "parameters": b"xy"}, f"{NAMED} 01 00000002 7879"),
        (11, {"status": 1}, f"{NAMED} 01"),
    ],
)
def test_each_message_has_the_documented_layout(packet, fields, body):
    body = bytes.fromhex(body)
    start = bytes.fromhex(f"{packet:04x} {18 + len(body):08x} {1000:016x}")
    raw = start + zlib.crc32(start + body).to_bytes(4, "big") + body
    message = Message(Kind(packet), ID, 2, time=1000, **fields)
    assert encode(message) == raw
    assert decode(raw) == message


def test_the_example_in_the_binding_is_what_it_says():
    page = (ROOT / "docs/rca-binding.md").read_text(encoding="utf-8")
    raw = bytes.fromhex(re.search(r"```\n([0-9a-f \n]+)```", page)[1])
    assert decode(raw) == Message(Kind.activation_acknowledgement, ID, 2, 1, time=1_700_000_000_000)


@QUICK
@given(messages(), st.data())
def test_a_message_survives_the_trip_but_no_flipped_bit_or_cut(message, data):
    raw = encode(message)
    assert decode(raw) == message
    at = data.draw(st.integers(0, len(raw) - 1))
    for damaged in (raw[:at], raw[:at] + bytes([raw[at] ^ 1 << data.draw(st.integers(0, 7))]) + raw[at + 1 :]):
        with pytest.raises(Malformed):
            decode(damaged)


@QUICK
@given(st.integers(0, 18), st.binary(max_size=40))
def test_any_body_is_either_refused_or_encodes_to_itself(packet, body):
    raw = frame(packet, 0, body)
    try:
        message = decode(raw)
    except Malformed as flaw:
        assert str(flaw)
    else:
        assert encode(message) == raw


@pytest.mark.parametrize(
    ("packet", "body", "flaw"),
    [
        (12, NAMED, "Packet_ID is 12"),
        (2, f"{NAMED} 00", "PL_Status is 0"),
        (8, f"{NAMED} 03", "ACK_Status is 3"),
        (8, NAMED, "end inside ACK_Status"),
        (7, f"{NAMED} 00", "followed by 1 more"),
        (1, f"{NAMED} 00000000 00000000", "consistsOfTier0Objects has 0 entries"),
        (1, f"{NAMED} 00000000 ffffffff", "consistsOfTier0Objects has 4294967295 entries"),
        (10, f"{NAMED} 01 ffffffff", "end inside the parameters"),
    ],
)
def test_a_wrong_field_is_named(packet, body, flaw):
    with pytest.raises(Malformed, match=flaw):
        decode(frame(packet, 0, bytes.fromhex(body)))
