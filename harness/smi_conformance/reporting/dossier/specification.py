"""test-specification.html: what a lab approves before any run."""

import re
from collections import defaultdict
from collections.abc import Sequence

from smi_conformance.judging.cases import exclusion
from smi_conformance.judging.vocabulary import Sentence, vocabulary_of
from smi_conformance.profile.model import Profile
from smi_conformance.reporting import scope
from smi_conformance.reporting.declaration import declaration
from smi_conformance.reporting.dossier import identity
from smi_conformance.reporting.dossier.procedures import Procedure, procedures
from smi_conformance.spec import catalogue
from smi_conformance.spec.readings import ACCEPTED, READINGS
from smi_conformance.spec.smi import smi_id


def wording(sentence: Sentence) -> str:
    """Its pattern, with <name> for each value and [ ] around what may be left out."""
    text, groups = "", list[tuple[str, str]]()
    for token in re.findall(r"\\.|\[(?:\\.|[^\]])*\]|\(\?P<\w+>|\(\?:|\)\?|.", sentence.pattern.pattern):
        if token.startswith("("):
            groups.append((text, token[4:-1]))
            text = ""
        elif token.startswith(")"):
            before, name = groups.pop()
            inner = f"<{name}>" if name and not re.fullmatch(r"[\w ,|-]{1,80}", text) else text
            text = before + (f"[{inner}]" if token == ")?" else f"({inner})" if "|" in inner else inner)
        elif token == "?":
            text = f"{text[:-1]}[{text[-1:]}]"
        else:
            text += token[1] if re.fullmatch(r"\\\W", token) else token
    return text


def render(profiles: Sequence[Profile], for_device: bool) -> str:
    """`profiles` are of one device, in each edition. Unless it is `for_device`, that is only a stand-in."""
    profile, written = profiles[0], procedures(profiles)
    suites = profile.device.suites
    bearing: dict[str, list[Procedure]] = defaultdict(list)
    for procedure in written:
        for key in procedure.requirements:
            bearing[key].append(procedure)
    readings = defaultdict(list)
    for reading, (_, numbers) in ACCEPTED.items():
        for number in numbers:
            readings[smi_id(number)].append(reading)
    requirements = {suite: catalogue.requirements(suite) for suite in suites}
    sentences = {suite: vocabulary_of(suite).sentences for suite in suites}
    every = [sentence for suite in suites for sentence in sentences[suite]]
    return identity.render(
        "specification.html",
        "Test specification",
        profile=profile if for_device else None,
        declaration=declaration(profile),
        editions=sorted(each.device.edition for each in profiles),
        suites=suites,
        documents=scope.DOCUMENTS,
        notes=catalogue.notes,
        requirements=requirements,
        excluded=lambda requirement: exclusion(requirement, profile, ()) if for_device else None,
        procedures=written,
        bearing=bearing,
        readings=readings,
        questions=READINGS if "smi" in suites else {},
        accepted=ACCEPTED,
        smi_id=smi_id,
        sentences=sentences,
        number_of={sentence: f"S{number}" for number, sentence in enumerate(every, 1)},
        wording=wording,
    )
