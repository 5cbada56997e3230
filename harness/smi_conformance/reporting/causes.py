"""A cause in words, for the terminal, the report and Allure."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Sequence

from smi_conformance.judging.results import Cause

# For a report, which cannot know where its reader keeps the files.
ANYWHERE = ("--profile", "PROFILE", "--failed", "THIS_FOLDER")


def heading(number: int, cause: Cause) -> str:
    count = len(cause.scenarios)
    return f"Cause {number}, in {count} scenario{'s' * (count != 1)}: {cause.summary}"


def command(words: Sequence[str]) -> str:
    whole = ["smi-conformance", "run", *words]
    return subprocess.list2cmdline(whole) if os.name == "nt" else shlex.join(whole)


def details(cause: Cause) -> Iterator[tuple[str, str]]:
    """Labels and texts."""
    others = ", ".join(cause.requirements[1:]) if cause.verdict == "fail" else ""
    found = {
        "Look here first": cause.advice,
        "State before the last input": cause.state,
        "Earlier inputs": cause.history,
        "Also failed": others,
    }
    return ((label, text) for label, text in found.items() if text)
