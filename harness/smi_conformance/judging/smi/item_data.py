"""What was sent to one configuration item, and which data it may rightly run."""

from dataclasses import dataclass, field

from smi_conformance.judging.smi.life_cycle import last_line
from smi_conformance.recording.facts import BenchDone, Write


@dataclass
class ItemData:
    # The last transfer's kind of payload. One that is not a whole good file counts as truncated.
    kind: str = "empty"
    # The version of the last good payload. It may be a step back from what is installed, which a device may refuse.
    sent: str | None = None
    older: bool = False
    # Whether good data may be waiting on the device.
    ready: bool = False
    # CurrentVersion: as last read in this scenario, in any, and when the last transfer began.
    version: str | None = None
    last_version: str | None = None
    version_before: str | None = None
    # The bench's answers. An empty one says nothing, and is left out.
    fingerprints: list[BenchDone] = field(default_factory=list)
    # The last answer in any scenario, unless the item was activated or restored since.
    told: str | None = None
    # What it ran when that was noted, or else when it was first seen.
    noted_version: str | None = None
    noted_fingerprint: str | None = None
    # That, and what verified data has brought since.
    sound_versions: set[str] = field(default_factory=set)
    sound_fingerprints: set[str] = field(default_factory=set)
    # The last attempt to activate data that was not ready may have installed something.
    may_have_installed: bool = False
    # The versions behind which rejected data could have hidden: since the note, and before it.
    hiding: set[str] = field(default_factory=set)
    hid_before: set[str] = field(default_factory=set)
    # Whether the device was seen to abort an activation since the note.
    aborted: bool = False
    _activating: bool = False
    _transferred: bool = False
    # Since the note. A version that first shows after that is no baseline.
    _activated: bool = False
    _runs_good: bool = False
    # Reading 16: the note came so soon after an activation that the version may still follow. That is the version of
    # the data that was installed. After an abort it is any but those that were sent (reading 18).
    _installed: str | None = None
    _may_be_erased: bool = False
    _all_sent: set[str] = field(default_factory=set)

    @property
    def fingerprint(self) -> str | None:
        return last_line(self.fingerprints[-1]) if self.fingerprints else self.told

    @property
    def was_sent_bad_data(self) -> bool:
        return self._transferred and self.kind != "good"

    def unchanged_after(self, seq: int) -> bool:
        """Whether fingerprints from both sides of an event show the same data."""
        taken = self.fingerprints
        return bool(taken) and taken[0].seq < seq < taken[-1].seq and len(set(map(last_line, taken))) == 1

    def note(self, connected: bool) -> None:
        """Without a session, the next read gives the version."""
        self.noted_version, self.noted_fingerprint = self.version if connected else None, self.fingerprint
        self.sound_versions = set(filter(None, [self.noted_version, self.sent if self.ready else None]))
        self.sound_fingerprints = set(filter(None, [self.fingerprint]))
        self._installed, self._may_be_erased = self.sent if self._runs_good and not self.aborted else None, self.aborted
        self.hid_before, self.hiding, self._runs_good = self.hiding, set(), False
        self._activated = self.aborted = False

    def starts(self) -> None:
        self.kind, self._transferred, self.version_before = "empty", True, self.version

    def written(self, event: Write) -> None:
        version, payload = event.version, event.payload
        self.kind = payload if version is not None or payload != "good" else "truncated"
        self.older = event.older
        if version is not None:
            self.sent, self.ready = version, True
            self.sound_versions.add(version)
            self._all_sent.add(version)

    def activates(self) -> None:
        self._runs_good, self.told = self.kind == "good", None
        self._activated = True
        self.last_version = self.sent if self._runs_good else self.last_version

    def see(self, variable: str, value: str) -> None:
        if variable == "ActivationState" and self._runs_good and value in ("Activating", "NotYetActivatable"):
            self._activating = value == "Activating"
        elif variable == "ActivationState" and self._activating:
            self.aborted, self._activating = value == "ActivationAborted", False
        if variable == "CurrentVersion":
            erased = self._may_be_erased and not self.was_sent_bad_data and value not in self._all_sent
            first = (not self.noted_version or erased or value == self._installed) and not self._activated
            if (first or self._runs_good) and value:
                self.sound_versions.add(value)
            self.noted_version = value if first else self.noted_version
            self.version = self.last_version = value
        elif variable == "ActivationState" and value == "NotYetActivatable" and self.kind != "good":
            self.ready = False
        elif (
            variable == "PreloadedVersion" and value and (self.kind == "good" or not (self._transferred or self.ready))
        ):
            self.sound_versions.add(value)

    def see_fingerprint(self, done: BenchDone) -> None:
        if last_line(done):
            self.fingerprints.append(done)
            self.told = last_line(done)
            if not self.sound_fingerprints or self._runs_good:
                self.sound_fingerprints.add(last_line(done))
