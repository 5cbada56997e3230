"""The work of `verify`: whether a bundle is as it was made. Here is what holds for the bundles of every build."""

from collections import Counter
from collections.abc import Mapping, Sequence

from smi_conformance.evidence import audit_earlier, audit_today, provenance, signing
from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import PROFILE, RESULTS
from smi_conformance.evidence.derive import sources_in
from smi_conformance.evidence.features import further_in, suite_features
from smi_conformance.evidence.manifest import check_seal
from smi_conformance.evidence.rejudge import OWN
from smi_conformance.evidence.release import is_this_build, releases
from smi_conformance.evidence.stored import MIB, Stored, traces_of
from smi_conformance.judging.results import Planned, Results
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.generated.features import FURTHER
from smi_conformance.spec import catalogue


def audit_bundle(stored: Stored, key: signing.PublicKey | None = None) -> Audit:
    seal = check_seal(stored, key)
    audit = Audit(stored, seal, list(seal.problems), applied=["every file against the manifest and its signature"])
    with audit.reading(RESULTS):
        audit.results = stored.results()
    with audit.reading(PROFILE):
        audit.profile = stored.profile()
    results, profile = audit.results, audit.profile
    if results is None or profile is None:
        return audit
    audit_contents(audit, results, profile)
    return audit


def audit_contents(audit: Audit, results: Results, profile: Profile) -> None:
    """All but the seal and the reports, which a run has only once it is closed."""
    _identify_build(audit, results)
    clocks = {run.clock for run in results.derived.runs} if results.derived else {profile.clock.kind}
    clock = clocks.pop() if len(clocks) == 1 else "mixed"
    if (results.clock, results.edition, results.suites) != (clock, profile.device.edition, profile.device.suites):
        audit.problems.append(f"{RESULTS}: the clock, the edition or the suites are not those of {PROFILE}.")
        return
    _claims(audit, results, profile)
    _features(audit, results)
    if results.derived:
        audit.sources = [audit_bundle(source) for source in sources_in(audit.stored, results.derived)]
        audit.applied.append("each bundle in sources/, as if it stood alone")
    same_judge = audit.release is not None and audit.release.judging_sha256 == provenance.judging_sha256()
    with audit.reading(RESULTS):
        if audit.this_build and results.derived:
            audit_today.check_derived(audit, results, results.derived)
        elif audit.this_build or (same_judge and not results.derived):
            audit_today.check_run(audit, results, profile)
        else:
            audit_earlier.check(audit, results, profile)


def _identify_build(audit: Audit, results: Results) -> None:
    rules = results.provenance.rules_sha256
    audit.this_build = is_this_build(rules)
    audit.release = None if audit.this_build else releases().get(rules)
    if not (audit.this_build or audit.release):
        version = results.provenance.versions.get("smi-conformance", "unknown")
        audit.doubts.append(
            f"Another build of the suite made it (version {version}), which is no release that this one knows. "
            "Its features are not known, and its reports were not checked byte for byte. "
            "Verify with that build, use `judge`, or write a report of your own with --report."
        )


def _claims(audit: Audit, results: Results, profile: Profile) -> None:
    declared = (profile.device.name, profile.device.supplier, profile.device.software_version)
    if [(each.name, each.supplier, each.software_version) for each in results.devices[:1]] != [declared]:
        audit.problems.append(f"{RESULTS}: the device is not the one that {PROFILE} declares.")
    for note in _notes_due(audit, profile):
        # After a merge, a note may begin with the runs that it is about.
        if not any(said == note or (results.derived and said.endswith(note)) for said in results.notes):
            audit.differs(f'{RESULTS}: lacks the note "{note}"')
    listed: list[Planned] = [*results.scenarios, *results.unselected]
    for key, count in Counter(each.id for each in listed).items():
        if count > 1:
            audit.problems.append(f"{RESULTS}: lists the scenario {key} {count} times.")
    traces = set(traces_of(results))
    for name in sorted(audit.stored.sizes) if results.derived is None else ():
        if name.startswith("traces/") and name not in traces:
            audit.problems.append(f"{name}: added, or its scenario was removed from {RESULTS}.")
    for scenario in results.scenarios:
        verdicts = {scenario.verdict, *(outcome.verdict for outcome in scenario.charged.values())}
        allowed = {"not-tested", "not-applicable"} if results.derived else {"not-tested"}
        allowed |= {"fail"} if results.damage else set()
        if scenario.trace is None and (verdicts - allowed or not set(scenario.answers_for) <= set(scenario.charged)):
            audit.problems.append(f"{RESULTS}: {scenario.id} has a verdict, but no trace.")
        for attempt in (*scenario.earlier_attempts, *scenario.reruns):
            if attempt.trace is None and attempt.verdict not in ("inconclusive", "not-tested"):
                audit.problems.append(
                    f"{RESULTS}: {scenario.id} was run again after the verdict {attempt.verdict}, which has no trace."
                )
    if results.complete and not results.derived and not all(scenario.trace for scenario in results.scenarios):
        audit.problems.append(f"{RESULTS}: calls the run complete, but not every scenario has a trace.")


def _notes_due(audit: Audit, profile: Profile) -> Sequence[str]:
    if audit.release is None:
        return provenance.notes_for(profile)
    notes = (note for suite in profile.device.suites for note in audit.release.notes.get(suite, ()))
    return [provenance.clock_note(profile), *notes]


def _features(audit: Audit, results: Results) -> None:
    recorded = results.provenance.features
    for name, expected in recorded.items():
        with audit.reading(name):
            if provenance.sha256(audit.stored.read(name, MIB)) != expected:
                audit.problems.append(f"{name}: its SHA-256 is not the one in {RESULTS}.")
    due: Mapping[str, str]
    if audit.this_build:
        features = suite_features(results.suites, results.edition, further_in(results))
        due = {each.name: provenance.sha256(each.text.encode()) for each in features}
    elif audit.release:
        folders = tuple(f"features/{catalogue.module_name(suite)}/" for suite in results.suites)
        due = {name: digest for name, digest in audit.release.features.items() if name.startswith(folders)}
        due = {name: digest for name, digest in due.items() if name in recorded or not name.startswith(FURTHER)}
    else:
        return
    whose = f"release {audit.release.name}'s" if audit.release else "this release's"
    audit.applied.append(f"the features against {whose}")
    for name in sorted(due.keys() | {name for name in recorded if not name.startswith(OWN)}):
        if name not in recorded:
            audit.problems.append(f"{name}: the standard suite has this feature, but the bundle does not.")
        elif due.get(name) != recorded[name]:
            audit.problems.append(f"{name}: is not {whose} feature.")
