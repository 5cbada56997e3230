"""What the report and Allure both say of one scenario."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from smi_conformance.judging.results import ScenarioResult
from smi_conformance.judging.supplier_step import SUPPLIERS
from smi_conformance.recording.events import MAX_LOG, Event, first_of
from smi_conformance.recording.facts import DeviceLog, StepBegins
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.text import printable


def meaning_of(suite: str, step: StepBegins) -> str:
    if step.supplier:
        return SUPPLIERS.meaning
    return _meaning(suite, step.type, step.name)


@lru_cache(maxsize=4096)
def _meaning(suite: str, kind: str, text: str) -> str:
    found = vocabulary_of(suite).find(kind, text)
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
    log = first_of(DeviceLog, reversed(events))
    if log is None:
        return ""
    if log.error is not None:
        return printable(f'[The bench action "log" gave nothing: {log.error}]')
    cut = f"[Only the last {MAX_LOG} characters were kept.]\n" if log.cut else ""
    return cut + printable((log.text or "[The log is empty.]").replace("\r\n", "\n"), keep="\n\t")
