"""Reading a bundle that someone else made, as a folder or a zip file. Nothing is extracted."""

import copy
import hashlib
import json
import os
import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError

from smi_conformance.evidence.bundle import PROFILE, RESULTS
from smi_conformance.evidence.litter import is_litter
from smi_conformance.evidence.nodes import NODES, Nodes
from smi_conformance.judging.results import Results, ScenarioResult
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.text import InputError, spelt_out

MANIFEST = "manifest.json"
MIB = 1024 * 1024
MAX_FILES = 50_000
MAX_FILE_BYTES = 256 * MIB
MAX_TOTAL_BYTES = 1024 * MIB
# Also for one line of a trace.
MAX_DOCUMENT_BYTES = 32 * MIB
MAX_EVENTS = 500_000
_AGAIN = "Ask for the bundle as the suite wrote it."
_EVENT = TypeAdapter(Event)

# What data of the wrong shape raises.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError)

Model = TypeVar("Model", bound=BaseModel)


class Damaged(InputError):
    """One file of the bundle is missing or unreadable. To `verify` that is a finding, not a refusal."""

    def __init__(self, bundle: Path, name: str, problem: str) -> None:
        self.finding = f"{name}: {problem}"
        super().__init__(f"{bundle}: {self.finding} {_AGAIN}")


def _event(line: bytes) -> Event:
    try:
        return _EVENT.validate_json(line)
    except ValidationError:
        # A byte that was not UTF-8 is kept as a lone surrogate, which pydantic's parser refuses.
        with suppress(ValueError, RecursionError):
            found = json.loads(line.decode())
            # Its other limits, such as that on nesting, still hold.
            _EVENT.validate_json(json.dumps(spelt_out(found)))
            return _EVENT.validate_python(found)
        raise


def parse_trace(raw: bytes) -> list[Event]:
    return [_event(line) for line in raw.splitlines()]


def _first(error: ValidationError) -> str:
    details = error.errors()[0]
    return ": ".join(filter(None, (".".join(map(str, details["loc"])), details["msg"])))[:200]


class Stored:
    def __init__(self, path: Path, archive: zipfile.ZipFile | None = None) -> None:
        self.path = path
        # Where it is in the outermost bundle.
        self.folder = ""
        self._archive = archive
        self._members: dict[str, zipfile.ZipInfo] = {}
        self.sizes: dict[str, int] = {}
        # What a file manager has added. Nothing reads it.
        self.litter: list[str] = []
        total = 0
        for name, size in self._in_folder() if archive is None else self._in_archive(archive):
            if is_litter(name):
                self.litter.append(name.removeprefix("../"))
                continue
            self.sizes[name] = size
            total += size
            if size > MAX_FILE_BYTES:
                raise self.refusal(f"{name} is larger than the limit of {MAX_FILE_BYTES // MIB} MiB.")
            if total > MAX_TOTAL_BYTES:
                raise self.refusal(f"it holds more than the limit of {MAX_TOTAL_BYTES // MIB} MiB.")

    def within(self, folder: str = "") -> "Stored":
        """The bundle in a folder of this one. With none: this one, without what a zip file has beside it."""
        inner, prefix = copy.copy(self), folder and f"{folder}/"
        names = [name for name in self.sizes if name.startswith(prefix) and not name.startswith("../")]
        inner.path, inner.folder = self.path / folder, self.folder + prefix
        inner.sizes = {name.removeprefix(prefix): self.sizes[name] for name in names}
        inner._members = {name.removeprefix(prefix): self._members[name] for name in names if self._archive}
        return inner

    def refusal(self, problem: str) -> InputError:
        return InputError(f"{self.path}: {problem} {_AGAIN}")

    def inside(self, name: str, source: str) -> None:
        if re.search(r"^/|^[A-Za-z]:|\\|\x00|(^|/)\.\.(/|$)", name):
            raise self.refusal(f'{source} has the path "{name[:200]}", which leaves the bundle.')

    def _in_folder(self) -> Iterator[tuple[str, int]]:
        folders, seen = [""], 0
        while folders:
            prefix = folders.pop()
            with os.scandir(self.path / prefix) as entries:
                for entry in entries:
                    name, seen = prefix + entry.name, seen + 1
                    if seen > MAX_FILES:
                        raise self.refusal(f"it holds more than the limit of {MAX_FILES} files.")
                    if entry.is_dir(follow_symlinks=False):
                        folders.append(name + "/")
                    elif entry.is_file(follow_symlinks=False):
                        yield name, entry.stat().st_size
                    else:
                        raise self.refusal(f"{name} is a link or a special file, which may leave the bundle.")

    def _in_archive(self, archive: zipfile.ZipFile) -> Iterator[tuple[str, int]]:
        members: dict[str, zipfile.ZipInfo] = {}
        for member in archive.infolist():
            # Windows PowerShell writes backslashes.
            name = member.filename.replace("\\", "/")
            self.inside(name, "the zip file")
            if stat.S_ISLNK(member.external_attr >> 16):
                raise self.refusal(f"{name} is a link, which may leave the bundle.")
            if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise self.refusal(f"{name} is encrypted, or not compressed with Deflate.")
            if name in members:
                raise self.refusal(f"{name} is in the zip file twice.")
            if not name.endswith("/"):
                members[name] = member
        tops = [name for name in members if name.rpartition("/")[2] in (RESULTS, MANIFEST) and not is_litter(name)]
        if not tops:
            raise _no_bundle(self.path)
        top = "".join(min(tops, key=lambda name: name.count("/")).rpartition("/")[:2])
        for name, member in members.items():
            own = name.removeprefix(top) if name.startswith(top) else f"../{name}"
            self._members[own] = member
            yield own, member.file_size

    @contextmanager
    def _open(self, name: str) -> Iterator[IO[bytes]]:
        if name not in self.sizes:
            raise Damaged(self.path, name, "missing.")
        try:
            with self._archive.open(self._members[name]) if self._archive else (self.path / name).open("rb") as file:
                yield file
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
            raise self.refusal(f"the zip file is damaged at {name}.") from None

    def read(self, name: str, limit: int = MAX_FILE_BYTES) -> bytes:
        if self.sizes.get(name, 0) > limit:
            raise self.refusal(f"{name} is larger than the limit of {limit // MIB} MiB.")
        with self._open(name) as file:
            return file.read(self.sizes[name] + 1)

    def copy(self, name: str, to: Path) -> None:
        to.parent.mkdir(parents=True, exist_ok=True)
        with self._open(name) as file, to.open("wb") as copied:
            shutil.copyfileobj(file, copied)

    def sha256(self, name: str) -> str:
        digest = hashlib.sha256()
        with self._open(name) as file:
            while chunk := file.read(MIB):
                digest.update(chunk)
        return digest.hexdigest()

    def json(self, name: str) -> dict[str, Any]:
        try:
            document = json.loads(self.read(name, MAX_DOCUMENT_BYTES))
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict):
            raise Damaged(self.path, name, "truncated, or not a JSON object.")
        return document

    def document(self, name: str, model: type[Model]) -> Model:
        raw = self.json(name)
        if type(raw.get("format")) is int and raw["format"] > 1:
            raise InputError(
                f"{self.path}: {name} has format {raw['format']}, which is newer than this release. "
                "Upgrade smi-conformance."
            )
        try:
            return model.model_validate(raw)
        except ValidationError as error:
            raise Damaged(self.path, name, f"not in format 1 ({_first(error)}).") from None

    def results(self) -> Results:
        results = self.document(RESULTS, Results)
        features = [planned.feature for planned in (*results.scenarios, *results.unselected)]
        for name in (*traces_of(results), *features, *results.provenance.features):
            self.inside(name, RESULTS)
        return results

    def profile(self) -> Profile:
        return self.document(PROFILE, Profile)

    def nodes(self) -> Nodes | None:
        """None if they were not recorded, or cannot be read. No verdict rests on them."""
        with suppress(Damaged):
            return self.document(NODES, Nodes)
        return None

    def trace(self, name: str) -> list[Event]:
        """Line by line, so that a file that is no trace takes no memory."""
        events: list[Event] = []
        with self._open(name) as file:
            while line := file.readline(MAX_DOCUMENT_BYTES):
                if len(events) == MAX_EVENTS:
                    raise Damaged(self.path, name, f"holds more than the limit of {MAX_EVENTS} events.")
                try:
                    events.append(_event(line))
                except ValidationError as error:
                    place = f"line {len(events) + 1}: {_first(error)}"
                    raise Damaged(self.path, name, f"truncated, or not a trace ({place}).") from None
        return events


def traces_of(results: Results) -> list[str]:
    return [name for scenario in results.scenarios for name in attempts_at(scenario)] + [
        other.trace for scenario in results.scenarios for other in scenario.other_runs if other.trace
    ]


def attempts_at(scenario: ScenarioResult) -> list[str]:
    """Their traces, in order of time."""
    return [each.trace for each in scenario.attempts() if each.trace]


def _no_bundle(path: Path) -> InputError:
    return InputError(f"{path}: there is no {RESULTS} in it. Name the folder of a run, or its zip file.")


def _zip_file(path: Path) -> zipfile.ZipFile:
    broken = InputError(f"{path}: not a zip file, or a truncated one. Name the folder of a run, or its whole zip file.")
    size = path.stat().st_size
    if size > MAX_TOTAL_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_TOTAL_BYTES // MIB} MiB. {_AGAIN}")
    # ZipFile would load a huge directory before we could count it, so look at the end record first.
    with path.open("rb") as file:
        file.seek(max(size - 66_000, 0))
        _, found, record = file.read().rpartition(b"PK\x05\x06")
    if not found:
        raise broken
    count, directory = int.from_bytes(record[6:8], "little"), int.from_bytes(record[8:12], "little")
    if count > MAX_FILES or directory > 16 * MIB:
        raise InputError(f"{path}: it holds more than the limit of {MAX_FILES} files. {_AGAIN}")
    try:
        return zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise broken from None


@contextmanager
def open_bundle(path: Path) -> Iterator[Stored]:
    if path.is_dir():
        if not any(os.path.lexists(path / name) for name in (RESULTS, MANIFEST)):
            raise _no_bundle(path)
        yield Stored(path)
    elif path.is_file():
        with _zip_file(path) as archive:
            yield Stored(path, archive)
    else:
        raise InputError(f"{path}: there is no such folder or zip file. Check the path.")
