"""What initialisation must set, and that it is reported only afterwards."""

from collections.abc import Collection

from smi_conformance.driving.smi import expect
from smi_conformance.driving.smi.expect import TOGETHER, either
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.spec.names import qualified

_INITIAL = ("ReadyForPreload", "NotYetPreloadable")


def expect_value(mdm: Mdm, variable: str, values: Collection[str]) -> None:
    """The value must be there by the time UpdateInitState says that initialisation is done."""
    name, too_early = mdm.own(variable), []

    def happened(repeat: bool) -> bool:
        found = mdm.look([name], repeat).values
        preloaded = found[mdm.own("ActivationState")] == "ReadyForActivation" and found["UpdateInitState"] == "true"
        if variable == "PreloadState" and preloaded and found[name] in _INITIAL:
            mdm.trace.reading("R1", found[name])
            if found[name] == "NotYetPreloadable":
                mdm.trace.remark("A preloaded item is NotYetPreloadable after initialisation (reading 1).")
            return True
        if found[name] not in values and found["UpdateInitState"] == "true":
            too_early.append(mdm.trace.wall())
        return (found[name] in values and found["UpdateInitState"] == "true") or bool(
            expect.notified_anew(mdm, name, values)
        )

    expect.reaction(
        mdm,
        f"{name} should become {either(values)}",
        lambda: expect.story(mdm, name),
        happened,
        by_timer=False,
    )
    if too_early and too_early[-1] - too_early[0] > TOGETHER:
        raise mdm.failure(
            f"{name} should be {either(values)} before UpdateInitState becomes true",
            f"It followed {too_early[-1] - too_early[0]:.2f} s later",
        )
    if mdm.link.value(name) in values:
        expect.await_notification(mdm, name)


def expect_done(mdm: Mdm) -> None:
    expect.becomes(mdm, "UpdateInitState", ["true"], notified=False)
    wanted = [qualified("PreloadState", item.name) for item in mdm.profile.items]

    def behind() -> list[str]:
        values = mdm.look(wanted).values
        return [name for name in wanted if values[name] not in _INITIAL]

    if behind():
        mdm.stage.pause(TOGETHER)
        if late := behind():
            shown = mdm.link.value(late[0])
            if not mdm.until(lambda: not behind()):
                raise Inconclusive(f"{late[0]} was never initialised. See Eu.Gen-SMI.157.")
            raise mdm.failure(
                "UpdateInitState should become true only after every item is initialised",
                f"{late[0]} was still {shown}",
            )
    if mdm.link.value("UpdateInitState") == "true":
        expect.await_notification(mdm, "UpdateInitState")


def expect_any(mdm: Mdm) -> None:
    """That INITIALIZATION is passed at all; what it sets is for Eu.Gen-SMI.157."""
    name = mdm.own("PreloadState")
    expect.reaction(
        mdm,
        f"Initialisation should make {name} {either(_INITIAL)}",
        lambda: expect.story(mdm, name),
        lambda repeat: mdm.look(repeat=repeat).values[name] in _INITIAL,
        by_timer=False,
    )
