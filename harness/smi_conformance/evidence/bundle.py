"""Writing a run's folder. Each scenario is on disk when it ends."""

import json
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from smi_conformance.evidence import provenance
from smi_conformance.evidence.litter import is_litter
from smi_conformance.evidence.nodes import NODES, Found
from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.results import Provenance, Results, ScenarioResult
from smi_conformance.judging.scoring import judge_run
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.text import InputError, file_name

RESULTS = "results.json"
PROFILE = "profile.json"
PARTIAL = ".partial"
# Seconds between tries while another program holds a file, as a virus scanner does on Windows.
HELD_PAUSES = (0.01, 0.05, 0.2, 0.5, 1, 1, 2, 2, 3)


def new_folder(out: Path | None) -> Path:
    """Where a run may write without touching earlier evidence. Creates nothing."""
    if out is None:
        stamp = datetime.now().strftime("%Y-%m-%d_%H%M%S")
        names = (Path("reports", stamp + (f"-{number}" if number > 1 else "")) for number in range(1, 1000))
        return next(name for name in names if not name.exists())
    if out.exists() and (not out.is_dir() or not all(is_litter(each.name) for each in out.iterdir())):
        raise InputError(
            f"{out}: this is not an empty folder, and evidence is never overwritten. Choose another --out."
        )
    return out


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields the file to write. A reader finds the old `path` or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + PARTIAL)
    try:
        yield partial
        _replace(partial, path)
    except BaseException:
        with suppress(OSError):
            partial.unlink()
        raise


def _replace(new: Path, old: Path) -> None:
    for pause in HELD_PAUSES:
        with suppress(PermissionError):
            new.replace(old)
            return
        time.sleep(pause)
    new.replace(old)


def write_whole(path: Path, content: str | bytes, durable: bool = False) -> None:
    """A `durable` file is whole after a loss of power too, which takes longer to write."""
    with replacing(path) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        if durable:
            with partial.open("r+b") as file:
                os.fsync(file.fileno())


def trace_bytes(events: Sequence[Event]) -> bytes:
    return "".join(json.dumps(event.as_json(), separators=(",", ":")) + "\n" for event in events).encode()


def next_trace(scenario: ScenarioResult) -> str:
    """The path for the scenario's next attempt. No earlier trace is overwritten."""
    attempt = len(scenario.earlier_attempts) + bool(scenario.trace) + len(scenario.reruns) + 1
    return f"traces/{f'attempt-{attempt}/' if attempt > 1 else ''}{file_name(scenario.id)}.jsonl"


class Bundle:
    def __init__(self, folder: Path, profile: Profile, results: Results) -> None:
        self.folder = folder
        self.profile = profile
        self.results = results
        self._unwritten: dict[str, bytes] = {}
        self._before_draft: dict[str, ScenarioResult] = {}
        # A run on a stepped clock is repeated in moments, and waiting for the disk would slow it.
        self._durable = results.clock != "stepped"

    def begin(self, features: Sequence[FeatureText]) -> None:
        """`results.scenarios` lists what is to run."""
        self.results.provenance = Provenance(
            versions=provenance.versions(),
            rules_sha256=provenance.rules_sha256(),
            inputs=provenance.inputs(self.profile),
        )
        write_whole(self.folder / PROFILE, json.dumps(provenance.without_secrets(self.profile), indent=1))
        for device in self.results.devices[:1]:
            if isinstance(device, Found) and device.nodes:
                write_whole(self.folder / NODES, device.nodes.as_bytes())
        for feature in features:
            self.keep(feature)
        self.judge()
        self.save()

    def keep(self, feature: FeatureText) -> None:
        write_whole(self.folder / feature.name, feature.text)
        self.results.provenance.features[feature.name] = provenance.sha256(feature.text.encode())

    def add(self, scenario: ScenarioResult, events: Sequence[Event], save: bool = True, draft: bool = False) -> None:
        """Without `save`, it reaches the disk together with a later one. A `draft` is replaced by the next."""
        position = [known.id for known in self.results.scenarios].index(scenario.id)
        before = self._before_draft.pop(scenario.id, self.results.scenarios[position])
        if draft:
            self._before_draft[scenario.id] = before
        trace = scenario.trace = next_trace(before)
        self._unwritten[trace] = trace_bytes(events)
        self.results.scenarios[position] = succeed(before, scenario)
        if save:
            self._write_traces()
            self.judge()
            self.save()

    def _write_traces(self) -> None:
        for trace in list(self._unwritten):
            write_whole(self.folder / trace, self._unwritten[trace], self._durable)
            del self._unwritten[trace]

    def finish(self, interrupted: bool = False) -> None:
        """Decide whether the run is complete. `save` then writes that down."""
        self._write_traces()
        self.results.complete = not interrupted and all(scenario.trace for scenario in self.results.scenarios)
        self.judge()

    def judge(self) -> None:
        self.results.ended = datetime.now(UTC)
        judge_run(self.results, self.profile)

    def save(self) -> None:
        write_whole(self.folder / RESULTS, self.results.model_dump_json(indent=1), self._durable)
