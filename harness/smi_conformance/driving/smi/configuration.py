"""Configuring the device's time values through the bench."""

from smi_conformance.bench import Refused
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.verdicts import Failed
from smi_conformance.profile.model import Profile
from smi_conformance.spec.timers import Timer


def for_all(profile: Profile, timer: Timer, value: str) -> list[str]:
    """An item's own setting would hide the device's."""
    own = [name for name in profile.timer_settings().values if name.endswith(f".{timer.key}")]
    return [f"{name}={value}" for name in (timer.key, *own)]


def for_one(mdm: Mdm, timer: Timer, value: str, others: str) -> list[str]:
    """The item's comes first, so that a device with one value for all ends up with the wrong one."""
    rest = [f"{item.name}.{timer.key}={others}" for item in mdm.profile.items if item is not mdm.item]
    return [f"{mdm.item.name}.{timer.key}={value}", *(rest or [f"{timer.key}={others}"])]


def set_timers(mdm: Mdm, assignments: list[str]) -> None:
    stage = mdm.stage
    if not mdm.profile.can("restore"):
        declared = mdm.profile.timer_settings().values
        names = [assignment.rpartition("=")[0] for assignment in assignments]
        undo = [f"{name}={declared[name]:g}" if name in declared else f"{name}=default" for name in names]
        stage.closing.append(lambda: [stage.act("set-timers", *undo), stage.act("reset")])
    try:
        stage.act("set-timers", *assignments)
    except Refused as refusal:
        raise Failed(
            f"The device should accept {' '.join(assignments[:3])}. It refused: {str(refusal)[:200]}"
        ) from None
    for assignment in assignments:
        mdm.stopwatch.settings.apply(assignment)
