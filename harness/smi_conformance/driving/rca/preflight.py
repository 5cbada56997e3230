"""A first look at every subsystem, which changes nothing."""

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.rca.link import server_of
from smi_conformance.driving.rca.nodes import find_nodes
from smi_conformance.driving.rca.payloads import check_sizes
from smi_conformance.profile.rca import Subsystem
from smi_conformance.text import InputError, suggestion
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.errors import UaProblem


def _look_at(lab: Lab, subsystem: Subsystem) -> dict[str, str]:
    server = server_of(lab, subsystem)
    session = first_session(lab, server)
    try:
        lab.loop.run(find_nodes, session, subsystem)
        return lab.loop.run(describe, server, session)
    except NotFound as error:
        raise InputError(
            f'It has no node "{error.name}". {suggestion(error.name, error.present)} '
            "Check its root and role against docs/rca-binding.md."
        ) from None
    except UaProblem as error:
        raise InputError(f"It did not get through the first look at it: {error}.") from None
    finally:
        lab.loop.run(session.close)


def check(lab: Lab) -> dict[str, str]:
    """One Identity stands for all, so each of its fields lists the subsystems' distinct values."""
    check_sizes(lab)
    seen = []
    for number, subsystem in enumerate(lab.profile.subsystems, 1):
        try:
            seen.append(_look_at(lab, subsystem))
        except InputError as error:
            raise InputError(f"subsystems[{number}] ({subsystem.name}): {error}") from None
    return {key: ", ".join(dict.fromkeys(filter(None, (each[key] for each in seen)))) for key in seen[0]}
