"""Before and after a run: is the device there, what is it, and is it left as it was found?"""

import time
from contextlib import suppress
from importlib import import_module
from typing import Any

from asyncua import ua

from smi_conformance.bench import Refused
from smi_conformance.driving.inventory import list_nodes
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import Trouble
from smi_conformance.evidence.nodes import Found
from smi_conformance.judging.results import Discrepancy
from smi_conformance.profile.model import Profile
from smi_conformance.spec.catalogue import module_name
from smi_conformance.text import InputError
from smi_conformance.ua.certificates import fingerprint
from smi_conformance.ua.connect import Server
from smi_conformance.ua.errors import HungUp, NoAnswer, NoServer, NotRunning, Rejected, UaProblem
from smi_conformance.ua.reverse import Dial
from smi_conformance.ua.session import Session

# Wall seconds for a device to answer at all. It must be up when the run starts.
PATIENCE = 3.0
# Wall seconds between two tries of the forward address, and between two looks for a dial.
RETRY, LOOK = 0.2, 0.02
# Any of these makes a device dial. The first that the bench has is used.
RESTARTS = ("restore", "reset", "power-cycle")


def first_session(lab: Lab, server: Server) -> Session:
    """A session with a running server, or an InputError that says why there is none.

    Afterwards `server.forwards` is False if the device can be reached only over its own dial.
    """
    if not server.forwards:
        return _over_a_dial(lab, server)
    began, starting = time.monotonic(), False
    while True:
        try:
            return lab.loop.run(server.open_running)
        except UaProblem as error:
            problem, closed = str(error).rstrip("."), isinstance(error, NoAnswer | NoServer)
            starting |= isinstance(error, NotRunning)
            if server.security.name == "None" and not closed and not isinstance(error, NotRunning):
                _check_offer(lab, server)
            if isinstance(error, Rejected):
                raise InputError(f"Cannot connect to {server.url}: {problem}.") from None
            remedy = "Make it trust that" if isinstance(error, HungUp) else "Start the device, or correct the endpoint"
        if time.monotonic() - began > (lab.profile.deadlines.boot if starting else PATIENCE):
            break
        time.sleep(RETRY)
    if closed and lab.listener is not None and lab.profile.connection is not None and server is lab.server:
        if lab.listener.waiting:
            server.forwards = False
            return _over_a_dial(lab, server)
        remedy += ". If it can be reached only over its own dial, leave out connection.endpoint"
    raise InputError(f"Cannot reach {server.url}: {problem}. {remedy}.")


def _over_a_dial(lab: Lab, server: Server) -> Session:
    listener, connection, stage = lab.listener, lab.profile.connection, Stage(lab)
    assert listener is not None and connection is not None
    problems = ["no dial came"]

    def attempt(seconds: float, move_clock: bool) -> Session | None:
        for _ in stage.poll(seconds, LOOK, move_clock):
            try:
                if dial := lab.loop.run(listener.next_dial, 0):
                    return lab.loop.run(server.open_running, dial)
            except Rejected as error:
                raise InputError(f"Cannot connect over the device's dial to {connection.listen}: {error}.") from None
            except UaProblem as error:
                problems.append(str(error))
        return None

    def refused(dial: Dial, refusal: str | None) -> None:
        if refusal is not None:
            problems.append(f"the listener dropped a peer at {dial.host}: {refusal}")

    listener.report = refused
    if session := attempt(PATIENCE, move_clock=False):
        return session
    # A device dials only for a while after each boot.
    restart = next(filter(lab.profile.can, RESTARTS), None)
    if restart and lab.before_restart:
        lab.before_restart()
        try:
            stage.act(restart)
        except (Trouble, Refused) as error:
            raise InputError(f"The device does not dial, and could not be restarted. {error}") from None
    else:
        lab.say(f"Waiting {stage.deadlines.boot:g} s for a dial to {connection.listen}. Restart the device.")
    if session := attempt(stage.deadlines.boot, move_clock=bool(restart and lab.before_restart)):
        return session
    raise InputError(
        f"Cannot reach the device over its dial to {connection.listen} in {stage.deadlines.boot:g} s: {problems[-1]}. "
        "Check the MDM's address on the device, and this machine's firewall."
    )


def _check_offer(lab: Lab, server: Server) -> None:
    """A server that has no unsecured endpoint fails in many ways; its list of endpoints tells why."""
    try:
        lab.loop.run(server.discover)
    except Rejected as error:
        raise InputError(f"Cannot connect to {server.url}: {error}.") from None
    except UaProblem:
        return


async def describe(server: Server, session: Session, profile: Profile | None = None) -> dict[str, Any]:
    """What a server says of itself, as fields of an Identity. With a profile, also its `nodes`."""
    parts = ("ProductName", "ManufacturerName", "SoftwareVersion")
    nodes = [ua.NodeId(getattr(ua.ObjectIds, f"Server_ServerStatus_BuildInfo_{part}")) for part in parts]
    product, manufacturer, build = (str(value or "")[:200] for value in await session.values(nodes))
    return {
        "endpoint": server.url if server.forwards else "",
        "security": server.security.name,
        "application_uri": server.application_uri,
        "product": product,
        "manufacturer": manufacturer,
        "build": build,
        "certificate_sha256": fingerprint(server.certificate) if server.certificate else "",
        **({"nodes": await list_nodes(session, profile)} if profile else {}),
    }


def _role(suite: str) -> Any:
    return import_module(f"{__package__}.{module_name(suite)}.preflight")


def identify(lab: Lab) -> Found:
    """Each suite's `check` changes nothing, raises InputError, and returns fields of the Identity."""
    device = lab.profile.device
    seen: dict[str, Any] = {}
    for suite in device.suites:
        try:
            found = _role(suite).check(lab)
        except UaProblem as error:
            raise InputError(f"The device could not be browsed and read before the run: {error}.") from None
        uris = dict.fromkeys(filter(None, (each.get("application_uri") for each in (seen, found))))
        discrepancies = [*seen.get("discrepancies", ()), *found.get("discrepancies", ())]
        seen = found | seen | {"application_uri": ", ".join(uris), "discrepancies": discrepancies}
    seen |= lab.profile.report.model_dump(include={"serial_number", "hardware_version"})
    if (connection := lab.profile.connection) and connection.endpoint and _only_dials(lab):
        remedy = "It does not answer, so the device is reached only over its own dial. Correct it, or leave it out."
        seen["discrepancies"].append(Discrepancy(kind="endpoint", name=connection.endpoint, remedy=remedy))
    return Found(name=device.name, supplier=device.supplier, software_version=device.software_version, **seen)


def _only_dials(lab: Lab) -> bool:
    return lab.listener is not None and not lab.server.forwards


def restore(lab: Lab) -> str | None:
    """Leave the device at its baseline. Returns what went wrong, if anything did."""
    if not lab.profile.can("restore"):
        return None
    stage = Stage(lab)
    try:
        stage.act("restore")
        if "smi" in lab.profile.device.suites and not lab.unreached:
            _await_server(stage)
    except Trouble as error:
        return f"The device could not be restored after the run. {error}"
    return None


def _await_server(stage: Stage) -> None:
    """So that another run can start at once."""
    lab = stage.lab
    for _ in stage.poll(stage.deadlines.boot, longest_gap=RETRY):
        if lab.listener is not None and _only_dials(lab) and lab.listener.waiting:
            return
        with suppress(UaProblem):
            lab.loop.run(lab.server.endpoints)
            return
