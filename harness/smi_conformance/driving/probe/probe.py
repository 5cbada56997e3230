"""Drafting a profile from a device's address space. Nothing here calls a method or writes a value."""

import asyncio

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.probe import survey
from smi_conformance.driving.probe.draft import write_draft
from smi_conformance.driving.probe.findings import examine
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError, suggestion
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.errors import UaProblem


def probe(profile: Profile, root: str | None = None) -> tuple[str, str]:
    """The draft, and one line on what is left to do. Of `profile`, only the connection counts."""
    connection = profile.connection
    assert connection is not None
    with Lab(profile) as lab:
        session = first_session(lab, lab.server)

        async def look() -> tuple[str, str]:
            identity = await describe(lab.server, session)
            findings = await examine(session, await survey.walk(session, root or ""))
            return write_draft(connection, identity, findings)

        try:
            return lab.loop.run(asyncio.wait_for, look(), 2 * survey.MAX_SECONDS)
        except NotFound as error:
            hint = suggestion(error.name, error.present)
            raise InputError(f'--root: the device has no node "{error.name}" there. {hint}') from None
        except TimeoutError:
            raise InputError(f"{connection.endpoint} is too slow to browse. Narrow the search with --root.") from None
        except UaProblem as error:
            raise InputError(f"Cannot browse {connection.endpoint}: {error}. Check the device and the login.") from None
        finally:
            lab.loop.run(session.close)
