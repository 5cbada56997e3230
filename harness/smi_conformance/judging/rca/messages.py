"""Checks of the messages that subsystems take and send."""

from collections import Counter
from dataclasses import replace

from smi_conformance.judging.judgement import Judgement, failed, inconclusive, not_applicable, passed, remark, undecided
from smi_conformance.judging.rca.device_history import (
    MALFORMED,
    Exchange,
    Halt,
    Peer,
    Subsystems,
    asked,
    is_message,
    is_positive,
)
from smi_conformance.judging.rca.rules import breach, each, latest, need, overdue, slowness, waited, watched
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import Call, Choice, Gap, Read, Reply, Silence, Write
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, NIL, STATUS, Kind

NOTHING = (str(NIL), 0)
OPEN = "The paper leaves that open."
# The variable that shows a message's version once a subsystem has acted on it.
EFFECT = {Kind.map_data: rca.PRELOADED, Kind.activation_command: rca.ACTIVE, Kind.activation_status: rca.COMMITTED}


def named(message: Event) -> tuple[str, int]:
    return message.data["ID"], message.data["Version"]


def _words(data: tuple[str, int]) -> str:
    return "no Map Data" if data == NOTHING else f"version {data[1]} of {data[0]}"


def _status(message: Event) -> str:
    return str(message.data[STATUS[Kind[message.name]][0]])


def _decoded(known: Subsystems, message: Event) -> Event:
    if message.name == MALFORMED:
        raise Halt(breach(known, rca.ENCODING, f"{message.peer} sent a message whose {message.data['flaw']}.", message))
    return message


def _expected(exchange: Exchange) -> str:
    if exchange.kind not in ANSWER:
        raise Halt(
            inconclusive(f"The last message to {exchange.peer.name} was {exchange.kind.name}, which has no answer.")
        )
    return ANSWER[exchange.kind].name


def delivered(known: Subsystems, exchange: Exchange) -> Judgement:
    receipt, name = exchange.receipt, exchange.peer.name
    if receipt is None:
        return passed() if exchange.silenced else undecided(f"the status with which {name} took a message")
    if not exchange.refused or exchange.damage or exchange.silenced:
        return passed(receipt)
    text = f"{name} refused an intact {exchange.kind.name} with {receipt.status}."
    if exchange.kind == Kind.activation_status and not is_positive(exchange.sent):
        # It may have nothing to abort. What counts is the version that it ends on.
        return passed(receipt).noting(remark(text))
    if receipt.status == "BadDecodingError":
        return breach(known, rca.ENCODING, text, receipt)
    return inconclusive(text, receipt)


def answered(known: Subsystems, exchange: Exchange) -> Judgement:
    """Its one piece of evidence is the answer."""
    name, expected = exchange.peer.name, _expected(exchange)
    if exchange.answer:
        return passed(_decoded(known, exchange.answer)).noting(*slowness(exchange, exchange.silence, exchange.advance))
    if not overdue(known, exchange.silence, exchange):
        return undecided(f"the {expected} of {name}")
    if any(isinstance(event, Gap) and event.seq > exchange.sent.seq for event in exchange.peer.since_restart):
        return inconclusive(f"A {rca.FETCH} from {name} broke off, so its {expected} may have been lost.")
    others = ", ".join(reply.name for reply in exchange.replies[:3]) or "nothing"
    should = f"should answer {exchange.kind.name} with {expected} within {known.deadlines.reaction:g} s"
    return failed(f"{name} {should}. It sent {others}.", exchange.silence)


def same_data(exchange: Exchange, answer: Event) -> Judgement:
    if named(answer) == named(exchange.sent):
        return passed(answer)
    should = f"should name {_words(named(exchange.sent))}. It named {_words(named(answer))}"
    return failed(f"The {answer.name} of {answer.peer} {should}.", answer)


def acknowledged(known: Subsystems, exchange: Exchange, kind: Kind | None = None) -> Judgement:
    """Without a `kind` the ID and version are not compared, so that a wrong one blocks no other scenario."""
    if kind and _expected(exchange) != kind.name:
        return inconclusive(f"{kind.name} is no answer to the {exchange.kind.name} that {exchange.peer.name} got.")
    judgement = need(answered(known, exchange))
    [answer] = judgement.evidence
    if not is_positive(answer):
        # The paper lets a subsystem decline, and leaves its reasons open (section 6).
        remedy = "so the good case was not seen. Give it data that it accepts"
        return inconclusive(f"{answer.peer} answered {_status(answer)}, {remedy}.", answer)
    return same_data(exchange, answer).noting(*judgement.notes) if kind else judgement


def _of_the_form(known: Subsystems, judgement: Judgement) -> Judgement:
    """That no message came says nothing of how messages are encoded."""
    silent = judgement.verdict == "fail" and all(isinstance(event, Silence) for event in judgement.evidence)
    about_form = set(known.step.requirement_ids) & {rca.ENCODING, rca.rca_id("4.2")}
    return replace(judgement, verdict="inconclusive") if silent and about_form else judgement


def sound(known: Subsystems, exchange: Exchange) -> Judgement:
    return _of_the_form(known, answered(known, exchange))


def sound_request(known: Subsystems, peer: Peer) -> Judgement:
    return _of_the_form(known, each([peer], lambda peer: passed(request_of(known, peer))))


def has_date(message: Event) -> Judgement:
    if (time := message.data["dateTime"]) <= 0:
        should = f"The header of the {message.name} of {message.peer} should have a dateTime."
        return failed(f"{should} It was {time}.", message)
    return passed(message)


def dated(known: Subsystems, exchange: Exchange) -> Judgement:
    [answer] = need(sound(known, exchange)).evidence
    return has_date(answer)


def _took_effect(exchange: Exchange, read: Read | None) -> bool:
    values = read.values if read else {}
    if exchange.kind == Kind.prepare_map_data_command:
        return values.get(rca.RESTRICTION) not in (None, rca.OPERABLE)
    return exchange.kind in EFFECT and values.get(EFFECT[exchange.kind]) == exchange.version


def unable(known: Subsystems, exchange: Exchange) -> Judgement:
    name, command, expected = exchange.peer.name, exchange.kind.name, _expected(exchange)
    answer = exchange.answer and _decoded(known, exchange.answer)
    if answer is None and not overdue(known, exchange.silence, exchange):
        return undecided(f"the {expected} of {name}")
    if answer and not exchange.agreed:
        need(same_data(exchange, answer))
    judgement = need(watched(known, exchange.peer))
    read = latest(known, exchange.peer)
    done = _took_effect(exchange, read)
    if answer and exchange.agreed and not done:
        return failed(f"{name} answered {_status(answer)}, but had not carried out {command}.", answer, read)
    # An APS that is unable may have restricted a part of the area, or kept an earlier restriction.
    done &= exchange.kind in EFFECT and not _took_effect(exchange, exchange.before)
    if exchange.agreed or (done and answer is None):
        return inconclusive(f"{name} carried out {command}, so the bench did not make it unable.", read)
    if answer is None:
        return judgement.noting(remark(f"{name} sent no {expected} when it was unable. {OPEN}"))
    if done:
        shown = f"its {EFFECT[exchange.kind]} became {exchange.version}"
        return failed(f"{name} answered {_status(answer)}, but {shown}.", answer, read)
    return passed(answer, read).noting(*judgement.notes)


def unanswered(known: Subsystems, exchange: Exchange) -> Judgement:
    _expected(exchange)
    if exchange.answer:
        return inconclusive(f"{exchange.peer.name} answered, so the bench did not silence it.", exchange.answer)
    return waited(known, exchange.silence, exchange.peer.name)


def discarded(known: Subsystems, exchange: Exchange) -> Judgement:
    peer, command, before = exchange.peer, exchange.kind.name, exchange.before
    should = f"{peer.name} should discard the {command} with a wrong {exchange.damage}."
    # A read from before the previous message does not show what that did.
    earlier = [each.answer or each.sent for each in peer.exchanges if each.sent.seq < exchange.sent.seq]
    if before is None or (earlier and before.seq < earlier[-1].seq):
        return undecided(f"a read of {peer.name} before the damaged message")
    if exchange.answer and exchange.agreed:
        return breach(known, rca.DAMAGE, f"{should} It answered {_status(exchange.answer)}.", exchange.answer)
    was = {name: value for name, value in before.values.items() if name != rca.WINDOW}
    effect = (EFFECT.get(exchange.kind), exchange.version)
    for name, old in reversed(was.items()):
        for value, event in peer.shown(name, after=exchange.sent.seq):
            # A notification may trail from before the message, so only that of the message's own effect counts.
            if value != old and (isinstance(event, Read) or (name, value) == effect):
                return breach(known, rca.DAMAGE, f"{should} Its {name} became {value}.", event)
    if exchange.kind == Kind.activation_status:
        visible = was[rca.ACTIVE] == exchange.version != was[rca.COMMITTED]
    else:
        # An acknowledgement would show, even where no variable does.
        visible = exchange.kind in ANSWER
    if not visible:
        return inconclusive(f"An intact {command} would have changed nothing on {peer.name} either.", before)
    judgement = need(watched(known, peer))
    if exchange.kind in ANSWER and not exchange.answer:
        need(waited(known, exchange.silence, peer.name))
    if exchange.refused:
        return judgement
    how = "declined it in its acknowledgement" if exchange.answer else "dropped it without a word"
    return judgement.noting(remark(f"{peer.name} got a damaged {command} and {how}. {OPEN}"))


def answered_once(known: Subsystems) -> Judgement:
    """Of the whole scenario. Until the Map Data is chosen, an answer may be to a message of an earlier scenario."""
    due, chosen = Counter[tuple[str, str]](), False
    for event in known.events:
        chosen |= isinstance(event, Choice)
        if isinstance(event, Call | Write) and Kind[event.name] in ANSWER:
            due[event.peer, ANSWER[Kind[event.name]].name] += 1
        elif isinstance(event, Reply) and is_message(_decoded(known, event)):
            key = event.peer, event.name
            if event.name != Kind.map_data_request.name and (chosen or key in due):
                text = f"should answer a message once. It sent a further {event.name}"
                text = text if key in due else f"sent {event.name}, though no message to it calls for that"
                due[key] -= 1
                if due[key] < 0:
                    return breach(known, rca.QUEUE, f"{event.peer} {text}.", event)
    return passed()


def request_of(known: Subsystems, peer: Peer) -> Event:
    if peer.request:
        return _decoded(known, peer.request)
    since, boot = peer.since_restart, known.deadlines.boot
    silence = next((event for event in reversed(since) if isinstance(event, Silence)), None)
    if peer.restart is None or any(each.sent.seq > peer.restart.seq for each in peer.exchanges[-1:]):
        raise Halt(inconclusive(f"{peer.name} has not restarted since the last message to it."))
    if silence is None or asked(silence) < peer.restart.t + boot:
        raise Halt(undecided(f"the map_data_request of {peer.name}"))
    if not any(event.name == "lost" for event in since):
        raise Halt(inconclusive(f"{peer.name} neither lost its session nor requested Map Data. Did it restart?"))
    opened = next((event for event in since if event.name == "opened"), silence)
    if gap := next((event for event in since if isinstance(event, Gap) and event.seq > opened.seq), None):
        raise Halt(inconclusive(f"A {rca.FETCH} from {peer.name} broke off, so its request may have been lost.", gap))
    should = f"should send map_data_request after a restart. It sent none in {boot:g} s"
    raise Halt(failed(f"{peer.name} {should}.", silence))


def requested(known: Subsystems, peer: Peer, held: tuple[str, int]) -> Judgement:
    request = request_of(known, peer)
    if named(request) == held:
        return passed(request)
    read = latest(known, peer)
    if read.values[rca.COMMITTED] == named(request)[1]:
        if named(request) == NOTHING:
            text = f"{peer.name} keeps no Map Data over a restart. The paper does not ask it to."
            return passed(request, read).noting(remark(text))
        if held == NOTHING:
            return inconclusive(f"{peer.name} still has Map Data, so the bench did not erase it.", read)
    return failed(f"The request of {peer.name} should name {_words(held)}. It named {_words(named(request))}.", request)


def identified(known: Subsystems) -> Judgement:
    senders = {str(NIL): "all zeros"}

    def rule(peer: Peer) -> Judgement:
        request, declared = request_of(known, peer), peer.declared.id
        sender, should = request.data["Subsystem_ID"], f"The Subsystem_ID of {peer.name} should be"
        if declared and sender != declared:
            return failed(f"{should} {declared}. It was {sender}.", request)
        if sender in senders:
            return failed(f"{should} unique. It was {senders[sender]}.", request)
        senders[sender] = f"that of {peer.name}"
        return passed(request)

    return each(known.peers.values(), rule)


def some_up_to_date(known: Subsystems) -> Judgement:
    requests = [request_of(known, peer) for peer in known.peers.values()]
    if all(named(request) == NOTHING for request in requests):
        return not_applicable("No subsystem keeps Map Data over a restart, so none is ever up to date.")
    if all(named(request) != (known.map("current").id, known.map("current").version) for request in requests):
        return inconclusive("No subsystem named the current Map Data in its request.")
    return passed(*requests)


def took_reply(known: Subsystems, exchange: Exchange) -> Judgement:
    """After the DCM's version check, on whichever branch the subsystem is."""
    peer = exchange.peer
    if exchange.kind != Kind.map_data_version_check:
        return acknowledged(known, exchange, Kind.map_data_acknowledgement)
    for value, event in peer.shown(rca.COMMITTED, after=exchange.sent.seq):
        if isinstance(event, Read) and value != exchange.version:
            should = f"should stay {exchange.version} on a version check. It was {value}"
            return failed(f"{rca.COMMITTED} of {peer.name} {should}.", event)
    judgement = need(watched(known, peer))
    early = latest(known, peer).values[rca.ACTIVE]
    said = {
        f"{peer.name} activated its Map Data on the version check, before any activation_command.": early,
        f"{peer.name} requested Map Data again, though it is up to date.": peer.request,
    }
    return judgement.noting(*(remark(text) for text, so in said.items() if so))
