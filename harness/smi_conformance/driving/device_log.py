"""The bench action `log`: the device's own account of a scenario. It is kept, and never judged."""

from smi_conformance.driving.lab import Lab
from smi_conformance.recording.events import MAX_LOG
from smi_conformance.recording.facts import DeviceLog
from smi_conformance.recording.trace import Trace
from smi_conformance.text import spelt_out

# A log that hangs costs deadlines.bench each time, so after this many failures in a row it is left alone.
GIVE_UP_AFTER = 3
# Characters of the reason why it failed.
MAX_ERROR = 400
_FAILURES = "failures of log in a row"


def record_log(lab: Lab, trace: Trace) -> None:
    """Not through `Stage.act`, whose events the judge would see."""
    if not lab.profile.can("log") or lab.adapter is None:
        return
    failures = lab.memory.get(_FAILURES, 0)
    if failures >= GIVE_UP_AFTER:
        trace.record(DeviceLog, "log", error=f"it failed {failures} times in a row, and is no longer tried")
        return
    try:
        text = spelt_out(str(lab.adapter.run("log") or ""))
    except Exception as error:
        lab.memory[_FAILURES] = failures + 1
        trace.record(DeviceLog, "log", error=spelt_out(str(error)[:MAX_ERROR]) or type(error).__name__)
    else:
        lab.memory[_FAILURES] = 0
        trace.record(DeviceLog, "log", text=text[-MAX_LOG:], cut=len(text) > MAX_LOG)
