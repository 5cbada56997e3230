"""The transition table, run for one item without a clock. It says what must follow from each trigger."""

from collections.abc import Iterator
from typing import NamedTuple

from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.transitions import Transition

# Stands for whichever timer is running.
TIMER = "timer"
# The end of a preload whose data fails verification.
BAD_PRELOAD_ENDS = "preload ends with bad data"
# How an update began, by the Def that began it. 126 leads to 123, which otherwise follows a release.
_BEGINNINGS = {110: "registration", 126: "command", 123: "release", 124: "asynchronous"}
# A wrong table may have a loop of transitions that need no trigger.
_MAX_FIRED = 40


class Config(NamedTuple):
    """None stands where a reading leaves the value open."""

    state: str = smi.START
    life: str = est.BOOTING
    # How the update began, or "boot" while the device connects after one.
    began: str = ""
    ready: bool | None = None
    OperationState: str | None = None
    UpdateInitState: str | None = None
    PreloadState: str | None = None
    ActivationState: str | None = None

    @property
    def updating(self) -> bool:
        return self.state in smi.DATA_UPDATE

    @property
    def key(self) -> tuple[str, str, str, bool]:
        """Configurations with the same key count as one state of the model."""
        return self.state, self.life, self.began, bool(self.ready)

    def shown(self) -> dict[str, str | None]:
        return {name: getattr(self, name) for name in (*names.ROOT_VARIABLES, *names.ITEM_STATES)}


class Reaction:
    """What one trigger makes of a configuration."""

    def __init__(self, edition: str, rows: tuple[Transition, ...], config: Config, trigger: str) -> None:
        self.config = config
        self.fired: list[Transition] = []
        self.booted = False
        # Each trigger that reached F_SMI_EfeS, with the state that it found.
        self.heard: list[tuple[str, str]] = []
        self._edition, self._rows, self._verified = edition, rows, trigger != BAD_PRELOAD_ENDS
        self._signals: list[str] = []
        if trigger == TIMER:
            timed = (row.trigger for row in smi.table(edition) if row.timer and config.state in row.sources)
            trigger = next(timed, TIMER)
        if (config.life, trigger) in est.LIFECYCLE:
            self._happen(trigger)
        else:
            self._take(smi.PRELOAD_ENDS if trigger == BAD_PRELOAD_ENDS else trigger)

    def _set(self, **values: object) -> None:
        self.config = self.config._replace(**values)  # type: ignore[arg-type]

    def _happen(self, event: str) -> None:
        life, signal = est.LIFECYCLE.get((self.config.life, event), (self.config.life, None))
        if life == est.BOOTING:
            # Reading 2: data that was ready need not survive.
            self.config, self.booted = Config(ready=False if self.config.ready is False else None), True
            self._signals.clear()
            self._enter(smi.START)
            self._happen("booted")
            self._set(began="boot")
            return
        self._set(life=life)
        if signal:
            self._take(signal)

    def _take(self, trigger: str) -> None:
        self.heard.append((self.config.state, trigger))
        for row in self._enabled(trigger):
            self._fire(row)
            break
        while self._signals:
            self._happen(self._signals.pop(0))

    def _enabled(self, trigger: str) -> Iterator[Transition]:
        config = self.config
        holds = {
            smi.IN_MAINTENANCE: config.life == est.WAITING_FOR_DATA_UPDATE
            if self._edition == "bl4r3"
            else config.OperationState == "Maintenance",
            smi.VERIFIED: self._verified,
            smi.NOT_VERIFIED: not self._verified,
        }
        rows = smi.matching(self._rows, config.state, trigger) if len(self.fired) < _MAX_FIRED else []
        return (row for row in rows if holds.get(row.guard or "", True))

    def _fire(self, row: Transition) -> None:
        self.fired.append(row)
        transferring = self.config.state == smi.PRELOADING
        for what, value in row.effects:
            if what == smi.SEND:
                self._signals.append(value)
            elif what == smi.READINESS:
                self._set(ready=value == "true")
            elif value == smi.BY_READINESS:
                shown = {True: "ReadyForActivation", False: "NotYetActivatable", None: None}
                self._set(ActivationState=shown[self.config.ready])
            elif what != smi.DO:
                self._set(**{what: value})
        self._open_by_readings(row.number, transferring)
        if row.target == smi.UPDATE_START:
            self._set(began=next((_BEGINNINGS[each.number] for each in self.fired if each.number in _BEGINNINGS), ""))
        if row.target is not None:
            self._enter(row.target)

    def _open_by_readings(self, number: int, transferring: bool) -> None:
        if number in (68, 87):
            self._set(PreloadState=None, ActivationState=None)  # Reading 9
        if number in (85, 87, 88, 89) or (number == 68 and (transferring or self.config.state == smi.ACTIVATING)):
            self._set(ready=None)  # Reading 2
        if number in (96, 95, 99, 207) and self.config.ActivationState != "NotYetActivatable":
            self._set(ActivationState=None)  # Reading 3

    def _enter(self, state: str) -> None:
        self._set(state=state, began="" if state in (smi.NONE, smi.CONNECTED) else self.config.began)
        for row in self._enabled(smi.ENTRY):
            self._fire(row)
        for row in self._enabled(smi.COMPLETION):
            self._fire(row)
            break
