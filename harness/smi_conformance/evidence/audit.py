"""What `verify` has found out about a bundle."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from smi_conformance.evidence.manifest import Seal
from smi_conformance.evidence.release import Release
from smi_conformance.evidence.stored import MALFORMED, Damaged, Stored
from smi_conformance.judging.results import Results
from smi_conformance.profile.model import Profile


@dataclass
class Audit:
    stored: Stored
    seal: Seal
    # What shows that the bundle is not as the suite wrote it.
    problems: list[str] = field(default_factory=list)
    # What could not be checked.
    doubts: list[str] = field(default_factory=list)
    # Worth knowing, but no flaw of the evidence.
    notes: list[str] = field(default_factory=list)
    # The checks that were applied, in words.
    applied: list[str] = field(default_factory=list)
    results: Results | None = None
    profile: Profile | None = None
    # Who made it: this very build, an earlier release, or else a build that is unknown.
    this_build: bool = False
    release: Release | None = None
    # Of the bundles that `judge` or `merge` made it of.
    sources: list["Audit"] = field(default_factory=list)

    def differs(self, text: str) -> None:
        """For a difference that the rules of an unknown build could explain."""
        (self.problems if self.this_build or self.release else self.doubts).append(text)

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except Damaged as error:
            self.damaged(error.finding)
        except MALFORMED as error:
            self.problems.append(f"{name}: holds what the suite never writes ({str(error)[:80]!r}).")

    def damaged(self, finding: str) -> None:
        """`finding` begins with a file's name. One for each file is enough."""
        name = finding.partition(": ")[0]
        if not any(problem.startswith(f"{name}: ") for problem in self.problems):
            self.problems.append(finding)

    def everything(self) -> Iterator["Audit"]:
        yield self
        for source in self.sources:
            yield from source.everything()

    def all_problems(self) -> list[str]:
        found = (each.stored.folder + problem for each in self.everything() for problem in each.problems)
        return list(dict.fromkeys(found))

    def all_doubts(self) -> list[str]:
        """`judge` rests on no stored verdict, so it ends the doubt about the build that gave them."""
        place = self.stored.folder and f"{self.stored.folder[:-1]}: "
        judged = self.results is not None and self.results.derived and self.results.derived.command == "judge"
        inherited = [] if judged else [doubt for source in self.sources for doubt in source.all_doubts()]
        return [*(place + doubt for doubt in self.doubts), *inherited]
