"""What a run tells the user before it begins, and after each scenario."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from itertools import groupby
from statistics import median

from smi_conformance.judging.results import ScenarioResult
from smi_conformance.planning.forecast import Forecast
from smi_conformance.planning.undecidable import undecidable
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import Began
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.scenarios.cost import BOOT_SECONDS

# Wall seconds. An operator is told of a pause that is at least so long.
PAUSE = 300


def span(seconds: float) -> timedelta:
    return timedelta(seconds=round(seconds))


def _count(number: int, what: str) -> str:
    return f"{number} {what}{'s' * (number != 1)}"


def say_missing(terminal: Terminal, forecast: Forecast) -> None:
    for reason, count in Counter(reason for slot in forecast.slots for reason in slot.case.missing).items():
        terminal.say(f"Will not be tested ({_count(count, 'scenario')}): {reason}", "not-tested")
    say_undecidable(terminal, forecast)


def say_undecidable(terminal: Terminal, forecast: Forecast) -> None:
    for reason, ids in undecidable(forecast).items():
        terminal.say(f"Will be inconclusive ({_count(len(ids), 'scenario')}): {reason}", "inconclusive")
        terminal.say(f"  {', '.join(ids)}")


def say_cost(terminal: Terminal, forecast: Forecast) -> None:
    rate = forecast.profile.clock.rate
    long = sum(slot.seconds for slot in forecast.slots if "long" in slot.case.tags) / rate
    terminal.say(
        f"This will take about {span(forecast.total())} ({forecast.total() / 60:.0f} minutes): "
        f"{span(forecast.seconds / rate)} for timers and watches, and {_count(forecast.boots, 'boot')} "
        f"of {BOOT_SECONDS:g} s." + f" --skip-long saves {span(long)}." * (long >= 1)
    )


def say_prompts(terminal: Terminal, forecast: Forecast) -> None:
    """When the operator is needed, and when not."""
    if not (total := sum(len(forecast.prompts(slot)) for slot in forecast.slots)):
        return
    terminal.say(
        f"The operator will get about {_count(total + forecast.profile.bench.by_operator('restore'), 'prompt')}."
    )
    elapsed = 0.0
    for needed, run in groupby(forecast.running, lambda slot: bool(forecast.prompts(slot))):
        slots = list(run)
        # A scenario's prompts come before its long wait.
        for wall in [forecast.wall(slot) for slot in slots] if needed else [sum(map(forecast.wall, slots))]:
            if wall >= PAUSE:
                terminal.say(f"  Not needed from about {span(elapsed)} to {span(elapsed + wall)} after the start.")
            elapsed += wall


def announce(terminal: Terminal, profile: Profile, forecast: Forecast) -> None:
    say_missing(terminal, forecast)
    if profile.clock.kind != "stepped" and forecast.running and not profile.sdi_io.nodeset:
        say_cost(terminal, forecast)
    say_prompts(terminal, forecast)


class Progress:
    def __init__(self, terminal: Terminal, forecast: Forecast) -> None:
        self._terminal, self._forecast = terminal, forecast
        self._due = {slot.case.planned.id: slot for slot in forecast.slots}
        self._boots: list[float] = []
        self._failed: ScenarioResult | None = None

    def show(self, result: ScenarioResult, events: Sequence[Event], again: bool) -> None:
        """`again` if another attempt follows."""
        total, failed, self._failed = len(self._forecast.slots), self._failed, None
        self._boots += filter(None, (began.habits["boot_seconds"] for began in of_kind(Began, events)))
        if failed is not None and failed.id == result.id:
            fails = "It fails from a restore too." if result.verdict == "fail" else f"From a restore: {result.verdict}."
            self._terminal.say(f"    {fails}" + " So the failure needs its history." * (result.verdict == "pass"))
            return
        if again and result.verdict != "fail":
            self._terminal.say(f"{result.id} is {result.verdict}, and is tried again from a restore: {result.reason}")
            return
        self._failed = result if again else None
        self._due.pop(result.id, None)
        count = f"[{total - len(self._due):>{len(str(total))}}/{total}]"
        self._terminal.say(f"{count} {result.verdict:<14} {result.id}  {result.title}{self._left()}", result.verdict)
        if result.verdict in ("fail", "inconclusive"):
            charged = [key for key, outcome in result.charged.items() if outcome.verdict == result.verdict]
            self._terminal.say(f"    {', '.join(charged[:3])} {result.verdict}: {result.reason}")

    def _left(self) -> str:
        if self._forecast.profile.clock.kind == "stepped" or not self._due:
            return ""
        left = self._forecast.total(list(self._due.values()), median(self._boots or [BOOT_SECONDS]))
        return f"  ({span(left)} left)"
