"""Activating the item in focus, with or without a reboot."""

from contextlib import suppress

from smi_conformance.driving.smi import boot, expect, reach, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.verdicts import Failed, Inconclusive
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import DATA_INSTALLATION
from smi_conformance.ua.errors import Lost

REBOOTED = "rebooted"


def _seconds(mdm: Mdm) -> float:
    return mdm.stopwatch.settings.seconds(DATA_INSTALLATION.key, mdm.item.name)


def activate(mdm: Mdm) -> None:
    send = mdm.command_that_may_reboot if mdm.item.reboots else mdm.command
    send("Activate", mdm.patience(_seconds(mdm)))


def preload_and_stall(mdm: Mdm) -> None:
    transfer.begin(mdm)
    # Now, while the long timer runs: a bench may be too slow for Con_tmax_Response_MDM.
    mdm.stage.act("stall-installation")
    transfer.write(mdm, "good")
    transfer.finish(mdm)
    transfer.accepted(mdm)


def stalled(mdm: Mdm) -> None:
    """ACTIVATING, with an installation that never finishes."""
    preload_and_stall(mdm)
    activate(mdm)
    try:
        expect.becomes(mdm, mdm.own("ActivationState"), ["Activating"], notified=False)
        if mdm.item.reboots:
            expect.watch_quietly(mdm)
            mdm.look()
    except Lost:
        if not mdm.item.reboots:
            raise
        raise Inconclusive(
            "The device rebooted before the installation (reading 9). Declare an item that needs no reboot."
        ) from None


def starts(mdm: Mdm) -> bool:
    """The device takes the command. False if it has already gone down for its reboot."""
    try:
        expect.becomes(mdm, mdm.own("ActivationState"), ["Activating", "NotYetActivatable"], notified=False)
    except Lost:
        if not mdm.item.reboots:
            raise
        if mdm.link.loss:
            mdm.trace.cite(mdm.link.loss)
        return False
    return True


def shows_activating(mdm: Mdm) -> None:
    link, name = mdm.link, mdm.own("ActivationState")
    if not starts(mdm):
        return
    if link.value(name) == "Activating":
        if not mdm.item.reboots:
            _await_if_it_lasts(mdm, name)
        return
    # It is over already. Notifications come in order, so that of the end settles the matter.
    wall = expect.spare_time(mdm, 1 / 3, mdm.stage.deadlines.reaction)
    mdm.stage.pause(wall, lambda: link.heard(name, link.episodes[name][-1]) or link.loss)
    if expect.notified_anew(mdm, name, ["Activating"]) or link.loss:
        return
    if link.grants[name].blind == 0 and link.heard(name, link.episodes[name][-1]):
        raise mdm.failure(
            f"{name} should become Activating after {mdm.stimulus}", "It went straight to NotYetActivatable"
        )
    mdm.trace.doubt(
        f"{name} was not seen as Activating, but the server's sampling ({link.grants[name].lag * 1000:g} ms) "
        "could have hidden it."
    )


def _await_if_it_lasts(mdm: Mdm, name: str) -> None:
    """Activating may be too short to be sampled, so its notification is due only once it has lasted."""
    link, episode = mdm.link, mdm.link.episodes[name][-1]
    mdm.stage.pause(2 * link.grants[name].lag + expect.TOGETHER, lambda: link.heard(name, episode))
    if not link.heard(name, episode) and mdm.look().values[name] == "Activating":
        mdm.owed.append((name, episode))


def ending(mdm: Mdm) -> str:
    """Wait for as long as an installation may take. Returns ActivationState, or REBOOTED."""
    stage, name, seconds = mdm.stage, mdm.own("ActivationState"), _seconds(mdm)
    limit, began, ask_at = stage.now() + seconds + stage.clock.tolerance, mdm.trace.wall(), 0.0
    try:
        with stage.waiting():
            for _ in stage.poll(mdm.patience(seconds) + stage.deadlines.reaction + 30 * stage.clock.stepped):
                overdue, waited = stage.now() > limit, mdm.trace.wall() - began
                if mdm.look(repeat=True).values[name] != "Activating" or overdue:
                    break
                if mdm.item.reboots and waited > ask_at + 0.5:
                    ask_at = waited
                    if boot.state_if_up(mdm) == est.BOOTING:
                        return REBOOTED
                if stage.clock.stepped and waited > stage.deadlines.reaction:
                    stage.advance(seconds / 20)
    except Lost:
        if not mdm.item.reboots:
            raise
        return REBOOTED
    return mdm.link.value(name) or ""


def _reboots(mdm: Mdm) -> str:
    """Like `ending`, for an item whose states on the way to its reboot are not specified (reading 9)."""
    with suppress(Lost):
        mdm.until(lambda: mdm.link.value(mdm.own("ActivationState")) != "ReadyForActivation")
    end = ending(mdm)
    return REBOOTED if end == REBOOTED or boot.went_down(mdm, mdm.stage.deadlines.reaction) else end


def completes(mdm: Mdm) -> None:
    """Afterwards the device is in an update again, as it was before."""
    name = mdm.own("ActivationState")
    if mdm.item.reboots:
        if (end := _reboots(mdm)) != REBOOTED:
            raise mdm.failure(f"The device should reboot after {mdm.stimulus}", f"It did not, and {name} was {end}")
        rejoin(mdm)
        return
    starts(mdm)
    if (end := ending(mdm)) != "NotYetActivatable":
        raise mdm.failure(
            f"{name} should become NotYetActivatable within {_seconds(mdm):g} s of {mdm.stimulus}",
            f"It was {end}",
        )
    expect.await_notification(mdm, name)


def never_without_reboot(mdm: Mdm) -> None:
    end = _reboots(mdm)
    if end == "NotYetActivatable":
        raise mdm.failure(
            "An item that needs a reboot should not complete without one",
            f"{mdm.own('ActivationState')} became {end}",
        )
    if end != REBOOTED:
        raise Inconclusive(f"The activation neither completed nor rebooted: ActivationState was {end}.")
    rejoin(mdm)


def rejoin(mdm: Mdm) -> None:
    boot.expect_boot(mdm)
    try:
        reach.maintenance(mdm)
    except Failed as error:
        raise Inconclusive(f"No new update could be started after the reboot. {error}") from None


def attempt(mdm: Mdm) -> None:
    """Activate data that is not ready. The device may ignore it, abort it or install nothing (reading 3)."""
    name = mdm.own("ActivationState")
    mdm.command_that_may_reboot("Activate", mdm.patience(_seconds(mdm)))
    try:
        expect.watch_quietly(mdm)
        mdm.look()
        end = ending(mdm)
    except Lost:
        end = REBOOTED
    took = end == REBOOTED or expect.notified_anew(mdm, name, ["Activating", "ActivationAborted"])
    mdm.trace.reading("R3", f"takes the command, and ends {end}" if took else "ignores the command")
    if end == REBOOTED:
        rejoin(mdm)


def holds_sound_version(mdm: Mdm) -> None:
    name, sound = mdm.own("CurrentVersion"), sorted(mdm.sound_versions[mdm.item.name])
    if (version := mdm.look([name]).values[name]) not in sound:
        raise mdm.failure(
            f"{name} should be {expect.either(sound)}, because the data sent since did not pass verification",
            f"It was {expect.either([version])}",
        )
