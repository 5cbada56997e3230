"""The driver of one scenario."""

from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.stage import Stage


def begin(stage: Stage) -> Dcm:
    return Dcm(stage)
