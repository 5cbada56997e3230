"""What is known of each release, so that its bundles can be checked when its code has gone."""

import json
from functools import cache
from pathlib import Path

from pydantic import BaseModel

from smi_conformance.evidence import provenance
from smi_conformance.spec import catalogue

RECORDS = Path(__file__).with_name("releases")


class Listed(BaseModel):
    """A requirement, as the release had it."""

    suite: str
    package: str = "basic"
    # The editions that lack it.
    not_in: list[str] = []
    shown_by: list[str] = []
    testable: bool = True


class Release(BaseModel):
    name: str
    # What its bundles give in their provenance.
    rules_sha256: str
    judging_sha256: str
    # SHA-256 by path in a bundle.
    features: dict[str, str]
    # Of the style sheets and scripts in its report.html.
    report_code: list[str]
    # What every report of a suite must say.
    notes: dict[str, list[str]]
    requirements: dict[str, Listed]

    def as_text(self) -> str:
        """JSON with a line for each feature and requirement."""

        def lines(table: dict[str, object], indent: str) -> str:
            rows = (
                f"{indent} {json.dumps(key)}: "
                + (lines(value, " ") if isinstance(value, dict) and not indent else json.dumps(value))
                for key, value in table.items()
            )
            return "{\n" + ",\n".join(rows) + f"\n{indent}}}"

        return lines(self.model_dump(exclude_defaults=True), "") + "\n"


@cache
def releases() -> dict[str, Release]:
    """By `rules_sha256`."""
    found = (Release.model_validate_json(path.read_bytes()) for path in sorted(RECORDS.glob("*.json")))
    return {release.rules_sha256: release for release in found}


@cache
def listed_today() -> dict[str, Listed]:
    return {
        key: Listed(
            suite=suite,
            package=each.package,
            not_in=[edition for edition in catalogue.EDITIONS if edition not in each.editions],
            shown_by=list(each.shown_by),
            testable=not each.not_applicable,
        )
        for suite in catalogue.SUITES
        for key, each in catalogue.requirements(suite).items()
    }


def is_this_build(rules_sha256: str) -> bool:
    return rules_sha256 == provenance.rules_sha256()
