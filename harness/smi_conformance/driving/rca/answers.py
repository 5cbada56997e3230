"""Judging the messages that subsystems send."""

from collections.abc import Sequence
from uuid import UUID

from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.expect import watch
from smi_conformance.driving.rca.link import Link, Received, Values
from smi_conformance.judging.verdicts import Failed, Inconclusive, NotApplicable
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, NEGATIVE, NIL, POSITIVE, Kind, Message

# The variable that shows a message's version once a subsystem has acted on it.
_EFFECT = {Kind.map_data: rca.PRELOADED, Kind.activation_command: rca.ACTIVE, Kind.activation_status: rca.COMMITTED}


def _data(identifier: object, version: int) -> str:
    return f"version {version} of {identifier}" if (identifier, version) != (NIL, 0) else "no Map Data"


def _sent(link: Link) -> Message:
    if link.sent is None:
        raise Inconclusive(f"The DCM has sent nothing to {link.name}.")
    return link.sent


def _expected(link: Link) -> Kind:
    if (sent := _sent(link)).kind not in ANSWER:
        raise Inconclusive(f"The last message to {link.name} was {sent.kind.name}, which has no answer.")
    return ANSWER[sent.kind]


def _answer(link: Link) -> Received | None:
    """A message that cannot be decoded counts only if no proper answer came with it."""
    kind = ANSWER.get(_sent(link).kind)
    proper = (each for each in link.answers if each.message and each.message.kind == kind)
    return next(proper, None) or next((each for each in link.answers if each.message is None), None)


def _silence(dcm: Dcm, link: Link, kind: Kind, wall: float) -> None:
    dcm.trace.cite(link.record("silence", f"no {kind.name}", seconds=wall))


def arrived(dcm: Dcm, links: Sequence[Link]) -> dict[Link, Received]:
    expected, wall, found = {link: _expected(link) for link in links}, dcm.deadlines.reaction, {}
    dcm.listen(links, wall, _answer)
    for link in links:
        if (received := _answer(link)) is None:
            _silence(dcm, link, expected[link], wall)
            others = ", ".join(each.event.name for each in link.answers[:3])
            raise Failed(
                f"{link.name} should answer {_sent(link).kind.name} with {expected[link].name} within {wall:g} s. "
                f"It sent {others or 'nothing'}."
            )
        found[link] = received
    for received in found.values():
        dcm.trace.cite(received.event)
    return found


def _blame(dcm: Dcm, received: Received, text: str) -> Failed:
    dcm.trace.cited[:] = [received.event.seq]
    return Failed(text)


def _decoded(dcm: Dcm, link: Link, received: Received, kind: Kind) -> Message:
    if received.message is None:
        raise _blame(dcm, received, f"{link.name} should send {kind.name}. It sent a message whose {received.flaw}.")
    return received.message


def sound(dcm: Dcm, links: Sequence[Link]) -> None:
    for link, received in arrived(dcm, links).items():
        _note_agreement(link, _decoded(dcm, link, received, _expected(link)))


def _note_agreement(link: Link, answer: Message) -> None:
    if answer.status == POSITIVE:
        link.agreed.add(_sent(link).kind)


def _check_names(dcm: Dcm, link: Link, received: Received, answer: Message) -> None:
    sent = _sent(link)
    if (answer.id, answer.version) != (sent.id, sent.version):
        raise _blame(
            dcm,
            received,
            f"The {answer.kind.name} of {link.name} should name {_data(sent.id, sent.version)}. "
            f"It named {_data(answer.id, answer.version)}.",
        )


def positive(dcm: Dcm, links: Sequence[Link], names: bool = True, kind: Kind | None = None) -> None:
    """A precondition leaves out `names`, so that a wrong name fails a Then rather than blocking every scenario."""
    if kind and (wrong := [link for link in links if _expected(link) != kind]):
        raise Inconclusive(f"{kind.name} is no answer to the {_sent(wrong[0]).kind.name} that {wrong[0].name} got.")
    declined = []
    for link, received in arrived(dcm, links).items():
        answer = _decoded(dcm, link, received, _expected(link))
        if answer.status == NEGATIVE:
            declined.append(f"{link.name} answered {answer.status_name}")
        elif names:
            _check_names(dcm, link, received, answer)
        _note_agreement(link, answer)
    if declined:
        # The paper lets a subsystem decline, and leaves its reasons open (section 6).
        raise Inconclusive(f"{declined[0]}, so the good case was not seen. Give it data that it accepts.")


def _took_effect(link: Link, values: Values) -> bool:
    sent = _sent(link)
    if sent.kind == Kind.prepare_map_data_command:
        return values[rca.RESTRICTION] != rca.OPERABLE
    return values[_EFFECT[sent.kind]] == sent.version


def unable(dcm: Dcm, link: Link) -> None:
    kind, wall = _expected(link), dcm.deadlines.reaction
    dcm.listen([link], wall, _answer)
    if (received := _answer(link)) is None:
        _silence(dcm, link, kind, wall)
        dcm.trace.remark(f"{link.name} sent no {kind.name} when it was unable. The paper leaves that open.")
        return
    answer = _decoded(dcm, link, received, kind)
    dcm.trace.cite(received.event)
    if answer.status == NEGATIVE:
        _check_names(dcm, link, received, answer)
    elif _took_effect(link, dcm.look([link])[link]):
        raise Inconclusive(f"{link.name} carried out {_sent(link).kind.name}, so the bench did not make it unable.")
    else:
        raise Failed(f"{link.name} answered {answer.status_name}, but had not carried out {_sent(link).kind.name}.")


def silent(dcm: Dcm, link: Link) -> None:
    """A DCM may give up at any time, so the suite waits only a moment."""
    kind = _expected(link)
    dcm.listen([link], dcm.deadlines.quiet, _answer)
    if _answer(link):
        raise Inconclusive(f"{link.name} answered, so the bench did not silence it.")
    _silence(dcm, link, kind, dcm.deadlines.quiet)


def ignored_damage(dcm: Dcm) -> None:
    links = [link for link in dcm.links if link.wrong]
    if not links:
        raise Inconclusive("The DCM's last message was not damaged.")

    def shown(link: Link) -> bool:
        sent = _sent(link)
        return any((name, value) == (_EFFECT[sent.kind], sent.version) for name, value, _ in link.history)

    # One that has not refused the message may only be slow to act on it.
    dcm.listen(links, dcm.deadlines.reaction, lambda link: link.refused or _answer(link) or shown(link))
    watch(dcm, links)
    dcm.each(links, Link.fetch)
    for link in links:
        sent, received = _sent(link), _answer(link)
        expected = f"{link.name} should discard a {sent.kind.name} with a wrong {link.wrong}."
        if received and received.message and received.message.status == POSITIVE:
            raise _blame(dcm, received, f"{expected} It answered {received.message.status_name}.")
        if shown(link):
            raise Failed(f"{expected} Its {_EFFECT[sent.kind]} became {sent.version}.")
        if not link.refused:
            how = "declined it in its acknowledgement" if received else "dropped it without a word"
            dcm.trace.remark(f"{link.name} got a damaged {sent.kind.name} and {how}. The paper leaves that open.")


def _request(dcm: Dcm, link: Link) -> tuple[Received, Message]:
    received = link.request or next((each for each in link.answers if each.message is None), None)
    if received is None:
        _silence(dcm, link, Kind.map_data_request, dcm.deadlines.boot)
        if not link.went_down:
            raise Inconclusive(f"{link.name} neither lost its session nor requested Map Data. Did it restart?")
        raise Failed(
            f"{link.name} should send map_data_request after a restart. It sent none in {dcm.deadlines.boot:g} s."
        )
    dcm.trace.cite(received.event)
    return received, _decoded(dcm, link, received, Kind.map_data_request)


def requested(dcm: Dcm, links: Sequence[Link], which: str | None) -> None:
    """`which` is "current", "no", or None for any version."""
    for link in links:
        received, request = _request(dcm, link)
        named = (request.id, request.version)
        if which is None:
            continue
        held = (UUID(dcm.map(which).id), dcm.map(which).version) if which != "no" else (NIL, 0)
        if named == held:
            continue
        if named == (NIL, 0) and dcm.look([link])[link][rca.COMMITTED] == 0:
            dcm.trace.remark(f"{link.name} keeps no Map Data over a restart. The paper does not ask it to.")
            continue
        raise _blame(dcm, received, f"The request of {link.name} should name {_data(*held)}. It named {_data(*named)}.")


def identified(dcm: Dcm) -> None:
    senders: dict[UUID, Link] = {}
    for link in dcm.links:
        received, request = _request(dcm, link)
        sender, declared = request.subsystem, link.declared.id
        if declared and sender != UUID(declared):
            raise _blame(dcm, received, f"The Subsystem_ID of {link.name} should be {declared}. It was {sender}.")
        if sender == NIL or sender in senders:
            other = f"that of {senders[sender].name}" if sender in senders else "all zeros"
            raise _blame(dcm, received, f"The Subsystem_ID of {link.name} should be unique. It was {other}.")
        senders[sender] = link


def some_up_to_date(dcm: Dcm) -> None:
    named = [_request(dcm, link)[1].version for link in dcm.links]
    if not any(named):
        raise NotApplicable("No subsystem keeps Map Data over a restart, so none is ever up to date.")
    if dcm.map("current").version not in named:
        raise Inconclusive("No subsystem named the current Map Data in its request.")


def took_reply(dcm: Dcm) -> None:
    """After the DCM's version check, on whichever branch each subsystem is."""
    checked = [link for link in dcm.links if _sent(link).kind == Kind.map_data_version_check]
    positive(dcm, [link for link in dcm.links if link not in checked])
    dcm.stage.pause(dcm.deadlines.quiet)
    dcm.each(checked, Link.fetch)
    for link, values in dcm.look(checked).items():
        if link.receipt:
            dcm.trace.cite(link.receipt)
        if values[rca.ACTIVE]:
            dcm.trace.remark(f"{link.name} activated its Map Data on the version check, before any activation_command.")
        if link.request:
            dcm.trace.remark(f"{link.name} requested Map Data again, though it is up to date.")
