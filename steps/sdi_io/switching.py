"""Sentences that choose a channel, and switch it through the bench."""

from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.judging.sdi_io import channels
from smi_conformance.plugin.steps import drives


@drives(channels.focus)
def focus(driver: Channels) -> None:
    driver.select()


@drives(channels.switch_input)
def switch_input(driver: Channels, state: str) -> None:
    driver.act("set-input", *driver.levels(state))


@drives(channels.set_pair)
def set_pair(driver: Channels, reference: str, validation: str) -> None:
    driver.act("set-input", reference, validation)


@drives(channels.command)
def command(driver: Channels, state: str) -> None:
    driver.act("command-output", state)


@drives(channels.disturb)
def disturb(driver: Channels, state: str) -> None:
    driver.act("disturb-{kind}", "on" if state == "disturbed" else "off")


@drives(channels.break_valence)
def break_valence(driver: Channels, state: str) -> None:
    driver.act("break-valence", "on" if state == "breaks" else "off")
