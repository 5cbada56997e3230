"""What a later build must know of this one in order to verify its bundles."""

from datetime import UTC, datetime

from smi_conformance.evidence import provenance
from smi_conformance.evidence.features import suite_features
from smi_conformance.evidence.release import Release, listed_today
from smi_conformance.judging.results import Identity, Results
from smi_conformance.profile.model import Device, Profile
from smi_conformance.reporting.publish import REPORT, reports
from smi_conformance.reporting.reading import Page
from smi_conformance.spec import catalogue


def describe(name: str) -> Release:
    profile = Profile(format=1, device=Device(name=name))
    empty = Results(clock="real", edition="bl4r4", suites=[], started=datetime.now(UTC), devices=[Identity(name=name)])
    return Release(
        name=name,
        rules_sha256=provenance.rules_sha256(),
        judging_sha256=provenance.judging_sha256(),
        features={
            each.name: provenance.sha256(each.text.encode())
            for edition in catalogue.EDITIONS
            for each in suite_features(catalogue.SUITES, edition, None)
        },
        report_code=Page(reports(empty, profile, lambda trace: [])[REPORT]).code(),
        notes={suite: list(catalogue.notes(suite)) for suite in catalogue.SUITES},
        requirements=listed_today(),
    )
