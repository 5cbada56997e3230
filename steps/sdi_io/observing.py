"""Sentences that only look at the device or its files."""

from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.judging.sdi_io import channels
from smi_conformance.judging.sdi_io.suite import VOCABULARY
from smi_conformance.plugin.steps import drives


@drives(*(each for each in VOCABULARY.sentences if each not in channels.ACTING))
def observe(driver: Channels) -> None:
    driver.observe()
