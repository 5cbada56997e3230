"""Judging the variables that subsystems show."""

from collections.abc import Callable, Sequence

from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link, Value
from smi_conformance.judging.verdicts import Failed
from smi_conformance.recording.events import Event
from smi_conformance.spec import rca


def _fail(dcm: Dcm, event: Event, expected: str, seen: object) -> Failed:
    dcm.trace.cited[:] = [event.seq]
    return Failed(f"{expected}. It was {seen} at {event.t:.3f} s.")


def _check(
    dcm: Dcm, links: Sequence[Link], variable: str, right: Callable[[Value], bool], should: str, wall: float = 0
) -> None:
    for link, values in dcm.look(links, lambda values: right(values[variable]), wall).items():
        if not right(values[variable]):
            read = next(event for *_, event in reversed(link.history) if event.kind == "read")
            raise _fail(dcm, read, f"{variable} of {link.name} should {should}", values[variable])


def shows(dcm: Dcm, links: Sequence[Link], variable: str, *allowed: Value) -> None:
    """At once: by the binding, a variable changes before the acknowledgement that reports it."""
    _check(dcm, links, variable, allowed.__contains__, f"be {' or '.join(map(str, allowed))} by now")


def becomes(dcm: Dcm, links: Sequence[Link], variable: str, value: Value) -> None:
    wall = dcm.deadlines.reaction
    _check(dcm, links, variable, lambda seen: seen == value, f"become {value} within {wall:g} s", wall)


def runs_on(dcm: Dcm, links: Sequence[Link], version: int) -> None:
    becomes(dcm, links, rca.COMMITTED, version)
    shows(dcm, links, rca.ACTIVE, version)


def watch(dcm: Dcm, links: Sequence[Link]) -> None:
    """Let a moment pass, and the notifications catch up, so that the history is whole."""
    found = dcm.each(links, Link.read)
    patience = max((link.session.timeout for link in found), default=0)
    dcm.stage.pause(patience, lambda: all(link.notified in ({}, values) for link, values in found.items()))
    dcm.stage.pause(dcm.deadlines.quiet + min(max((link.lag for link in links), default=0), patience))
    dcm.look(links)


def _throughout(dcm: Dcm, links: Sequence[Link], variable: str, right: Callable[[Value], bool], should: str) -> None:
    watch(dcm, links)
    for link in links:
        for name, value, event in list(link.history):
            if name == variable and not right(value):
                raise _fail(dcm, event, f"{variable} of {link.name} should {should}", value)


def has_stayed(dcm: Dcm, links: Sequence[Link], variable: str, version: int) -> None:
    _throughout(dcm, links, variable, lambda seen: seen == version, f"stay {version}")


def never_showed(dcm: Dcm, links: Sequence[Link], variable: str, version: int) -> None:
    _throughout(dcm, links, variable, lambda seen: seen != version, f"not have become {version}")


def deactivated(dcm: Dcm, links: Sequence[Link]) -> None:
    should = "be 0 from a restart until an activation"
    _check(dcm, links, rca.ACTIVE, lambda seen: seen == 0, should)
    dcm.stage.pause(dcm.deadlines.quiet)
    _check(dcm, links, rca.ACTIVE, lambda seen: seen == 0, should)


def still_restricted(dcm: Dcm) -> None:
    watch(dcm, [dcm.aps])
    should = "not be Operable before activation_status"
    _check(dcm, [dcm.aps], rca.RESTRICTION, lambda seen: seen != rca.OPERABLE, should)
    # A notification may trail a read, so only notifications are in order among themselves.
    notified = [event for *_, event in dcm.aps.history if (event.kind, event.name) == ("notify", rca.RESTRICTION)]
    for event in notified[1:]:
        if event.data["value"] == rca.OPERABLE:
            raise _fail(dcm, event, f"{rca.RESTRICTION} of {dcm.aps.name} should {should}", rca.OPERABLE)


def released(dcm: Dcm) -> None:
    becomes(dcm, [dcm.aps], rca.RESTRICTION, rca.OPERABLE)
    # A second read, since one read of two variables may straddle the commit.
    version = dcm.map("active").version
    _check(dcm, [dcm.aps], rca.COMMITTED, lambda seen: seen == version, f"be {version} before the area is released")


def rolled_back(dcm: Dcm, links: Sequence[Link]) -> None:
    new, current, wall = dcm.map("new").version, dcm.map("current").version, dcm.deadlines.reaction
    _check(dcm, links, rca.ACTIVE, lambda seen: seen != new, f"leave {new} within {wall:g} s of the abort", wall)
    for link, values in dcm.look(links, lambda values: values[rca.ACTIVE] == current, dcm.deadlines.quiet).items():
        if values[rca.ACTIVE] not in (current, 0):
            shows(dcm, [link], rca.ACTIVE, current, 0)
        elif values[rca.ACTIVE] == 0:
            dcm.trace.remark(f"After the abort, {link.name} had no active Map Data. The paper leaves that open.")


def note_restriction(dcm: Dcm) -> None:
    aps = dcm.aps
    values = dcm.look([aps], lambda values: values[rca.RESTRICTION] == rca.OPERABLE, dcm.deadlines.quiet)[aps]
    did = "released the area" if values[rca.RESTRICTION] == rca.OPERABLE else "kept the area restricted"
    dcm.trace.remark(f"After the abort, {aps.name} {did}. The paper leaves that open.")


def committed_alike(dcm: Dcm) -> None:
    dcm.stage.pause(dcm.deadlines.quiet)
    holders = {values[rca.COMMITTED]: link.name for link, values in dcm.look(dcm.links).items()}
    if len(holders) > 1:
        seen = ", ".join(f"{version} on {name}" for version, name in holders.items())
        raise Failed(f"Every subsystem should have committed the same version. {rca.COMMITTED} was {seen}.")
