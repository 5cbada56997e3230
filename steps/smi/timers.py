"""Sentences about the four time values."""

from smi_conformance.driving.smi import configuration, expiry, needs
from smi_conformance.driving.smi.expiry import Expiry
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.plugin.vocabulary import step, then, when
from smi_conformance.spec.timers import BY_NAME

TIMER = f"(?P<timer>{'|'.join(BY_NAME)})"
SUBJECT = "(?:the item|the device|UpdateInitState)"


@when("the MDM stays silent")
def silent(mdm: Mdm) -> None:
    """The next step does the waiting."""


@step(f"half of {TIMER} passes", needs.half_of)
def half(mdm: Mdm, timer: str) -> None:
    expiry.let_pass(mdm, BY_NAME[timer], 0.5)


@step("Con_tmax_Response_MDM passes, and half as much again", needs.beyond_response)
def beyond_response(mdm: Mdm) -> None:
    expiry.wait(mdm, 1.5 * mdm.stopwatch.settings.seconds("response_mdm"))


@step(r"(?P<seconds>[0-9]{1,5}(?:\.[0-9]+)?) s pass", needs.seconds)
def wait(mdm: Mdm, seconds: str) -> None:
    expiry.wait(mdm, float(seconds))


@then(f'{SUBJECT} stays "(?P<value>\\w+)" until {TIMER} is about to expire', needs.timer)
def not_early(mdm: Mdm, value: str, timer: str) -> None:
    Expiry(mdm, BY_NAME[timer]).not_early(value)


@step(f'{SUBJECT} becomes "(?P<value>\\w+)" when {TIMER} expires')
def not_late(mdm: Mdm, value: str, timer: str) -> None:
    Expiry(mdm, BY_NAME[timer]).not_late(value)


@step("the timers end the update at the latest", needs.all_timers)
def times_out(mdm: Mdm) -> None:
    expiry.update_times_out(mdm)


@when(f"{TIMER} is set to (?P<seconds>[0-9]{{1,5}}) s", needs.set_timer)
def configure(mdm: Mdm, timer: str, seconds: str) -> None:
    configuration.set_timers(mdm, configuration.for_all(mdm.profile, BY_NAME[timer], seconds))


@when(f"{TIMER} is left unset, which means (?P<seconds>[0-9]{{1,5}}) s", needs.set_timer)
def unset(mdm: Mdm, timer: str, seconds: str) -> None:
    configuration.set_timers(mdm, configuration.for_all(mdm.profile, BY_NAME[timer], "default"))
    mdm.stopwatch.settings.apply(f"{BY_NAME[timer].key}={seconds}")


@when(
    f"{TIMER} is set to (?P<seconds>[0-9]{{1,5}}) s for the item and (?P<others>[0-9]{{1,5}}) s for the others",
    needs.set_timer,
)
def configure_item(mdm: Mdm, timer: str, seconds: str, others: str) -> None:
    configuration.set_timers(mdm, configuration.for_one(mdm, BY_NAME[timer], seconds, others))
