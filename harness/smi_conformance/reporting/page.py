"""report.html: one file that needs no network."""

import base64
import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence

from markupsafe import Markup

from smi_conformance.evidence.provenance import rules_sha256
from smi_conformance.judging.results import Results, ScenarioResult
from smi_conformance.judging.verdicts import VERDICTS
from smi_conformance.judging.waiving import all_waived
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.reporting import causes, claim, diagram, facts, html, scope, sequence
from smi_conformance.reporting.declaration import declaration
from smi_conformance.reporting.folding import Folds
from smi_conformance.reporting.machine import SIGNS, state_machine
from smi_conformance.reporting.scenario import beside_verdict, device_log, history, meaning_of
from smi_conformance.reporting.step_states import StepState, step_states
from smi_conformance.reporting.wire import nodes_of
from smi_conformance.spec.clauses import clause_of
from smi_conformance.spec.readings import READINGS

# Failed and inconclusive scenarios that are open when the page is. More would make it slow.
MAX_OPENED = 20


def _readings(results: Results) -> list[tuple[str, str, str, list[str]]]:
    taken: dict[tuple[str, str], list[str]] = defaultdict(list)
    for scenario in results.scenarios:
        for reading, branches in scenario.readings.items():
            for branch in branches:
                taken[reading, branch].append(scenario.id)
    in_order = sorted(taken, key=lambda pair: (len(pair[0]), pair))
    return [(reading, READINGS.get(reading, ""), branch, taken[reading, branch]) for reading, branch in in_order]


def render(
    results: Results, profile: Profile, trace: Callable[[str], list[Event]], texts: Mapping[str, str] | None = None
) -> str:
    """`trace` reads a trace by its path in the bundle. `texts` are the documents' own, by requirement."""
    script, rows = html.source("report.js"), results.requirements.items()
    number = (
        f"Report {profile.report.number}" if profile.report.number else f"Run of {results.started:%Y-%m-%d %H:%M} UTC"
    )
    # What a sentence means today says nothing of what another build checked.
    own_rules = results.provenance.rules_sha256 == rules_sha256()
    wrong = [each.id for verdict in ("fail", "inconclusive") for each in results.scenarios if each.verdict == verdict]

    def states_in(scenario: ScenarioResult, events: Sequence[Event]) -> dict[int, StepState]:
        # After a merge, the profile with its time values is only the first run's.
        modelled = scenario.suite == "smi" and results.monitor and own_rules and not scenario.run
        return step_states(events, profile if modelled else None)

    return html.render(
        "report.html",
        style=html.style("report.css", number),
        script=Markup(script),
        script_sha256=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        results=results,
        profile=profile,
        verdicts=VERDICTS,
        signs=SIGNS,
        waived=all_waived(results),
        requirement_counts=Counter(row.verdict for _, row in rows),
        scenario_counts=Counter(scenario.verdict for scenario in results.scenarios),
        by_id={scenario.id: scenario for scenario in results.scenarios},
        untested=scope.grouped((row.reason, key) for key, row in rows if row.verdict == "not-tested"),
        inapplicable=[key for key, row in rows if row.verdict == "not-applicable"],
        qualified=sum(len(keys) for _, keys in scope.qualified_passes(results)),
        remarks=scope.grouped((remark, each.id) for each in results.scenarios for remark in each.remarks),
        readings=_readings(results),
        coverage=facts.coverage_facts(results.coverage),
        report_facts=facts.report_facts(profile.report),
        device_facts=facts.device_facts,
        declaration=declaration(profile),
        deviations=list(scope.deviations(results)),
        scope=scope,
        causes=causes,
        claim=claim.of_run(results, profile) if "smi" in results.suites and results.coverage is None else None,
        machine=Markup(state_machine(results)) if "smi" in results.suites else "",
        trace=trace,
        opened={*wrong[:MAX_OPENED], *(cause.scenarios[0] for cause in results.causes[:MAX_OPENED])},
        folds=Folds(),
        texts=texts or {},
        clause_of=clause_of,
        draw=diagram.Diagram,
        sequences=sequence,
        states_in=states_in,
        nodes_of=nodes_of,
        meaning=meaning_of if own_rules else lambda suite, step: "",
        beside_verdict=beside_verdict,
        history=history,
        device_log=device_log,
    )
