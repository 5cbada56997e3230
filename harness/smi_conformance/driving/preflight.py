"""Before and after a run: is the device there, what is it, and is it left as it was found?"""

import time
from contextlib import suppress
from importlib import import_module
from typing import Any

from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import Trouble
from smi_conformance.judging.results import Identity
from smi_conformance.spec.catalogue import module_name
from smi_conformance.text import InputError
from smi_conformance.ua.certificates import fingerprint
from smi_conformance.ua.connect import Server
from smi_conformance.ua.errors import ConnectionRefused, HungUp, NoAnswer, NotRunning, Rejected, UaProblem
from smi_conformance.ua.session import Session, value_of

# Wall seconds for a device to answer at all. It must be up when the run starts.
PATIENCE = 3.0


def first_session(lab: Lab, server: Server) -> Session:
    """A session with a running server, or an InputError that says why there is none."""
    began, starting = time.monotonic(), False
    while True:
        try:
            return lab.loop.run(_running_session, server)
        except UaProblem as error:
            problem = str(error).rstrip(".")
            starting |= isinstance(error, NotRunning)
            if server.security.name == "None" and not isinstance(error, NoAnswer | ConnectionRefused | NotRunning):
                _check_offer(lab, server)
            if isinstance(error, Rejected):
                raise InputError(f"Cannot connect to {server.url}: {problem}.") from None
            remedy = "Make it trust that" if isinstance(error, HungUp) else "Start the device, or correct the endpoint"
        if time.monotonic() - began > (lab.profile.deadlines.boot if starting else PATIENCE):
            raise InputError(f"Cannot reach {server.url}: {problem}. {remedy}.")
        time.sleep(0.2)


async def _running_session(server: Server) -> Session:
    session = await server.open()
    try:
        if not await session.running():
            raise NotRunning
    except UaProblem:
        await session.close()
        raise
    return session


def _check_offer(lab: Lab, server: Server) -> None:
    """A server that has no unsecured endpoint fails in many ways; its list of endpoints tells why."""
    try:
        lab.loop.run(server.discover)
    except Rejected as error:
        raise InputError(f"Cannot connect to {server.url}: {error}.") from None
    except UaProblem:
        return


async def describe(server: Server, session: Session) -> dict[str, str]:
    """What a server says of itself, as fields of an Identity."""
    parts = ("ProductName", "ManufacturerName", "SoftwareVersion")
    nodes = [ua.NodeId(getattr(ua.ObjectIds, f"Server_ServerStatus_BuildInfo_{part}")) for part in parts]
    product, manufacturer, build = (
        str(value_of(data) or "")[:200] for data in await session.read(nodes, tolerant=True)
    )
    return {
        "endpoint": server.url,
        "security": server.security.name,
        "application_uri": server.application_uri,
        "product": product,
        "manufacturer": manufacturer,
        "build": build,
        "certificate_sha256": fingerprint(server.certificate) if server.certificate else "",
    }


def _role(suite: str) -> Any:
    return import_module(f"{__package__}.{module_name(suite)}.preflight")


def identify(lab: Lab) -> Identity:
    """Each suite's `check` changes nothing, raises InputError, and returns fields of the Identity."""
    device = lab.profile.device
    seen: dict[str, Any] = {}
    for suite in device.suites:
        try:
            found = _role(suite).check(lab)
        except UaProblem as error:
            raise InputError(f"The device did not get through the first look at it: {error}.") from None
        uris = dict.fromkeys(filter(None, (each.get("application_uri") for each in (seen, found))))
        discrepancies = [*seen.get("discrepancies", ()), *found.get("discrepancies", ())]
        seen = found | seen | {"application_uri": ", ".join(uris), "discrepancies": discrepancies}
    seen |= lab.profile.report.model_dump(include={"serial_number", "hardware_version"})
    return Identity(name=device.name, supplier=device.supplier, software_version=device.software_version, **seen)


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
    for _ in stage.poll(stage.deadlines.boot, longest_gap=0.2):
        with suppress(UaProblem):
            stage.lab.loop.run(stage.lab.server.endpoints)
            return
