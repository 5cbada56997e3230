"""statusTechnical is Ok on a sound channel, unless the supplier's message gives a reason (Eu.SDI-IO.257 and 258)."""

from smi_conformance.judging.judgement import Note, remark
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.recording.events import Event
from smi_conformance.spec.sdi_io_channel import MESSAGE, OK, STATUS

_EMPTY = ("[]", "None")


def standing(name: str, status: str) -> Note:
    return remark(f"{name} is {status} without a disturbance, and the supplier's message explains it.")


def explains(known: DeviceHistory, channel: str, event: Event) -> bool:
    """Whether the message gives a reason, by its first read from that event on, or else by its last.

    What it also holds while the status is Ok, such as a row of zeros, is no reason.
    """
    reads = known.watched(f"{channel}.{MESSAGE}").reads
    message = next((each for each in reads if each.event.seq >= event.seq), reads[-1] if reads else None)
    if message is None or message.value in _EMPTY or message.value.startswith(("Bad", "Uncertain")):
        return False
    sound = {each.event.seq for each in known.watched(f"{channel}.{STATUS}").reads if each.value == OK}
    return not any(each.value == message.value and each.event.seq in sound for each in reads)
