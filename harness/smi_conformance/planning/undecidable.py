"""The scenarios that must end inconclusive with a profile's clock and tolerance, whatever the device does."""

from collections import defaultdict
from collections.abc import Iterator

from smi_conformance.judging.smi.expiry import STEP_SHARE, VALUE_SHARE
from smi_conformance.planning.forecast import Forecast
from smi_conformance.planning.order import Slot
from smi_conformance.planning.time_values import settings_with
from smi_conformance.profile.model import Profile
from smi_conformance.spec.timers import Timer

# The sentences that measure a timer.
_MEASURING = ("not_early", "not_late")


def _widest(slot: Slot, profile: Profile) -> Iterator[tuple[Timer, float]]:
    """For each measurement, the device seconds of tolerance that it must stay below."""
    for step in (step for step in slot.case.steps if step.sentence.name in _MEASURING):
        timer = step.values["timer"]
        assert isinstance(timer, Timer)
        if timer.requirement in step.requirement_ids:
            yield timer, timer.step * STEP_SHARE
        else:
            # A second attempt has the profile's own value.
            values = (settings_with(profile, each).seconds(timer.key, step.focus) for each in (slot.assignments, ()))
            yield timer, max(values) * VALUE_SHARE + 2e-9


def undecidable(forecast: Forecast) -> dict[str, list[str]]:
    """Scenario IDs, by the reason and the remedy."""
    profile, found = forecast.profile, defaultdict(list)
    tolerance = profile.clock.device_tolerance
    for slot in (slot for slot in forecast.running if slot.case.planned.suite == "smi"):
        timer, limit = min(_widest(slot, profile), key=lambda each: each[1], default=(None, 0))
        if timer is not None and tolerance >= limit:
            reason = (
                f"A tolerance of {tolerance:g} device seconds is too wide for {timer.name}. "
                f"Keep clock.tolerance times clock.scale below {limit:.3g}."
            )
            found[reason].append(slot.case.planned.id)
    return found
