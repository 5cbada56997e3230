"""Closing a bundle and writing its reports."""

from smi_conformance.evidence.bundle import Bundle
from smi_conformance.reporting import allure


def publish(bundle: Bundle, allure_report: bool = True) -> list[str]:
    """Returns the lines that tell the user where things are."""
    bundle.finish()
    return [
        f"Results: {bundle.folder / 'results.json'}",
        *([allure.generate(bundle.folder)] if allure_report else []),
    ]
