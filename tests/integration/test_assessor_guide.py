"""docs/assessor-guide.md, word for word, and one requirement followed from its clause to its packet."""

import re
import shlex
import shutil
import subprocess
from contextlib import chdir

import pytest
from cryptography.hazmat.primitives.asymmetric import ed25519

from smi_conformance.evidence import manifest
from smi_conformance.reporting.html import anchor
from support.browsing import printed, squeezed
from support.bundles import command, copy, editing, once, write_keys, wrong
from support.product import DEADLINE, ROOT, faulty, in_process, only, run, served, trace
from support.selfchecks import stored

GUIDE = (ROOT / "docs" / "assessor-guide.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```sh\n(.*?)\n```\n\n```text\n(.*?)\n```", GUIDE, re.DOTALL)
REQUIREMENT, PASSES, FAILS = "Eu.Gen-SMI.81", "SMI-81-maintenance/Firmware", "SMI-81-asynchronous/Configuration"
TEXT = "Größe <b>of</b> the document's own words"
needs_tshark = pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")


def _review(folder):
    """The guide's files, and then what each of its commands prints."""
    private, _ = write_keys(folder, ed25519.Ed25519PrivateKey.generate(), "supplier")
    with served(folder) as profile:
        chosen = [*only(PASSES, FAILS), "--isolate", "--zip"]
        assert run(in_process(profile), folder / "last", *chosen)[0].returncode == 0
        with faulty(profile, "81-guard-ignored"):
            run(in_process(profile), folder / "run", *chosen, "--sign", private, "--capture", folder / "run.pcapng")
    (folder / "texts.csv").write_bytes(f"ID;Text\r\n{REQUIREMENT};{TEXT}\r\nEu.Gen-SMI.80;x\r\n".encode("utf-8-sig"))
    stored(folder / "selfcheck", ["smi"], slice(3))
    with chdir(folder):
        own = (line for line, _ in EXAMPLES if line.startswith("smi-conformance "))
        return folder, {line: command(*shlex.split(line)[1:]) for line in own}


@pytest.fixture
def review(tmp_path_factory):
    return once(tmp_path_factory, "review", _review)


def shows(output, excerpt):
    """Numbers may differ."""
    pieces = (re.sub(r"\d+", r"\\d+", re.escape(piece.strip())) for piece in excerpt.split("..."))
    return re.search(".*".join(pieces), output.replace("\\", "/"), re.DOTALL)


def test_each_command_prints_what_the_guide_shows(review):
    _, outputs = review
    assert len(EXAMPLES) == GUIDE.count("```sh") == len(outputs) + 1
    for line, excerpt in (example for example in EXAMPLES if example[0] in outputs):
        status, said = outputs[line]
        assert status == (1 if " diff " in line else 0) and shows(said, excerpt), f"{line}\n{said}"


def test_the_specification_has_the_clause_and_the_users_text(review, visit):
    page = visit(review[0] / "dossier", name="test-specification.html")
    clause = page.locator(f'[id="{REQUIREMENT}"]')
    assert "Eu.Doc.120, version 1.1 (0.A), section 3.1.1.3.3." in clause.inner_text() and TEXT in clause.inner_text()
    start = ["MDM_INTERACTION_FOR_ITEM_i", "Activate"]
    assert [row.split("\t") for row in clause.locator(".transition tr").all_inner_texts()] == [
        ["Edition", "Source", "Trigger", "Guard", "Effects", "Target"],
        ["bl4r3", *start, "F_EST_EfeS is in WAITING_FOR_DATA_UPDATE", "none", "ACTIVATING"],
        ["bl4r4", *start, "OperationState is Maintenance", "none", "ACTIVATING"],
    ]
    assert page.content().count("ID+later is") == 1
    assert not [path for path in (review[0] / "run").rglob("*.*") if "Größe".encode() in path.read_bytes()]


@needs_tshark
def test_a_requirement_leads_from_its_clause_to_its_packet(review, visit):
    folder, _ = review
    page = visit(folder, f"#{REQUIREMENT}", name="mine.html")
    assert all(words in page.inner_text("tr:target") for words in ("section 3.1.1.3.3", TEXT))
    page.click("tr:target a.fail")

    step = page.locator("tbody:has(.objection:target) .head")
    assert "no variable changes" in step.inner_text()
    # It is where the model stands, and not where the device went.
    unexpected = step.locator(".unexpected", has_text="Configuration.ActivationState").inner_text()
    assert unexpected.endswith("model: ReadyForActivation")
    # The change may have come in this step, or already in the one with the call.
    assert re.search("ReadyForActivation → (Activating|NotYetActivatable)", page.inner_text(f"#{anchor(FAILS)}"))
    assert "MDM_INTERACTION_FOR_ITEM_i" in step.inner_text()

    call = page.locator(".objection:target .wire", has_text="call Configuration.Activate").inner_text()
    assert "at /SMI/Configuration/Activate in urn:smi-conformance:reference:nodes" in call
    [(packet, namespace, identifier)] = re.findall(r"\(packet (\d+)\).*is ns=(\d+);i=(\d+)", call, re.DOTALL)
    line, excerpt = next(example for example in EXAMPLES if example[0].startswith("tshark"))
    words = shlex.split(re.sub(r"\d+", packet, line))
    decoded = subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=DEADLINE, check=True).stdout
    assert shows(decoded, excerpt), decoded
    method = decoded.partition("MethodId")[2]
    assert f"Namespace Index: {namespace}\n" in method and f"Identifier Numeric: {identifier}\n" in method


def test_a_trace_has_the_binding_once_and_arguments_without_the_payload(review):
    events = trace(review[0] / "run", FAILS)
    [binding] = [event["data"] for event in events if event["kind"] == "binding"]
    on_the_wire = [event for event in events if event["kind"] in ("call", "write", "notify", "read")]
    named = {name for event in on_the_wire for name in event["data"].get("values", [event["name"]])}
    assert len(named) > 10 and named <= set(binding["nodes"])
    assert all(event["data"]["packets"] for event in on_the_wire)
    arguments = {event["name"]: event["data"].get("arguments") for event in on_the_wire}
    assert arguments["Configuration.PreloadFile.Open"] == ["Byte 6"]
    assert arguments["Configuration.PreloadFile.Write"] == [
        *arguments["Configuration.PreloadFile.Close"],
        "ByteString {data}",
    ]


def test_another_capture_is_found_out(review, tmp_path):
    folder, _ = review
    (tmp_path / "changed.pcapng").write_bytes((folder / "run.pcapng").read_bytes() + b"\0")
    assert "changed.pcapng: changed" in wrong(folder / "run.zip", "--capture", tmp_path / "changed.pcapng")
    assert "the SHA-256 of no capture" in wrong(folder / "last.zip", "--capture", folder / "run.pcapng")
    assert command("verify", folder / "run.zip", "--capture", tmp_path / "absent")[0] == 2


def test_the_annex_prints_the_passes_and_the_title_page_what_is_missing(review, visit):
    page = visit(review[0] / "run")
    criterion = squeezed("Then the device starts to activate the item")
    sheets = printed(page)
    assert criterion not in "".join(sheets)
    assert all(squeezed(f"{fact} missing") in sheets[0] for fact in ("Laboratory", "Serial number"))
    page.check("#with-annex")
    before, _, annex = "".join(printed(page)).partition("Annex:")
    assert criterion in annex and "Firmware.ActivationState=Activating" in annex and FAILS not in annex
    # The first read has every variable.
    assert "Firmware.PreloadedVersion=" in before and "…" not in before[before.rindex(FAILS) :] + annex


def test_allure_holds_the_hash_of_a_passing_trace(review, tmp_path):
    folder = copy(review[0] / "last", tmp_path)
    pointer = next(folder.glob("allure-results/*-attachment.json"))
    with editing(pointer) as attached:
        attached["sha256"] = "0" * 64
    manifest.seal(folder)
    assert f"{pointer.name}: holds another trace" in wrong(folder)
