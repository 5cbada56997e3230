"""The sentences in which the DCM, the IM or the bench does something."""

from collections.abc import Callable

from smi_conformance.judging.judgement import Judgement, inconclusive, passed, remark
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.rca import messages, updates, variables
from smi_conformance.judging.rca.grammar import DAMAGED, FAILURES, FOCUS, MAP, ONE, UNABLE, VOCABULARY, WHO, sentence
from smi_conformance.judging.rca.knowledge import Subsystems
from smi_conformance.judging.rca.rules import each, latest, need, together
from smi_conformance.judging.vocabulary import Sentence
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind
from smi_conformance.text import suggestion

action = VOCABULARY.action
_PRELOAD = "sends the new map_data to every subsystem"
_ACTIVATION = (
    "sends prepare_map_data_command to the APS, waits for PE's time window, and sends activation_command and then "
    'activation_status "Completed" to every subsystem. Each command must be acknowledged positively'
)


def _in_focus(plan: Plan, name: str) -> None:
    plan.focus = name
    if name not in (names := [each.name for each in plan.profile.subsystems]):
        plan.missing.append(f'Add the subsystem "{name}" to the profile. {suggestion(name, names)}')


def _all_declared(plan: Plan) -> None:
    """Every subsystem takes part in every update, so no scenario shows all that it should."""
    plan.omitted += [each.remedy for each in plan.found("subsystem")]


def _two_maps(plan: Plan) -> None:
    _all_declared(plan)
    plan.omitted += [each.remedy for each in plan.found("map")]


def _has_parameters(plan: Plan) -> None:
    if lacking := [f'"{each.name}"' for each in plan.profile.subsystems if not each.parameters]:
        plan.missing.append(f"Add [subsystems.parameters] to {', '.join(lacking)}.")


def _bench(name: str) -> Callable[[Plan], None]:
    return lambda plan: plan.needs(name)


# Where a scenario starts

focus = action(
    "given",
    FOCUS.format("(?P<name>.+)"),
    'Names the subsystem that later steps call "the subsystem". Nothing is sent.',
    _in_focus,
)
connected = sentence(
    "given",
    "the DCM is connected to every subsystem",
    "The bench restores the subsystems, if it can, and the DCM opens a session with each. "
    "The new Map Data is a declared version that none of them has in use.",
    _all_declared,
)(lambda known: updates.set_up(known))
running = sentence(
    "given",
    "every subsystem runs on the current Map Data",
    "The bench restores the subsystems, if it can, and the DCM distributes and activates one declared version. "
    "Each must show it as ActiveVersion and CommittedVersion, and the APS must show Operable. Another is the new one.",
    _two_maps,
)(lambda known: updates.set_up(known, running=True))
updated = sentence(
    None,
    r"the DCM (?:completes|has completed) (?P<count>[1-9]\d{0,2}) further updates?",
    f"So many times and without a restart, the DCM {_PRELOAD}, {_ACTIVATION}, and all must commit. "
    "The current and the new Map Data change places each time.",
)(lambda known: updates.set_up(known, running=True))
aborted = sentence(
    "given",
    f"an update has been aborted after (?P<failure>{'|'.join(FAILURES)})",
    'The DCM takes an update to the new Map Data so far, and sends activation_status "Aborted". For a failure, the '
    "bench makes every subsystem concerned unable. None may be left with the new Map Data active or committed.",
    lambda plan, failure: plan.needs(*filter(None, [failure.block])),
)(lambda known: updates.set_up(known))
preloaded = sentence(
    "given", "every subsystem has preloaded the new Map Data", f"The DCM {_PRELOAD}. Each must answer Preloaded."
)(lambda known: updates.led_to(known, Kind.map_data))
prepared = sentence(
    "given",
    "the activation is authorised and prepared",
    "The suite authorises it as the IM, and the DCM sends prepare_map_data_command. The APS must answer Prepared.",
)(lambda known: updates.led_to(known, Kind.prepare_map_data_command))


@sentence(
    "given",
    "every subsystem has activated the new Map Data",
    "In PE's time window the DCM sends activation_command. Each must answer Activated, and show it as ActiveVersion.",
)
def activated(known: Subsystems) -> Judgement:
    judgement, wanted = need(updates.led_to(known, Kind.activation_command)), {rca.ACTIVE: [known.map("new").version]}
    return together(judgement, each(known.peers.values(), lambda peer: variables.becomes(known, peer, wanted)))


requested = sentence(
    "given", "every subsystem has requested Map Data", "Each has sent map_data_request since its restart."
)(lambda known: each(known.peers.values(), lambda peer: passed(messages.request_of(known, peer))))
some_up_to_date = sentence(
    "given",
    "at least one request names the current Map Data",
    "Otherwise the DCM would have no version check to send. It does not apply if no subsystem keeps its Map Data.",
)(messages.some_up_to_date)

# The bench

block = action(
    "given",
    f"the bench makes {ONE} unable to (?P<block>{'|'.join(UNABLE)})",
    "The bench makes that subsystem's next attempt at it fail.",
    lambda plan, block: plan.needs(block),
)
silence = action(
    None, f"{ONE} falls silent", "The bench cuts it off: it gets and answers no message.", _bench(rca.SILENCE)
)
resume = action(
    None, f"{ONE} can be reached again", "The bench ends the silence, and the DCM reconnects.", _bench(rca.SILENCE)
)
_BOOT = "The DCM reconnects, and fetches messages until a request comes or deadlines.boot is over."
restart = action(None, f"{WHO} restarts", f"The bench restarts it, with its stored data. {_BOOT}", _bench(rca.RESTART))
erase = action(
    None,
    f"{WHO} starts without Map Data",
    f"The bench removes its Map Data and restarts it. {_BOOT}",
    _bench(rca.ERASE),
)

# The DCM and the IM

interrupt = action(
    "when",
    f"the DCM closes its session with {WHO}, and opens another",
    "The DCM sends CloseSession, stays away for as long as a reaction may take, and reconnects.",
)
authorise = action(None, "the IM authorises the activation", "The suite stands in for the IM. Nothing is sent.")


@sentence(None, f"the DCM's active version is that of {MAP}", "From now on the DCM distributes and activates this one.")
def active_version(known: Subsystems, which: str) -> Judgement:
    return passed(seen=f"Version {known.map(which).version}.")


@sentence(
    None,
    "PE opens the time window for the activation",
    "The DCM reads WindowOpen of every PE until it is true. When that is, is up to PE, so it cannot fail here.",
)
def window(known: Subsystems) -> Judgement:
    if not any(peer.declared.role == "PE" for peer in known.peers.values()):
        return passed().noting(remark("The profile lists no PE, so the suite took the time window to be open."))
    for peer in known.peers.values():
        if peer.declared.role == "PE" and not peer.silenced and not latest(known, peer).data["values"][rca.WINDOW]:
            remedy = "Make the bench's plan allow one."
            return inconclusive(f"{peer.name} opened no time window in {known.deadlines.boot:g} s. {remedy}", peer.read)
    return passed()


def _sends(pattern: str, kind: Kind, meaning: str = "", needs: Callable[[Plan], None] | None = None) -> Sentence:
    spoiled = "A wrong length or checksum is off by one, and the rest of the message is right."
    meaning = f"The DCM writes it to the Inbox, and Close must be Good if it is intact. {meaning}{spoiled}"
    return sentence("when", f"the DCM sends {pattern}{DAMAGED}", meaning, needs)(
        lambda known: updates.sent(known, kind)
    )


distribute = _sends("the new map_data to every subsystem", Kind.map_data)
send_parameters = _sends(
    "each subsystem its railway_specific_parameter_data", Kind.railway_specific_parameter_data, needs=_has_parameters
)
prepare = _sends("prepare_map_data_command to the APS", Kind.prepare_map_data_command)
activate = _sends(
    "activation_command to every subsystem", Kind.activation_command, "It waits for PE's time window first. "
)
conclude = _sends('activation_status "(?P<status>Completed|Aborted)" to every subsystem', Kind.activation_status)
answer_requests = sentence(
    "when",
    "the DCM answers each request with map_data_version_check if it names the active version, else with map_data",
    "The DCM compares the ID and version in each request with its own, and writes that message to the Inbox.",
)(lambda known: updates.sent(known))
whole_activation = sentence("when", "the activation process follows", f"The DCM {_ACTIVATION}.")(
    lambda known: updates.led_to(known, Kind.activation_status, to_the_end=False)
)
