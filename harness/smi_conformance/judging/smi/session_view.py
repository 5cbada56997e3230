"""What one session has shown of the device's variables, by reads and by notifications."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from math import inf

from smi_conformance.judging.judgement import Judgement, inconclusive
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import Gap, Notify, Read, Subscribe
from smi_conformance.statuses import IN_DOUBT, NO_VALUE_YET

# Wall seconds between two variables that a device sets in one go.
TOGETHER = 0.03
# A shorter queue may drop values between two publishes.
DEEP_QUEUE = 10


def is_uncertain(value: str) -> bool:
    """A value whose status is not Good is recorded as that status in angle brackets."""
    return value.startswith("<") and value[1:].startswith(IN_DOUBT)


def is_unset(value: str) -> bool:
    """Some stacks show a value that is not set yet as null or empty, with the status Good."""
    return not value or is_uncertain(value) or value[1:-1] in NO_VALUE_YET


@dataclass
class Episode:
    """A stretch in which reads have found one value. Times are wall seconds."""

    value: str
    first_read: Event
    # It began after the first, and lasted at least until the second.
    after: float
    until: float
    heard: Event | None = None


@dataclass
class Variable:
    """Notifications may trail the reads by any time, so each is matched to the earliest episode that it fits."""

    episodes: list[Episode] = field(default_factory=list)
    notifications: list[Notify] = field(default_factory=list)
    subscribed: bool = False
    # Wall seconds, as granted: how long a notification may take, and how long a value may last and be missed.
    granted_lag: float = 0
    granted_blind: float = 0
    # The same, or without end once notifications may have been lost.
    blind: float = 0
    # The longest that a notification has trailed a read, in wall seconds.
    delay: float = 0
    # The index of the last episode that notifications have reached, and those that no read explains yet.
    _reached: int = -1
    _ahead: list[Notify] = field(default_factory=list)

    @property
    def value(self) -> str | None:
        """As last read."""
        return self.episodes[-1].value if self.episodes else None

    @property
    def lag(self) -> float:
        return max(self.granted_lag, self.delay)

    @property
    def in_step(self) -> bool:
        return self._reached == len(self.episodes) - 1

    def subscribe(self, sampling: float, publishing: float, queue: int) -> None:
        self.subscribed, self.granted_lag = True, sampling + publishing
        self.blind = self.granted_blind = sampling if queue >= DEEP_QUEUE else self.granted_lag

    def read(self, value: str, event: Event, asked: float) -> None:
        if self.value != value:
            after = self.episodes[-1].until if self.episodes else -inf
            self.episodes.append(Episode(value, event, after, event.t))
            if early := next((each for each in self._ahead if each.value == value), None):
                self._reach(len(self.episodes) - 1, early)
        episode = self.episodes[-1]
        episode.until = asked
        self._ahead = [each for each in self._ahead if each.t >= asked]
        if not self.subscribed and not self.notifications:
            self._reached = len(self.episodes) - 2
        # Sampling may have left the server nothing to report.
        skipped = self.blind > 0 and asked - episode.first_read.t > 2 * self.lag
        if skipped and not self.in_step and [each.value for each in self.notifications[-1:]] == [value]:
            self._reach(len(self.episodes) - 1, self.notifications[-1])

    def notify(self, event: Notify) -> None:
        self.notifications.append(event)
        for index in range(self._reached + 1, len(self.episodes)):
            if self.episodes[index].value == event.value:
                self.delay = max(self.delay, (event.t - self.episodes[index].first_read.t) * (self.blind == 0))
                self._reach(index, event)
                return
        self._ahead.append(event)

    def _reach(self, index: int, event: Event) -> None:
        self._reached, self.episodes[index].heard = index, event
        self._ahead = [each for each in self._ahead if each.seq > event.seq]

    def anew(self, since: Event) -> list[Notify]:
        """The notifications after an event that cannot be late ones of what was read before it."""
        before = next((each for each in reversed(self.episodes) if each.first_read.seq <= since.seq), None)
        if before is None or before.heard is None:
            return []
        floor = max(since.seq, before.heard.seq)
        return [each for each in self.notifications if each.seq > floor and not is_uncertain(each.value)]

    def shows_anew(self, since: Event, values: Collection[str]) -> Event | None:
        return next((each for each in self.anew(since) if each.value in values), None)

    def owes_notification(self, episode: Episode) -> bool:
        """In the device's favour: any notification of the value will do, and one too short to be sampled needs none."""
        if episode.heard or episode.until - episode.first_read.t <= 2 * self.granted_blind + TOGETHER:
            return False
        return not any(each.value == episode.value and each.t > episode.after for each in self.notifications)


class SessionView:
    def __init__(self, opened: Event) -> None:
        self.opened = opened
        self.ended: Event | None = None
        self.registered = False
        # Each time that notifications may have been lost on the way.
        self.gaps: list[Event] = []
        self.variables: dict[str, Variable] = defaultdict(Variable)

    def value(self, name: str) -> str | None:
        return self.variables[name].value

    def has_shown(self, version: str) -> bool:
        return not all(is_unset(each.value) for each in self.variables[version].episodes)

    def unless_lost(self, failure: Judgement) -> Judgement:
        """For a notification that never came."""
        if not self.gaps:
            return failure
        return inconclusive(f"{failure.message} It may have been lost: {self.gaps[-1].name}.", self.gaps[-1])

    def see(self, event: Event) -> None:
        if isinstance(event, Read):
            for name, value in event.values.items():
                if not is_uncertain(value):
                    self.variables[name].read(value, event, event.asked)
        elif isinstance(event, Notify):
            self.variables[event.name].notify(event)
        elif isinstance(event, Subscribe):
            # The trace has the distinct grants, so each variable is given the poorest.
            grants = [(each["sampling"], each["publishing"], -each["queue"]) for each in event.granted]
            sampling, publishing, queue = map(max, zip(*grants, strict=True))
            for name in event.variables:
                self.variables[name].subscribe(sampling, publishing, -queue)
        elif isinstance(event, Gap):
            for variable in self.variables.values():
                variable.blind = inf
            self.gaps.append(event)
