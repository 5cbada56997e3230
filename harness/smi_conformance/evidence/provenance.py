"""What a run was made with: software, features, the profile and its files."""

import hashlib
import platform
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from smi_conformance import __version__
from smi_conformance.evidence.features import standard_features
from smi_conformance.judging.results import Input
from smi_conformance.profile.fields import is_file
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.vocabulary import home
from smi_conformance.spec import catalogue

ACCELERATED = "Accelerated timing is not evidence of real timing."
_LIBRARIES = ("asyncua", "cryptography", "pytest", "pytest-bdd", "allure-pytest", "hypothesis", "pydantic")
_JUDGING = ("text.py", "statuses.py", "spec", "profile", "recording", "judging", "scenarios", "steps")
RULES = (*_JUDGING, "planning", "evidence", "reporting")
_PACKAGE = Path(__file__).resolve().parents[1]


def sha256(raw: bytes) -> str:
    return hashlib.sha256(raw).hexdigest()


def clock_note(profile: Profile) -> str:
    """`verify` expects these words in the bundles of every release."""
    clock = {
        "real": "The device ran on its real clock.",
        "scaled": f"The device's clock was scaled by {profile.clock.scale:g}. {ACCELERATED}",
        "stepped": f"The device's clock was stepped by the bench. {ACCELERATED}",
    }[profile.clock.kind]
    return "No device ran: only NodeSet files were checked." if profile.sdi_io.nodeset else clock


def notes_for(profile: Profile) -> list[str]:
    return [clock_note(profile), *(note for suite in profile.device.suites for note in catalogue.notes(suite))]


def versions() -> dict[str, str]:
    found = {"smi-conformance": __version__, "python": platform.python_version(), "system": platform.system()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found


def source_bytes(path: Path) -> bytes:
    """The same on every system, whatever a checkout did to the line ends."""
    return path.read_bytes().replace(b"\r\n", b"\n")


def _code_sha256(*packages: str) -> str:
    files = {feature.name: feature.text.encode() for feature in standard_features(catalogue.SUITES)}
    for package in packages:
        root = home() if package == "steps" else _PACKAGE
        for path in (root / package, *(root / package).rglob("*.*")):
            if path.suffix in (".py", ".html", ".css", ".js"):
                files[path.relative_to(root).as_posix()] = source_bytes(path)
    return sha256("".join(f"{name} {sha256(files[name])}\n" for name in sorted(files)).encode())


@cache
def judging_sha256() -> str:
    """Equal for two installations that judge a trace alike."""
    return _code_sha256(*_JUDGING)


@cache
def rules_sha256() -> str:
    """Equal for two that also write the same reports. The records of releases are left out, so adding one keeps it."""
    return _code_sha256(*RULES)


@cache
def build_sha256() -> str:
    """Of all the code, driving and the reference devices included."""
    sources = {path.relative_to(_PACKAGE).as_posix(): path for path in _PACKAGE.rglob("*.py")}
    # The rules cover steps/, which only an installed package holds.
    hashes = (
        f"{name} {sha256(source_bytes(sources[name]))}\n" for name in sorted(sources) if not name.startswith("steps/")
    )
    return sha256("".join([rules_sha256(), *hashes]).encode())


def without_secrets(profile: Profile) -> dict[str, Any]:
    stored = profile.model_dump(mode="json")
    for bench in (stored["bench"], *stored["bench"]["parts"]):
        # A bench's options and arguments may hold a password.
        del bench["options"], bench["command"][1:]
    return stored


def leaves(value: Any, place: str = "") -> Iterator[tuple[str, Any]]:
    """Each plain value of a JSON document, with its place such as `items.0.name`."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, f"{place}.{key}" if place else str(key))
    else:
        yield place, value


def inputs(profile: Profile) -> list[Input]:
    """Every file that the profile names, but for private keys and the bench's program."""
    tables = profile.model_dump(mode="json", exclude={"device", "bench", "binding", "waivers", "report"})
    found = {}
    for place, name in leaves(tables):
        named = isinstance(name, str) and not place.endswith(("private_key", ".name", ".version"))
        if named and name not in found and is_file(profile.path(name)):
            with profile.path(name).open("rb") as file:
                found[name] = Input(name=name, sha256=hashlib.file_digest(file, "sha256").hexdigest())
    return list(found.values())
