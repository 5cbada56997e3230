"""Measuring the time values that a device is configured with, and how fast its clock runs."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from smi_conformance.driving.check.findings import Findings, Place
from smi_conformance.driving.smi import preconditions, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import await_notification
from smi_conformance.profile.model import Profile
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import DATA_INSTALLATION, DATA_TRANSMISSION, RESPONSE_MDM, SMI_CONNECTION, Timer
from smi_conformance.ua.errors import Lost

SCALES = (1, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 100, 200, 500, 1000)
# Wall seconds. An item's timer that lasts longer is left for the run to measure.
LONGEST = 65
# Wall seconds by which a measurement may be off.
BLUR = 0.35


def _until(mdm: Mdm, timer: Timer, over: Callable[[], object], wall: float, expected: float) -> float | None:
    """Wall seconds, or device seconds on a stepped clock. None if it is not over by then.

    Where a stepped clock reaches the `expected` value, the device gets its full time to react.
    """
    stage, began = mdm.stage, mdm.trace.wall()
    if not stage.clock.stepped:
        waited = any(over() for _ in stage.poll(wall, 0.05, awaited=f"the end of {timer.name}"))
        return mdm.trace.wall() - began if waited else None
    for steps in range(1, timer.maximum // timer.step + 1):
        stage.advance(timer.step)
        brief = stage.deadlines.settle or stage.deadlines.quiet
        patience = stage.deadlines.reaction if steps * timer.step == expected else brief
        if any(over() for _ in stage.poll(patience, move_clock=False)):
            return steps * timer.step
    return None


def wait_for_mdm(mdm: Mdm, expected: float) -> float | None:
    """A stepped clock may outrun a notification, so an unexpected value is tried against the one below it."""
    found = _wait_once(mdm, expected)
    while mdm.stage.clock.stepped and found and found != expected:
        again = _wait_once(mdm, found - RESPONSE_MDM.step)
        if again is None or again >= found:
            break
        found = again
    return found


def _wait_once(mdm: Mdm, expected: float) -> float | None:
    """By its notification, since any request may restart that timer (reading 6)."""
    preconditions.maintenance(mdm)
    variable = mdm.known.session.variables["UpdateInitState"]
    await_notification(mdm, "UpdateInitState")
    began = variable.episodes[-1].first_read

    def over() -> bool:
        return mdm.known.session.variables["UpdateInitState"].shows_anew(began, ["false"]) is not None

    behind = 0 if mdm.stage.clock.stepped else mdm.trace.wall() - began.t
    rest = _until(mdm, RESPONSE_MDM, over, RESPONSE_MDM.maximum + 1, expected)
    return rest and rest + behind


def _item_timer(mdm: Mdm, timer: Timer, wall: float) -> float | None:
    preconditions.maintenance(mdm)
    transfer.begin(mdm, mdm.item)
    if timer is DATA_INSTALLATION:
        mdm.stage.act("stall-installation")
        transfer.deliver(mdm, mdm.item)
        mdm.command("Activate")
    name = mdm.own("PreloadState" if timer is DATA_TRANSMISSION else "ActivationState")
    expected = mdm.profile.timer_settings().seconds(timer.key, mdm.item.name)
    if (found := _until(mdm, timer, lambda: mdm.look()[name].endswith("Aborted"), wall, expected)) is None:
        mdm.command("AbortUpdateProcess")
    return found


def _fitting(profile: Profile, item: str, measured: Mapping[Timer, float], scale: float) -> dict[Timer, int] | None:
    """The legal values that these measurements stand for at this scale."""
    values = {}
    for timer, seconds in measured.items():
        declared, blur = profile.timer_settings().seconds(timer.key, item), BLUR * scale
        near = [value for value in (declared, timer.default) if abs(value - seconds * scale) <= blur]
        value = near[0] if near else round(seconds * scale / timer.step) * timer.step
        if not timer.allows(value) or abs(value - seconds * scale) > blur:
            return None
        values[timer] = int(value)
    return values


def _best(profile: Profile, item: str, measured: Mapping[Timer, float]) -> tuple[float, dict[Timer, int]] | None:
    """The scale that changes least of what the profile declares."""
    scales = [1] if profile.clock.kind == "stepped" else dict.fromkeys((profile.clock.rate, *SCALES))
    settings = profile.timer_settings()

    def changes(found: tuple[float, dict[Timer, int]]) -> tuple[int, float]:
        scale, values = found
        others = sum(value != settings.seconds(timer.key, item) for timer, value in values.items())
        off = sum(abs(value / (measured[timer] * scale) - 1) for timer, value in values.items())
        return others + (scale != profile.clock.rate), off

    fitting = ((scale, values) for scale in scales if (values := _fitting(profile, item, measured, scale)))
    return min(fitting, key=changes, default=None)


def measure(mdm: Mdm, findings: Findings) -> None:
    """The device has just booted."""
    profile, item, found = findings.profile, mdm.item, dict[Timer, float | None]()
    if profile.shows_state and (running := mdm.known.running) is not None:
        behind = (mdm.stage.now() - running.latest) / profile.clock.rate
        rest = _until(
            mdm,
            SMI_CONNECTION,
            lambda: mdm.state() != est.WAITING_FOR_DATA_UPDATE,
            SMI_CONNECTION.maximum + 1,
            running.seconds,
        )
        found[SMI_CONNECTION] = rest and rest + behind
    found[RESPONSE_MDM] = wait_for_mdm(mdm, profile.timer_settings().seconds(RESPONSE_MDM.key))
    if found[RESPONSE_MDM] is None:
        findings.problem(f"An update did not end in {RESPONSE_MDM.maximum} s of silence. Check clock.kind.")
        return
    edition = "bl4r3" if _stays_in_maintenance(mdm) else "bl4r4"
    if edition != profile.device.edition and not any(each.timers.model_fields_set for each in profile.items):
        shown = mdm.value("OperationState")
        findings.change(f"OperationState was {shown} after an update", (("device", "edition"), edition))
    declared = profile.timer_settings().seconds(RESPONSE_MDM.key) / profile.clock.rate
    as_declared = abs((found[RESPONSE_MDM] or 0) - declared) <= BLUR
    can_stall = profile.can("stall-installation") and item.good and not item.reboots
    for timer in (DATA_TRANSMISSION, *[DATA_INSTALLATION] * bool(can_stall)):
        brief = profile.timer_settings().seconds(timer.key, item.name) / profile.clock.rate < LONGEST / 2
        if brief or not as_declared or profile.clock.kind == "stepped":
            # The item may turn out to need a reboot.
            with suppress(Lost):
                found[timer] = _item_timer(mdm, timer, LONGEST)
    _conclude(findings, item.name, {timer: seconds for timer, seconds in found.items() if seconds})


def _stays_in_maintenance(mdm: Mdm) -> bool:
    looks = mdm.stage.poll(min(mdm.stage.deadlines.reaction, 1), move_clock=False)
    return all(mdm.look()["OperationState"] == "Maintenance" for _ in looks)


def _conclude(findings: Findings, item: str, measured: Mapping[Timer, float]) -> None:
    profile = findings.profile
    took = ", ".join(f"{timer.name} {seconds:.3g} s" for timer, seconds in measured.items())
    clock = "the device's" if profile.clock.kind == "stepped" else "the wall"
    findings.say(f"The timers, by {clock} clock: {took}.")
    if (best := _best(profile, item, measured)) is None:
        findings.problem(f"No legal time values fit what was measured: {took}. Check [clock] and the device's timers.")
        return
    scale, values = best
    if scale != profile.clock.rate:
        kind: tuple[Place, object] = ("clock", "kind"), "real" if scale == 1 else "scaled"
        findings.change(f"its timers run {scale:g} times as fast as the wall clock", kind, (("clock", "scale"), scale))
    number = [each.name for each in profile.items].index(item)
    for timer, value in values.items():
        if value != profile.timer_settings().seconds(timer.key, item):
            own = f"{item}.{timer.key}" in profile.timer_settings().values
            place: Place = ("items", number, "timers", timer.key) if own else ("timers", timer.key)
            findings.change(f"measured; check that {timer.name} is configured so", (place, value))
