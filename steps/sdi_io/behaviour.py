"""Sentences that switch a channel through the bench, and watch its attributes follow."""

from functools import partial

import pytest

from smi_conformance.driving.sdi_io import expect, needs
from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.judging.verdicts import NotTested
from smi_conformance.plugin.vocabulary import LOOPS, Loop, given, step, then, when
from smi_conformance.profile.sdi_io import ACTIONS
from smi_conformance.spec.sdi_io_model import DATA_TYPES

ATTRIBUTE = f"(?P<attribute>{'|'.join(DATA_TYPES)})"
VALUE = '"(?P<value>[^"]+)"'
INTERVAL = r"(?P<interval>\d{1,6}) ms"
NEED = "|".join((*ACTIONS, r"sdi_io\.valence_time", r"sdi_io\.flash_period", r"sdi_io\.disturbed_status"))

for _group in needs.GROUPS:
    LOOPS[f"for each declared {_group}"] = Loop(partial(needs.switched, _group), 'the channel "{}"', "")


@pytest.fixture
def channels(client: Client) -> Channels:
    return Channels(client)


def _declared(value: object, key: str) -> str:
    if value is None:
        raise NotTested(f"Add {key}.")
    return str(value)


@given(
    f"the device has an? (?P<group>{'|'.join(needs.GROUPS)}), "
    f"and the profile has (?P<needs>(?:{NEED})(?:(?:, | and )(?:{NEED}))*)",
    needs.bench,
)
def equipped(channels: Channels, group: str, needs: str) -> None:
    channels.require(group, needs)


@given('the channel "(?P<name>.+)"')
def channel(channels: Channels, name: str) -> None:
    channels.select(name)


@step("the input is switched (?P<state>on|off)")
def switch_input(channels: Channels, state: str) -> None:
    channels.act("set-input", *channels.levels(state))


@when("the reference input is (?P<reference>on|off) and the validation input is (?P<validation>on|off)")
def set_pair(channels: Channels, reference: str, validation: str) -> None:
    channels.act("set-input", reference, validation)


@step("the output is commanded (?P<state>on|off|flashing)")
def command(channels: Channels, state: str) -> None:
    channels.act("command-output", state)


@step("the channel is (?P<state>disturbed|undisturbed)")
def disturb(channels: Channels, state: str) -> None:
    channels.act(f"disturb-{channels.channel.kind}", "on" if state == "disturbed" else "off")


@step("the output's pair (?P<state>breaks|keeps) its valence")
def break_valence(channels: Channels, state: str) -> None:
    channels.act("break-valence", "on" if state == "breaks" else "off")


@step(f"{ATTRIBUTE} shows {VALUE}")
def shows(channels: Channels, attribute: str, value: str) -> None:
    expect.shows(channels, attribute, value)


@then(f"{ATTRIBUTE} becomes {VALUE} within {INTERVAL}")
def becomes(channels: Channels, attribute: str, value: str, interval: str) -> None:
    expect.becomes(channels, attribute, value, int(interval))


@then(f"{ATTRIBUTE} stays {VALUE}")
def stays(channels: Channels, attribute: str, value: str) -> None:
    expect.stays(channels, attribute, value)


@then(f"statusTechnical becomes the declared status within {INTERVAL}")
def disturbed_status(channels: Channels, interval: str) -> None:
    status = _declared(channels.declared.disturbed_status, "sdi_io.disturbed_status")
    expect.becomes(channels, "statusTechnical", status, int(interval))


@then("dutyRatioFixedConfiguration shows the declared duty ratio")
def duty_ratio(channels: Channels) -> None:
    ratio = _declared(channels.channel.duty_ratio, "the channel's duty_ratio")
    expect.shows(channels, "dutyRatioFixedConfiguration", f"{ratio}%on")


@then("flashingPeriodFixedConfiguration shows the declared period")
def period(channels: Channels) -> None:
    milliseconds = _declared(channels.declared.flash_period, "sdi_io.flash_period")
    expect.shows(channels, "flashingPeriodFixedConfiguration", f"{milliseconds}ms")
