"""The work of `verify`: hold a bundle against its manifest, its features and its own traces."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from smi_conformance.evidence import grounds, provenance, signing, written
from smi_conformance.evidence.bundle import PROFILE, RESULTS
from smi_conformance.evidence.features import standard_features
from smi_conformance.evidence.manifest import SIGNATURE, changed_files, read_manifest
from smi_conformance.evidence.stored import MANIFEST, MIB, Damaged, Stored, traces_of
from smi_conformance.judging.monitor.monitor import monitor
from smi_conformance.judging.results import Planned, Results, ScenarioResult
from smi_conformance.judging.scoring import judge_run, judge_scenario
from smi_conformance.judging.verdicts import VERDICTS
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.spec import catalogue

# What data of the wrong shape raises.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError)
_DETAILS = {"reason", "charged", "restated", "remarks", "readings", "timers"}


@dataclass
class Audit:
    stored: Stored
    # What shows that the bundle is not as the suite wrote it.
    problems: list[str] = field(default_factory=list)
    # What could not be checked.
    doubts: list[str] = field(default_factory=list)
    origin: str = "Not signed. An unsigned bundle proves no origin: anyone could have written all of it."
    results: Results | None = None
    profile: Profile | None = None
    same_rules: bool = True
    traces: int = 0

    def differs(self, text: str) -> None:
        """For a difference that another release of the suite would explain."""
        (self.problems if self.same_rules else self.doubts).append(text)

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except Damaged as error:
            if not any(problem.startswith(f"{name}: ") for problem in self.problems):
                self.problems.append(error.finding)
        except MALFORMED as error:
            self.problems.append(f"{name}: holds what the suite never writes ({str(error)[:80]!r}).")


def audit_bundle(stored: Stored, key: signing.PublicKey | None = None) -> Audit:
    audit = Audit(stored)
    with audit.reading(MANIFEST):
        _seal(audit, key)
    with audit.reading(RESULTS):
        audit.results = stored.results()
    with audit.reading(PROFILE):
        audit.profile = stored.profile()
    results, profile = audit.results, audit.profile
    if results is None or profile is None:
        return audit
    audit.same_rules = results.provenance.rules_sha256 == provenance.rules_sha256()
    if not audit.same_rules:
        version = results.provenance.versions.get("smi-conformance", "unknown")
        audit.doubts.append(
            f"Another build of the suite made it (version {version}), so its reports were not checked. "
            "Verify with that build, or write a report of your own with --report."
        )
    if not results.complete:
        audit.doubts.append("The run is incomplete.")
    if (results.clock, results.edition, results.suites) != (
        profile.clock.kind,
        profile.device.edition,
        profile.device.suites,
    ):
        audit.problems.append(f"{RESULTS}: the clock, the edition or the suites are not those of {PROFILE}.")
        return audit
    _claims(audit, results, profile)
    plan = _plan(audit, results)
    for scenario in results.scenarios:
        with audit.reading(scenario.trace or RESULTS):
            _scenario(audit, scenario, plan.get((scenario.feature, scenario.id)), profile)
    with audit.reading(RESULTS):
        _totals(audit, results, profile)
    return audit


def _seal(audit: Audit, key: signing.PublicKey | None) -> None:
    stored = audit.stored
    audit.origin = "Without its manifest the bundle proves no origin."
    manifest = read_manifest(stored)
    audit.problems += changed_files(stored, manifest)
    if manifest.signer is None:
        audit.origin = Audit.origin
        if key is not None:
            audit.problems.append(f"{SIGNATURE}: missing. You gave a key, but the bundle is not signed.")
        return
    audit.origin = "The signature does not hold, so the bundle proves no origin."
    signer = signing.parse_public_key(manifest.signer.encode())
    if SIGNATURE not in stored.sizes:
        audit.problems.append(f"{SIGNATURE}: missing. {MANIFEST} says that it was signed.")
    elif signer is None or not signing.signed_by(signer, stored.read(SIGNATURE, MIB), stored.read(MANIFEST)):
        audit.problems.append(f"{SIGNATURE}: is no signature of {MANIFEST}. One of the two was changed.")
    elif key is None:
        audit.origin = (
            f"Signed by the key {signing.fingerprint(signer)}. "
            "That proves no origin until you check it against the supplier's key with --key."
        )
    elif signing.fingerprint(key) != signing.fingerprint(signer):
        audit.problems.append(f"{SIGNATURE}: made with another key than yours: {signing.fingerprint(signer)}.")
    else:
        audit.origin = f"Signed by the key that you gave: {signing.fingerprint(key)}."


def _claims(audit: Audit, results: Results, profile: Profile) -> None:
    declared = (profile.device.name, profile.device.supplier, profile.device.software_version)
    if [(each.name, each.supplier, each.software_version) for each in results.devices[:1]] != [declared]:
        audit.problems.append(f"{RESULTS}: the device is not the one that {PROFILE} declares.")
    for note in provenance.notes_for(profile):
        if note not in results.notes:
            audit.differs(f'{RESULTS}: lacks the note "{note}"')
    if results.complete and not all(scenario.trace for scenario in results.scenarios):
        audit.problems.append(f"{RESULTS}: calls the run complete, but not every scenario has a trace.")
    listed = set(traces_of(results))
    for name in sorted(audit.stored.sizes):
        if name.startswith("traces/") and name not in listed:
            audit.problems.append(f"{name}: added, or its scenario was removed from {RESULTS}.")


def _plan(audit: Audit, results: Results) -> dict[tuple[str, str], written.Written]:
    """The scenarios that the bundle's features hold, by feature and ID. Reports a plan that differs."""
    stored, recorded = audit.stored, results.provenance.features
    listed: list[Planned] = [*results.scenarios, *results.unselected]
    installed = {each.name: (each.suite, each.text.encode()) for each in standard_features(results.suites)}
    suite_of = {name: suite for name, (suite, _) in installed.items()} | {each.feature: each.suite for each in listed}
    standard = {*installed, *(each.feature for each in listed if each.standard)}
    plan: dict[tuple[str, str], written.Written] = {}
    for name in sorted(standard | recorded.keys()):
        if name not in recorded:
            audit.differs(f"{name}: the standard suite has this feature, but the bundle does not.")
            continue
        with audit.reading(name):
            raw = stored.read(name, MIB)
            if provenance.sha256(raw) != recorded[name]:
                audit.problems.append(f"{name}: its SHA-256 is not the one in {RESULTS}.")
            if name in standard and (name not in installed or installed[name][1] != raw):
                audit.differs(f"{name}: is not this release's feature.")
            suite = suite_of.get(name, results.suites[0])
            if suite not in catalogue.SUITES:
                raise ValueError(suite)
            for each in written.scenarios_in(name, raw.decode(), suite, results.edition):
                plan[name, each.id if name in standard else f"own/{each.id}"] = each
    keys = {(each.feature, each.id) for each in listed}
    for feature, key in plan:
        if feature in standard and (feature, key) not in keys:
            audit.problems.append(f"{RESULTS}: the scenario {key} of {feature} was removed.")
    for key, count in Counter(each.id for each in listed).items():
        if count > 1:
            audit.problems.append(f"{RESULTS}: lists the scenario {key} {count} times.")
    for planned in listed:
        source = plan.get((planned.feature, planned.id))
        if source is None and not planned.standard and results.coverage is not None:
            continue
        if (
            source is None
            or (planned.title, planned.standard) != (source.title, planned.feature in standard)
            or not written.always_charged(source) <= set(planned.requirements) <= source.requirements
        ):
            audit.problems.append(f"{RESULTS}: the scenario {planned.id} is not as {planned.feature} has it.")
    return plan


def _scenario(audit: Audit, scenario: ScenarioResult, source: written.Written | None, profile: Profile) -> None:
    for attempt in scenario.earlier_attempts:
        judged = judge_scenario(scenario, audit.stored.trace(attempt.trace)).verdict if attempt.trace else None
        if attempt.verdict != "inconclusive" or judged not in (None, "inconclusive"):
            audit.problems.append(
                f"{RESULTS}: {scenario.id} was run again after the verdict {judged or attempt.verdict}. "
                "The suite repeats only what was inconclusive."
            )
    if scenario.trace is None:
        verdicts = {scenario.verdict, *(outcome.verdict for outcome in scenario.charged.values())}
        if verdicts != {"not-tested"} or set(scenario.charged) != set(scenario.requirements):
            audit.problems.append(f"{RESULTS}: {scenario.id} has a verdict, but no trace.")
        return
    events = audit.stored.trace(scenario.trace)
    audit.traces += 1
    again = judge_scenario(scenario, events)
    if _verdicts(again) != _verdicts(scenario):
        key = next(key for key in _verdicts(again) | _verdicts(scenario) if _at(again, key) != _at(scenario, key))
        audit.problems.append(
            f"{RESULTS}: {scenario.id} is given as {_at(scenario, key)}{key and f' for {key}'}, "
            f"but {scenario.trace} gives {_at(again, key)}."
        )
    elif again.model_dump(include=_DETAILS) != scenario.model_dump(include=_DETAILS):
        audit.differs(f"{RESULTS}: the reasons, timers or readings of {scenario.id} are not those of its trace.")
    audit.problems += [f"{scenario.trace}: {flaw}." for flaw in _flaws(scenario, source, events, profile)]
    # An exploration's episode has no feature, and calls a finding that no replay confirmed inconclusive.
    if scenario.suite == "smi" and (source is not None or scenario.verdict == "pass"):
        for finding in monitor(profile, [event for event in events if event.kind != "finding"]).findings:
            charged = scenario.charged.get(finding.requirement)
            if VERDICTS.index(finding.verdict) < VERDICTS.index(charged.verdict if charged else "pass"):
                text = (
                    f"{scenario.trace}: the monitor finds {finding.requirement} {finding.verdict} at event "
                    f"{finding.seq}, which {RESULTS} does not show. {finding.message}"
                )
                hidden = finding.verdict == "fail" and scenario.verdict != "fail"
                (audit.problems.append if hidden else audit.differs)(text)


def _verdicts(scenario: ScenarioResult) -> dict[str, str]:
    return {"": scenario.verdict, **{key: outcome.verdict for key, outcome in scenario.charged.items()}}


def _at(scenario: ScenarioResult, key: str) -> str:
    return _verdicts(scenario).get(key, "nothing")


def _flaws(
    scenario: ScenarioResult, source: written.Written | None, events: list[Event], profile: Profile
) -> list[str]:
    if flaws := list(grounds.disorder(events)):
        return flaws
    if source is None:
        return []
    if [(event.kind, event.name) for event in events[:1]] != [("scenario", scenario.id)]:
        return [f"is not the trace of {scenario.id}"]
    passed_smi = scenario.suite == "smi" and scenario.verdict == "pass"
    if departure := written.departure(source, events, every_loop=passed_smi and scenario.standard):
        return [f"does not follow {scenario.feature}: {departure}"]
    if passed_smi and any(step.text == "for each item" for step in source.steps):
        seen = grounds.focused(events)
        flaws += [f'leaves out the item "{item.name}"' for item in profile.items if item.name not in seen]
    return flaws + (list(grounds.contradictions(events)) if scenario.suite == "smi" else [])


def _totals(audit: Audit, results: Results, profile: Profile) -> None:
    again = results.model_copy(deep=True)
    judge_run(again, profile)
    if again.verdict != results.verdict:
        audit.problems.append(f"{RESULTS}: the verdict is {results.verdict}, but its scenarios give {again.verdict}.")
    for key in again.requirements | results.requirements:
        given, due = results.requirements.get(key), again.requirements.get(key)
        if given == due:
            continue
        if given is None or due is None or given.verdict == due.verdict:
            audit.differs(f"{RESULTS}: the entry for {key} is not the one that its scenarios give.")
        else:
            text = f"{RESULTS}: {key} is given as {given.verdict}, but its scenarios give {due.verdict}."
            (audit.problems.append if due.verdict == "fail" else audit.differs)(text)
    waived = [[scenario.waived for scenario in each.scenarios] for each in (results, again)]
    if again.waivers != results.waivers or waived[0] != waived[1]:
        audit.problems.append(f"{RESULTS}: what is marked as waived does not follow from {PROFILE}.")
