"""Grouping a run's failed and inconclusive scenarios by the point at which the device first left the model."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from smi_conformance.judging.charges import charges_of, failed_in
from smi_conformance.judging.results import Cause, Departure, Outcome, Results, ScenarioResult
from smi_conformance.profile.model import Profile
from smi_conformance.recording import events
from smi_conformance.spec import catalogue

# These causes of trouble say nothing of the device.
_LAB = {
    events.Cause.BENCH: "The bench failed, not the device. `smi-conformance check` tries each of its actions.",
    events.Cause.OPC_UA: "OPC UA failed below SMI. Check the network, and the limits of the device's stack.",
    events.Cause.SUITE: "The suite itself erred. Please report it, with this bundle.",
    events.Cause.SUPPLIER: "A step of your own raised an exception.",
    events.Cause.INTERRUPTED: "`run --resume` finishes the run.",
}
_ALIKE = {"PreloadStarted": "Open", "PreloadFinished": "Close"}
# Reqs whose failure follows from that of a Def, if one has failed at the same point.
_RANK = {"transition": 0, "scenario": 2, "state": 3, "port": 3}


@dataclass
class _Symptom:
    scenario: ScenarioResult
    departure: Departure
    # The requirements that it fails and that locate a fault. An interaction scenario and the whole machine do not.
    broken: list[str]
    charges: Mapping[str, Outcome]

    @property
    def point(self) -> Hashable:
        departure, scenario = self.departure, self.scenario
        if departure.trouble in _LAB:
            return departure.trouble
        if scenario.suite != "smi":
            return scenario.suite, departure.stimulus, departure.step
        busy = sorted({value for value in departure.state.values() if value in ("Preloading", "Activating")})
        return (
            _ALIKE.get(departure.stimulus, departure.stimulus),
            departure.state.get("UpdateInitState") == "true",
            *busy,
        )


@dataclass
class _Group:
    symptoms: list[_Symptom] = field(default_factory=list)
    keys: set[Hashable] = field(default_factory=set)


def _kind(key: str) -> str:
    return catalogue.everything()[key].kind if key in catalogue.everything() else ""


def _symptoms(results: Results) -> list[_Symptom]:
    found = []
    for scenario, charges in charges_of(results.scenarios):
        if scenario.verdict in ("fail", "inconclusive"):
            failed = [key for key in failed_in(charges) if key not in scenario.restated]
            broken = [key for key in failed if _RANK.get(_kind(key), 1) < 2 and not key.endswith(".111")]
            found.append(_Symptom(scenario, scenario.departure or Departure(), broken, charges))
    return found


def _join(groups: list[_Group], symptom: _Symptom, keys: set[Hashable]) -> None:
    first, *others = [group for group in groups if group.keys & keys] or [_Group()]
    groups[:] = [group for group in groups if not any(group is other for other in others)] + [first] * (not first.keys)
    first.symptoms += [symptom, *(each for other in others for each in other.symptoms)]
    first.keys |= keys.union(*(other.keys for other in others))


def _group(symptoms: Sequence[_Symptom]) -> list[_Group]:
    """Failures of one requirement, or at one point, have one cause. What fails none joins the last that it met."""
    groups: list[_Group] = []
    for symptom in (each for each in symptoms if each.broken):
        _join(groups, symptom, {symptom.point, *symptom.broken})
    roots = list(groups)
    for symptom in (each for each in symptoms if not each.broken):
        departure, suite = symptom.departure, symptom.scenario.suite
        own = [root for root in roots if root.symptoms[0].scenario.suite == suite and departure.trouble not in _LAB]
        met = (root for key in (symptom.point, *departure.defs) for root in own if key in root.keys)
        # A scenario that was not tried, or of a suite without a model, shows no more than that something came before.
        if root := next(met, None) or next(iter(own if not departure.defs else ()), None):
            root.symptoms.append(symptom)
        else:
            _join(groups, symptom, {symptom.point})
    return groups


def _advice(group: _Group, witness: _Symptom, results: Results, profile: Profile) -> str:
    departure = witness.departure
    if departure.trouble in _LAB:
        return _LAB[events.Cause(departure.trouble)]
    signs = {(each.departure.sign, each.departure.item) for each in group.symptoms}
    lines = []
    for item in profile.items:
        # A scenario that has got an item's good data accepted speaks for the file.
        proven = any(each.id.endswith(f"accepted/{item.name}") and each.verdict == "pass" for each in results.scenarios)
        if ("payload-rejected", item.name) in signs and not proven:
            files = ", ".join(good.file for good in item.good)
            lines.append(f'The device rejected your good file for "{item.name}". Check that it is not stale: {files}.')
        if ("unexpected-reboot", item.name) in signs and not item.reboots:
            lines.append(f'The item "{item.name}" seems to reboot the device. If it should, set reboots = true for it.')
        if ("no-reboot", item.name) in signs and item.reboots:
            lines.append(
                f'The item "{item.name}" was installed without a reboot. If it needs none, set reboots = false.'
            )
    return " ".join(lines)


def _cause(group: _Group, results: Results, profile: Profile) -> Cause:
    firm = Counter(key for each in group.symptoms for key in each.broken if not each.scenario.generated)
    failed = Counter(key for each in group.symptoms for key in failed_in(each.charges))
    keys = sorted(
        failed, key=lambda key: (key.endswith(".111"), _RANK.get(_kind(key), 1) > 1, -firm[key], -failed[key])
    )

    def weakness(symptom: _Symptom) -> tuple[bool, ...]:
        scenario = symptom.scenario
        needs_history = bool(scenario.after) and scenario.needs_history is not False
        names_it = bool(keys) and keys[0] in failed_in(symptom.charges)
        costly = scenario.generated or bool(scenario.setting) or "+later" in scenario.id
        return scenario.verdict != "fail", not names_it, needs_history, costly, not symptom.departure.stimulus

    witness = min(group.symptoms, key=weakness)
    scenario, departure = witness.scenario, witness.departure
    undecided = (key for each in group.symptoms for key, it in each.charges.items() if it.verdict == "inconclusive")
    title = catalogue.everything()[keys[0]].title if keys and keys[0] in catalogue.everything() else ""
    began = f"the scenario {scenario.after}" if scenario.after and scenario.needs_history is not False else ""
    return Cause(
        summary=f"{keys[0]} ({title}) is broken. {scenario.reason}" if title else scenario.reason,
        verdict=scenario.verdict,
        requirements=keys or list(dict.fromkeys(undecided)),
        scenarios=[scenario.id, *(each.scenario.id for each in group.symptoms if each is not witness)],
        state=", ".join(f"{name} {value}" for name, value in departure.state.items()),
        history=", ".join(filter(None, (began, *departure.history))),
        advice=_advice(group, witness, results, profile),
    )


def causes_of(results: Results, profile: Profile) -> list[Cause]:
    """Failures come first, and of those the one that explains most."""
    causes = [_cause(group, results, profile) for group in _group(_symptoms(results))]
    return sorted(causes, key=lambda cause: (cause.verdict != "fail", -len(cause.scenarios)))
