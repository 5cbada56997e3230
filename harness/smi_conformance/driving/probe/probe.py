"""Drafting a profile from a device's address space. Nothing here calls a method or writes a value."""

import asyncio

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.probe import locate, survey
from smi_conformance.driving.probe.channels import find_channels
from smi_conformance.driving.probe.draft import write_draft
from smi_conformance.driving.probe.findings import examine
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError, suggestion
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.errors import UaProblem


def probe(profile: Profile, root: str | None = None) -> tuple[str, str]:
    """The draft, and one line on what is left to do. Of `profile`, only the connection and the deadlines count."""
    connection = profile.connection
    assert connection is not None
    with Lab(profile) as lab:
        session = first_session(lab, lab.server)
        hello = lab.listener.last_taken if lab.listener else None
        if hello and hello.server_uri != lab.server.application_uri:
            connection = connection.model_copy(update={"server_uri": hello.server_uri[:512] or None})
        device = connection.endpoint or "The device"

        async def look() -> tuple[str, str]:
            identity = await describe(lab.server, session)
            seen = await survey.walk(session, root or "")
            smi = await examine(session, seen)
            channels = await find_channels(session, seen)
            if smi is None and channels is None:
                raise InputError(locate.nothing_found(seen))
            return write_draft(connection, identity, smi, channels, seen.cut_short)

        try:
            return lab.loop.run(asyncio.wait_for, look(), 2 * survey.MAX_SECONDS)
        except NotFound as error:
            hint = suggestion(error.name, error.present)
            raise InputError(f'--root: the device has no node "{error.name}" there. {hint}') from None
        except TimeoutError:
            raise InputError(f"{device} is too slow to browse. Narrow the search with --root.") from None
        except UaProblem as error:
            raise InputError(f"{device} cannot be browsed: {error}. Check the device and the login.") from None
        finally:
            lab.loop.run(session.close)
