"""Live progress and the closing summary."""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.text import Text

from smi_conformance.judging.results import Derived, Identity, Results
from smi_conformance.judging.verdicts import VERDICTS, Verdict
from smi_conformance.judging.waiving import all_waived, describe
from smi_conformance.reporting import causes, scope
from smi_conformance.reporting.scenario import history
from smi_conformance.text import printable

_STYLES = {"pass": "green", "fail": "bold red", "inconclusive": "yellow", "not-tested": "yellow"}
MAX_LISTED = 25
MAX_CAUSES = 10


def counts(verdicts: Iterable[Verdict]) -> str:
    counted = Counter(verdicts)
    return ", ".join(f"{counted[verdict]} {verdict}" for verdict in VERDICTS if counted[verdict]) or "none"


def declared(device: Identity) -> str:
    return " ".join(filter(None, (device.supplier, device.name, device.software_version)))


class Terminal:
    def __init__(self) -> None:
        self.console = Console(file=sys.stdout, soft_wrap=True, highlight=False)

    def say(self, text: str = "", verdict: str = "") -> None:
        """Text from a device or a user stays text: no markup, no escapes."""
        self.console.print(Text(printable(text), _STYLES.get(verdict, "")))

    def summary(self, results: Results, repeat: Sequence[str] = causes.ANYWHERE) -> None:
        """`repeat` has the options of `run` that try this run's failures again."""
        self.say()
        for number, cause in enumerate(results.causes[:MAX_CAUSES], 1):
            self.say(causes.heading(number, cause), cause.verdict)
            for label, text in causes.details(cause):
                self.say(f"  {label}: {text}")
            if results.coverage is None:
                self.say(f"  Repeat: {causes.command([*repeat, '--scenario', cause.scenarios[0]])}")
            self.say()
        if len(results.causes) > MAX_CAUSES:
            self.say(f"... and {len(results.causes) - MAX_CAUSES} more causes in the report.")
        self._name_all(results, "fail")
        self._name_all(results, "inconclusive")
        for scenario in [each for each in results.scenarios if each.needs_history][:MAX_LISTED]:
            self.say(f"{scenario.id}: {history(scenario)}", "fail")
        self._qualifications(results)
        self._totals(results)
        if not results.complete:
            remedy = "" if results.derived else " `run --resume` finishes it."
            self.say(f"The run is incomplete.{remedy}", "inconclusive")
        self._verdict(results)

    def _name_all(self, results: Results, verdict: Verdict) -> None:
        """Each requirement that the totals count under this verdict. The first of those charged get their reason."""
        rows = {key: row for key, row in results.requirements.items() if row.verdict == verdict}
        charged = {key for each in results.scenarios for key, its in each.charged.items() if its.verdict == verdict}
        explained = ([key for key in rows if key in charged] or list(rows))[:MAX_LISTED]
        for key in explained:
            self.say(f"{key} {verdict}{' (waived)' * rows[key].waived}: {rows[key].reason}", verdict)
        if others := [key + " (waived)" * row.waived for key, row in rows.items() if key not in explained]:
            self.say(f"Also {verdict}, with the reasons in the report: {', '.join(others)}", verdict)

    def claims(self, results: Results) -> None:
        """What a stored run says of itself."""
        for device in list(dict.fromkeys(map(declared, results.devices)))[:MAX_LISTED]:
            self.say(f"Device: {device}")
        self.say(f"Suites: {', '.join(results.suites)}; edition {results.edition}; {results.started:%Y-%m-%d}")
        self._qualifications(results)
        self._totals(results)
        if results.unselected:
            self.say(f"Scenarios that were not selected: {len(results.unselected)}", "not-tested")
        if results.resumed:
            self.say(f"Times that the run was resumed: {len(results.resumed)}")
        self._verdict(results)

    def _runs(self, derived: Derived | None) -> None:
        for number, run in enumerate(derived.runs if derived else (), 1):
            signed = f"signed by the key {run.signer}" if run.signer else "no signature holds"
            self.say(f"Run {number}: {run.folder}; {run.started:%Y-%m-%d}; {run.clock} clock; {signed}")
        for each in derived.real_timing if derived and len(derived.runs) > 1 else ():
            values = ", ".join(f"{seconds:g} s" for seconds in each.seconds)
            self.say(f"Real timing of {each.timer}: {f'shown at {values}' if each.shown else 'not shown'}")

    def _qualifications(self, results: Results) -> None:
        """What the passes do not show. Ports and states share one line."""
        rows = results.requirements
        implied = [key for key, row in rows.items() if row.verdict == "pass" and row.kind in ("port", "state")]
        lines = [
            f"{', '.join(own[:3])}{' and others' * (len(own) > 3)} pass, with a caveat: {caveat}"
            for caveat, keys in scope.qualified_passes(results)
            if (own := [key for key in keys if key not in implied])
        ]
        for line in lines[:MAX_LISTED]:
            self.say(line)
        if len(lines) > MAX_LISTED:
            self.say(f"... and {len(lines) - MAX_LISTED} more caveats in the report.")
        if implied:
            self.say(f"Ports and states that were not observed, and pass because a transition did: {len(implied)}")
        if readings := dict.fromkeys(key for scenario in results.scenarios for key in scenario.readings):
            in_order = sorted(readings, key=lambda key: (len(key), key))
            self.say(f"Readings that the verdicts rest on: {', '.join(in_order)}. The report gives each branch.")

    def _totals(self, results: Results) -> None:
        self._runs(results.derived)
        self.say(f"Scenarios: {counts(scenario.verdict for scenario in results.scenarios)}")
        self.say(f"Requirements: {counts(row.verdict for row in results.requirements.values())}")
        for waiver in results.waivers:
            self.say(describe(waiver), "" if waiver.state == "applied" else "inconclusive")
        for note in results.notes:
            self.say(note)

    def _verdict(self, results: Results) -> None:
        for caution in scope.cautions(results)[:MAX_LISTED]:
            self.say(caution, "not-tested")
        self.say(f"Verdict: {results.verdict}{' (waived)' * all_waived(results)}", results.verdict)
