"""A first look at the device, which changes nothing."""

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.smi.nodes import find_nodes
from smi_conformance.text import InputError, suggestion
from smi_conformance.ua.browse import NotFound


def check(lab: Lab) -> dict[str, str]:
    profile = lab.profile
    session = first_session(lab, lab.server)
    try:
        lab.loop.run(find_nodes, session, profile, True).require_bound()
        seen = lab.loop.run(describe, lab.server, session, profile)
    except NotFound as error:
        key = "items" if any(item.name == error.name for item in profile.items) else "binding"
        raise InputError(
            f'{key}: the device has no node "{error.name}" there. {suggestion(error.name, error.present)} '
            "`smi-conformance probe` drafts a profile from what it has."
        ) from None
    finally:
        lab.loop.run(session.close)
    expect_dials_from(lab, lab.server.application_uri)
    return seen


def expect_dials_from(lab: Lab, application_uri: str) -> None:
    if lab.listener is not None and lab.profile.connection is not None:
        lab.listener.server_uris = set(filter(None, (application_uri, lab.profile.connection.server_uri)))
