"""The MDM of one scenario: its connection, its commands, and what it has seen."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from smi_conformance.driving.smi.link import Episode, Link, Reading
from smi_conformance.driving.smi.nodes import find_nodes
from smi_conformance.driving.smi.payloads import item_in_focus
from smi_conformance.driving.smi.stopwatch import Stopwatch
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import BenchFailed
from smi_conformance.judging.verdicts import Failed, Inconclusive, NotTested
from smi_conformance.profile.smi import Item
from smi_conformance.recording.events import Event
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.errors import Lost, ServiceFault, Unreachable
from smi_conformance.ua.reverse import Dial


class Mdm:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.profile = stage.profile
        self.trace = stage.trace
        self.stopwatch = Stopwatch(stage.profile.timer_settings(), stage.clock.tolerance)
        # What the MDM or the bench last did, how the device answered, and the first event of it.
        self.stimulus = "the start of the scenario"
        self.answer = ""
        self.mark = 0
        self.stimulus_ended = 0.0
        # Why a failure could be the suite's own doing.
        self.late = ""
        # The longest reaction seen, and the last boot, in wall seconds.
        self.slowest = 0.0
        self.boot_seconds = 0.0
        # Since the last reboot or hang-up.
        self.dials: list[Event] = []
        self.refused_dials: list[Event] = []
        # Values that were read, and whose notification is still to come.
        self.owed: list[tuple[str, Episode]] = []
        self.noted: dict[str, str] = {}
        self.noted_at = 0
        # For each item: the versions that may rightly become current, its first version, and the last good one sent.
        self.sound_versions: dict[str, set[str]] = {}
        self.version_before: dict[str, str] = {}
        self.version_sent: dict[str, str] = {}
        self.current_link: Link | None = None
        self._addressed: str | None = None
        if stage.lab.listener is not None:
            stage.lab.listener.report = self._dialled
        if self.profile.connection is not None:
            stage.lab.server.remark = self.trace.remark

    @property
    def item(self) -> Item:
        return item_in_focus(self.profile, self.stage.focus)

    def own(self, variable: str) -> str:
        """A variable's name for the item in focus."""
        return names.qualified(variable, self.item.name)

    # The connection

    @property
    def link(self) -> Link:
        if self.current_link is None:
            raise Inconclusive("The step needs a session, and no earlier step has opened one.")
        return self.current_link

    @property
    def connected(self) -> bool:
        return self.current_link is not None and not self.current_link.session.ended

    def _dialled(self, dial: Dial, refusal: str | None) -> None:
        hello = getattr(dial, "hello", None)
        said = {"server_uri": hello.server_uri[:300], "endpoint_url": hello.endpoint_url[:300]} if hello else {}
        if refusal is None:
            self.dials.append(self.trace.record("dial", "ReverseHello", **said))
        elif len(self.refused_dials) < 20:
            self.refused_dials.append(self.trace.record("refused", "ReverseHello", reason=refusal, **said))
            self.trace.remark(f"The listener dropped a peer at {dial.host}: {refusal}.")
        self.trace.wake()

    def forget_dials(self) -> None:
        if listener := self.stage.lab.listener:
            self.stage.lab.loop.run(listener.hang_up)
        self.dials, self.refused_dials = [], []

    def open(self, reverse: bool = False) -> None:
        """One attempt, which raises Unreachable. A session that is already open is closed first."""
        lab = self.stage.lab
        self.close()

        async def establish() -> Link:
            dial = lab.listener.take() if reverse and lab.listener else None
            if reverse and dial is None:
                raise Unreachable("no dial of the device is waiting")
            session = await lab.server.open(dial)
            try:
                if not await session.running():
                    raise Unreachable("its server is not Running")
                return Link(self.stage, session, await find_nodes(session, self.profile), reverse)
            except BaseException:
                await session.close()
                raise

        try:
            link = self.current_link = lab.loop.run(establish)
        except (Lost, ServiceFault) as error:
            raise Unreachable(str(error)) from None
        except NotFound as error:
            raise Unreachable(f'it has no node "{error.name}"') from None
        lab.unreached = 0
        for remark in link.nodes.remarks:
            self.trace.remark(remark)
        for spelling in dict.fromkeys(link.nodes.other_spellings):
            self.trace.reading("R8", f"spells {spelling}")

    def close(self, drop: bool = False) -> None:
        if self.current_link is not None:
            self.current_link.close(drop)
        self.current_link, self.owed = None, []

    def all_states(self) -> list[str]:
        items = [names.qualified(name, item.name) for item in self.profile.items for name in names.ITEM_STATES]
        return [*items, *reversed(names.ROOT_VARIABLES)]

    def all_versions(self) -> list[str]:
        return [names.qualified(name, item.name) for item in self.profile.items for name in names.ITEM_VERSIONS]

    def subscribe_all(self) -> None:
        self.link.subscribe(self.all_states())
        self.look([*self.all_states(), *self.all_versions()])

    # Seeing

    def look(self, also: Sequence[str] = (), repeat: bool = False) -> Reading:
        """Read the device's own states, those of the items in play, and `also`."""
        running = self.stopwatch.running
        items = dict.fromkeys(filter(None, (self.item.name, self._addressed, running.item if running else None)))
        in_play = [names.qualified(name, item) for item in items for name in names.ITEM_STATES]
        reading = self.link.read(list(dict.fromkeys((*names.ROOT_VARIABLES, *in_play, *also))), repeat)
        self.stopwatch.see(reading)
        if self.stopwatch.running not in (running, None) and self.stopwatch.running.item:
            # The device has taken the command, so it was in time.
            self.late = ""
        return reading

    def state(self) -> str:
        """F_EST_EfeS's state, from SDI's OperationStatus or from the bench."""
        if self.profile.binding.operation_status:
            if not self.connected:
                self.open()
            number = self.link.read(["OperationStatus"], repeat=True).values["OperationStatus"]
            known = number.isdecimal() and int(number) < len(est.OPERATION_STATUS)
            return est.OPERATION_STATUS[int(number)] if known else number
        if not self.profile.can("state"):
            raise NotTested('Add the bench action "state", or binding.operation_status.')
        lines = self.stage.act("state").data["output"].strip().splitlines() or [""]
        state = re.sub(r"[\s-]+", "_", lines[-1].strip().upper())
        if state not in est.STATES:
            raise BenchFailed(f'The bench action "state" printed "{lines[-1][:80]}", which is no state of F_EST_EfeS.')
        return state

    # Doing

    @contextmanager
    def doing(self, what: str, item: str | None = None) -> Iterator[None]:
        """Wraps whatever should make the device react, and minds the timer that is running meanwhile."""
        running, sent = self.stopwatch.running, self.stage.now()
        if running is not None and sent - running.earliest >= running.seconds:
            raise Inconclusive(self._too_slow(what, sent))
        self.stimulus, self.answer, self.mark = what, "", len(self.trace.events)
        self._addressed = item or self._addressed
        self.stopwatch.unchanged_until = sent
        yield
        self.stimulus_ended = self.trace.wall()
        margin = (
            0 if running is None or self.stage.clock.stepped else min(self.stage.clock.tolerance, running.seconds / 3)
        )
        if running is not None and self.stage.now() - running.earliest >= running.seconds - margin:
            self.late = self._too_slow(what, self.stage.now())

    def _too_slow(self, what: str, at: float) -> str:
        running = self.stopwatch.running
        assert running is not None
        return (
            f"The suite or the bench was too slow for the device: {what} came {at - running.earliest:.3g} s into "
            f"{running.timer.name} of {running.seconds:g} s. Use a longer time value, or a slower clock."
        )

    def command(self, method: str, timeout: float | None = None) -> str:
        """Call a method of the root, or of the item in focus."""
        item = None if method in names.ROOT_METHODS else self.item.name
        with self.doing(names.qualified(method, item), item):
            self.answer = self.link.call(method, item, timeout)
        self.link.registered |= method == "RegistrationsReady"
        return self.answer

    def command_that_may_reboot(self, method: str, timeout: float | None = None) -> None:
        self.link.require()
        # A device may go down before it answers.
        with suppress(Lost):
            self.command(method, timeout)

    def bench(self, action: str, *arguments: str) -> None:
        with self.doing(f"the bench action {action}"):
            self.stage.act(action, *arguments)

    def patience(self, seconds: float) -> float:
        """Wall seconds for a call in which the device may do work that a timer of `seconds` covers."""
        return self.stage.lab.server.timeout + (0 if self.stage.clock.stepped else seconds / self.stage.clock.rate)

    def until(self, condition: Callable[[], object], wall: float | None = None) -> bool:
        """Look at the device until `condition` holds. False if it does not within `wall` or the reaction deadline."""
        for turn, last in enumerate(self.stage.poll(self.stage.deadlines.reaction if wall is None else wall)):
            self.look(repeat=turn > 0 and not last)
            if condition():
                return True
        return False

    def failure(self, expected: str, seen: str) -> Failed:
        answered = f" The call was answered with {self.answer}." if self.answer.startswith("Bad") else ""
        return Failed(f"{expected}. {seen}.{answered}")
