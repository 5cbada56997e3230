"""One search: generate, shrink, replay, and put it all into a bundle."""

import time
from collections.abc import Callable, Sequence

from smi_conformance.driving.lab import Lab
from smi_conformance.evidence.features import own_cases, own_feature
from smi_conformance.explore import gherkin, moves
from smi_conformance.explore.coverage import Coverage
from smi_conformance.explore.episode import Episode
from smi_conformance.explore.machine import Enough, generate
from smi_conformance.explore.moves import Move
from smi_conformance.explore.shrinking import OutOfTime, shrink
from smi_conformance.explore.steering import Steering
from smi_conformance.judging.results import Outcome, Planned, ScenarioResult, Time
from smi_conformance.judging.scoring import judge_scenario, not_run
from smi_conformance.plugin.launch import launch
from smi_conformance.plugin.recording import Recorder
from smi_conformance.plugin.runner import GIVE_UP_AFTER, Record, Runner
from smi_conformance.recording.events import of_kind
from smi_conformance.recording.facts import Observation, ScenarioEnds, StepBegins
from smi_conformance.recording.notes import StepChecked
from smi_conformance.spec.smi import smi_id

# The share of the time after which no new failure is looked for, so that one can still be replayed.
SEARCHING = 0.92
# The share of the remaining time that one wait may take on a clock that cannot be stepped.
LONGEST_WAIT = 0.1
# Wall seconds for a reaction while shrinking. The replay that confirms has the profile's deadline.
SHRINKING_PATIENCE = 0.2
PROGRESS_EVERY = 5
FOUND = "features/own/1-found.feature"
_CHECK = "every move is answered as the transition table allows"
_PENDING = Outcome(verdict="not-tested", reason="The search ended before this.")


class Search:
    def __init__(
        self, lab: Lab, recorder: Recorder, seed: int, began: float, seconds: float, say: Callable[..., None]
    ) -> None:
        """`began` is on the monotonic clock."""
        self._lab = lab
        self._recorder = recorder
        self._seed = seed
        self._began = self._reported = began
        self._seconds = seconds
        self._say = say
        self._coverage = Coverage(lab.profile)
        self._failed: Episode | None = None
        self._moves = 0
        self._in_vain = 0

    def _left(self, share: float = 1) -> float:
        return self._began + self._seconds * share - time.monotonic()

    def run(self) -> None:
        profile, replayed = self._lab.profile, None
        self._note_coverage()
        try:
            generate(
                profile, self._seed, Steering(profile, self._coverage, self._seed), self._begin, self._play, self._end
            )
            self._progress()
            if self._failed is not None and self._failed.finding is not None:
                self._say(f"Found after {len(self._failed.played)} moves: {self._failed.finding.message}", "fail")
                replayed = self._replay(self._shrink(self._failed))
        finally:
            if self._failed is not None:
                self._store(self._failed, replayed)

    def _begin(self) -> Episode:
        out_of_time = self._left(SEARCHING) <= 0 and self._recorder.bundle.results.scenarios
        if self._failed or out_of_time or self._in_vain > GIVE_UP_AFTER or self._recorder.failure:
            raise Enough
        episode = Episode(self._lab)
        episode.begin()
        return episode

    def _play(self, episode: Episode, move: Move | None) -> None:
        clock = episode.stage.clock
        if move is None or episode.over or self._left(SEARCHING) <= 0:
            return
        if not clock.stepped and move.seconds / clock.rate > LONGEST_WAIT * self._left():
            # Too long to wait for. Steering would only ask again, so leave the item's state another way.
            move = moves.command("AbortUpdateProcess")
        episode.play(move)
        self._coverage.seen |= episode.pairs
        if time.monotonic() - self._reported > PROGRESS_EVERY:
            self._progress(len(episode.played))

    def _end(self, episode: Episode) -> None:
        episode.close()
        self._moves += len(episode.played)
        self._coverage.seen |= episode.pairs
        self._in_vain = self._in_vain + 1 if episode.problem and not episode.played else 0
        if episode.finding is not None:
            self._failed = episode
        elif episode.played or episode.problem or not self._recorder.bundle.results.scenarios:
            self._store(episode)

    def _note_coverage(self) -> None:
        self._recorder.bundle.results.coverage = {**self._coverage.as_json(), "seed": self._seed}

    def _progress(self, more_moves: int = 0) -> None:
        self._reported = time.monotonic()
        transitions, pairs = self._coverage.as_json().values()
        self._say(
            f"{self._reported - self._began:4.0f} s  {self._moves + more_moves} moves  "
            f"transitions {len(transitions['covered'])}/{transitions['of']}  pairs {pairs['covered']}/{pairs['of']}"
        )

    def _shrink(self, failed: Episode) -> Episode:
        # What the last replay may need: the length of the original, and one missed reaction.
        reserve = failed.stage.trace.events[-1].t + self._lab.profile.deadlines.reaction

        def replay(sequence: Sequence[Move]) -> Episode:
            episode = Episode(self._lab, max(SHRINKING_PATIENCE, 4 * failed.slowest))
            try:
                episode.begin()
                for move in sequence:
                    clock = episode.stage.clock
                    if self._left() - (0 if clock.stepped else move.seconds / clock.rate) < reserve:
                        raise OutOfTime
                    episode.play(move)
            finally:
                episode.close()
            return episode

        shortest = shrink(failed, replay)
        self._say(f"Shrunk to {len(shortest.played)} moves.")
        return shortest

    def _replay(self, episode: Episode) -> ScenarioResult:
        """Run the written feature as `run --feature` would."""
        bundle, text = self._recorder.bundle, gherkin.feature(episode, self._seed)
        feature = own_feature(FOUND, FOUND, text, ["smi"])
        [case] = own_cases(self._lab.profile, [feature])
        bundle.keep(feature)
        bundle.results.scenarios.append(not_run(case.planned, _PENDING))
        for line in text.splitlines():
            self._say(line)
        self._say(f"Feature: {bundle.folder / case.planned.feature}")
        launch(
            Runner([case], self._lab, self._recorder.add, bundle.results.notes),
            bundle.folder / "allure-results",
        )
        return bundle.results.scenarios[-1]

    def _store(self, episode: Episode, replayed: ScenarioResult | None = None) -> None:
        trace, results = episode.stage.trace, self._recorder.bundle.results
        number = sum(scenario.id.startswith("explore/") for scenario in results.scenarios) + 1
        planned = Planned(
            id=f"explore/{number}",
            title=f"{len(episode.played)} generated moves",
            suite="smi",
            feature="",
            requirements=[smi_id(111)],
            standard=False,
        )
        outcome = Outcome(verdict="inconclusive" if episode.problem else "pass", reason=episode.problem)
        evidence = [event.seq for event in of_kind(Observation, trace.events)][-1:]
        if episode.finding is not None:
            confirmed, evidence = replayed is not None and replayed.verdict == "fail", [episode.finding.seq]
            reason = episode.finding.message + ("" if confirmed else " A replay did not confirm it.")
            outcome = Outcome(verdict="fail" if confirmed else "inconclusive", reason=reason)
        step = trace.record(StepBegins, _CHECK, keyword="Then", type="then")
        trace.record(
            StepChecked,
            _CHECK,
            step=step.seq,
            type="then",
            verdict=outcome.verdict,
            message=outcome.reason,
            requirements=planned.requirements,
            evidence=evidence,
        )
        if outcome.verdict == "pass":
            trace.record(ScenarioEnds, planned.id)
        else:
            self._say(f"{planned.id} {outcome.verdict}: {outcome.reason}", outcome.verdict)
        self._note_coverage()
        results.scenarios.append(not_run(planned, _PENDING))
        spent = Time(device_seconds=trace.events[step.seq - 1].d, waiting_seconds=episode.stage.waiting_seconds)
        self._recorder.add(Record(judge_scenario(planned, trace.events), list(trace.events), spent))
