"""Checks of the steps in which the DCM, the IM or the bench does something."""

from smi_conformance.judging.judgement import Judgement, inconclusive, passed, remark
from smi_conformance.judging.rca import messages, updates, variables
from smi_conformance.judging.rca.device_history import Subsystems
from smi_conformance.judging.rca.rules import each, latest, need, together
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind


def activated(known: Subsystems) -> Judgement:
    judgement, wanted = need(updates.led_to(known, Kind.activation_command)), {rca.ACTIVE: [known.map("new").version]}
    return together(judgement, each(known.peers.values(), lambda peer: variables.becomes(known, peer, wanted)))


def active_version(known: Subsystems, which: str) -> Judgement:
    return passed(seen=f"Version {known.map(which).version}.")


def window(known: Subsystems) -> Judgement:
    if not any(peer.declared.role == "PE" for peer in known.peers.values()):
        return passed().noting(remark("The profile lists no PE, so the suite took the time window to be open."))
    for peer in known.peers.values():
        if peer.declared.role == "PE" and not peer.silenced and not latest(known, peer).values[rca.WINDOW]:
            remedy = "Make the bench's plan allow one."
            return inconclusive(f"{peer.name} opened no time window in {known.deadlines.boot:g} s. {remedy}", peer.read)
    return passed()


def have_requested(known: Subsystems) -> Judgement:
    return each(known.peers.values(), lambda peer: passed(messages.request_of(known, peer)))
