"""Sending each payload, and installing one for each item."""

from smi_conformance.driving.check.findings import UNKNOWN, Findings, Place
from smi_conformance.driving.dialogue import Dialogue
from smi_conformance.driving.smi import activation, preconditions, running_data, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.smi.activation import Activation
from smi_conformance.judging.smi.preload import verified
from smi_conformance.judging.smi.session_view import is_unset
from smi_conformance.profile.smi import Good


def _is_accepted(mdm: Mdm, kind: str, good: Good | None = None) -> bool:
    preconditions.maintenance(mdm)
    transfer.begin(mdm, mdm.item)
    transfer.write(mdm, mdm.item, kind, good=good)
    transfer.finish(mdm, mdm.item)
    mdm.insist(mdm.until(verified))
    return mdm.look()[mdm.own("PreloadState")] != "PreloadingAborted"


def _new_value(mdm: Mdm, variable: str, old: str | None) -> str:
    """Empty if it shows none in the time of a reaction."""
    name = mdm.own(variable)
    for _ in mdm.stage.poll(min(mdm.stage.deadlines.reaction, 1)):
        if not is_unset(value := mdm.look([name])[name]) and value != old:
            return value
    return ""


def _name_version(findings: Findings, place: Place, good: Good, shown: str) -> None:
    if shown and (shown != good.version or place in findings.changes):
        findings.change("the versions that the device showed", (place, shown))


def try_item(dialogue: Dialogue, findings: Findings, number: int) -> None:
    item = findings.profile.items[number]
    dialogue.take(f'Given the item is "{item.name}"')
    mdm = dialogue.stage.driver_of(Mdm)
    for kind in (kind for kind in ("damaged", "forged") if getattr(item, kind)):
        if _is_accepted(mdm, kind):
            findings.problem(
                f'The device accepted {getattr(item, kind)} for "{item.name}". Check that this file is really {kind}. '
                "If it is, the device breaks Eu.Gen-SMI.182."
            )
    ready = None
    for position, good in enumerate(item.good):
        preconditions.maintenance(mdm)
        before, place = (
            mdm.look(mdm.everything())[mdm.own("PreloadedVersion")],
            ("items", number, "good", position, "version"),
        )
        if not _is_accepted(mdm, "good", good):
            findings.problem(
                f'The device rejected your good file {good.file} for "{item.name}". Check that it is not stale.'
            )
            ready = None
            continue
        ready = good, place
        if good.version.startswith(UNKNOWN):
            _name_version(findings, place, good, _new_value(mdm, "PreloadedVersion", before))
    if not item.good:
        findings.problem(f'Add a good payload to the item "{item.name}".')
    if ready is not None:
        _install(mdm, findings, number, *ready)


def _install(mdm: Mdm, findings: Findings, number: int, good: Good, place: Place) -> None:
    item, old, prints = mdm.item, mdm.value("CurrentVersion"), mdm.profile.can("fingerprint")
    if prints:
        running_data.fingerprint(mdm, item)
        if mdm.look()["UpdateInitState"] != "true":
            preconditions.maintenance(mdm)
    activation.attempt(mdm, item)
    rebooted = Activation(mdm.known).went_down
    if rebooted != item.reboots:
        why = f"its activation {'rebooted' if rebooted else 'did not reboot'} the device"
        findings.change(why, (("items", number, "reboots"), rebooted))
    preconditions.maintenance(mdm)
    _name_version(findings, place, good, new := _new_value(mdm, "CurrentVersion", old))
    if prints and new:
        running_data.fingerprint(mdm, item)
        if not mdm.known.tells_apart(item.name):
            findings.problem(f'The bench action "fingerprint" printed the same for "{item.name}" with other data.')
    installed = f'installed version "{new}"' if new else f'kept showing version "{old}"'
    findings.say(f'Item "{item.name}": the device accepted {good.file}, {"rebooted, " * rebooted}and {installed}.')
