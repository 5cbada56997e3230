"""A first look at every subsystem, which changes nothing. It holds the profile against what is there."""

import socket
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.rca.link import server_of
from smi_conformance.driving.rca.nodes import find_nodes, survey
from smi_conformance.driving.rca.payloads import check_sizes, equal_maps
from smi_conformance.judging.results import Discrepancy
from smi_conformance.profile.rca import Subsystem
from smi_conformance.text import InputError, suggestion
from smi_conformance.ua.browse import Node, NotFound
from smi_conformance.ua.errors import UaProblem


@dataclass(frozen=True)
class _Seen:
    declared: Subsystem
    identity: dict[str, str]
    # Each address, port and path that its endpoint stands for.
    server: frozenset[object]
    root: ua.NodeId
    roles: set[str]
    beside: list[Node]

    def serves(self, other: "_Seen", node: ua.NodeId) -> bool:
        return node == self.root and bool(self.server & other.server)


def _addresses(endpoint: str) -> frozenset[object]:
    url = urlsplit(endpoint)
    try:
        hosts = {str(each[4][0]) for each in socket.getaddrinfo(url.hostname, None)}
    except OSError:
        hosts = {str(url.hostname)}
    return frozenset((host, url.port, url.path.rstrip("/")) for host in hosts)


def _look_at(lab: Lab, subsystem: Subsystem) -> _Seen:
    server = server_of(lab, subsystem)
    session = first_session(lab, server)
    try:
        root = lab.loop.run(find_nodes, session, subsystem).root
        identity = lab.loop.run(describe, server, session)
        return _Seen(subsystem, identity, _addresses(server.url), root, *lab.loop.run(survey, session, subsystem))
    except NotFound as error:
        raise InputError(
            f'It has no node "{error.name}". {suggestion(error.name, error.present)} '
            "Check its root and role against docs/rca-binding.md."
        ) from None
    except UaProblem as error:
        raise InputError(f"It could not be browsed and read before the run: {error}.") from None
    finally:
        lab.loop.run(session.close)


def _undeclared(seen: list[_Seen]) -> Iterator[Discrepancy]:
    for each in seen:
        name, role = each.declared.name, each.declared.role
        # One that has the variables of both roles is a generic server, and shows neither.
        if role == "other" and len(each.roles) == 1:
            [shown] = each.roles
            remedy = f'"{name}" has the variable of the role {shown}, but the profile says "other". Correct its role.'
            yield Discrepancy(kind="subsystem", name=name, remedy=remedy)
        for node in each.beside:
            if not any(other.serves(each, node.id) for other in seen):
                remedy = f'The server of "{name}" also has the subsystem "{node.name}". Add it to the profile.'
                yield Discrepancy(kind="subsystem", name=node.name, remedy=remedy)


def check(lab: Lab) -> dict[str, Any]:
    """One Identity stands for all, so each of its fields lists the subsystems' distinct values."""
    check_sizes(lab)
    seen: list[_Seen] = []
    for number, subsystem in enumerate(lab.profile.subsystems, 1):
        try:
            new = _look_at(lab, subsystem)
            if same := next((each for each in seen if each.serves(new, new.root)), None):
                raise InputError(f'It is the same subsystem as "{same.declared.name}". Remove one.')
        except InputError as error:
            raise InputError(f"subsystems[{number}] ({subsystem.name}): {error}") from None
        seen.append(new)
    fields = {key: dict.fromkeys(filter(None, (each.identity[key] for each in seen))) for key in seen[0].identity}
    discrepancies = list({(each.kind, each.name): each for each in (*_undeclared(seen), *equal_maps(lab))}.values())
    return {**{key: ", ".join(values) for key, values in fields.items()}, "discrepancies": discrepancies}
