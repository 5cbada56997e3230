"""A first look at the device and the payloads, which changes nothing."""

import filecmp
from collections.abc import Iterator
from typing import Any

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.smi.nodes import Nodes, find_nodes
from smi_conformance.judging.results import Discrepancy
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError, suggestion
from smi_conformance.ua.browse import NotFound


def check(lab: Lab) -> dict[str, Any]:
    profile = lab.profile
    session = first_session(lab, lab.server)
    try:
        nodes = lab.loop.run(find_nodes, session, profile, True)
        nodes.require_bound()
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
    return seen | {"discrepancies": [*_undeclared(profile, nodes), *_equal_payloads(profile)]}


def _undeclared(profile: Profile, nodes: Nodes) -> Iterator[Discrepancy]:
    for name in nodes.undeclared_items:
        yield Discrepancy(kind="item", name=name, remedy=f'The device has the item "{name}". Add it to the profile.')
    if nodes.offers_preloading and not profile.has_package("preloading"):
        remedy = 'The device has StartAsyncPreload. Add "preloading" to device.packages.'
        yield Discrepancy(kind="package", name="preloading", remedy=remedy)


def _equal_payloads(profile: Profile) -> Iterator[Discrepancy]:
    """A bad payload tests nothing of its own if it is the other bad one, or a good one, or empty."""
    for item in profile.items:
        others = [("a good one", good.file) for good in item.good]
        for kind in (kind for kind in ("damaged", "forged") if getattr(item, kind)):
            path = profile.path(getattr(item, kind))
            same = [what for what, file in others if filecmp.cmp(path, profile.path(file), shallow=False)]
            if same := same + ["an empty one"] * (path.stat().st_size == 0):
                remedy = f'The {kind} payload of "{item.name}" is the same as {same[0]}. Give one that is only {kind}.'
                yield Discrepancy(kind="payload", name=f"{item.name}.{kind}", remedy=remedy)
            others.append((f"the {kind} one", getattr(item, kind)))


def expect_dials_from(lab: Lab, application_uri: str) -> None:
    if lab.listener is not None and lab.profile.connection is not None:
        lab.listener.server_uris = set(filter(None, (application_uri, lab.profile.connection.server_uri)))
