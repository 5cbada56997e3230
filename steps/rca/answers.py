"""What the subsystems answer. Where a sentence has two wordings, the first is the clearer."""

from pytest_bdd import then

from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.judging.rca import expectations as checks
from smi_conformance.judging.rca import messages
from smi_conformance.judging.rca.device_history import Who
from smi_conformance.judging.rca.expectations import of_last_message, of_subsystems
from smi_conformance.recording.facts import Silence

from ..definition import judged_by, parse


@then(parse("{who} sends an acknowledgement"))
@then(parse("{who} answers"))
@judged_by(of_last_message(messages.answered))
def answers(dcm: Dcm, who: Who) -> None:
    """Fetch must give the acknowledgement of the last message within deadlines.reaction, with any status."""
    dcm.until(dcm.who(who), Link.listen)


@then(parse("{who} answers with a well-formed message, whose length and checksum are right"))
@judged_by(of_last_message(messages.sound))
def answers_soundly(dcm: Dcm, who: Who) -> None:
    """The acknowledgement must come within deadlines.reaction, with the binding's fields, its size as length, and its
    CRC-32.
    """
    dcm.until(dcm.who(who), Link.listen)


@then(parse("the acknowledgement of {who} has a header with its Packet_ID, length, checksum and a dateTime"))
@judged_by(of_last_message(messages.dated))
def answer_is_dated(dcm: Dcm, who: Who) -> None:
    """The header must be readable, and its dateTime must be above 0. The time is not compared with any clock."""
    dcm.until(dcm.who(who), Link.listen)


@then(parse("every message from a subsystem has had a header with its Packet_ID, length, checksum and a dateTime"))
@judged_by(checks.all_dated)
def all_are_dated(dcm: Dcm) -> None:
    """Each message that Fetch has given in this scenario must be readable, and its dateTime must be above 0. The time
    is not compared with any clock.
    """
    dcm.each(dcm.links, Link.fetch)


@then(parse("{who} answers with {answer} for the same ID and version"))
@judged_by(checks.acknowledged)
def acknowledges(dcm: Dcm, who: Who) -> None:
    """Fetch must give it within deadlines.reaction, naming the data of the message that it answers. A subsystem may
    decline, which is inconclusive.
    """
    dcm.until(dcm.who(who), Link.listen)


@then(parse("{one} answers negatively or not at all, and its version does not change"))
@then(parse("{one} does not claim success"))
@judged_by(of_last_message(messages.unable))
def claims_no_success(dcm: Dcm, who: Who) -> None:
    """An acknowledgement must have the negative status, name the same data, and not be belied by PreloadedVersion or
    ActiveVersion. If the subsystem did what it was to be unable to do, that is inconclusive. The suite watches for as
    long as a reaction may take, by reads and notifications.
    """
    dcm.await_answers(dcm.who(who))
    dcm.watch(dcm.who(who), fetch=True)


@then(parse("{one} does not answer"))
@judged_by(of_last_message(messages.unanswered))
def does_not_answer(dcm: Dcm, who: Who) -> None:
    """Fetch gives no acknowledgement for as long as one may take. If it does, the bench has not silenced it."""
    [link] = dcm.who(who)
    dcm.sit_out()
    asked = round(dcm.stage.trace.wall(), 6)
    # Whether Fetch finds nothing or gets no answer itself, no message has come.
    dcm.each([link], Link.fetch)
    link.record(Silence, "no message", asked=asked)


@then(parse("no subsystem acknowledges the damaged message positively, or changes a variable"))
@then(parse("no subsystem acts on the damaged message"))
@judged_by(checks.discarded)
def discards_damage(dcm: Dcm) -> None:
    """Whoever got the damaged message must show the versions and the Restriction that it had before, and send no
    positive acknowledgement. It counts only if the intact message would have shown. The suite watches for as long as a
    reaction may take, by reads and notifications.
    """
    dcm.each(dcm.links, Link.fetch)
    dcm.watch(dcm.links, fetch=True)


@then(parse("no subsystem sends a further acknowledgement"))
@judged_by(checks.answered_once)
def answers_once(dcm: Dcm) -> None:
    """For as long as a reaction may take, Fetch must give no more acknowledgements than there were messages."""
    dcm.each(dcm.links, Link.fetch)
    dcm.watch(dcm.links, fetch=True)


@then(parse("{who} sends map_data_request, naming {held} Map Data"))
@judged_by(checks.requested)
def requests(dcm: Dcm, who: Who) -> None:
    """The request must come within deadlines.boot of the restart, with that ID and version, or with zeros. One that
    keeps no Map Data over a restart may send zeros, if its CommittedVersion is 0.
    """
    dcm.until(dcm.who(who), Link.look)


@then(parse("{who} sends a well-formed map_data_request, whose length and checksum are right"))
@judged_by(of_subsystems(messages.sound_request))
def requests_soundly(dcm: Dcm) -> None:
    """The request must have the binding's fields, its size as length, and its CRC-32."""


@then(parse("every request carries the sender's own Subsystem_ID"))
@judged_by(messages.identified)
def identifies_itself(dcm: Dcm) -> None:
    """It must be the id of the profile, if that has one. It must not be zeros, or that of another subsystem."""


@then(parse("every subsystem keeps its CommittedVersion on the version check, or acknowledges the map_data"))
@then(parse("every subsystem takes the version check, or acknowledges the map_data"))
@judged_by(of_last_message(messages.took_reply))
def takes_reply(dcm: Dcm) -> None:
    """One that got the version check must keep that version as CommittedVersion. One that got map_data must answer
    Preloaded for the same ID and version. The suite watches for as long as a reaction may take, by reads and
    notifications.
    """
    dcm.await_answers(dcm.links)
    dcm.watch(dcm.links, fetch=True)
