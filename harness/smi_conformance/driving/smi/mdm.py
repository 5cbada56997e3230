"""The MDM of one scenario: its connection, its commands and its looks. What it knows, it asks the judge."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from smi_conformance.driving.smi.link import Link
from smi_conformance.driving.smi.memory import Memory
from smi_conformance.driving.smi.nodes import find_nodes
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import BenchFailed, Lacking, Stuck, Unmet
from smi_conformance.judging.breach import blames_device
from smi_conformance.judging.judgement import Judgement, shortfall
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.items import item_in_focus
from smi_conformance.judging.smi.life_cycle import state_in
from smi_conformance.judging.smi.observed import GRACE, STEPS_IN_TIMER
from smi_conformance.judging.smi.reactions import HURRIED_SHARE, verifying
from smi_conformance.profile.smi import Item
from smi_conformance.recording import facts
from smi_conformance.recording.events import first_of
from smi_conformance.recording.facts import Notify, RefusedDial, Silence
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec.timers import RESPONSE_MDM, Timer
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.errors import (
    Declined,
    Hindered,
    Lost,
    NotRunning,
    ServiceFault,
    Trouble,
    UaProblem,
    Unreachable,
)
from smi_conformance.ua.reverse import Dial

# Wall seconds before the bench, which may be slow, is asked for the state as well, and between two such questions.
BENCH_GAP = 0.2
# How often the bench is asked for an answer that makes sense. A console may miss a line, or add one.
BENCH_TRIES = 4
# So that a noisy network does not fill the trace.
MAX_REFUSED_DIALS = 20

Check = Callable[[DeviceHistory], Judgement]


class NoDial(Unreachable):
    pass


class Mdm:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.profile = stage.profile
        self.trace = stage.trace
        self.memory: Memory = stage.lab.memory.setdefault("smi", Memory())
        # Set by explore, whose moves are no steps.
        self.focus: str | None = None
        self._link: Link | None = None
        self._addressed: str | None = None
        self._refused_dials = 0
        if stage.lab.listener is not None:
            stage.lab.listener.report = self.dialled
        stage.lab.server.remark = self.trace.remark

    @property
    def known(self) -> DeviceHistory:
        return cast(DeviceHistory, self.stage.judge.known)

    @property
    def item(self) -> Item:
        return item_in_focus(self.profile, self.focus or self.known.focus)

    def own(self, variable: str, item: Item | None = None) -> str:
        return names.qualified(variable, (item or self.item).name)

    def value(self, variable: str, item: Item | None = None) -> str | None:
        """As last read."""
        return self.known.session.value(self.own(variable, item))

    # The connection

    @property
    def link(self) -> Link:
        if self._link is None:
            raise Stuck("The step needs a session, and no earlier step has opened one.")
        return self._link

    @property
    def connected(self) -> bool:
        return self._link is not None and not self._link.session.ended

    @property
    def dial_waits(self) -> bool:
        return self.stage.lab.listener is not None and bool(self.stage.lab.listener.waiting)

    def dialled(self, dial: Dial, refusal: str | None) -> None:
        hello = getattr(dial, "hello", None)
        said = {"server_uri": hello.server_uri[:300], "endpoint_url": hello.endpoint_url[:300]} if hello else {}
        if refusal is None:
            self.trace.record(facts.Dial, "ReverseHello", **said)
        elif self._refused_dials < MAX_REFUSED_DIALS:
            self._refused_dials += 1
            self.trace.record(RefusedDial, "ReverseHello", reason=refusal, **said)
            self.trace.remark(f"The listener dropped a peer at {dial.host}: {refusal}.")

    def hang_up(self) -> None:
        if listener := self.stage.lab.listener:
            self.stage.lab.loop.run(listener.hang_up)

    def forget(self) -> None:
        """The device may have booted."""
        self.memory.nodes, self.memory.closes = None, False

    def open(self, reverse: bool = False) -> None:
        """One attempt, which raises Unreachable. A session that is already open is closed first."""
        lab, memory, start_time = self.stage.lab, self.memory, self.known.life.start_time.text
        if self._link is not None and not self.connected:
            self.forget()
        self.close()

        async def establish() -> Link:
            dial = lab.listener.take() if reverse and lab.listener else None
            if reverse and dial is None:
                raise NoDial("no dial of the device is waiting")
            async with lab.server.opening(dial) as session:
                if memory.nodes is None or not start_time or session.start_time != start_time:
                    memory.nodes = await find_nodes(session, self.profile)
                return Link(self.stage, session, memory.nodes, reverse)

        try:
            self._link = lab.loop.run(establish)
        except NotFound as error:
            raise NotRunning(f'it has no node "{error.name}"') from None
        except ServiceFault as error:
            raise Declined(str(error)) from None
        except (Hindered, Trouble) as error:
            if self.known.hindered is None:
                self.trace.record(facts.Hindered, str(error))
            raise Hindered(str(error)) from None
        except Lost as error:
            raise NoDial(str(error)) from None
        lab.unreached = 0
        for remark in self.link.nodes.remarks:
            self.trace.remark(remark)

    def close(self, drop: bool = False) -> None:
        link, self._link = self._link, None
        if link is not None:
            link.close(drop)

    def all_states(self) -> list[str]:
        items = [names.qualified(name, item.name) for item in self.profile.items for name in names.ITEM_STATES]
        return [*items, *reversed(names.ROOT_VARIABLES)]

    def everything(self) -> list[str]:
        versions = [names.qualified(name, item.name) for item in self.profile.items for name in names.ITEM_VERSIONS]
        return [*self.all_states(), *versions]

    # Seeing

    def look(self, also: Sequence[str] = ()) -> dict[str, str]:
        """Read the device's own states, those of the items in play, and `also`."""
        running = self.known.running
        items = dict.fromkeys(filter(None, (self.item.name, self._addressed, running.item if running else None)))
        in_play = [names.qualified(name, item) for item in items for name in names.ITEM_STATES]
        return self.link.read(list(dict.fromkeys((*names.ROOT_VARIABLES, *in_play, *also))))

    def state(self) -> str:
        """F_EST_EfeS's state, from SDI's OperationStatus or from the bench."""
        if self.profile.binding.operation_status and (self.connected or self.stage.lab.server.forwards):
            if not self.connected:
                self.open()
            self.link.read(["OperationStatus"])
            return next(state for state in map(state_in, reversed(self.trace.events)) if state is not None)
        if not self.profile.can("state"):
            raise Lacking('Add the bench action "state", or binding.operation_status.')
        for _ in range(BENCH_TRIES):
            if (state := state_in(self.stage.act("state"))) in est.STATES:
                return state
        printed = f'"{state[:80]}", which is no state of F_EST_EfeS' if state else "nothing"
        raise BenchFailed(f'The bench action "state" printed {printed}.')

    def state_if_up(self) -> str | None:
        """A bench or a server may be unable to tell while the device is down."""
        with suppress(BenchFailed, Lacking, UaProblem):
            return self.state() if self.profile.shows_state else None
        return None

    def until(self, check: Check | None = None, also: Sequence[str] = (), state: bool = False) -> Judgement:
        """Look until the check, or else the open step's, has its answer. With `state`, ask for that in between."""
        ask_at = self.trace.wall() + BENCH_GAP

        def look() -> None:
            nonlocal ask_at
            self.look(also)
            for _ in range(STEPS_IN_TIMER):
                if not (verifying(self.known) and self.hurry(self.known.stimulus.ended.t)):
                    break
                self.look(also)
            if state and self.trace.wall() > ask_at:
                self.state_if_up()
                ask_at = self.trace.wall() + BENCH_GAP

        def ask() -> Judgement:
            judgement, session = self.asking(check)(), self.known.session
            # After a boot, a version may not be set yet.
            unset = any(name.endswith("CurrentVersion") and not session.has_shown(name) for name in also)
            return replace(judgement, lasts=max(judgement.lasts, self.stage.deadlines.boot * unset))

        judgement = self.stage.until_decided(look, ask)
        heard = first_of(Notify, judgement.evidence)
        if judgement.passed and heard and all(each.asked < heard.t for each in self.known.looks[-1:]):
            # The timers and the life cycle are followed by reads alone.
            with suppress(Lost):
                self.look(also)
        return judgement

    def hurry(self, since: float) -> bool:
        """Work that a timer covers may run on a stepped clock, so move that on once a reaction's time is over."""
        known = self.known
        running, moves = known.running, known.stepped and self.profile.can("advance")
        if not moves or running is None or self.trace.wall() - since <= GRACE * known.deadlines.reaction:
            return False
        if self.stage.now() > running.at_share(HURRIED_SHARE):
            return False
        # What is left of the step once the work is done counts against the wait for the MDM.
        self.stage.advance(min(running.seconds / STEPS_IN_TIMER, known.seconds(RESPONSE_MDM) / 3))
        # A device that shows the end of its work late must not be stepped past it.
        self.stage.pause(2 * known.needed)
        return True

    def catch_up(self) -> None:
        """Give the device the time to take what it was sent, so that the next input cannot overtake that."""
        self.stage.pause(self.known.stimulus.ended.t + 2 * self.known.needed - self.trace.wall())

    def asking(self, check: Check | None) -> Callable[[], Judgement]:
        return self.stage.ask if check is None else lambda: check(self.known)

    def insist(self, judgement: Judgement, what: str = "") -> None:
        """For what leads up to a step."""
        if not judgement.passed:
            excuse = self.known.excuse() if judgement.verdict == "fail" else ""
            error = Unmet if blames_device(judgement) and not excuse else Stuck
            raise error(excuse or f"{what} {shortfall(judgement)}".strip())

    def keep_silent(self, until: float, unless: Callable[[], object] = lambda: False, **data: Any) -> None:
        """Send nothing until this device time."""
        self.stage.wait_until(until, lambda: (self._link is not None and not self.connected) or unless())
        self.trace.record(Silence, "Silence", **data)

    # Doing

    def command(self, method: str, item: Item | None = None, timeout: float | None = None) -> str:
        """Call a method of the root, or of an item."""
        item, data = item or self.item, self.known.data[(item or self.item).name]
        self._addressed = self._addressed if method in names.ROOT_METHODS else item.name
        version = data.sent if data.kind == "good" else self.value("PreloadedVersion", item) or data.sent
        return self.link.call(method, item.name, version, timeout, method == "Activate" and self.known.stall_pending)

    def command_that_may_reboot(self, method: str, item: Item | None = None, timeout: float | None = None) -> None:
        self.link.require()
        # A device may go down before it answers.
        with suppress(Lost):
            self.command(method, item, timeout)

    def addresses(self, item: Item) -> None:
        self._addressed = item.name

    def patience(self, timer: Timer, item: Item) -> float:
        """Wall seconds for a call in which the device may do work that this timer covers."""
        # An accelerated clock makes no flash any faster.
        return self.stage.lab.server.timeout + self.known.seconds(timer, item.name) + self.stage.deadlines.verification
