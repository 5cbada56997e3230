"""Sentences that record which branch of a reading the device takes, and fail none."""

from smi_conformance.driving.smi import branches
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.plugin.vocabulary import then


@then(r"the device may take either branch of reading (?P<reading>R(?:2|4|6|9|11|12|13))")
def either_branch(mdm: Mdm, reading: str) -> None:
    mdm.trace.reading(reading, branches.OBSERVE[reading](mdm))
