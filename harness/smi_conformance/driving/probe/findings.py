"""What a survey says about a device's SMI."""

from dataclasses import dataclass, field

from asyncua import ua

from smi_conformance.driving.probe import locate
from smi_conformance.driving.probe.inputs import Inputs, guess_inputs
from smi_conformance.driving.probe.layout import lay_out
from smi_conformance.driving.probe.matching import words
from smi_conformance.driving.probe.pairing import MAX_MEMBERS, Pairer, Pairing
from smi_conformance.driving.probe.survey import Place, Survey
from smi_conformance.driving.smi.arguments import fold
from smi_conformance.profile.model import MAX_ITEMS
from smi_conformance.profile.paths import Route
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.ua import browse
from smi_conformance.ua.session import Session


@dataclass
class Findings:
    survey: Survey
    root: Place
    other_roots: list[Place]
    pairing: Pairing
    inputs: dict[str, Inputs]
    # Each item's current version, if it could be read.
    items: dict[str, str]
    # Each path, and whether its enumeration confirms it.
    operation_status: list[tuple[Route, bool]]
    limits: dict[str, int]
    notes: list[str] = field(default_factory=list)


async def _versions(session: Session, pairing: Pairing) -> dict[str, str]:
    spots = {item: spot for item, spot in pairing.spots.get("CurrentVersion", {}).items() if item is not None}
    values = await session.values([spot.node.id for spot in spots.values()])
    return {item: str(getattr(value, "Text", value) or "") for item, value in zip(spots, values, strict=True)}


async def _limits(session: Session, survey: Survey, pairing: Pairing) -> dict[str, int]:
    limits = {"The server's MaxByteStringLength": ua.NodeId(ua.ObjectIds.Server_ServerCapabilities_MaxByteStringLength)}
    for spot in list(pairing.spots.get(names.FILE, {}).values())[:1]:
        if own := browse.named(survey.places[spot.node.id].children, "MaxByteStringLength"):
            limits["The file's MaxByteStringLength"] = own.id
    values = dict(zip(limits, await session.values(list(limits.values())), strict=True))
    values["The largest request"] = session.max_request
    return {name: value for name, value in values.items() if isinstance(value, int) and value > 0}


async def _operation_status(session: Session, survey: Survey) -> list[tuple[Route, bool]]:
    """SDI gives this name to the status of controllers and network ports too. Only the literals tell."""
    candidates = {
        node.id: survey.route((*place.trail, node))
        for place in survey.places.values()
        for node in place.members("Variable")
        if words(node.name) >= words("OperationStatus") and node.id not in survey.typed
    }
    ids, found = list(candidates)[:MAX_MEMBERS], []
    for node, literals in zip(ids, await browse.enumerations(session, ids), strict=True):
        # The suite goes by SDI's numbers.
        confirmed = all(
            fold(state) in fold(literals.get(est.OPERATION_STATUS.index(state), ""))
            for state in (est.BOOTING, est.WAITING_FOR_DATA_UPDATE, est.FALLBACK_MODE)
        )
        if confirmed or not literals:
            found.append((candidates[node], confirmed))
    return found


async def examine(session: Session, survey: Survey) -> Findings | None:
    """None if there is no SMI that can be operated."""
    if not (roots := locate.roots(survey)):
        return None
    root, *others = roots
    layout, notes = lay_out(survey, root, others), []
    if len(layout.items) > MAX_ITEMS:
        notes.append(f"There are {len(layout.items)} items. A profile holds the first {MAX_ITEMS}.")
        layout.items = dict(list(layout.items.items())[:MAX_ITEMS])
    pairing = await Pairer(session, survey, layout).pair()
    above = {node.id for spots in pairing.spots.values() for spot in spots.values() for node in spot.trail}
    for mirror in locate.mirrors(survey)[:5]:
        use = "The device shows these states nowhere else" if mirror.node.id in above else "It is left aside"
        notes.append(f"{survey.route(mirror.trail)} is SMI's mirror in the SDI model. {use}.")
    return Findings(
        survey,
        root,
        others,
        pairing,
        await guess_inputs(session, survey, layout, pairing),
        dict.fromkeys(layout.items, "") | await _versions(session, pairing),
        await _operation_status(session, survey),
        await _limits(session, survey, pairing),
        notes + pairing.notes,
    )
