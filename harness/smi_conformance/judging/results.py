"""results.json, format 1."""

from datetime import date, datetime
from typing import Any, Literal, Self

from pydantic import BaseModel, Field, field_validator, model_validator

from smi_conformance.judging.verdicts import Verdict
from smi_conformance.profile.model import ClockKind
from smi_conformance.recording.notes import Breach
from smi_conformance.spec.smi import smi_id
from smi_conformance.text import spelt_out

# How the ID of a generated scenario begins.
GENERATED = "SMI-G."


class Stored(BaseModel):
    """Holds only text that a UTF-8 file can hold, whatever bytes a device sent or a path has."""

    @field_validator("*")
    @classmethod
    def _as_text(cls, value: Any) -> Any:
        return spelt_out(value)

    def model_dump_json(self, **options: Any) -> str:
        try:
            return super().model_dump_json(**options)
        except ValueError:
            # What was assigned or appended has not been through the validator.
            return BaseModel.model_dump_json(self.model_validate(self.model_dump()), **options)


class Outcome(Stored):
    verdict: Verdict
    reason: str = ""


class Measurement(Stored):
    """A timer in device seconds. It expired after `at_least` and by `at_most`, if it did."""

    timer: str
    item: str | None = None
    expected: float
    tolerance: float
    at_least: float
    at_most: float | None


DiscrepancyKind = Literal["item", "package", "channel", "payload", "endpoint", "subsystem", "map"]


class Discrepancy(Stored):
    """Where the first look at the device and the files contradicts the profile. What it concerns is not-tested."""

    kind: DiscrepancyKind
    name: str
    remedy: str


class Planned(Stored):
    """A scenario of the suites that ran, whether or not it was selected."""

    id: str
    # The ID that it shares with its results for other items, or with the other rows of its outline.
    group: str = ""
    title: str
    suite: str
    feature: str
    requirements: list[str]
    # False for a feature given with --feature, or written by explore.
    standard: bool = True

    @property
    def generated(self) -> bool:
        return self.standard and self.id.startswith(GENERATED)

    @property
    def answers_for(self) -> list[str]:
        """Those that stay open if it is not decided. A generated scenario passes many Defs, and only the state
        machine as a whole depends on it.
        """
        return [smi_id(111)] if self.generated else self.requirements


class Attempt(Outcome):
    """An attempt at a scenario, other than the one that gave it its verdict."""

    trace: str | None = None


class OtherRun(Outcome):
    """What another of the merged runs made of a scenario."""

    run: int
    device: int
    trace: str | None = None


# What may point at the profile or at a payload.
Sign = Literal["", "payload-rejected", "unexpected-reboot", "no-reboot"]


class Departure(Stored):
    """The first point at which a scenario did not go as it should."""

    # The last input before it, by its default name, and the item that it was for.
    stimulus: str = ""
    item: str | None = None
    # The variables as they were last read before that input.
    state: dict[str, str] = Field(default_factory=dict)
    # The step that was open, and the last inputs before the stimulus that changed anything.
    step: str = ""
    history: list[str] = Field(default_factory=list)
    # How many inputs and device seconds it took to get there.
    inputs: int = 0
    seconds: float = 0
    # The Defs that the scenario's inputs can have brought about so far, and those of the stimulus alone.
    defs: list[str] = Field(default_factory=list)
    due: list[str] = Field(default_factory=list)
    # Those of the inputs before the stimulus, since the last that changed a variable. Nothing has shown where they led.
    unconfirmed: list[str] = Field(default_factory=list)
    # The requirements that the scenario failed only after a further input.
    afterwards: list[str] = Field(default_factory=list)
    # The `cause` of a `trouble` event, if driving could not go on.
    trouble: str = ""
    by_monitor: bool = False
    by_fingerprint: bool = False
    # The device did nothing wrong, but the suite could not look closely enough.
    imprecise: bool = False
    sign: Sign = ""
    # Of the good payload that the sign concerns.
    version: str = ""


class Cause(Stored):
    """Failed and inconclusive scenarios that went wrong at the same point."""

    summary: str
    verdict: Verdict
    # The likeliest first.
    requirements: list[str]
    # The first shows it with the least history.
    scenarios: list[str]
    state: str = ""
    history: str = ""
    # What to look at if the profile, a payload or the bench is the likelier culprit.
    advice: str = ""


class ScenarioResult(Planned):
    verdict: Verdict
    reason: str
    # The verdict that this scenario gives each requirement.
    charged: dict[str, Outcome]
    # Those that fail only because the monitor saw the failed step go wrong too. The step's waiver covers them.
    restated: list[str] = Field(default_factory=list)
    remarks: list[str] = Field(default_factory=list)
    # What a pass does not show.
    caveats: list[str] = Field(default_factory=list)
    # Wall seconds: the shortest watch that a pass rests on, and the longest that a reaction was seen to need.
    watched: float | None = None
    needed: float = 0
    readings: dict[str, list[str]] = Field(default_factory=dict)
    timers: list[Measurement] = Field(default_factory=list)
    # Path in the bundle. None while the scenario has not run.
    trace: str | None = None
    # Index into `devices`.
    device: int = 0
    earlier_attempts: list[Attempt] = Field(default_factory=list)
    # The scenario that left the device as this one found it. None if it began from a restore.
    after: str | None = None
    # The time values that the suite set for it beside the profile's, as arguments of `set-timers`.
    setting: list[str] = Field(default_factory=list)
    # Only for an inconclusive result.
    breach: Breach | None = None
    # The attempts after a failure or a breach. `needs_history` says whether a failure then went away from a restore.
    reruns: list[Attempt] = Field(default_factory=list)
    needs_history: bool | None = None
    # Only for a failed or inconclusive result.
    departure: Departure | None = None
    waived: bool = False
    # Set by `judge` and `merge`: the index into `derived.runs`, and that run's clock.
    run: int | None = None
    clock: ClockKind | None = None
    other_runs: list[OtherRun] = Field(default_factory=list)

    def attempts(self) -> "list[Attempt | ScenarioResult]":
        """In order of time. One of them is the result itself."""
        return [*self.earlier_attempts, self, *self.reruns]

    def watched_less_than(self, seconds: float) -> bool:
        return self.watched is not None and self.watched < seconds


class RequirementResult(Outcome):
    scenarios: list[str]
    suite: str
    kind: str
    title: str
    waived: bool = False


class Identity(Stored):
    """What the profile declares, and what the device says of itself."""

    name: str
    supplier: str = ""
    software_version: str = ""
    serial_number: str = ""
    hardware_version: str = ""
    endpoint: str = ""
    security: str = ""
    application_uri: str = ""
    product: str = ""
    manufacturer: str = ""
    build: str = ""
    certificate_sha256: str = ""
    discrepancies: list[Discrepancy] = Field(default_factory=list)


def discrepancies_of(devices: list[Identity]) -> list[Discrepancy]:
    return list({(each.kind, each.name): each for device in devices for each in device.discrepancies}.values())


class Time(Stored):
    wall_seconds: float = 0
    device_seconds: float = 0
    waiting_seconds: float = 0


class WaiverResult(Stored):
    """A waiver of the profile. It is needless if nothing failed it, and unused if it was not judged."""

    requirement: str
    reason: str
    reference: str
    expires: date
    state: Literal["applied", "expired", "needless", "unused"]


class Input(Stored):
    """A payload, certificate or NodeSet, by its name in the profile."""

    name: str
    sha256: str


class Provenance(Stored):
    """What the run was made with."""

    versions: dict[str, str] = Field(default_factory=dict)
    # Of the features, and of the code that judges and reports.
    rules_sha256: str = ""
    # SHA-256 by path in the bundle.
    features: dict[str, str] = Field(default_factory=dict)
    inputs: list[Input] = Field(default_factory=list)


class Reference(Stored):
    """The run started the reference device itself."""

    fault: str | None = None


class SourceRun(Stored):
    """A run on a device, whose bundle is held whole in `folder`."""

    folder: str
    started: datetime
    clock: ClockKind
    # Indexes into `devices`.
    devices: list[int]
    # Of the build that recorded it.
    rules_sha256: str
    # The fingerprint of the key that signed it, if its signature holds.
    signer: str | None
    # Where it departs from its manifest or signature, and each trace that cannot be read or was cut short.
    broken: list[str]


class Change(Stored):
    """A verdict that differs from the one that was stored. None stands for a scenario that is not listed."""

    run: int
    scenario: str
    stored: Verdict | None
    verdict: Verdict | None
    reason: str


class RealTiming(Stored):
    """Whether a timer was seen to expire in time on a real clock, and never out of time."""

    timer: str
    shown: bool
    # The runs on a real clock that measured it, and the values in seconds at which it passed.
    runs: list[int]
    seconds: list[float]


class Derived(Stored):
    """Where the verdicts of a bundle come from that no device wrote."""

    command: Literal["judge", "merge"]
    made: datetime
    # So many bundles were given. They are in sources/1, sources/2 and so on.
    sources: int = Field(ge=1)
    runs: list[SourceRun]
    changes: list[Change]
    real_timing: list[RealTiming]


class Results(Stored):
    """The verdicts of one run of smi-conformance."""

    format: Literal[1] = 1
    verdict: Verdict = "not-tested"
    complete: bool = False
    # "mixed" only after `merge`.
    clock: Literal["real", "scaled", "stepped", "mixed"]
    edition: str
    suites: list[str]
    started: datetime
    resumed: list[datetime] = Field(default_factory=list)
    # When it was last saved. Waivers are held against this day.
    ended: datetime | None = None
    devices: list[Identity]
    # What every report must say, such as that accelerated timing is no evidence of real timing.
    notes: list[str] = Field(default_factory=list)
    monitor: bool = True
    # Whether the suite was that of `run --thorough`.
    thorough: bool = False
    time: Time = Field(default_factory=Time)
    scenarios: list[ScenarioResult] = Field(default_factory=list)
    unselected: list[Planned] = Field(default_factory=list)
    # The requirements that the user asked for by name. One that ends not-tested makes the run so.
    asked: list[str] = Field(default_factory=list)
    requirements: dict[str, RequirementResult] = Field(default_factory=dict)
    causes: list[Cause] = Field(default_factory=list)
    # The SHA-256 of the file of `--capture`, one for each sitting of the run.
    captures: list[str] = Field(default_factory=list)
    # Set by explore.
    coverage: dict[str, Any] | None = None
    waivers: list[WaiverResult] = Field(default_factory=list)
    reference: Reference | None = None
    provenance: Provenance = Field(default_factory=Provenance)
    derived: Derived | None = None

    @property
    def discrepancies(self) -> list[Discrepancy]:
        return discrepancies_of(self.devices)

    @property
    def damage(self) -> list[str]:
        """What `judge` found broken in the bundles that it was given."""
        return [problem for run in (self.derived.runs if self.derived else ()) for problem in run.broken]

    @property
    def builds(self) -> list[str]:
        """The software versions that the devices report."""
        return list(dict.fromkeys(device.build for device in self.devices if device.build))

    @model_validator(mode="after")
    def _known_devices(self) -> Self:
        if not all(0 <= scenario.device < max(len(self.devices), 1) for scenario in self.scenarios):
            raise ValueError("a scenario names a device that is not listed")
        runs = [run for each in self.scenarios for run in (each.run, *(other.run for other in each.other_runs))]
        if not all(run is None or 0 <= run < len(self.derived.runs if self.derived else ()) for run in runs):
            raise ValueError("a scenario names a run that is not listed")
        return self
