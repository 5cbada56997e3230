"""F_EST_EfeS as the MDM sees it: whether the device has booted, and by what evidence.

A lost session is no evidence, since a link may be cut. Nor is a dial, since a stack may keep a spare one open.
"""

import re
from dataclasses import dataclass, field

from smi_conformance.judging.smi.start_time import StartTime
from smi_conformance.judging.smi.stopwatch import STATE, Look, Stopwatch
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import BenchDone, Read, RefusedDial, SessionChange
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import SMI_CONNECTION

DOWN = (est.BOOTING, "NO_OPERATING_VOLTAGE")
# The bench actions that restart the device.
RESTARTS = ("restore", "reset", "power-cycle")


def state_in(event: Event) -> str | None:
    """From the bench's answer, or from SDI's OperationStatus. It may be no state of F_EST_EfeS."""
    if isinstance(event, BenchDone) and (event.name, event.status) == ("state", "ok"):
        return re.sub(r"[\s-]+", "_", last_line(event).upper())
    number = event.values.get("OperationStatus") if isinstance(event, Read) else None
    if number is not None and number.isdecimal() and int(number) < len(est.OPERATION_STATUS):
        return est.OPERATION_STATUS[int(number)]
    return None if number is None else str(number)


def last_line(done: BenchDone) -> str:
    return last_line_of(done.output)


def last_line_of(output: str) -> str:
    return (output.strip().splitlines() or [""])[-1].strip()


@dataclass
class LifeCycle:
    stopwatch: Stopwatch
    # Wall seconds for which a device may still show its old state after a restart.
    reaction: float
    # Each event that shows a boot which the bench did not cause.
    boot_signs: list[Event] = field(default_factory=list)
    # Set from the start of a boot, or from a release, until the device is seen to wait for the MDM.
    starting: Event | None = None
    booting: bool = False
    # Nothing has been asked of it since the boot.
    fresh: bool = False
    # Wall seconds that the last boot took.
    boot_seconds: float = 0
    # Since the last boot or the end of the last registered session.
    dials: list[Event] = field(default_factory=list)
    refused_dials: list[RefusedDial] = field(default_factory=list)
    fallback: bool = False
    # The bench action that has started the PDI connection, until it ends; and whether that was in an earlier scenario.
    pdi: str = ""
    pdi_left: bool = False
    # Since the last boot.
    updates: int = 0
    by_activation: bool = False
    uses_mdm: bool = False
    start_time: StartTime = field(default_factory=StartTime)
    # A lost session that no boot explains yet, and whether the device could have been waiting for an update then.
    loss: Event | None = None
    _waited: bool = False
    _dialled: bool = False
    # The device cannot have begun to wait for the MDM before this device time.
    _not_before: float = 0
    _seen_down: bool = False
    _restart_done: BenchDone | None = None

    def booted_since(self, event: Event) -> Event | None:
        return next((sign for sign in self.boot_signs if sign.seq > event.seq), None)

    def restarts(self, event: Event) -> None:
        self.stopwatch.clear()
        self.starting, self._not_before, self.booting, self._seen_down = event, event.d, True, False
        self.fallback = self.pdi_left = self.by_activation = False
        self.pdi = ""
        self.fresh = True
        self.dials, self.refused_dials, self.updates, self.start_time, self.loss = [], [], 0, StartTime(), None

    def restart_done(self, event: BenchDone) -> None:
        self._restart_done = event

    def released(self, event: Event) -> None:
        """Without an SMI connection, the device now starts to connect."""
        self.starting, self._not_before, self.dials, self.fresh = event, event.d, [], False
        self._waited = self._dialled = True
        self.stopwatch.start(SMI_CONNECTION, None, event.d, event.d)

    def lost(self, event: Event, waited: bool, released: bool) -> None:
        if not self.booting and self.loss is None:
            running = self.stopwatch.running
            self.loss, self._dialled = event, released or (running is not None and running.timer is SMI_CONNECTION)
            self._waited, self.dials = waited or self._dialled, []

    def _booted(self, sign: Event) -> None:
        loss, dials = self.loss or sign, self.dials
        self.boot_signs.append(sign)
        self.restarts(loss)
        self.dials = [dial for dial in dials if dial.seq > loss.seq]

    def _up(self, event: Event) -> None:
        assert self.starting is not None
        first = self.dials[0] if self.dials else event
        self.boot_seconds = first.t - self.starting.t if self.booting else self.boot_seconds
        self.starting, self.booting = None, False
        self.stopwatch.start(SMI_CONNECTION, None, min(self._not_before, first.d), first.d)

    def see_dial(self, event: Event) -> None:
        self.dials.append(event)
        self.uses_mdm = True
        if self.starting is not None:
            self._up(event)

    def see_state(self, look: Look) -> None:
        state = look.values[STATE]
        self.uses_mdm |= state == est.WAITING_FOR_DATA_UPDATE
        if state in DOWN:
            if self._restart_done is not None and all(dial.seq < self._restart_done.seq for dial in self.dials):
                # A dial that came while the bench was still at work was from the device's last life.
                self.restarts(self.starting or self._restart_done)
            elif not self.booting and not (self.dials and self.dials[0].t > look.asked):
                self._booted(look.event)
            self.dials = [dial for dial in self.dials if dial.t > look.asked]
            self._not_before, self._seen_down = look.asked_at, True
            return
        if state == est.WAITING_FOR_DATA_UPDATE and (self.fallback or (self.loss and not self._waited)):
            self._booted(look.event)
        if self.starting is None:
            self.stopwatch.see_state(look)
        elif state == est.WAITING_FOR_DATA_UPDATE or (self.booting and self._is_new(look)):
            self._up(look.event)
            self.stopwatch.see_state(look)
        elif not self.booting:
            self._not_before = look.asked_at
        self._restart_done = self._restart_done if self.booting else None

    def _is_new(self, look: Look) -> bool:
        done = self._restart_done or self.starting
        waited = done is not None and look.asked - done.t > self.reaction
        return look.values[STATE] in est.STATES and (self._seen_down or waited)

    def see_session(self, opened: SessionChange) -> None:
        if self.start_time.shows_boot(opened):
            self._booted(opened)
        self.start_time.see(opened)
        self._restart_done = None
        if self.booting:
            self._up(opened)

    def see_update(self, event: Event, by_registration: bool, maintenance: bool) -> None:
        """Only a device that is connecting starts an update on RegistrationsReady alone."""
        if self.loss is not None and by_registration and not self._dialled:
            start_time = self.start_time
            self._booted(event)
            self.start_time, self.fresh = start_time, False
        self.starting, self.booting, self.loss = None, False, None
        self.updates += 1
        self.uses_mdm |= maintenance
