"""Turning the end of a step, and of a scenario, into events of the trace."""

from collections.abc import Sequence

from smi_conformance.driving.stage import Stage, explain
from smi_conformance.judging.monitor.monitor import monitor
from smi_conformance.judging.verdicts import Inconclusive, Stop
from smi_conformance.plugin.cases import Case
from smi_conformance.recording.events import OBSERVATIONS, STIMULI, Event


class Checks:
    def __init__(self, stage: Stage, case: Case) -> None:
        self.stage = stage
        self.case = case
        self.open: Event | None = None
        self.stop: Stop | None = None
        self._charged: Sequence[str] = ()
        stage.trace.record("scenario", case.planned.id, requirements=case.planned.requirements)

    def begin(self, keyword: str, step_type: str, text: str, charged: Sequence[str]) -> None:
        self.stage.trace.cited.clear()
        self._charged = charged
        self.open = self.stage.trace.record("step", text, keyword=keyword, type=step_type)

    def end(self, error: Exception | None) -> Stop | None:
        step, self.open, trace = self.open, None, self.stage.trace
        assert step is not None
        step_type = step.data["type"]
        stop = None if error is None else self._explain(error)
        span = trace.events[step.seq :]
        seen = trace.cited or [event.seq for event in span if event.kind in OBSERVATIONS][-1:]
        if stop is None and step_type == "then" and not seen:
            stop = Inconclusive("The suite itself erred: the step passed without observing the device.")
        if stop is not None and stop.verdict == "fail" and step_type == "given":
            stop = Inconclusive(f'The precondition "{step.name}" was not reached. {stop}')
        if stop is not None:
            stimuli = (event.seq for event in reversed(trace.events) if event.kind in STIMULI and event.name != "state")
            seen = sorted({*seen, next(stimuli, step.seq)})
        trace.record(
            "check",
            step.name,
            step=step.seq,
            type=step_type,
            verdict=stop.verdict if stop else "pass",
            message=str(stop or ""),
            # Only a Then can pass a requirement.
            requirements=list(self._charged) if stop or step_type == "then" else [],
            evidence=list(seen),
        )
        self.stop = self.stop or stop
        return stop

    def _explain(self, error: Exception) -> Stop:
        try:
            return self.stage.explain(error)
        except Exception as further:
            return explain(further)

    def conclude(self, error: Exception | None, use_monitor: bool) -> None:
        """`error` is what ended the scenario outside any step."""
        stage, requirements = self.stage, self.case.planned.requirements
        if error is not None and self.stop is None:
            self.begin("Given", "given", "the scenario can run", requirements)
            self.end(error)
        for sentence, (due, check) in stage.last_checks.items():
            if self.stop is not None or not due():
                continue
            self.begin("And", "then", sentence, requirements)
            try:
                check()
            except Exception as failure:
                self.end(failure)
            else:
                self.end(None)
        for missing in () if self.case.foregone else self.case.missing:
            stage.trace.doubt(missing, "not-tested")
        if self.stop is None:
            stage.trace.record("end", self.case.planned.id)
        for close in stage.closing:
            try:
                close()
            except Exception as failure:
                stage.trace.remark(f"Cleaning up after the scenario went wrong. {explain(failure)}")
        if use_monitor and self.case.planned.suite == "smi":
            self._monitor()

    def _monitor(self) -> None:
        trace = self.stage.trace
        report = monitor(self.stage.profile, list(trace.events))
        for finding in report.findings:
            trace.record(
                "finding",
                "monitor",
                verdict=finding.verdict,
                requirements=[finding.requirement],
                message=finding.message,
                evidence=[finding.seq],
            )
