"""Choosing a channel, and switching it through the bench."""

from pytest_bdd import given, step, then, when

from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.judging.sdi_io import channels, wiring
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
    client.switch(client.channel, level)


@step(parse("the input is switched {level}, against its valence"))
@judged_by(channels.acted)
def switch_input_wrongly(client: Channels, level: str) -> None:
    """The bench sets the reference input of the pair to that level, and the validation input to the level that its
    valence forbids (set-input).
    """
    client.switch(client.channel, level, broken=True)


@when(parse("the reference input is {reference} and the validation input is {validation}"))
@judged_by(channels.acted)
def set_pair(client: Channels, reference: str, validation: str) -> None:
    """The bench sets both physical inputs of the pair (set-input)."""
    client.act(client.channel, "set-input", reference, validation)


@step(parse("the output is commanded {command}"))
@judged_by(channels.acted)
def command_output(client: Channels, command: str) -> None:
    """The bench commands the output, as the interlocking would (command-output)."""
    client.act(client.channel, "command-output", command)


@step(parse("the channel is {disturbed}"))
@judged_by(channels.acted)
def disturb(client: Channels, disturbed: str) -> None:
    """The bench causes or removes a physical fault of the channel (disturb-input or disturb-output)."""
    client.disturb(client.channel, disturbed)


@step(parse("the output's pair {breaks} its valence"))
@judged_by(channels.acted)
def break_valence(client: Channels, breaks: str) -> None:
    """The bench forces the two physical outputs against their valence, or releases them (break-valence)."""
    client.act(client.channel, "break-valence", breaks)


@step(parse("the next channel is switched {level}"))
@judged_by(channels.acted_on_next)
def switch_next(client: Channels, level: str) -> None:
    """The bench sets or commands the next channel of the same direction in sdi_io.channels. If it switches no other,
    the scenario does not apply.
    """
    client.switch(client.next_channel, level)


@step(parse("the next channel is {disturbed}"))
@judged_by(channels.acted_on_next)
def disturb_next(client: Channels, disturbed: str) -> None:
    """The bench causes or removes a physical fault of the next channel of the same direction in sdi_io.channels."""
    client.disturb(client.next_channel, disturbed)


def _may_switch(plan: Plan) -> None:
    plan.would_like("set-input", "to tell the roles in a pair from its physical inputs")
    if channels.switched("dual input", plan.profile) == [channels.NO_CHANNEL] or plan.profile.sdi_io.nodeset:
        plan.not_applicable = "The bench switches no input that has a pair of physical channels."


@step(parse("the client reads the physical inputs of the pair"))
@judged_by(wiring.physical_inputs_read, _may_switch)
def reads_physical_inputs(client: Channels) -> None:
    """The suite follows the references from each PhysicalChannelConnection of the pair to a physicalInputValue, and
    reads it. If the device has no such values, the scenario does not apply.
    """
    client.observe()


@then(parse("only the physical input behind the {role} has changed"))
@judged_by(wiring.only_role_follows)
def only_role_follows(client: Channels) -> None:
    """The suite reads both physical inputs again. The one that has changed belongs to the connection with that
    channelType. If neither or both have changed, the scenario does not apply.
    """
    client.observe()
