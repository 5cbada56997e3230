"""Findings as a commented profile."""

from smi_conformance.driving.probe.binding import write_binding
from smi_conformance.driving.probe.channels import Channel, flashes, write_channels
from smi_conformance.driving.probe.findings import Findings
from smi_conformance.driving.probe.lines import Draft, toml_value, usable
from smi_conformance.profile.connection import Connection
from smi_conformance.spec.timers import TIMERS
from smi_conformance.text import printable, toml_string


def write_draft(
    connection: Connection, identity: dict[str, str], smi: Findings | None, channels: list[Channel] | None, limit: str
) -> tuple[str, str]:
    """The draft, and one line on what is left to do. `limit` is the one that ended the search, if one did."""
    draft, found = Draft(), []
    draft.comment("Drafted by `smi-conformance probe`. Check each line marked GUESS, and fill in each marked TODO.")
    draft.comment("Begin with the payloads and the bench. `smi-conformance check` then measures much of the rest.")
    draft.comment('A line that starts with "#" is not in force. Paths are relative to this file.')
    if limit:
        draft.comment(f"Note: The search ended at its limit of {limit}. If items or channels lack, give --root.")
    for note in smi.notes if smi else ["The server has no SMI that can be operated, so this is for SDI-IO alone."]:
        draft.comment(f"Note: {note}")
    draft.key("format", "1")
    _device(draft, identity, smi, channels)
    _connection(draft, connection, smi)
    if smi:
        draft.table("[timers]")
        for timer in TIMERS.values():
            draft.todo(timer.key, str(timer.default), f"{timer.name} in seconds, if it is not this default")
    draft.table("[clock]")
    draft.key("kind", '"real"', "GUESS", 'a test build whose timers run faster is "scaled", with scale = 10 or so')
    if smi:
        write_binding(draft, smi)
        _items(draft, smi)
        found.append(f"Found SMI at {smi.root.path}. Items: {len(smi.items)}.")
    if channels is not None:
        write_channels(draft, channels)
        found.append(f"Found SDI-IO. Channels: {len(channels)}.")
    draft.table("[bench]")
    draft.key("kind", '"none"', "TODO", '"command", "manual" or "python"; without a bench much is not tested')
    draft.todo("command", '["./bench.sh"]', "for a command bench")
    actions = ["restore", "reset", "state"] if smi else ["restore", "set-input", "command-output"]
    draft.todo("actions", toml_value(actions), "all that the bench can do")
    found.append(f"The draft has {draft.marks['GUESS']} lines marked GUESS and {draft.marks['TODO']} marked TODO.")
    return "\n".join(draft.lines) + "\n", printable(" ".join(found))


def _device(draft: Draft, identity: dict[str, str], smi: Findings | None, channels: list[Channel] | None) -> None:
    draft.table("[device]")
    for key, own in (("name", "product"), ("supplier", "manufacturer"), ("software_version", "build")):
        draft.key(key, toml_string(identity[own]), "GUESS", "from the server's BuildInfo")
    packages, reasons = ["basic"], []
    if smi:
        why = "the items seem to have PreloadStarted and PreloadFinished"
        if smi.pairing.edition != "bl4r3":
            why = "the items seem to lack PreloadStarted and PreloadFinished, as a bl4r3 device may too"
        draft.key("edition", toml_string(smi.pairing.edition), "GUESS", why)
        packages += ["preloading"] * smi.pairing.preloading
        reasons.append(f"the root seems to {'have' if smi.pairing.preloading else 'lack'} StartAsyncPreload")
    if channels is not None:
        packages += ["flashing"] * flashes(channels)
        reasons.append(f"{'an' if flashes(channels) else 'no'} output has a duty ratio")
    draft.key("suites", toml_value(["smi"] * bool(smi) + ["sdi-io"] * (channels is not None)))
    draft.key("packages", toml_value(packages), "GUESS", ", and ".join(reasons))


def _connection(draft: Draft, connection: Connection, smi: Findings | None) -> None:
    draft.table("[connection]")
    for key, value in connection.model_dump(exclude_defaults=True).items():
        draft.key(key, f"[{', '.join(map(toml_string, value))}]" if isinstance(value, list) else toml_string(value))
    if smi and not connection.listen:
        draft.todo("listen", '"HOST:4841"', "the address of this machine that the device dials")
    for name, size in smi.limits.items() if smi else ():
        draft.comment(f"{name} is {size} bytes. The suite keeps below it.")


def _items(draft: Draft, findings: Findings) -> None:
    for name, version in findings.items.items():
        if not usable(name):
            draft.unusable("item", name)
            continue
        draft.table("[[items]]")
        draft.name("name", name)
        now = f' It runs "{version[:80]}" now.' if version else ""
        draft.todo(
            "good", '[{ file = "", version = "" }]', f"one or two valid updates; `check` finds the versions.{now}"
        )
        draft.todo("damaged", '""', "a file that fails the integrity check")
        draft.todo("forged", '""', "an intact file from an untrusted signer")
        draft.key("reboots", "false", "GUESS", "true if activating it needs a reboot")
    if not findings.items:
        draft.table("# [[items]]")
        draft.todo("name", '""', "the browse name of an item under the root")
