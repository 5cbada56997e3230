"""What the reports of another build say, where their bytes can no longer be made again."""

import csv
import hashlib
import io
import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from defusedxml import ElementTree

from smi_conformance.judging.results import RequirementResult, Results, ScenarioResult
from smi_conformance.judging.verdicts import VERDICTS
from smi_conformance.judging.waiving import all_waived
from smi_conformance.reporting.whole_run import GROUP
from smi_conformance.text import file_name, printable

_JUNIT = {"fail": "failure", "inconclusive": "error", "not-tested": "skipped", "not-applicable": "skipped"}
# Elements that would show something else than the page's own text, and attributes that would hide or replace it.
_FOREIGN = {"iframe", "object", "embed", "img", "image", "foreignobject", "dialog", "template", "base", "noscript"}
_DISGUISES = re.compile(r"hidden|style|on\w+")
_TELLING = {*VERDICTS, "title-page", "scenario"}
_CSS_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
# Characters that are compared of a text which a report may shorten.
SHORTENED = 30


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    # Where its text begins and ends among the page's pieces of text.
    start: int
    end: int = 0
    badges: list["_Element"] = field(default_factory=list)

    @property
    def classes(self) -> list[str]:
        return self.attributes.get("class", "").split()


class Page(HTMLParser):
    """The elements that carry a verdict or code, each with its text and the badges within it."""

    def __init__(self, raw: bytes) -> None:
        super().__init__()
        self.elements: list[_Element] = []
        self.disguises: list[str] = []
        self._pieces: list[str] = []
        self._open: dict[str, list[_Element]] = {}
        self.feed(raw.decode())
        self._read_folded()
        self.close()

    def _read_folded(self) -> None:
        """The script may join these lines in any order, so each must be whole markup by itself."""
        for table in [each.attributes["data-json"] for each in self.elements if "data-json" in each.attributes]:
            for line in json.loads(table):
                self.feed(line)
                self.disguises += ["a broken tag"] if "<" in self.rawdata else []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        # Of an attribute that is given twice, a browser takes the first.
        element = _Element(tag, {name: value or "" for name, value in reversed(attrs)}, len(self._pieces))
        self.disguises += [name for name in element.attributes if _DISGUISES.fullmatch(name)]
        self.disguises += [tag] if tag in _FOREIGN else []
        if "badge" in element.classes:
            for holder in (*self._open.get("tr", ())[-1:], *self._open.get("details", ())[:1]):
                holder.badges.append(element)
        if tag in ("style", "script", "title", "h1") or "id" in element.attributes or {*element.classes} & _TELLING:
            self.elements.append(element)
        self._open.setdefault(tag, []).append(element)

    def handle_endtag(self, tag: str) -> None:
        if self._open.get(tag):
            self._open[tag].pop().end = len(self._pieces)

    def handle_data(self, data: str) -> None:
        self._pieces.append(data)

    def text(self, element: _Element) -> str:
        return " ".join(" ".join(self._pieces[element.start : element.end]).split())

    def code(self) -> list[str]:
        """The SHA-256 of each style sheet and script. A string in CSS may name the run."""
        texts = ((each.tag, self.text(each)) for each in self.elements if each.tag in ("style", "script"))
        fixed = (_CSS_STRING.sub('""', text) if tag == "style" else text for tag, text in texts)
        return sorted({hashlib.sha256(text.encode()).hexdigest() for text in fixed})


def _shown(text: str) -> str:
    return " ".join(printable(text).split())


def page_flaws(raw: bytes, results: Results, code: list[str] | None) -> Iterator[str]:
    """`code` is the release's, if that is known."""
    page = Page(raw)
    ids = Counter(each.attributes.get("id") for each in page.elements)
    by_id = {each.attributes.get("id"): each for each in page.elements if ids[each.attributes.get("id")] == 1}

    def text(key: str) -> str:
        return page.text(by_id[key]) if key in by_id else ""

    if page.disguises or (code is not None and not set(page.code()) <= set(code)):
        yield "has markup, a style or a script that its release never wrote"
    title = next((page.text(each) for each in page.elements if each.tag == "title"), "")
    headline, qualifiers = text("verdict"), {"waived": all_waived(results), "incomplete": not results.complete}
    if (
        headline.split()[:1] != [results.verdict]
        or results.verdict not in by_id["verdict"].classes
        or not title.startswith(f"{results.verdict}:")
        or any((word in headline) != due for word, due in qualifiers.items())
        or (results.unselected and headline == results.verdict)
    ):
        yield f"does not give the run's verdict, {results.verdict}"
    for printed in (page.text(each) for each in page.elements if "title-page" in each.classes):
        if f"Verdict {results.verdict.upper()}" not in printed:
            yield f"does not give the run's verdict, {results.verdict}, on its title page"
    heading = next((page.text(each) for each in page.elements if each.tag == "h1"), "")
    named = (_shown(text) for each in results.devices[:1] for text in (each.name, each.software_version))
    # The heading cuts a long name or version at a space.
    starts = (name if len(name) <= SHORTENED else name[:SHORTENED].rpartition(" ")[0] for name in named)
    if not all(start in heading for start in starts):
        yield "names another device"
    rows, scenarios = (
        Counter(e.verdict for e in found) for found in (results.requirements.values(), results.scenarios)
    )
    due = [*(rows[verdict] for verdict in VERDICTS), *(scenarios[verdict] for verdict in VERDICTS)]
    if re.findall(r"\d+", text("counts")) != [str(count) for count in (*due, len(results.unselected))]:
        yield "has other counts"
    yield from (f'lacks the note "{note}"' for note in results.notes if _shown(note) not in text("notes"))
    anchors = {f"s-{file_name(scenario.id)}": scenario for scenario in results.scenarios}
    judged: dict[str, RequirementResult | ScenarioResult] = {**results.requirements, **anchors}
    for key, result in judged.items():
        name, element = getattr(result, "id", key), by_id.get(key)
        badge = element.badges[0] if element and element.badges else None
        said = (page.text(badge), badge.classes[-1]) if badge else None
        if said != (result.verdict + ", waived" * result.waived, result.verdict):
            yield f"does not give {name} the verdict {result.verdict}"
        elif result.verdict != "pass" and _shown(result.reason) not in text(key):
            yield f"does not give the reason for {name}"
    for element in page.elements:
        target = element.attributes.get("href", "").removeprefix("#").removesuffix("-why")
        linked = judged.get(target)
        if linked and {*element.classes} & {*VERDICTS} - {linked.verdict}:
            yield f"shows a link to {target} in another verdict's colour"
        added = "data-verdict" in element.attributes or "scenario" in element.classes
        if added and element.attributes.get("id") not in judged:
            yield "has a requirement or a scenario that the run has not"
    for scenario in (each for each in results.scenarios if each.verdict == "fail"):
        if "list-fail" in ids and _shown(scenario.id) not in text("list-fail"):
            yield f"does not list the failure of {scenario.id}"


def matrix_flaws(raw: bytes, results: Results) -> Iterator[str]:
    try:
        rows = list(csv.DictReader(io.StringIO(raw.decode("utf-8-sig"), newline="")))
    except csv.Error as error:
        raise ValueError(error) from None
    if [row["Requirement"] for row in rows] != list(results.requirements):
        yield "has other requirements"
        return

    def plain(text: str) -> str:
        return printable(text).replace("'", "")

    for row, (key, due) in zip(rows, results.requirements.items(), strict=True):
        if (row["Verdict"], row["Waived"]) != (due.verdict, "waived" * due.waived):
            yield f"does not give {key} the verdict {due.verdict}"
        elif plain(row["Reason"])[:SHORTENED] != plain(due.reason)[:SHORTENED]:
            yield f"does not give the reason for {key}"
    named = (text for device in results.devices[:1] for text in (device.name, device.software_version))
    for column, texts in (("Device", list(named)), ("Notes", results.notes)):
        if not all(plain(text)[:SHORTENED] in plain(cell) for cell in {row[column] for row in rows} for text in texts):
            yield f"has other text under {column}"


def junit_flaws(raw: bytes, results: Results) -> Iterator[str]:
    try:
        root = ElementTree.fromstring(raw)
    except ElementTree.ParseError as error:
        raise ValueError(error) from None
    outcomes = set(_JUNIT.values())
    cases = (case for case in root.iter("testcase") if case.get("classname") != GROUP)
    said = Counter((case.get("name"), *(child.tag for child in case if child.tag in outcomes)) for case in cases)
    for each in results.scenarios:
        if not said[printable(f"{each.id} {each.title}"), *filter(None, [_JUNIT.get(each.verdict)])]:
            yield f"does not give {each.id} the verdict {each.verdict}"
    if said.total() != len(results.scenarios):
        yield "has other scenarios"
    for group in (root, *root.iter("testsuite")):
        totals = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
        if group is root and "skipped" not in root.attrib:
            del totals["skipped"]
        if any(group.get(name) != str(len(list(group.iter(tag)))) for name, tag in totals.items()):
            yield "has other totals than its test cases give"
