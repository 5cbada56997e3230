"""Every requirement ID that gets a verdict, by suite."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Literal, get_args

Suite = Literal["smi", "sdi-io", "rca"]
Edition = Literal["bl4r3", "bl4r4"]
Package = Literal["basic", "preloading", "flashing"]
SUITES: tuple[Suite, ...] = get_args(Suite)
EDITIONS: tuple[Edition, ...] = get_args(Edition)
PACKAGES: tuple[Package, ...] = get_args(Package)


@dataclass(frozen=True)
class Requirement:
    id: str
    kind: str
    title: str
    package: Package = "basic"
    editions: tuple[Edition, ...] = EDITIONS
    # The IDs whose checks exercise this one, and so count towards its verdict.
    shown_by: tuple[str, ...] = ()
    # Why no device can be tested against it.
    not_applicable: str = ""
    # What no observer can see of it, so that a pass does not show it.
    unseen: str = ""


def module_name(suite: str) -> str:
    """A suite has a module or folder of this name in spec, judging, driving, reference, steps and features."""
    return suite.replace("-", "_")


@cache
def requirements(suite: str) -> dict[str, Requirement]:
    module = import_module(f"{__package__}.{module_name(suite)}")
    return {requirement.id: requirement for requirement in module.REQUIREMENTS}


def notes(suite: str) -> tuple[str, ...]:
    """What every report of this suite must say."""
    return tuple(import_module(f"{__package__}.{module_name(suite)}").NOTES)


@cache
def everything() -> dict[str, Requirement]:
    return {key: value for suite in SUITES for key, value in requirements(suite).items()}


def suite_of(requirement: str) -> Suite:
    return next(suite for suite in SUITES if requirement in requirements(suite))


def sources(requirement: str) -> set[str]:
    """The IDs whose scenarios bear on this one, itself included."""
    return {requirement, *everything()[requirement].shown_by}
