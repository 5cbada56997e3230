"""results.json, format 1."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from smi_conformance.evidence.verdicts import Verdict


class Outcome(BaseModel):
    verdict: Verdict
    reason: str = ""


class Measurement(BaseModel):
    """A timer in device seconds. It expired after `at_least` and by `at_most`, if it did."""

    timer: str
    item: str | None = None
    expected: float
    tolerance: float
    at_least: float
    at_most: float | None


class Planned(BaseModel):
    """A scenario of the suites that ran, whether or not it was selected."""

    id: str
    title: str
    suite: str
    feature: str
    requirements: list[str]
    # False for a feature given with --feature, or written by explore.
    standard: bool = True


class Attempt(Outcome):
    trace: str | None = None


class ScenarioResult(Planned):
    verdict: Verdict
    reason: str
    # The verdict that this scenario gives each requirement.
    charged: dict[str, Outcome]
    remarks: list[str] = Field(default_factory=list)
    readings: dict[str, list[str]] = Field(default_factory=dict)
    timers: list[Measurement] = Field(default_factory=list)
    # Path in the bundle. None while the scenario has not run.
    trace: str | None = None
    # Index into `devices`.
    device: int = 0
    earlier_attempts: list[Attempt] = Field(default_factory=list)


class RequirementResult(Outcome):
    scenarios: list[str]
    suite: str
    kind: str
    title: str
    waived: bool = False


class Identity(BaseModel):
    """What the profile declares, and what the device says of itself."""

    name: str
    supplier: str = ""
    software_version: str = ""
    endpoint: str = ""
    security: str = ""
    application_uri: str = ""
    product: str = ""
    manufacturer: str = ""
    build: str = ""
    certificate_sha256: str = ""


class Time(BaseModel):
    wall_seconds: float = 0
    device_seconds: float = 0
    waiting_seconds: float = 0


class Results(BaseModel):
    format: Literal[1] = 1
    verdict: Verdict = "not-tested"
    complete: bool = False
    clock: Literal["real", "scaled", "stepped"]
    edition: str
    suites: list[str]
    started: datetime
    devices: list[Identity]
    # What every report must say, such as that accelerated timing is no evidence of real timing.
    notes: list[str] = Field(default_factory=list)
    monitor: bool = True
    time: Time = Field(default_factory=Time)
    scenarios: list[ScenarioResult] = Field(default_factory=list)
    unselected: list[Planned] = Field(default_factory=list)
    requirements: dict[str, RequirementResult] = Field(default_factory=dict)
    # Set by explore.
    coverage: dict[str, Any] | None = None
