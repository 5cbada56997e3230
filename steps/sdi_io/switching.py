"""Choosing a channel, and switching it through the bench."""

from pytest_bdd import given, step, when

from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.judging.sdi_io import channels
from smi_conformance.scenarios.plan import Plan

from ..definition import judged_by, parse


def _equipped(plan: Plan, group: str, needs: str) -> None:
    """Without a declared channel the device may have none, and then nothing is missing."""
    if channels.declared(plan.profile, group) and not plan.profile.sdi_io.nodeset:
        plan.missing += filter(None, [channels.to_add(plan.profile, group, needs)])


@given(parse("the device has {a} {group}, and the profile has {needs}"))
@judged_by(channels.equipped, _equipped)
def equipped(client: Channels) -> None:
    """The suite holds the declared channels against the model. With no such channel on the device, the scenario does
    not apply. It cannot pass if the profile omits one, or lets the bench switch none of some kind.
    """
    client.observe()


@given(parse('the channel "{channel}"'))
@judged_by(channels.focus)
def channel_named(client: Channels) -> None:
    """The next steps are about this channel of sdi_io.channels. The device has one object of that name and class."""
    client.select()


@step(parse("the input is switched {level}"))
@judged_by(channels.acted)
def switch_input(client: Channels, level: str) -> None:
    """The bench sets the physical input, or both inputs of a pair as their valence demands (set-input)."""
    client.act("set-input", *client.levels(level))


@when(parse("the reference input is {reference} and the validation input is {validation}"))
@judged_by(channels.acted)
def set_pair(client: Channels, reference: str, validation: str) -> None:
    """The bench sets both physical inputs of the pair (set-input)."""
    client.act("set-input", reference, validation)


@step(parse("the output is commanded {command}"))
@judged_by(channels.acted)
def command_output(client: Channels, command: str) -> None:
    """The bench commands the output, as the interlocking would (command-output)."""
    client.act("command-output", command)


@step(parse("the channel is {disturbed}"))
@judged_by(channels.acted)
def disturb(client: Channels, disturbed: str) -> None:
    """The bench causes or removes a physical fault of the channel (disturb-input or disturb-output)."""
    client.act("disturb-{kind}", disturbed)


@step(parse("the output's pair {breaks} its valence"))
@judged_by(channels.acted)
def break_valence(client: Channels, breaks: str) -> None:
    """The bench forces the two physical outputs against their valence, or releases them (break-valence)."""
    client.act("break-valence", breaks)
