"""What a reference device can be asked to be. Light enough to import without OPC UA."""

import os
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from importlib import import_module

from smi_conformance.profile.connection import SECURITY
from smi_conformance.spec.catalogue import module_name
from smi_conformance.spec.readings import READINGS
from smi_conformance.text import InputError, nearest, suggestion

# Its own, so that runs by different releases of the suite are runs on one product.
SOFTWARE_VERSION = "0.1.0"
APPLICATION_URI = "urn:smi-conformance:reference"
PASSWORD_VARIABLE = "SMI_PASSWORD"
# Their other branches take time, so "all" leaves them out.
SLOW_READINGS = frozenset({"R16", "R17", "R19"})


@dataclass(frozen=True)
class Fault:
    name: str
    # The requirement that must fail.
    requirement: str
    description: str
    # Why no observer can tell it from a correct device, if that is so.
    equivalent: str = ""
    # What it is confined to, if it is another fault in only some items, modes or histories.
    scope: str = ""
    # Words of the scenario IDs that `selfcheck` should try first, joined by "-".
    hint: str = ""


def all_faults(suites: Sequence[str], edition: str) -> dict[str, Fault]:
    modules = (import_module(f"{__package__}.{module_name(suite)}.faults") for suite in suites)
    return {fault.name: fault for module in modules for fault in module.faults(edition)}


def likely(suite: str) -> dict[str, tuple[str, ...]]:
    """The faults to try first on a Then step, by patterns of its text."""
    return getattr(import_module(f"{__package__}.{module_name(suite)}.faults"), "LIKELY", {})


def derived(suite: str) -> tuple[str, ...]:
    """Patterns of the features whose steps follow from a model, each of whose transitions has a fault."""
    return getattr(import_module(f"{__package__}.{module_name(suite)}.faults"), "DERIVED", ())


def unfailable(suite: str) -> dict[tuple[str, str], str]:
    """Why no fault can fail a Then step, by patterns of its scenario's ID and of its text."""
    return getattr(import_module(f"{__package__}.{module_name(suite)}.faults"), "UNFAILABLE", {})


@dataclass(frozen=True)
class DeviceSettings:
    edition: str = "bl4r4"
    suites: Sequence[str] = ("smi",)
    fault: str | None = None
    clock: str = "stepped"
    scale: float = 10
    minimum_timers: bool = False
    without_mdm: bool = False
    shape: str = "plain"
    readings: Sequence[str] = ()
    # For the delays of reading 16.
    seed: int = 0
    security: str = "None"
    user: str | None = None
    user_certificate: bool = False
    host: str = "127.0.0.1"
    items: int = 3
    channels: int = 8
    subsystems: int = 3

    def check(self) -> None:
        named = not ("smi" in self.suites and re.fullmatch(r"model-[0-9]{1,19}", self.fault or ""))
        if self.fault is not None and named and self.fault not in (known := all_faults(self.suites, self.edition)):
            hint = f' Did you mean "{close}"?' if (close := nearest(self.fault, known)) else ""
            raise InputError(f'--fault: there is no "{self.fault}". `device --list-faults` lists them.{hint}')
        if self.security not in SECURITY:
            raise InputError(f'--security: "{self.security}" is unknown. {suggestion(self.security, SECURITY)}')
        if unknown := set(self.readings) - {*READINGS, "all"}:
            raise InputError(f"--reading: {min(unknown)} is unknown. Give R1 to R{len(READINGS)}, or all.")
        if (self.user or self.user_certificate) and self.security == "None":
            raise InputError("A login needs a secure channel. Add --security.")
        if self.user and not os.environ.get(PASSWORD_VARIABLE):
            raise InputError(f"--user: put the password into the environment variable {PASSWORD_VARIABLE}.")

    def arguments(self) -> list[str]:
        """As options of the `device` command."""
        words = []
        for key, value in asdict(self).items():
            option = "--" + {"suites": "suite", "readings": "reading"}.get(key, key).replace("_", "-")
            if isinstance(value, bool):
                words += [option] * value
            elif value is not None:
                words += [f"{option}={each}" for each in (value if isinstance(value, list | tuple) else [value])]
        return words
