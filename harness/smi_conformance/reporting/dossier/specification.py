"""test-specification.html: what a lab approves before any run."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from smi_conformance.evidence.features import standard_cases
from smi_conformance.judging.script import exclusion
from smi_conformance.profile.model import Profile
from smi_conformance.reporting import claim, scope
from smi_conformance.reporting.declaration import declaration
from smi_conformance.reporting.dossier import identity
from smi_conformance.reporting.dossier.procedures import Procedure, procedures
from smi_conformance.scenarios.repetition import REPETITIONS
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec import catalogue
from smi_conformance.spec.clauses import HEADINGS, clause_of, transition_of
from smi_conformance.spec.readings import ACCEPTED, READINGS
from smi_conformance.spec.smi import smi_id

Fact = TypeVar("Fact")


def _readings(requirement: str, bearing: Sequence[Procedure]) -> list[str]:
    """Those that are listed for it, and those that its pass criteria name."""
    criteria = (line for each in bearing for line in each.lines if line.type == "then")
    texts = (f"{line.text} {line.sentence.meaning}" for line in criteria if line.sentence)
    named = set(re.findall(r"\bR\d+\b", " ".join(texts)))
    return [key for key, (_, numbers) in ACCEPTED.items() if key in named or requirement in map(smi_id, numbers)]


def _by_edition(key: str, editions: Sequence[str], of: Callable[[str, str], Fact | None]) -> dict[Fact, list[str]]:
    """Each different answer, with the editions that give it."""
    found: dict[Fact, list[str]] = {}
    for edition in editions:
        if edition in catalogue.everything()[key].editions and (fact := of(key, edition)) is not None:
            found.setdefault(fact, []).append(edition)
    return found


def render(profiles: Sequence[Profile], for_device: bool, texts: Mapping[str, str] | None = None) -> str:
    """`profiles` are of one device, in each edition. Unless it is `for_device`, that is only a stand-in.

    `texts` are the documents' own, by requirement.
    """
    editions = sorted(each.device.edition for each in profiles)
    profile, written = profiles[0], procedures(profiles)
    suites = profile.device.suites
    bearing: dict[str, list[Procedure]] = defaultdict(list)
    for procedure in written:
        for key in procedure.requirements:
            bearing[key].append(procedure)
    requirements = {suite: catalogue.requirements(suite) for suite in suites}
    sentences = {suite: vocabulary_of(suite).sentences for suite in suites}
    every = [sentence for suite in suites for sentence in sentences[suite]]
    return identity.render(
        "specification.html",
        "Test specification",
        profile=profile if for_device else None,
        declaration=declaration(profile),
        editions=editions,
        clauses=lambda key: _by_edition(key, editions, clause_of),
        transitions=lambda key: _by_edition(key, editions, transition_of),
        headings=HEADINGS,
        texts=texts or {},
        suites=suites,
        documents=scope.DOCUMENTS,
        notes=catalogue.notes,
        requirements=requirements,
        excluded=lambda requirement: exclusion(requirement, profile, ()) if for_device else None,
        claims=[claim.of_plan(standard_cases(each), each) for each in profiles if "smi" in suites],
        procedures=written,
        bearing=bearing,
        readings={key: _readings(key, bearing[key]) for suite in suites for key in requirements[suite]},
        questions=READINGS if "smi" in suites else {},
        accepted=ACCEPTED,
        sentences=sentences,
        variants=lambda suite: {each.name: each for each in REPETITIONS[suite].variants.values()}.values(),
        number_of={sentence: f"S{number}" for number, sentence in enumerate(every, 1)},
    )
