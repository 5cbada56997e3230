"""The bundle that `judge` or `merge` makes of others. It follows from them alone, so `verify` can make it again."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from smi_conformance.evidence import joining, provenance
from smi_conformance.evidence.belonging import check_belonging, common_profile
from smi_conformance.evidence.bundle import PROFILE
from smi_conformance.evidence.manifest import UNSIGNED, Seal, check_seal
from smi_conformance.evidence.nodes import NODES, joined_nodes
from smi_conformance.evidence.rejudge import OWN, Judged, judge_again
from smi_conformance.evidence.release import is_this_build, releases
from smi_conformance.evidence.same_run import is_contained
from smi_conformance.evidence.stored import MANIFEST, Stored
from smi_conformance.judging.attempts import with_failures
from smi_conformance.judging.judge import AGAIN
from smi_conformance.judging.results import (
    Change,
    Derived,
    Identity,
    Planned,
    Provenance,
    Results,
    ScenarioResult,
    SourceRun,
    Time,
)
from smi_conformance.judging.scoring import judge_run
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError

Command = Literal["judge", "merge"]
# Bundles within bundles. Each level makes every path longer, and Windows allows 260 characters.
MAX_DEPTH = 6
MAX_RUNS = 100
# Of what is broken in one run's bundle, so many findings are kept.
MAX_BROKEN = 10


@dataclass(frozen=True)
class Made:
    results: Results
    profile: Profile
    # By path: every file but results.json, the reports, the seal and the sources.
    files: dict[str, bytes]


def source_folder(index: int) -> str:
    return f"sources/{index + 1}"


def sources_in(stored: Stored, derived: Derived) -> list[Stored]:
    if stored.folder.count("sources/") >= MAX_DEPTH or derived.sources > MAX_RUNS:
        raise stored.refusal(f"it holds bundles more than {MAX_DEPTH} deep, or more than {MAX_RUNS} of them.")
    return [stored.within(source_folder(index)) for index in range(derived.sources)]


def _runs(stored: Stored, folder: str, broken: Sequence[str] = ()) -> Iterator[tuple[Judged, SourceRun]]:
    """The runs on a device that a source is, or holds. `broken` is from the seals around it."""
    before = stored.results()
    try:
        seal = check_seal(stored)
    except InputError:
        seal = Seal([f"{MANIFEST}: cannot be read."], UNSIGNED)
    broken = [*broken, *(f"{folder}/{problem}" for problem in seal.problems)][:MAX_BROKEN]
    if before.derived:
        if folder.count("sources/") >= MAX_DEPTH:
            raise stored.refusal(f"bundles would be nested more than {MAX_DEPTH} deep. Give the runs themselves.")
        for index, inner in enumerate(sources_in(stored, before.derived)):
            yield from _runs(inner, f"{folder}/{source_folder(index)}", broken)
        return
    profile, rules = stored.profile(), before.provenance.rules_sha256
    # The first device is the one that the profile declares, whatever the results call it.
    declared = profile.device.model_dump(include={"name", "supplier", "software_version"})
    before.devices[:1] = [each.model_copy(update=declared) for each in before.devices[:1] or [Identity(name="")]]
    facts = {"started": before.started, "clock": profile.clock.kind, "rules_sha256": rules, "signer": seal.signer}
    run = judge_again(stored, before, profile)
    broken = [*broken, *(f"{folder}/{problem}" for problem in run.broken_traces.values())][:MAX_BROKEN]
    yield run, SourceRun(folder=folder, devices=[], broken=broken, **facts)


def _once_each(found: Sequence[tuple[Judged, SourceRun]]) -> list[tuple[Judged, SourceRun]]:
    """A run that is given twice counts once, as it was last. A damaged copy stays, so that the damage shows."""

    def repeats(one: tuple[Judged, SourceRun], other: tuple[Judged, SourceRun]) -> bool:
        alike = one[1].started == other[1].started and one[0].profile == other[0].profile
        return alike and not one[1].broken and is_contained(one[0].stored, other[0].stored)

    kept: list[tuple[Judged, SourceRun]] = []
    for pair in sorted(found, key=lambda pair: -len(pair[0].before.resumed)):
        if not any(repeats(pair, other) for other in kept):
            kept.append(pair)
    folders = {source.folder for _, source in kept}
    return [pair for pair in found if pair[1].folder in folders]


def derive(command: Command, sources: Sequence[Stored], now: datetime) -> Made:
    found = [pair for index, source in enumerate(sources) for pair in _runs(source, source_folder(index))]
    if len(found) > MAX_RUNS:
        raise sources[0].refusal(f"there are more than {MAX_RUNS} runs.")
    if len(found) > 1 or command == "merge":
        check_belonging([run for run, _ in found])
    found = _once_each(found)
    runs, described = [run for run, _ in found], [each for _, each in found]
    first, profile = runs[0].before, common_profile([run.profile for run in runs])
    clocks = {each.clock for each in described}
    results = Results(
        clock=clocks.pop() if len(clocks) == 1 else "mixed",
        edition=profile.device.edition,
        suites=list(profile.device.suites),
        started=min((run.before.started for run in runs), key=datetime.timestamp),
        resumed=[moment for run in runs for moment in run.before.resumed],
        ended=max((run.before.ended or run.before.started for run in runs), key=datetime.timestamp),
        devices=[],
        notes=_notes(runs, described),
        time=Time(**{key: round(sum(getattr(run.before.time, key) for run in runs), 3) for key in Time.model_fields}),
        asked=list(dict.fromkeys(key for run in runs for key in run.before.asked)),
        captures=[digest for run in runs for digest in run.before.captures],
        thorough=any(run.before.thorough for run in runs),
        coverage=first.coverage,
        reference=first.reference,
    )
    placed = _Files(several=len(runs) > 1)
    files = placed.content
    scenarios, changes = list[ScenarioResult](), list[Change]()
    for index, run in enumerate(runs):
        if described[index].broken:
            _keep_failures(run, damaged=True)
        changes += _changes(run, index)
        if command == "merge" and not is_this_build(run.before.provenance.rules_sha256):
            _keep_failures(run, damaged=False)
        described[index].devices = [len(results.devices) + number for number in range(len(run.before.devices))]
        placed.take(run, index)
        for scenario in joining.self_contained(run.scenarios) if len(runs) > 1 else run.scenarios:
            scenario.run, scenario.clock = index, run.profile.clock.kind
            scenario.device += len(results.devices)
            scenarios.append(scenario)
        results.devices += run.before.devices
    results.scenarios = joining.join(scenarios, described)
    chosen = {scenario.id for scenario in results.scenarios}
    results.unselected = list({e.id: e for run in runs for e in run.unselected if e.id not in chosen}.values())
    open_ended = (each.trace is None and not runs[each.run or 0].before.complete for each in results.scenarios)
    results.complete = first.complete if len(runs) == 1 else not any(open_ended)
    timing = joining.real_timing(scenarios) if "smi" in results.suites else []
    results.derived = Derived(
        command=command, made=now, sources=len(sources), runs=described, changes=changes, real_timing=timing
    )
    results.provenance = Provenance(
        versions=provenance.versions(),
        rules_sha256=provenance.rules_sha256(),
        features={name: provenance.sha256(raw) for name, raw in files.items() if name.startswith("features/")},
        inputs=list({(e.name, e.sha256): e for run in runs for e in run.before.provenance.inputs}.values()),
    )
    judge_run(results, profile)
    files[PROFILE] = json.dumps(provenance.without_secrets(profile), indent=1).encode()
    if nodes := [each for run in runs if (each := run.stored.nodes())]:
        files[NODES] = joined_nodes(nodes).as_bytes()
    return Made(results, profile, files)


class _Files:
    """The features and traces of the new bundle. With several runs, each has folders of its own."""

    def __init__(self, several: bool) -> None:
        self.content: dict[str, bytes] = {}
        self._several = several
        # The path of each feature by its text, and the path of the first feature that had a scenario's ID.
        self._paths: dict[str, str] = {}
        self._owners: dict[str, str] = {}

    def take(self, run: Judged, index: int) -> None:
        """The run's scenarios then name the new paths."""

        def moved(name: str, top: str) -> str:
            return f"{top}run-{index + 1}/{name.removeprefix(top)}" if self._several else name

        paths = {}
        for feature in run.features:
            own = not feature.standard and self._several
            path = self._paths.setdefault(feature.text, moved(feature.name, OWN)) if own else feature.name
            paths[feature.name], self.content[path] = path, feature.text.encode()
        self.content |= {moved(name, "traces/"): raw for name, raw in run.traces.items()}
        planned: Planned
        for planned in (*run.scenarios, *run.unselected):
            planned.feature = paths.get(planned.feature, planned.feature)
            # Two runs may have features of their own with one ID, but other steps.
            if not planned.standard and self._owners.setdefault(planned.id, planned.feature) != planned.feature:
                planned.id += f"/{provenance.sha256(planned.feature.encode())[:8]}"
        for scenario in run.scenarios:
            for attempt in scenario.attempts():
                attempt.trace = attempt.trace and moved(attempt.trace, "traces/")


def _keep_failures(run: Judged, damaged: bool) -> None:
    """A stored failure stands unless today's rules decide its recording otherwise. A damaged one decides nothing."""
    why = joining.DAMAGED if damaged else joining.UNDECIDED
    today = {scenario.id: scenario for scenario in run.scenarios}
    for was in run.before.scenarios:
        now = today.get(was.id)
        deciding = ("fail",) if damaged else ("pass", "fail")
        decided = {key for key, it in (now.charged if now else {}).items() if it.verdict in deciding}
        failed = {key for key, it in was.charged.items() if it.verdict == "fail"}
        cleared = now is not None and now.verdict == "pass" and not damaged
        if was.verdict != "fail" or not was.trace or cleared or (failed and failed <= decided):
            continue
        standing = joining.standing_failure(was, why)
        if now and now.verdict == "fail":
            today[was.id] = with_failures(now, standing)
        elif damaged:
            # What is left of its traces stays under sources/.
            today[was.id] = standing.model_copy(update={"trace": None})
        else:
            today[was.id], run.traces[was.trace] = standing, run.stored.read(was.trace)
    run.scenarios = list(today.values())


def _changes(run: Judged, index: int) -> Iterator[Change]:
    stored, today = ({each.id: each for each in listed} for listed in (run.before.scenarios, run.scenarios))
    groups = {each.group for each in run.scenarios}
    for key in stored | today:
        was, now = stored.get(key), today.get(key)
        if now is None:
            reason = f"It has been split into several. {AGAIN}" if key in groups else "The suite no longer has it."
        elif was is None or was.verdict != now.verdict:
            reason = now.reason or "Every step passes by today's rules."
        elif moved := _moved(was, now):
            reason = moved
        else:
            continue
        verdicts = {"stored": was.verdict if was else None, "verdict": now.verdict if now else None}
        yield Change(run=index, scenario=key, reason=reason, **verdicts)


def _moved(was: ScenarioResult, now: ScenarioResult) -> str:
    """For a failure that is now charged to other requirements."""
    before, after = ([key for key, it in each.charged.items() if it.verdict == "fail"] for each in (was, now))
    if set(before) == set(after):
        return ""
    return f"It fails {', '.join(after) or 'nothing'}, where it failed {', '.join(before) or 'nothing'}. {now.reason}"


def _notes(runs: Sequence[Judged], described: Sequence[SourceRun]) -> list[str]:
    """A note that holds for only some of the runs names them."""
    said: dict[str, list[str]] = {}
    for number, (run, source) in enumerate(zip(runs, described, strict=True), 1):
        # What an earlier release said of each suite is said in today's words.
        release = releases().get(source.rules_sha256)
        outdated = [note for notes in release.notes.values() for note in notes] if release else []
        own = [note for note in run.before.notes if note not in outdated]
        broken = ["The recording is damaged or its manifest is broken, so it may have been changed."]
        for note in dict.fromkeys([*(broken if source.broken else ()), *provenance.notes_for(run.profile), *own]):
            said.setdefault(note, []).append(str(number))
    origin = (
        f"This joins {len(runs)} runs. A failure in any of them stands."
        if len(runs) > 1
        else f"No device ran for this: the recording of {described[0].started:%Y-%m-%d} was judged again."
    )
    named = (note if len(of) == len(runs) else f"Run {', '.join(of)}: {note}" for note, of in said.items())
    return [origin, *named]
