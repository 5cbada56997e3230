"""F_SMI_EfeS does not publish its state. These lead the device into one, and tell it by what it takes next."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from smi_conformance.driving.smi import activation, boot, expect, reach, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.payloads import another_item
from smi_conformance.judging.verdicts import Failed, Inconclusive
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.names import qualified

NONE = "NO_SMI_CONNECTION"
DIALLING = "ESTABLISH_SMI_CONNECTION"
CONNECTED = "SMI_CONNECTION_ESTABLISHED"
IDLE = "MDM_INTERACTION_FOR_ITEM_i"
PRELOADING = "PRELOADING"
ACTIVATING = "ACTIVATING"


@contextmanager
def focus_on(mdm: Mdm, item: str | None) -> Iterator[None]:
    before, mdm.stage.focus = mdm.stage.focus, item
    try:
        yield
    finally:
        mdm.stage.focus = before


def lead_to(mdm: Mdm, state: str) -> None:
    """Where an update allows it, the item in focus ends up preloaded, and another one is the busy one."""
    mdm.stage.focus = None
    if state == NONE:
        reach.unconnected(mdm)
        reach.connect(mdm)
        return
    if state == DIALLING:
        reach.dialling(mdm)
        return
    reach.maintenance(mdm)
    busy = mdm.item
    if state in (PRELOADING, ACTIVATING):
        mdm.stage.focus = (another_item(mdm.profile, busy) or busy).name
    if mdm.item is not busy or state != ACTIVATING:
        transfer.preload(mdm)
    with focus_on(mdm, busy.name):
        if state != IDLE:
            {CONNECTED: reach.end_update, PRELOADING: transfer.begin, ACTIVATING: activation.stalled}[state](mdm)


def _starts_update(mdm: Mdm, wall: float | None = None) -> bool:
    before = mdm.link.value("OperationState")

    def started() -> bool:
        entered = before != mdm.link.value("OperationState") == "Maintenance"
        return entered or mdm.link.value("UpdateInitState") == "true"

    return mdm.until(started, wall)


def _expect_none(mdm: Mdm) -> None:
    reach.connect(mdm)
    for methods in (
        ["MDMSafeMaintenance", *["StartAsyncPreload"] * mdm.profile.has_package("preloading")],
        ["RegistrationsReady"],
    ):
        for method in methods:
            mdm.command(method)
        expect.watch_quietly(mdm)
        if _starts_update(mdm, 0):
            raise mdm.failure(f"The device should be in {NONE}", f"It started an update on {' and '.join(methods)}")


def _expect_dialling(mdm: Mdm) -> None:
    reach.connect(mdm, reverse=None)
    mdm.command("RegistrationsReady")
    if not _starts_update(mdm):
        raise mdm.failure(f"The device should be in {DIALLING}", "It started no update on RegistrationsReady")


def _expect_connected(mdm: Mdm) -> None:
    """Two commands are tried, so that the fault of one is not laid at another requirement's door."""
    methods = ["MDMSafeMaintenance", *["StartAsyncPreload"] * mdm.profile.has_package("preloading")]
    if mdm.look().values["UpdateInitState"] == "true":
        raise mdm.failure(f"The device should be in {CONNECTED}", "UpdateInitState was true")
    for method in methods:
        mdm.command(method)
        if _starts_update(mdm):
            return
    raise mdm.failure(f"The device should be in {CONNECTED}", f"It started no update on {' or '.join(methods)}")


def _expect_idle(mdm: Mdm) -> None:
    running = mdm.stopwatch.running
    if mdm.look().values["UpdateInitState"] != "true":
        if running is not None and mdm.stage.now() - running.earliest >= running.seconds * 2 / 3:
            raise Inconclusive(f"The suite was too slow: {running.timer.name} expired before it could look.")
        raise mdm.failure(f"The update should go on after {mdm.stimulus}", "UpdateInitState was false")
    after = mdm.stimulus
    # Closing a file that an abort has left open would itself move a device that is still in PRELOADING.
    items = (mdm.item, *mdm.profile.items)
    unopened = next((item.name for item in items if not transfer.left_open(mdm, item.name)), None)
    name = qualified("PreloadState", unopened or mdm.item.name)
    if unopened is not None:
        with focus_on(mdm, unopened):
            transfer.start(mdm)
        wall = expect.spare_time(mdm, 0.35, mdm.stage.deadlines.reaction)
        if mdm.until(lambda: mdm.link.value(name) == "Preloading", wall):
            return
    mdm.command("MaintainingFinished")

    def taken(repeat: bool) -> bool:
        values = mdm.look(repeat=repeat).values
        return values[name] == "Preloading" or values["UpdateInitState"] == "false"

    expected = f"The device should be in {IDLE} after {after}, and take a preload or end the update"
    expect.reaction(mdm, expected, lambda: "It did neither", taken, by_timer=True)


def _expect_busy(mdm: Mdm) -> None:
    running = mdm.stopwatch.running
    if running is None or running.item is None:
        raise mdm.failure(f"An item should still be busy after {mdm.stimulus}", "None was")
    mdm.command("AbortUpdateProcess")
    expect.becomes(mdm, running.variable, ["PreloadingAborted", "ActivationAborted"], notified=False)


EXPECT: dict[str, Callable[[Mdm], None]] = {
    NONE: _expect_none,
    DIALLING: _expect_dialling,
    CONNECTED: _expect_connected,
    IDLE: _expect_idle,
    PRELOADING: _expect_busy,
    ACTIVATING: _expect_busy,
}


def expect_still(mdm: Mdm, state: str) -> None:
    """If the device fails the same test without the command before it, the command is not to blame."""
    command = mdm.stimulus
    try:
        EXPECT[state](mdm)
    except Failed as failure:
        if mdm.late:
            raise
        try:
            reach.restore(mdm)
            lead_to(mdm, state)
            EXPECT[state](mdm)
        except Failed as control:
            raise Inconclusive(f"The state cannot be told, even without {command}. {control}") from None
        raise Failed(f"{command} should leave the device in {state}. {failure}") from None


def expect_no_new_registration(mdm: Mdm) -> None:
    """A device that starts its update only on a second RegistrationsReady has left its connection."""
    after, seconds = mdm.stimulus, mdm.stopwatch.settings.seconds("smi_connection")
    if _starts_update(mdm, min(mdm.stage.deadlines.reaction, seconds / mdm.stage.clock.rate * 0.7)):
        return
    mdm.command("RegistrationsReady")
    if _starts_update(mdm):
        raise Failed(
            f"The device should stay in {CONNECTED} after {after}. "
            "It started the update only on a new RegistrationsReady."
        )
    raise Inconclusive(f"No update began after {after}. See Eu.Gen-SMI.123.")


def expect_connected_in_fallback(mdm: Mdm) -> None:
    """Only a reset can show it, so a device that fails is tried once more without the stop."""
    after = mdm.stimulus
    mdm.command_that_may_reboot("MDMRequestReset")
    try:
        expect_reset(mdm)
    except Failed as failure:
        try:
            reach.restore(mdm)
            reach.established(mdm)
            reach.by_bench(mdm, "safety-fault", est.FALLBACK_MODE)
            mdm.command_that_may_reboot("MDMRequestReset")
            expect_reset(mdm)
        except Failed:
            raise Inconclusive("The state cannot be told, since no reset works. See Eu.Gen-SMI.160.") from None
        raise Failed(f"The device should be in {CONNECTED} after {after}. {failure}") from None


def expect_finished(mdm: Mdm) -> None:
    """Data_Update_Finished reaches F_EST_EfeS. Without its state, that it takes a new command shows it."""
    if mdm.profile.can("state") or mdm.profile.shows_state:
        expect.state_becomes(mdm, [est.WAITING_FOR_PDI_OR_MAINTENANCE])
        return
    mdm.stage.pause(max(2 * mdm.slowest, mdm.stage.deadlines.quiet))
    try:
        reach.command_maintenance(mdm)
    except Failed as error:
        raise Inconclusive(f'Without the bench action "state", the end of the update cannot be told. {error}') from None


def expect_maintenance(mdm: Mdm) -> None:
    """WAITING_FOR_DATA_UPDATE lasts only as long as the update, so the update shows it too."""

    def entered(repeat: bool) -> bool:
        values = mdm.look(repeat=repeat).values
        if (values["OperationState"], values["UpdateInitState"]) == ("Maintenance", "true"):
            return True
        return bool(expect.notified_anew(mdm, "OperationState", ["Maintenance"]))

    def seen() -> str:
        shown = ", ".join(f"{name} was {mdm.link.value(name)}" for name in ("OperationState", "UpdateInitState"))
        return shown + (f", and the state was {state}" if (state := boot.state_if_up(mdm)) else "")

    expect.reaction(mdm, f"The device should enter {est.WAITING_FOR_DATA_UPDATE}", seen, entered, by_timer=False)
    running = mdm.stopwatch.running
    state = boot.state_if_up(mdm)
    in_time = running is not None and mdm.stage.now() - running.earliest < running.seconds * 2 / 3
    if in_time and state not in (None, est.WAITING_FOR_DATA_UPDATE):
        raise mdm.failure(
            f"The device should be in {est.WAITING_FOR_DATA_UPDATE} after {mdm.stimulus}",
            f"It was in {state}",
        )


def expect_reset(mdm: Mdm) -> None:
    wall = mdm.stage.deadlines.reaction
    if not boot.went_down(mdm, wall):
        state = boot.state_if_up(mdm)
        seen = "It kept the session" + (f" and was in {state}" if state else "")
        raise mdm.failure(f"The device should be BOOTING within {wall:g} s of {mdm.stimulus}", seen)
    boot.expect_boot(mdm)


def address_space_problems(mdm: Mdm) -> list[str]:
    link = mdm.link
    problems = dict(link.nodes.problems)
    wanted = [name for name in (*mdm.all_states(), *mdm.all_versions()) if name not in problems]
    for name, value in link.read(wanted).values.items():
        if value in ("<BadNotReadable>", "<BadNodeIdUnknown>", "<BadAttributeIdInvalid>"):
            problems[name] = f"{name} should be readable. Its status was {value[1:-1]}."
        elif name == "UpdateInitState" and value not in ("true", "false") and not value.startswith("<"):
            problems[name] = f'{name} should be a Boolean. It was "{value}".'
    return list(problems.values())
