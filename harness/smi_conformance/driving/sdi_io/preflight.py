"""A first look at the device or its files, which changes nothing."""

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.driving.sdi_io.client import surveyed_files
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.text import InputError


def check(lab: Lab) -> dict[str, str]:
    if files := lab.profile.sdi_io.nodeset:
        try:
            surveyed_files(lab)
        except Inconclusive as limit:
            raise InputError(f"{', '.join(files)}: {limit} Leave out the models that SDI-IO does not need.") from None
        return {}
    session = first_session(lab, lab.server)
    try:
        return lab.loop.run(describe, lab.server, session)
    finally:
        lab.loop.run(session.close)
