"""A first look at the device or its files, which changes nothing."""

from typing import Any

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.sdi_io.client import surveyed_files
from smi_conformance.driving.sdi_io.live import LiveSpace, value_in
from smi_conformance.driving.sdi_io.surveyor import Surveyor
from smi_conformance.driving.trouble import Stuck
from smi_conformance.judging.results import Discrepancy
from smi_conformance.judging.sdi_io.channels import FLASHES, undeclared
from smi_conformance.judging.sdi_io.names import some
from smi_conformance.judging.sdi_io.survey import Survey
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError
from smi_conformance.ua.errors import UaProblem
from smi_conformance.ua.session import Session

# Channels that get a line of their own in the report. One more line counts the rest.
MAX_LISTED = 50


def check(lab: Lab) -> dict[str, Any]:
    if files := lab.profile.sdi_io.nodeset:
        try:
            surveyed_files(lab)
        except Stuck as limit:
            raise InputError(f"{', '.join(files)}: {limit} Leave out the models that SDI-IO does not need.") from None
        return {}
    session = first_session(lab, lab.server)
    try:
        # If the SMI suite runs too, its first look lists the nodes.
        listing = None if "smi" in lab.profile.device.suites else lab.profile
        seen: dict[str, Any] = lab.loop.run(describe, lab.server, session, listing)
        try:
            seen["discrepancies"] = lab.loop.run(_discrepancies, session, lab.profile)
        except (Stuck, UaProblem) as error:
            # The scenarios browse again, and report such trouble. But none runs for a package that is not declared.
            remedy = f"The suite could not see whether an output flashes: {str(error).rstrip('.')}. Run it again."
            unseen = Discrepancy(kind="package", name="flashing", remedy=remedy)
            seen["discrepancies"] = [] if lab.profile.has_package("flashing") else [unseen]
        return seen
    finally:
        lab.loop.run(session.close)


async def _discrepancies(session: Session, profile: Profile) -> list[Discrepancy]:
    surveyor = Surveyor(space := LiveSpace(session), Survey(live=True, sources=[]))
    await surveyor.find_instances()
    names = [each.name for each in undeclared(surveyor.survey, profile)]
    if len(names) > MAX_LISTED + 1:
        names[MAX_LISTED:] = [f"{len(names) - MAX_LISTED} more channels"]
    remedy = "The device has {}, which the profile omits. Add it to sdi_io.channels."
    found = [Discrepancy(kind="channel", name=name, remedy=remedy.format(name)) for name in names]
    if not profile.has_package("flashing"):
        # The published types give every output the attribute, so only a ratio in it shows the option.
        ratios = {key: e.node for key, e in surveyor.variables.items() if e.attribute == "dutyRatioFixedConfiguration"}
        values = zip(ratios, await space.read(list(ratios.values())), strict=True)
        if flashing := [label.rpartition(".")[0] for label, data in values if value_in(data).value in FLASHES]:
            remedy = f'The device has a duty ratio for {some(flashing)}. Add "flashing" to device.packages.'
            found.append(Discrepancy(kind="package", name="flashing", remedy=remedy))
    return found
