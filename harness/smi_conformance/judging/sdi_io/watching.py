"""What the checks of behaviour share: the watched variable, and when the bench's last action is due to show."""

from smi_conformance.judging import watching
from smi_conformance.judging.judgement import Note, doubt, inconclusive
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.device_history import Action, DeviceHistory, Sight
from smi_conformance.judging.sdi_io.survey import UNTELLING
from smi_conformance.judging.sdi_io.wants import Answer, lacking
from smi_conformance.recording.events import Event
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.spec.sdi_io_channel import MESSAGE, STATUS

# Wall seconds between the reads with which the suite looks at the value, and at whether it is itself keeping up.
PROBE = 0.04
# Device seconds: the least by which a stepped clock moves.
TICK = 0.001
# Wall seconds. It covers a busy host. What clock.tolerance has beyond it excuses a slow bench, but no slow device.
MAX_ALLOWANCE = 0.5
# Milliseconds: the longest period that FlashingPeriodFixedConfiguration has.
LONGEST_FLASH = 2000
# A stepped clock crosses a flash period in so many steps, one of which ends in the shortest phase, a quarter.
FLASH_PIECES = 4


def after(known: DeviceHistory, action: Action, seconds: float, pieces: int = 1, gap: float = 0) -> tuple[float, float]:
    """The wall times between which the device's clock was so many of its seconds past the action."""
    clock = known.profile.clock
    if clock.kind != "stepped" or seconds < TICK:
        return action.began.t + seconds / clock.rate, action.done.t + seconds / clock.rate
    target = action.done.d + seconds
    for step in known.advances:
        if step.done.d > target - TICK / 2:
            return step.began.t, step.done.t
    raise lacking("a step of the device's clock", wants.Advance(max(target - known.now.d, TICK), pieces, gap))


def flash_period(known: DeviceHistory) -> float:
    """Device seconds. 0 if the clock cannot be moved."""
    frozen = known.profile.clock.kind == "stepped" and not known.profile.can("advance")
    return 0 if frozen else (known.declared.flash_period or LONGEST_FLASH) / 1000


def dwell(known: DeviceHistory, lag: float = 0, trailed: float = 0) -> float:
    """Wall seconds after which a wrong reaction to the bench would have shown: as long as a right one may take."""
    trailed, settle = max(trailed, known.trailed), known.deadlines.settle
    if watching.steps_to_watch(known.profile) and settle is not None and trailed <= settle:
        return settle
    pick = min if known.prompt and not trailed else max
    return pick(model.SAMPLING_MS.values()) / 1000 + lag + trailed


def is_untelling(sight: Sight) -> bool:
    return sight.value.startswith(("Uncertain", *UNTELLING))


def require_telling(name: str, sight: Sight) -> None:
    """Before a value is held against the device."""
    if is_untelling(sight):
        reason = f"{name} had the status {sight.value}, which says nothing of its value."
        raise Answer(inconclusive(f"{reason} Check the profile's login and the link.", sight.event))


class Watched:
    """An attribute of the channel in focus. Times are wall seconds, unless they are said to be the device's."""

    def __init__(self, known: DeviceHistory, attribute: str) -> None:
        self.known, self.attribute, self.name = known, attribute, f"{known.channel.name}.{attribute}"
        if not any(attribute in each.attributes for each in known.survey.called(known.channel.name)):
            raise Answer(inconclusive(f"{known.channel.name} has no {attribute} to watch."))
        watch = known.watched(self.name)
        if not watch.status:
            raise lacking(f"a subscription to {self.name}", wants.Subscription(attribute))
        if not watch.status.startswith("Good"):
            raise Answer(inconclusive(f"The subscription to {self.name} was answered with {watch.status}."))
        self.notifications, self.publishing = watch.notifications, watch.publishing
        self.lag = watch.lag
        if self.lag > watching.MAX_LAG:
            raise Answer(inconclusive(f"The server would take {self.lag:g} s to notify a change of {self.name}."))
        # Those of the open step.
        self.reads = [each for each in watch.reads if each.event.seq > known.began.seq]
        self.stimulus = known.stimuli[-1] if known.stimuli else Action("the subscription", known.began, known.began)
        self.stepped, self.rate = known.profile.clock.kind == "stepped", known.profile.clock.rate
        # The sampling interval that the specification demands.
        self.interval = model.SAMPLING_MS[attribute] / 1000
        # Device seconds that the profile allows the back end, before sampling can see a change.
        self.delay = (known.channel.delay or 0) + (known.channel.valence_time or 0) * (attribute == "isValenceFailure")

    def notified(self, before: Event) -> Sight | None:
        return next((each for each in reversed(self.notifications) if each.event.seq < before.seq), None)

    def since(self, event: Event) -> list[Sight]:
        """What was notified after the event, or read in the open step, in its order."""
        sights = [*(each for each in self.notifications if each.event.seq > event.seq), *self.reads]
        return sorted(sights, key=lambda each: each.event.seq)

    def gaps(self, since: Event) -> list[Note]:
        """After one, it proves nothing that a notification did not come."""
        gap = self.known.gap
        return [doubt(f"Notifications may have been lost: {gap.name}.")] if gap and gap.seq > since.seq else []

    def after(self, action: Action, seconds: float, pieces: int = 1) -> tuple[float, float]:
        return after(self.known, action, seconds, pieces, self.lag)

    @property
    def window(self) -> float:
        """For how long the suite watches before it accepts that nothing has happened."""
        trailed = self.known.trailed
        return max(watching.wall_to_watch(self.known.profile, trailed), self.interval + self.lag + trailed)

    def read_at(self, at: float, last: float | None = None) -> Answer:
        """If it is one of many, `last` is the time of the read that must decide."""
        channel = self.known.channel.name
        explained = self.attribute == STATUS and MESSAGE in self.known.survey.called(channel)[0].attributes
        read = wants.Read(tuple((channel, name) for name in (self.attribute, *[MESSAGE] * explained)), at)
        return lacking(f"a later read of {self.name}", read, (at if last is None else last) - self.known.began.t)
