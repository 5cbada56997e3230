"""Driving the sentences about what the device's variables show."""

from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import await_notification, watch
from smi_conformance.judging.smi import values as says
from smi_conformance.judging.smi.reactions import watched
from smi_conformance.judging.smi.stopwatch import STATE
from smi_conformance.plugin.steps import drives


@drives(says.subscribes)
def subscribes(mdm: Mdm, name: str) -> None:
    mdm.link.subscribe([mdm.own(name)])


@drives(says.reads, says.is_now)
def reads(mdm: Mdm, name: str) -> None:
    mdm.until(also=[mdm.own(name)])


@drives(says.BECOMES, says.is_and_notified, says.initialised)
def becomes(mdm: Mdm, name: str) -> None:
    if mdm.until(also=[mdm.own(name)]).passed:
        await_notification(mdm, mdm.own(name))


@drives(says.stays)
def stays(mdm: Mdm, name: str) -> None:
    watch(mdm, also=[mdm.own(name)])


@drives(says.initialisation_done, says.initialisation_runs)
def initialisation(mdm: Mdm) -> None:
    if mdm.until(also=mdm.all_states()).passed:
        await_notification(mdm, "UpdateInitState")


@drives(says.notes)
def notes(mdm: Mdm) -> None:
    mdm.look(mdm.everything())
    if mdm.profile.shows_state and mdm.known.running is None:
        mdm.state()


@drives(says.as_noted, says.nothing_changes, says.IGNORED, says.ignored_outside_maintenance, says.others_unchanged)
def unchanged(mdm: Mdm) -> None:
    if (noted := mdm.known.noted) is not None and not mdm.stage.ask().decided:
        watch(
            mdm, lambda known: judgement if (judgement := mdm.stage.ask()).decided else watched(known), mdm.everything()
        )
        if STATE in noted.values and not mdm.stage.ask().decided:
            mdm.state()
