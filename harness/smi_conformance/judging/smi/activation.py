"""Checks of activating an item, with or without a reboot."""

from dataclasses import replace

from smi_conformance.judging.judgement import (
    Judgement,
    caveat,
    doubt,
    inconclusive,
    not_applicable,
    passed,
    reading,
    undecided,
)
from smi_conformance.judging.smi import reboots
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.observed import Stimulus
from smi_conformance.judging.smi.reactions import becomes, failure, notified, patience, watch_window, watched
from smi_conformance.judging.smi.step_effects import Shown
from smi_conformance.judging.smi.stopwatch import Look
from smi_conformance.recording.events import Event
from smi_conformance.spec.names import qualified
from smi_conformance.spec.timers import DATA_INSTALLATION

REBOOTED = "rebooted"


class Activation:
    """The last one, from its Activate on."""

    def __init__(self, known: DeviceHistory) -> None:
        self.known = known
        self.command: Stimulus = known.last("Activate") or known.stimulus
        self.item = known.profile.item(self.command.item) if self.command.item else known.item
        self.name = qualified("ActivationState", self.item.name)
        self.seconds = known.seconds(DATA_INSTALLATION, self.item.name)
        # Wall seconds that the installation may take.
        self.lasts = known.wall_for(self.seconds + known.tolerance)
        self.went_down = reboots.went_down(known, self.command)
        looks = known.looks_since(self.command.event)
        self.looks: list[Look] = [look for look in looks if self.name in look.values]

    def showed(self, *values: str) -> Event | None:
        read = next((look.event for look in self.looks if look.values[self.name] in values), None)
        return read or self.known.session.variables[self.name].shows_anew(self.command.event, values)

    def rebooted(self) -> Judgement:
        """The device's time to go down counts from when it was last seen to install."""
        limit = self.command.ended.d + self.seconds + self.known.tolerance
        busy = [look.event for look in self.looks if look.values[self.name] == "Activating" and look.asked_at <= limit]
        return reboots.rebooted(self.known, self.command, busy[-1] if busy else None, self.lasts if busy else 0)

    def starts(self) -> Judgement:
        if self.went_down and self.item.reboots:
            return self.rebooted()
        return becomes(self.known, self.name, ["Activating", "NotYetActivatable"])

    def end(self) -> Look | None:
        """The look that finds it over, or still going on when the installation's time is up."""
        if not self.looks:
            return None
        last, limit = self.looks[-1], self.command.ended.d + self.seconds + self.known.tolerance
        if last.values[self.name] == "Activating":
            return last if last.asked_at > limit else None
        # A notification may be newer than the last look.
        began = self.showed("Activating")
        unmoved = last.values[self.name] == "ReadyForActivation" and (began is None or began.t > last.asked)
        return None if unmoved and last.asked - self.command.ended.t < patience(self.known) else last

    def completes(self) -> Judgement:
        if self.item.reboots:
            return self.rebooted()
        if (look := self.end()) is None:
            return undecided("the end of the activation", lasts=self.lasts)
        if (value := look.values[self.name]) != "NotYetActivatable":
            expected = f"{self.name} should become NotYetActivatable within {self.seconds:g} s of {self.command.what}"
            return failure(self.command, expected, f"It was {value}", look.event)
        return notified(self.known, self.name, passed(look.event))


def stalls(known: DeviceHistory) -> Judgement:
    """A precondition. An item that reboots the device may do so before it installs (reading 9)."""
    activation = Activation(known)
    if not (activation.went_down and activation.item.reboots):
        judgement = becomes(known, activation.name, ["Activating"])
        return watched(known) if judgement.passed and activation.item.reboots else judgement
    if not (judgement := activation.rebooted()).passed:
        return judgement
    reason = f"{activation.item.name} reboots the device before its installation can stall (reading 9)."
    if all(item.reboots for item in known.profile.items):
        return inconclusive(f"{reason} Declare an item that needs no reboot.").noting(doubt(reason, lasting=True))
    return not_applicable(reason).noting(caveat(reason), reading("R9", "reboots before the installation"))


def starts(known: DeviceHistory) -> Judgement:
    return Activation(known).starts()


def shows_activating(known: DeviceHistory) -> Judgement:
    activation = Activation(known)
    name, variable = activation.name, known.session.variables[activation.name]
    if not (judgement := activation.starts()).passed:
        return judgement
    if seen := activation.showed("Activating"):
        lasts = not activation.went_down and variable.value == "Activating" and not activation.item.reboots
        return notified(known, name, passed(seen)) if lasts else passed(seen)
    if activation.went_down:
        return judgement.noting(caveat(f"{name} was not seen as Activating before the reboot."))
    if activation.item.reboots and not (judgement := activation.rebooted()).decided:
        return judgement
    if not activation.looks:
        return undecided(f"a read of {name}")
    # Notifications come in order, so that of the end settles the matter.
    if variable.blind == 0 and variable.in_step:
        expected = f"{name} should become Activating after {activation.command.what}"
        return failure(
            activation.command, expected, "It went straight to NotYetActivatable", activation.looks[-1].event
        )
    sampling = f"the server's sampling ({variable.lag * 1000:g} ms)"
    hidden = f"{name} was not seen as Activating, but {sampling} could have hidden it."
    return passed(activation.looks[-1].event).noting(doubt(hidden))


def _rejoined(known: DeviceHistory, judgement: Judgement) -> Judgement:
    waits = judgement.passed and Activation(known).went_down and not known.life.updates
    return undecided("a new update after the reboot") if waits else judgement


def completes(known: DeviceHistory) -> Judgement:
    return _rejoined(known, Activation(known).completes())


def never_without_reboot(known: DeviceHistory) -> Judgement:
    activation = Activation(known)
    if (judgement := activation.rebooted()).verdict != "fail" or activation.went_down:
        return _rejoined(
            known, replace(judgement, verdict="inconclusive") if judgement.verdict == "fail" else judgement
        )
    if (value := known.session.value(activation.name)) != "NotYetActivatable":
        return inconclusive(f"The activation neither completed nor rebooted: ActivationState was {value}.")
    expected = "An item that needs a reboot should not complete without one"
    return failure(activation.command, expected, f"{activation.name} became {value}", *judgement.evidence)


def attempted(known: DeviceHistory) -> Judgement:
    """Data that is not ready: the device may ignore the command, abort it or install nothing (reading 3)."""
    activation = Activation(known)
    if activation.went_down:
        if not (judgement := activation.rebooted()).passed:
            return judgement
        end, took = REBOOTED, True
    else:
        took = activation.showed("Activating") is not None
        if took and activation.end() is None:
            return undecided("the end of the activation", lasts=activation.lasts)
        # An item that needs a reboot may cause one after it has shown the end.
        lingers = activation.item.reboots and took and watch_window(known)[1] > 0
        judgement = watched(known) if lingers or not took else passed()
        if not judgement.passed and not (took and judgement.decided):
            return judgement
        end, judgement = str(known.session.value(activation.name)), judgement if judgement.passed else passed()
    # Sampling may have hidden an installation that was not refused.
    unseen = known.session.variables[activation.name].blind > 0 and not activation.command.answer.startswith("Bad")
    effect = Shown.MAY_HAVE_INSTALLED if (took and end != "ActivationAborted") or unseen else Shown.INSTALLED_NOTHING
    branch = f"takes the command, and ends {end}" if took else "ignores the command"
    return replace(judgement, effect=effect).noting(reading("R3", branch))


def attempt_is_over(known: DeviceHistory) -> Judgement:
    return _rejoined(known, attempted(known))
