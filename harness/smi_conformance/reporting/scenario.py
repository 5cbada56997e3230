"""What the report and Allure both say of one scenario."""

from collections.abc import Iterator, Sequence

from smi_conformance.judging.results import ScenarioResult
from smi_conformance.judging.supplier_step import SUPPLIERS
from smi_conformance.recording.events import LOG, MAX_LOG, Event
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.text import printable


def meaning_of(suite: str, step: Event) -> str:
    if step.data.get("supplier"):
        return SUPPLIERS.meaning
    found = vocabulary_of(suite).find(str(step.data.get("type")), step.name)
    return found[0].meaning_with(found[1]) if found else ""


def origin(result: ScenarioResult) -> str:
    """After `judge` or `merge`."""
    return "" if result.run is None else f"run {result.run + 1}, device {result.device + 1}, {result.clock} clock"


def history(result: ScenarioResult) -> str:
    """For a failure that began where another scenario ended: whether it needs that history."""
    if result.verdict != "fail" or not result.after:
        return ""
    return {
        True: f"It failed after {result.after} and passed from a restore, so the fault may need that history.",
        False: "It failed from a restore too, so the fault needs no history.",
        None: f"It failed after {result.after}. Whether it needs that history is not known.",
    }[result.needs_history]


def beside_verdict(result: ScenarioResult) -> Iterator[tuple[str, str]]:
    """Labels and texts."""
    if result.run is not None:
        yield "From", origin(result)
    if result.after:
        yield "Began", f"where {result.after} ended"
    elif result.suite == "smi" and result.verdict in ("pass", "fail"):
        yield "Began", "afresh, from a restore if the bench has one"
    if needs := history(result):
        yield "History", needs
    yield from (("Caveat", caveat) for caveat in result.caveats)
    yield from ((f"Reading {key}", " / ".join(branches)) for key, branches in result.readings.items())
    yield from (("Remark", remark) for remark in result.remarks)


def device_log(events: Sequence[Event]) -> str:
    """Empty if the bench has no `log`."""
    log = next((event.data for event in reversed(events) if event.kind == LOG), None)
    if log is None:
        return ""
    if "error" in log:
        return printable(f'[The bench action "log" gave nothing: {log["error"]}]')
    cut = f"[Only the last {MAX_LOG} characters were kept.]\n" if log.get("cut") else ""
    return cut + printable(str(log.get("text") or "[The log is empty.]").replace("\r\n", "\n"), keep="\n\t")
