"""What the attributes of a channel must do after the bench has acted."""

from pytest_bdd import step, then

from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.judging.sdi_io import agreement, behaviour, valence

from ..definition import judged_by, parse


@step(parse('{attribute} shows "{value}"'))
@judged_by(behaviour.shows)
def shows(client: Channels) -> None:
    """The suite subscribes to the channel's variable. Within deadlines.reaction, a read and the last notification both
    give that value.
    """
    client.observe()


@then(parse('{attribute} becomes "{value}" within {interval} ms'))
@judged_by(behaviour.becomes)
def becomes(client: Channels) -> None:
    """The variable had another value before the bench acted. The new one is notified in that time, after the profile's
    delays and within clock.tolerance, and a read confirms it.
    """
    client.observe()


@then(parse("statusTechnical becomes the declared status within {interval} ms"))
@judged_by(behaviour.disturbed_status)
def shows_disturbed_status(client: Channels) -> None:
    """The channel's disturbed_status is notified in that time, and a read confirms it. A worse status that the channel
    had before stays.
    """
    client.observe()


@step(parse("statusTechnical shows Ok, or a status that the supplier's message explains"))
@judged_by(behaviour.status_at_rest)
def status_at_rest(client: Channels) -> None:
    """The suite subscribes to statusTechnical. A read and the last notification both give Ok, or both give a warning or
    a failure while statusTechnicalManufacturerSpecificMessage is not empty.
    """
    client.observe()


@then(parse("statusTechnical returns to the status without the disturbance within {interval} ms"))
@judged_by(behaviour.status_returns)
def status_returns(client: Channels) -> None:
    """The status that the channel had before its first disturbance, or Ok, is notified in that time. A read
    confirms it.
    """
    client.observe()


@step(parse("all attributes show the channel's state, and no other channel has changed"))
@judged_by(agreement.agree)
def attributes_agree(client: Channels) -> None:
    """Within its sampling interval, after the channel's delay and valence timer, each of its value, outputStatus,
    isValenceFailure and statusTechnical is read and notified as the level, the disturbance and the valence demand. The
    channel's configuration, and the neighbouring channels that the bench switches, are read as they were before.
    """
    client.observe()


@then(parse("all attributes go on showing the channel's state"))
@judged_by(agreement.keep_agreeing)
def attributes_keep_agreeing(client: Channels) -> None:
    """The bench does nothing for as long as a reaction, the valence timer or a flash period may take. No value is read
    or notified that contradicts the level, the disturbance or the valence, and no other channel changes.
    """
    client.observe()


@then(parse('{attribute} stays "{value}"'))
@judged_by(behaviour.stays)
def stays(client: Channels) -> None:
    """The bench does nothing for as long as a reaction, the valence timer or a flash period may take. No other value is
    notified, and a last read gives the same.
    """
    client.observe()


@then(parse("dutyRatioFixedConfiguration shows the declared duty ratio"))
@judged_by(behaviour.duty_ratio)
def shows_duty_ratio(client: Channels) -> None:
    """A read and the last notification both give the channel's duty_ratio. The terminals are not measured."""
    client.observe()


@then(parse("flashingPeriodFixedConfiguration shows the declared period"))
@judged_by(behaviour.period)
def shows_period(client: Channels) -> None:
    """A read and the last notification both give sdi_io.flash_period. The terminals are not measured."""
    client.observe()


@step(parse("the client reads {attribute} of the neighbouring channels"))
@judged_by(behaviour.neighbours_read)
def reads_neighbours(client: Channels) -> None:
    """These are the channels of the same direction that the bench switches, up to 8 on either side."""
    client.observe()


@then(parse('{attribute} of no neighbouring channel has gone from "{old}" to "{value}"'))
@judged_by(behaviour.neighbours_kept)
def neighbours_kept(client: Channels) -> None:
    """The suite reads the neighbouring channels again. The bench has not touched them, so none has
    followed this one.
    """
    client.observe()


@then(parse('isValenceFailure stays "false" while the valence timer runs'))
@judged_by(valence.timer_runs)
def valence_timer_runs(client: Channels) -> None:
    """The pair has just broken its valence. Neither a read nor a notification gives true in the first two thirds of
    sdi_io.valence_time, and a read after a third of it still gives false.
    """
    client.observe()


@then(parse('isValenceFailure stays "false", since the pair recovered before the timer expired'))
@judged_by(valence.recovered)
def pair_recovered(client: Channels) -> None:
    """The bench has broken the valence and restored it at once. No true is notified or read, also after the timer would
    have expired. If the bench is too slow for that, the report says so.
    """
    client.observe()
