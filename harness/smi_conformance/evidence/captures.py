"""A capture stays outside the bundle, since it holds the payloads. The bundle holds its SHA-256."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import RESULTS
from smi_conformance.text import InputError


def capture_sha256(path: Path) -> str:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Name the file that `run --capture` wrote.")
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_captures(outermost: Audit, digests: Mapping[Path, str]) -> None:
    """After `judge` or `merge`, a capture belongs to one of the bundles in sources/."""
    known = {digest: audit for audit in outermost.everything() if audit.results for digest in audit.results.captures}
    for path, digest in digests.items():
        if digest in known:
            known[digest].applied.append(f"the capture {path} against its SHA-256 in {RESULTS}")
        elif known:
            outermost.problems.append(f"{path}: changed, or the capture of another run. {RESULTS} has another SHA-256.")
        else:
            outermost.problems.append(f"{path}: is not this run's. {RESULTS} holds the SHA-256 of no capture.")
