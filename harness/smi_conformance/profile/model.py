"""The profile, format 1."""

import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, PrivateAttr, ValidationInfo, field_validator, model_validator

from smi_conformance.profile import rca, smi
from smi_conformance.profile.binding import Binding
from smi_conformance.profile.connection import Connection
from smi_conformance.profile.fields import Name, Positive, Table, Version, folder_of, is_file, one_of, plain
from smi_conformance.profile.report import Report
from smi_conformance.profile.sdi_io import ACTIONS as SDI_IO_ACTIONS
from smi_conformance.profile.sdi_io import SdiIo
from smi_conformance.profile.waivers import Waiver
from smi_conformance.spec.catalogue import EDITIONS, PACKAGES, SUITES, Edition, Package, Suite
from smi_conformance.spec.timers import Settings

ClockKind = Literal["real", "scaled", "stepped"]
PartKind = Literal["command", "manual", "python"]
BenchKind = Literal["command", "manual", "python", "parts", "none"]
ACTIONS = tuple(dict.fromkeys((*smi.ACTIONS, *SDI_IO_ACTIONS, *rca.ACTIONS)))
MAX_ITEMS = 500
MAX_PARTS = 20


class Device(Table):
    name: str
    """The device's name, for the report."""
    supplier: str = ""
    """The supplier's name, for the report."""
    software_version: Version = ""
    """The version of the device's software, for the report."""
    edition: Annotated[Edition, one_of(EDITIONS)] = "bl4r4"
    """The edition of Eu.Doc.120 that the device implements. The SMI suite requires this key."""
    suites: list[Annotated[Suite, one_of(SUITES)]] = Field(default=["smi"], min_length=1)
    """The suites to run."""
    packages: list[Annotated[Package, one_of(PACKAGES)]] = Field(default=["basic"])
    """The optional parts that the device has. "preloading" belongs to SMI, and "flashing" to SDI-IO."""


class Clock(Table):
    kind: Annotated[ClockKind, one_of(get_args(ClockKind))] = "real"
    """"scaled" if a test build runs its timers faster, or "stepped" if the bench action `advance` moves them."""
    scale: Positive = 1
    """Device seconds in one wall second. A scaled clock requires this key."""
    tolerance: Positive = 0.3
    """Wall seconds by which a timer may be early or late. On a stepped clock they are device seconds."""

    @model_validator(mode="after")
    def _scaled(self) -> Self:
        if self.kind == "scaled" and "scale" not in self.model_fields_set:
            raise ValueError("a scaled clock needs scale, such as scale = 10.")
        if self.model_fields_set & {"scale", "kind"} == {"scale"}:
            raise ValueError('add kind = "scaled".')
        return self

    @property
    def rate(self) -> float:
        return self.scale if self.kind == "scaled" else 1

    @property
    def device_tolerance(self) -> float:
        return self.tolerance * self.rate


class Deadlines(Table):
    """Wall seconds for what the specification does not time."""

    reaction: Positive = 5
    """The longest that the device needs to react to a command."""
    boot: Positive = 120
    """The longest that the device needs to start after a reset."""
    bench: Positive = 60
    """The longest that one bench action may take, also when an operator carries it out."""
    verification: Positive = 60
    """The longest that the device needs to verify a payload."""
    quiet: Positive = 1
    """The shortest watch before the suite accepts that nothing happened. A longer `reaction` replaces it."""
    settle: Positive | None = None
    """The time that the device needs to do all that is due after `advance`. Only for a stepped clock."""


class Part(Table):
    """A bench of one kind."""

    kind: Annotated[BenchKind, one_of(get_args(BenchKind))] = "none"
    """Who carries out the actions: a program, an operator, a Python adapter, several parts, or nobody."""
    command: list[str] = Field(default_factory=list)
    """For kind "command": the program and its first arguments. The evidence holds only the program."""
    adapter: Name | None = None
    """For kind "python": "module:factory", or an entry point of the group smi_conformance.benches."""
    options: dict[str, Any] = Field(default_factory=dict)
    """For kind "python": the arguments of the factory. The evidence leaves them out."""
    actions: list[Annotated[str, one_of(ACTIONS)]] = Field(default_factory=list)
    """The bench actions that this bench can carry out."""

    @field_validator("command")
    @classmethod
    def _runnable(cls, command: list[str], info: ValidationInfo) -> list[str]:
        command = [plain(word) for word in command]
        folder = folder_of(info)
        if command and folder is not None and info.data.get("kind") == "command":
            program(command[0], folder)
        return command

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind == "command" and not self.command:
            raise ValueError('a command bench needs command, such as command = ["./bench.sh"].')
        if self.kind == "python" and not self.adapter:
            raise ValueError('a python bench needs adapter, such as adapter = "my_lab:Bench".')
        if self.command and "kind" not in self.model_fields_set:
            raise ValueError('add kind = "command".')
        if (self.adapter or self.actions) and "kind" not in self.model_fields_set:
            raise ValueError('add kind: "command", "manual" or "python".')
        return self


class Bench(Part):
    parts: list[Part] = Field(default_factory=list, max_length=MAX_PARTS)
    """For kind "parts": benches of the other kinds, each with the actions that it carries out."""

    @model_validator(mode="after")
    def _has_its_parts(self) -> Self:
        if (self.kind == "parts") != bool(self.parts):
            raise ValueError('kind = "parts" and [[bench.parts]] go together. Add the one that is missing.')
        if self.parts and (self.command or self.adapter or self.options or self.actions):
            raise ValueError("move command, adapter, options and actions into the [[bench.parts]] that they are for.")
        for number, part in enumerate(self.parts, 1):
            if part.kind not in get_args(PartKind) or not part.actions:
                raise ValueError(f'give part {number} its actions, and a kind: "command", "manual" or "python".')
            if twice := [action for action in part.actions if self.part_for(action) is not part]:
                raise ValueError(f'part {number} has the action "{twice[0]}", as an earlier part has. Keep one.')
        return self

    @property
    def all_parts(self) -> Sequence[Part]:
        return self.parts or [self] * (self.kind != "none")

    def part_for(self, action: str) -> Part | None:
        return next((part for part in self.all_parts if action in part.actions), None)

    def by_operator(self, action: str) -> bool:
        return (part := self.part_for(action)) is not None and part.kind == "manual"

    @property
    def has_operator(self) -> bool:
        return any(part.kind == "manual" for part in self.all_parts)


def program(word: str, folder: Path) -> str:
    """The bench's program as a path that does not depend on the working folder."""
    local = (folder / word.replace("\\", "/")).absolute()
    found = shutil.which(str(local)) or (None if "/" in word or "\\" in word else shutil.which(word))
    if found is None and is_file(local):
        raise ValueError(f"{local} is not executable. Allow that, or put its interpreter first.")
    if found is None:
        raise ValueError(f'there is no program "{word[:200]}" beside the profile or on the PATH.')
    with suppress(OSError), Path(found).open("rb") as file:
        if (first := file.readline(200)).startswith(b"#!") and first.endswith(b"\r\n") and os.name == "posix":
            raise ValueError(f"{found} has Windows line ends, so its first line names no program. Save it with LF.")
    return str(Path(found).absolute())


class Profile(Table):
    """A supplier's declaration and the bench's settings. Paths are relative to the file."""

    format: Literal[1]
    """The version of the profile's format. It is the first key of the file."""
    device: Device
    """What the device is, and which suites test it."""
    connection: Connection | None = None
    """How the suite reaches the device. The SMI suite needs this table, and so does SDI-IO on a live device."""
    timers: smi.Timers = smi.Timers()
    """The time values that are configured on the device, in seconds."""
    clock: Clock = Clock()
    """How the device's timers run, and how exactly they are measured."""
    deadlines: Deadlines = Deadlines()
    """Wall seconds for what the specification does not time."""
    binding: Binding = Binding()
    """Where the device has its SMI nodes, and how its methods are called."""
    items: list[smi.Item] = Field(default_factory=list, max_length=MAX_ITEMS)
    """One table for each configuration item. The SMI suite needs at least one."""
    sdi_io: SdiIo = SdiIo()
    """The declaration for the SDI-IO suite."""
    subsystems: list[rca.Subsystem] = Field(default_factory=list)
    """One table for each subsystem of the RCA suite."""
    bench: Bench = Bench()
    """The lab's means to do what an MDM cannot, such as resetting the device."""
    waivers: list[Waiver] = Field(default_factory=list)
    """One table for each failure that supplier and assessor have agreed to accept for a time."""
    report: Report = Report()
    """The entries on the title page of the printed report. They change no verdict."""

    _folder: Path = PrivateAttr(default_factory=Path)

    def model_post_init(self, context: Any) -> None:
        if context:
            self._folder = context["folder"]

    @property
    def folder(self) -> Path:
        return self._folder

    def path(self, name: str) -> Path:
        return self._folder / name

    def item(self, name: str) -> smi.Item:
        return next(item for item in self.items if item.name == name)

    def has_package(self, package: str) -> bool:
        return package == "basic" or package in self.device.packages

    def can(self, action: str) -> bool:
        return self.bench.part_for(action) is not None

    @property
    def reset_action(self) -> str | None:
        return next(filter(self.can, ("reset", "power-cycle")), None)

    @property
    def shows_state(self) -> bool:
        """Whether the suite can ask for F_EST_EfeS's state often and without troubling a person."""
        return bool(self.binding.operation_status) or (self.can("state") and not self.bench.by_operator("state"))

    def timer_settings(self) -> Settings:
        values = self.timers.model_dump(exclude_none=True)
        for item in self.items:
            own = item.timers.model_dump(exclude_none=True)
            values |= {f"{item.name}.{key}": seconds for key, seconds in own.items()}
        return Settings(values)
