"""The diagnostics client of one scenario: its session, and the survey that the whole run shares."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.sdi_io.files import survey_files
from smi_conformance.driving.sdi_io.live import survey_device
from smi_conformance.driving.sdi_io.survey import Instance, Survey
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.verdicts import Failed, Inconclusive, NotApplicable, NotTested
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.errors import Lost, Rejected, UaProblem
from smi_conformance.ua.session import Session

# The lab keeps the survey under this key. Whoever changes the device's model removes it.
SURVEY = "sdi-io: survey"
NEEDS_DEVICE = "Only the model was checked. This needs a live device: run with a profile that has a connection."
MAX_NAMED = 3


def surveyed_files(lab: Lab) -> Survey:
    if SURVEY not in lab.memory:
        lab.memory[SURVEY] = lab.loop.run(survey_files, [lab.profile.path(name) for name in lab.profile.sdi_io.nodeset])
    survey: Survey = lab.memory[SURVEY]
    return survey


def some(texts: Sequence[str]) -> str:
    more = len(texts) - MAX_NAMED
    return "; ".join(texts[:MAX_NAMED]) + (f"; and {more} more" if more > 0 else "")


class Client:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.trace = stage.trace
        self.profile = stage.profile
        self._session: Session | None = None
        self._restarted = False
        stage.closing.append(self.close)

    @property
    def session(self) -> Session:
        if self._session is None:
            self._session = self._connect()
        return self._session

    def _connect(self) -> Session:
        stage, lab, problem = self.stage, self.stage.lab, "it did not answer"
        lab.server.remark = self.trace.remark
        lab.unreached += 1
        self._restart_if_shared()
        with stage.waiting():
            for _ in stage.poll(stage.deadlines.boot, longest_gap=0.2):
                try:
                    session = lab.loop.run(_running_session, lab)
                except Rejected:
                    raise
                except UaProblem as error:
                    problem = str(error)
                    continue
                lab.unreached = 0
                self.trace.record("session", "opened", reverse=False)
                session.on_lost = lambda: self.trace.record("session", "lost")
                return session
        raise Inconclusive(f"No session with the device in {stage.deadlines.boot:g} s: {problem}.")

    def _restart_if_shared(self) -> None:
        """An SMI scenario may have left the device in FALLBACK_MODE, or in the middle of an update."""
        action = next(filter(self.profile.can, ("restore", "reset")), None)
        if action and "smi" in self.profile.device.suites and not self._restarted:
            self._restarted = True
            self.stage.act(action)
            # It may still answer for a moment before it goes down.
            self.stage.pause(self.stage.deadlines.quiet)

    def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            if not session.ended:
                self.trace.record("session", "closed")
            self.stage.lab.loop.run(session.close)

    @cached_property
    def survey(self) -> Survey:
        lab = self.stage.lab
        earlier = SURVEY in lab.memory
        if not earlier and not self.profile.sdi_io.nodeset:
            lab.memory[SURVEY] = self._survey_device()
        survey: Survey = surveyed_files(lab) if self.profile.sdi_io.nodeset else lab.memory[SURVEY]
        counts = {name: len(survey.of(name)) for name in model.CLASSES}
        facts = {"sources": survey.sources, "types_only": survey.types_only, "earlier_in_run": earlier}
        self.saw("SDI-IO model", instances=counts, **facts)
        return survey

    def _survey_device(self) -> Survey:
        lab, reaction = self.stage.lab, self.stage.deadlines.reaction

        def attempt() -> Survey:
            return lab.loop.run(survey_device, self.session, lab.server.url, reaction)

        # A device that has just restarted may go down late, or add its objects late.
        with suppress(Lost):
            survey = attempt()
            declared = all(survey.called(channel.name) for channel in self.profile.sdi_io.channels)
            if not self._restarted or (survey.of(model.SUBSYSTEM) and declared):
                return survey
            self.stage.pause(reaction)
        self.close()
        return attempt()

    def instances(self, name: str) -> list[Instance]:
        """Those of a class. A scenario about a class that the device lacks does not apply."""
        if found := self.survey.of(name):
            return found
        self.require_full_view(f"a {name}")
        where = "The device has" if self.survey.live else "The files have"
        raise NotApplicable(f"{where} no {name} (Eu.SDI-IO.130).")

    def require_full_view(self, sought: str) -> None:
        """Before saying that something is absent."""
        if closed := self.survey.closed:
            raise Inconclusive(f"The server refuses to browse {some(closed)}, where {sought} may be. Check the login.")

    def require_device(self) -> None:
        if not self.survey.live:
            raise NotTested(NEEDS_DEVICE)

    def require_flashing(self) -> None:
        """`--nodeset` declares no packages, so files that show nothing of the option are taken not to have it."""
        settings = self.profile.sdi_io
        if self.survey.live or settings.flash_period or any(channel.duty_ratio for channel in settings.channels):
            return
        if not any(model.FLASHING & output.variables.keys() for output in self.survey.of(model.OUTPUT)):
            raise NotApplicable("No output in the files has an attribute of the option flashing.")

    def saw(self, what: str, **facts: Any) -> None:
        """Put the part of the survey on which a step rests into its trace."""
        self.trace.record("browse", what, **facts)

    def conclude(self, expected: str, wrong: Sequence[str], unknown: Sequence[str] = ()) -> None:
        if wrong:
            raise Failed(f"{expected}. {some(wrong)}.")
        if unknown:
            raise Inconclusive(f"{expected}. The suite cannot tell: {some(unknown)}.")


async def _running_session(lab: Lab) -> Session:
    session = await lab.server.open()
    try:
        if await session.running():
            return session
        raise UaProblem("its server is not Running")
    except BaseException:
        await session.close()
        raise
