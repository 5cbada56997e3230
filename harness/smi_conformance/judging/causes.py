"""Grouping a run's failed and inconclusive scenarios by the point at which the device first left the model."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from smi_conformance.judging.advice import LAB, advice_on
from smi_conformance.judging.charges import charges_of, failed_in
from smi_conformance.judging.departure import BUSY
from smi_conformance.judging.results import Cause, Departure, Outcome, Results, ScenarioResult
from smi_conformance.profile.model import Profile
from smi_conformance.recording import events
from smi_conformance.spec import catalogue
from smi_conformance.spec.smi import smi_id

_ALIKE = {"PreloadStarted": "Open", "PreloadFinished": "Close"}
_WHOLE_MACHINE = smi_id(111)
# For comparing what scenarios cost: the seconds of a boot, and those that make no difference.
_BOOT_SECONDS, _BRIEF = 60, 8


def _locates(key: str) -> bool:
    """An interaction scenario, a state, a port and the whole machine fail whenever one of their parts does."""
    requirement = catalogue.everything().get(key)
    return key != _WHOLE_MACHINE and not (requirement and requirement.kind in ("scenario", "state", "port"))


@dataclass
class _Symptom:
    scenario: ScenarioResult
    departure: Departure
    charges: Mapping[str, Outcome]
    # The requirements that it fails and that locate a fault.
    broken: list[str]

    @property
    def point(self) -> Hashable:
        departure, scenario = self.departure, self.scenario
        if departure.trouble in LAB:
            return departure.trouble
        if departure.imprecise:
            return "imprecise", *scenario.answers_for[:1]
        if scenario.suite != "smi":
            return scenario.suite, departure.stimulus, departure.step
        busy = sorted({value for value in departure.state.values() if value in BUSY})
        updating = departure.state.get("UpdateInitState") == "true"
        return _ALIKE.get(departure.stimulus, departure.stimulus), updating, *busy

    @property
    def firm(self) -> bool:
        """A generated scenario and the monitor are less sure of what to charge than a written step."""
        return bool(self.broken) and not (self.scenario.generated or self.departure.by_monitor)

    @property
    def late(self) -> list[str]:
        """What it fails although an earlier input brought that about. Such a fault shows only at the next input."""
        return [key for key in self.broken if key in self.departure.defs and key not in self.departure.due]


@dataclass
class _Group:
    symptoms: list[_Symptom] = field(default_factory=list)
    # Its points, and its broken requirements.
    keys: set[Hashable] = field(default_factory=set)


def _reacted_wrongly(scenario: ScenarioResult, departure: Departure) -> bool:
    """A step saw the wrong reaction to the very input that a failed Def is about."""
    direct = not (departure.by_monitor or departure.by_fingerprint)
    return direct and any(key in departure.due for key in failed_in(scenario.charged))


def _symptoms(results: Results) -> list[_Symptom]:
    found = []
    for scenario, charges in charges_of(results.scenarios):
        if scenario.verdict in ("fail", "inconclusive"):
            departure = scenario.departure or Departure()
            # The verdicts give such a failure to a Def that a written scenario has failed. It may be a second fault.
            charges = scenario.charged if _reacted_wrongly(scenario, departure) else charges
            broken = [key for key in failed_in(charges) if key not in scenario.restated and _locates(key)]
            # What fails only after the device has left the model says nothing of the cause.
            beyond = set(departure.afterwards).difference(departure.due, departure.unconfirmed)
            broken = [key for key in broken if key not in beyond]
            found.append(_Symptom(scenario, departure, charges, broken))
    return found


def _consequences(symptoms: Sequence[_Symptom]) -> dict[str, str]:
    """Some faults stay hidden for a while: a wrong state until the next input, and wrong data until a fingerprint.

    By requirement that fails only where such a fault may have come first: the requirement of that fault.
    """
    # Of each requirement, only the firm failures count, if it has any.
    firmly = {key for each in symptoms if each.firm for key in each.broken}
    symptoms = [each for each in symptoms if each.firm or not firmly.intersection(each.broken)]
    of_data = {key for each in symptoms if each.departure.by_fingerprint for key in each.broken}

    def may_come_first(other: str, symptom: _Symptom) -> bool:
        departure = symptom.departure
        if other in of_data and departure.by_fingerprint:
            return other in departure.defs
        return other in departure.unconfirmed or other in symptom.late

    def follows(key: str, other: str) -> bool:
        return key != other and all(may_come_first(other, each) for each in symptoms if key in each.broken)

    broken = Counter(key for each in symptoms for key in each.broken)
    # How far back each lies. Of two that explain as much, the earlier is where the device left the model.
    hidden = dict.fromkeys(filter(of_data.__contains__, broken), 0)
    hidden |= {key: each.departure.defs.index(key) for each in symptoms for key in each.late if key not in of_data}
    explained = {
        other: [key for key in broken if follows(key, other)] for other in hidden if other in firmly or not firmly
    }
    found: dict[str, str] = {}
    for other in sorted(explained, key=lambda other: (-len(explained[other]), -hidden[other], -broken[other])):
        if other not in found:
            found |= {key: other for key in explained[other] if key not in (*found, *found.values())}
    return found


def _join(groups: list[_Group], symptom: _Symptom, keys: set[Hashable]) -> None:
    """The groups that share a key with it become one."""
    met = [group for group in groups if group.keys & keys]
    symptoms = [*(each for group in met for each in group.symptoms), symptom]
    joined = _Group(symptoms, keys.union(*(group.keys for group in met)))
    groups[:] = [*(group for group in groups if not group.keys & keys), joined]


def _root_of(symptom: _Symptom, groups: Sequence[_Group]) -> _Group | None:
    """For a scenario that fails no requirement of its own: the broken one that it met last."""
    departure = symptom.departure
    if departure.trouble in LAB or departure.imprecise:
        return None
    own = [group for group in groups if group.symptoms[0].scenario.suite == symptom.scenario.suite]
    own = [group for group in own if not group.keys & LAB.keys() and not group.symptoms[0].departure.imprecise]
    if departure.defs:
        return next((group for key in (symptom.point, *departure.defs) for group in own if key in group.keys), None)

    # It was not tried, since others got stuck. Or its suite has no model to say more.
    def stuck(group: _Group) -> int:
        return sum(each.departure.trouble == events.Cause.STUCK for each in group.symptoms)

    return max(own, key=stuck, default=None)


def _group(symptoms: Sequence[_Symptom], consequences: Mapping[str, str]) -> list[_Group]:
    """Failures of one requirement, or at one point, have one cause."""
    groups: list[_Group] = []
    for symptom in sorted((each for each in symptoms if each.broken), key=lambda each: not each.firm):
        roots = [consequences[key] for key in symptom.broken if key in consequences]
        # Where a fault only shows, another may lie.
        points = [] if roots or symptom.late == symptom.broken else [symptom.point]
        keys = [*roots, *symptom.broken, *points]
        met = next((group for key in keys for group in groups if key in group.keys), None)
        # Only a firm failure may show that two causes are one.
        if met is None or symptom.firm:
            _join(groups, symptom, set(keys))
        else:
            met.symptoms.append(symptom)
    roots_only = list(groups)
    for symptom in sorted((each for each in symptoms if not each.broken), key=lambda each: not each.departure.defs):
        untried = symptom.scenario.suite == "smi" and not symptom.departure.defs
        if root := _root_of(symptom, groups if untried else roots_only):
            root.symptoms.append(symptom)
        elif alike := next((group for group in groups if symptom.point in group.keys), None):
            alike.symptoms.append(symptom)
        else:
            groups.append(_Group([symptom], {symptom.point}))
    return groups


def _failed(group: _Group, consequences: Mapping[str, str]) -> list[str]:
    """The likeliest first."""
    firm = Counter(key for each in group.symptoms for key in each.broken if each.firm)
    failed = Counter(key for each in group.symptoms for key in failed_in(each.charges))
    return sorted(
        failed,
        key=lambda key: (key == _WHOLE_MACHINE, not _locates(key), key in consequences, -firm[key], -failed[key]),
    )


def _witness(group: _Group, failed: Sequence[str]) -> _Symptom:
    """The scenario that shows the cause most plainly, and costs least to repeat."""

    def weakness(symptom: _Symptom) -> tuple[float, ...]:
        scenario, departure = symptom.scenario, symptom.departure
        names_it = any(key in failed_in(symptom.charges) for key in failed[:1])
        boots = bool(scenario.setting and scenario.needs_history is not False) + ("+later" in scenario.id)
        return (
            scenario.verdict != "fail",
            not departure.stimulus,
            not names_it,
            bool(_earlier_scenario(scenario)),
            scenario.generated,
            not any(key in scenario.requirements for key in failed[:1]),
            (boots * _BOOT_SECONDS + departure.seconds) // _BRIEF,
            departure.by_monitor,
            departure.inputs,
        )

    return min(group.symptoms, key=weakness)


def _earlier_scenario(scenario: ScenarioResult) -> str:
    """The one before it, unless it is known to go wrong from a restore too."""
    return scenario.after or "" if scenario.needs_history is not False else ""


def _cause(group: _Group, consequences: Mapping[str, str], results: Results, profile: Profile) -> Cause:
    failed = _failed(group, consequences)
    witness = _witness(group, failed)
    scenario, departure = witness.scenario, witness.departure
    scenarios = [scenario, *(each.scenario for each in group.symptoms if each is not witness)]
    advice = advice_on(scenarios, results, profile)
    lead = " ".join(each.seen for each in advice if each.seen)
    if not lead and failed and failed[0] in catalogue.everything():
        lead = f"{failed[0]} ({catalogue.everything()[failed[0]].title}) is broken."
    undecided = (key for each in group.symptoms for key, it in each.charges.items() if it.verdict == "inconclusive")
    began = [f"the scenario {earlier}"] if (earlier := _earlier_scenario(scenario)) else []
    return Cause(
        summary=f"{lead} {scenario.reason}".strip(),
        verdict=scenario.verdict,
        requirements=failed or list(dict.fromkeys(undecided)),
        scenarios=[each.id for each in scenarios],
        state=", ".join(f"{name} {value}" for name, value in departure.state.items()),
        history=", ".join([*began, *departure.history]),
        advice=" ".join(each.remedy for each in advice),
    )


def causes_of(results: Results, profile: Profile) -> list[Cause]:
    """Firm failures come first, then other failures. Of each kind, the cause that explains most is first."""
    symptoms = _symptoms(results)
    consequences = _consequences(symptoms)

    def rank(group: _Group) -> tuple[int, ...]:
        fails = any(each.scenario.verdict == "fail" for each in group.symptoms)
        return not any(each.firm for each in group.symptoms), not fails, -len(group.symptoms)

    return [_cause(group, consequences, results, profile) for group in sorted(_group(symptoms, consequences), key=rank)]
