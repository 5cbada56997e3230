"""What the judge needs of this suite. Importing a module of sentences adds them to the vocabulary."""

from collections.abc import Iterator

from smi_conformance.judging.judgement import Note
from smi_conformance.judging.monitor.monitor import monitor
from smi_conformance.judging.smi import (
    activation,
    branches,
    connection,
    knowledge,
    preload,
    running_data,
    states,
    timers,
    values,
)
from smi_conformance.judging.smi.vocabulary import SMI
from smi_conformance.spec import names
from smi_conformance.spec.timers import TIMERS

__all__ = ["SENTENCES", "VOCABULARY", "Knowledge"]

SENTENCES = (connection, states, values, preload, activation, running_data, timers, branches)
VOCABULARY = SMI


class Knowledge(knowledge.Knowledge):
    """With the monitor. Driving knows only the base class, so it cannot ask the transition table."""

    def findings(self) -> Iterator[Note]:
        loose = {timer.key for timer in TIMERS.values() if self.borrowed(timer)}
        for each in monitor(self.profile, self.events, loose).findings:
            variable, item = names.unqualified(each.name)
            data = self.data[item] if item and variable == "CurrentVersion" else None
            # Reading 15: a version string is only evidence, which a fingerprint may overrule.
            if data is None or data.was_sent_bad_data or not data.unchanged_after(each.seq):
                yield knowledge.finding(each.message, each.seq, each.verdict)
            elif not self.tells_apart(str(item)):
                yield knowledge.finding(f"{each.message} {running_data.UNPROVEN}", each.seq, "inconclusive")
