"""Writing a run's folder. Each scenario is on disk when it ends."""

import json
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from smi_conformance.evidence.judge import judge_run
from smi_conformance.evidence.results import Results, ScenarioResult
from smi_conformance.evidence.trace import Event
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError, file_name


def new_folder(out: Path | None) -> Path:
    """Where a run may write without touching earlier evidence. Creates nothing."""
    if out is None:
        stamp = datetime.now().strftime("%Y-%m-%d_%H%M%S")
        names = (Path("reports", stamp + (f"-{number}" if number > 1 else "")) for number in range(1, 1000))
        return next(name for name in names if not name.exists())
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{out}: is not an empty folder, and evidence is never overwritten. Choose another --out.")
    return out


def write_whole(path: Path, text: str) -> None:
    """A reader finds the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    partial.write_text(text, encoding="utf-8", newline="\n")
    partial.replace(path)


class Bundle:
    def __init__(self, folder: Path, profile: Profile, results: Results) -> None:
        self.folder = folder
        self.profile = profile
        self.results = results

    def begin(self, features: dict[str, Path]) -> None:
        """`results.scenarios` lists what is to run. `features` maps each `Planned.feature` to its file."""
        stored = self.profile.model_dump(mode="json", exclude={"bench": {"options"}})
        # A bench's arguments may hold a password.
        del stored["bench"]["command"][1:]
        write_whole(self.folder / "profile.json", json.dumps(stored, indent=1))
        self._save()

    def add(self, scenario: ScenarioResult, events: Sequence[Event]) -> None:
        scenario.trace = f"traces/{file_name(scenario.id)}.jsonl"
        write_whole(self.folder / scenario.trace, "".join(json.dumps(event.as_json()) + "\n" for event in events))
        position = [known.id for known in self.results.scenarios].index(scenario.id)
        self.results.scenarios[position] = scenario
        self._save()

    def finish(self) -> None:
        self.results.complete = all(scenario.trace for scenario in self.results.scenarios)
        self._save()

    def _save(self) -> None:
        judge_run(self.results, self.profile)
        write_whole(self.folder / "results.json", self.results.model_dump_json(indent=1))
