"""The diagnostics client of one scenario: its session, and the survey that the whole run shares."""

from contextlib import suppress
from functools import cached_property

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import RESTARTS, RETRY
from smi_conformance.driving.sdi_io.files import survey_files
from smi_conformance.driving.sdi_io.live import survey_device
from smi_conformance.driving.sdi_io.surveyor import Surveyor
from smi_conformance.driving.sessions import close_recorded, record_opened
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import Stuck
from smi_conformance.driving.wire import namespaces_of
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.errors import Lost, Rejected, UaProblem
from smi_conformance.ua.reverse import Listener
from smi_conformance.ua.session import Session

# The lab keeps the survey under this key. Whoever changes the device's model removes it.
SURVEY = "sdi-io: survey"


def surveyed_files(lab: Lab) -> Surveyor:
    if SURVEY not in lab.memory:
        lab.memory[SURVEY] = lab.loop.run(survey_files, [lab.profile.path(name) for name in lab.profile.sdi_io.nodeset])
    found: Surveyor = lab.memory[SURVEY]
    return found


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
        stage, lab, problem = self.stage, self.stage.lab, "it did not dial"
        lab.server.remark = self.trace.remark
        lab.unreached += 1
        listener = None if lab.server.forwards else lab.listener
        # An SMI scenario may have left the device in FALLBACK_MODE, or in the middle of an update.
        # And a device dials only for a while after each boot.
        if ("smi" in self.profile.device.suites and not self._restarted) or (listener and not self._dials(listener)):
            self._restart(listener)
        with stage.waiting():
            for _ in stage.poll(stage.deadlines.boot, longest_gap=RETRY, awaited="a session"):
                if listener and not listener.waiting:
                    continue
                try:
                    session = lab.loop.run(self._open, listener)
                except Rejected:
                    raise
                except UaProblem as error:
                    problem = str(error)
                    continue
                lab.unreached = 0
                return session
        raise Stuck(f"No session with the device in {stage.deadlines.boot:g} s: {problem}.")

    async def _open(self, listener: Listener | None) -> Session:
        async with self.stage.lab.server.opening(listener.take() if listener else None) as session:
            record_opened(self.trace, session, reverse=listener is not None)
            return session

    def _dials(self, listener: Listener) -> bool:
        looks = self.stage.poll(self.stage.deadlines.quiet, longest_gap=RETRY, move_clock=False)
        return any(listener.waiting for _ in looks)

    def _restart(self, listener: Listener | None) -> None:
        if action := next(filter(self.profile.can, RESTARTS), None):
            if listener:
                self.stage.lab.loop.run(listener.hang_up)
            self._restarted = True
            self.stage.act(action)
            # It may still answer for a moment before it goes down.
            self.stage.pause(self.stage.deadlines.quiet)

    def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            self.stage.lab.loop.run(close_recorded, self.trace, session)

    @cached_property
    def namespaces(self) -> list[str]:
        """Read anew, since the survey's may be from before a reboot."""
        return self.stage.lab.loop.run(namespaces_of, self.session)

    @property
    def has_surveyed(self) -> bool:
        return SURVEY in self.stage.lab.memory

    @cached_property
    def found(self) -> Surveyor:
        lab = self.stage.lab
        if self.profile.sdi_io.nodeset:
            return surveyed_files(lab)
        found: Surveyor = lab.memory.get(SURVEY) or self._survey_device()
        lab.memory[SURVEY] = found
        return found

    def _survey_device(self) -> Surveyor:
        lab, reaction = self.stage.lab, self.stage.deadlines.reaction

        def attempt() -> Surveyor:
            return lab.loop.run(survey_device, self.session, lab.server.url or "its dial", reaction)

        # A device that has just restarted may go down late, or add its objects late.
        with suppress(Lost):
            found = attempt()
            declared = all(found.survey.called(channel.name) for channel in self.profile.sdi_io.channels)
            if not self._restarted or (found.survey.of(model.SUBSYSTEM) and declared):
                return found
            self.stage.pause(reaction)
        self.close()
        return attempt()
