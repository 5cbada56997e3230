"""The driver of one scenario."""

from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.stage import Stage


def begin(stage: Stage) -> Channels:
    return Channels(Client(stage))
