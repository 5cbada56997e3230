"""What every report says about a run, as names and values."""

from typing import Any

from smi_conformance.judging.results import Identity, Results
from smi_conformance.judging.waiving import describe
from smi_conformance.profile.report import Report
from smi_conformance.reporting.scope import cautions


def report_facts(report: Report) -> list[tuple[str, str]]:
    found = {
        "Report number": report.number,
        "Laboratory": report.laboratory,
        "Operator": report.operator,
        "Customer": report.customer,
    }
    return [(name, value) for name, value in found.items() if value]


def device_facts(device: Identity) -> list[tuple[str, str]]:
    found = {
        "Device": device.name,
        "Supplier": device.supplier,
        "Software version": device.software_version,
        "Hardware version": device.hardware_version,
        "Serial number": device.serial_number,
        "Calls itself": ", ".join(filter(None, (device.manufacturer, device.product, device.build))),
        "Application URI": device.application_uri,
        "Endpoint": device.endpoint,
        "Security": device.security,
        "Certificate SHA-256": device.certificate_sha256,
    }
    return [(name, value) for name, value in found.items() if value]


def coverage_facts(coverage: dict[str, Any] | None) -> list[tuple[str, str]]:
    found = []
    for key, value in (coverage or {}).items():
        if isinstance(value, dict) and {"covered", "of"} <= value.keys():
            covered = value["covered"]
            count = len(covered) if isinstance(covered, list) else covered
            found.append((f"{key.capitalize()} covered", f"{count} of {value['of']}"))
        else:
            found.append((key.capitalize(), str(value)))
    return found


def facts(results: Results, report: Report) -> list[tuple[str, str]]:
    several = len(results.devices) > 1
    return [
        *report_facts(report),
        *(
            (f"{name} {number}" if several else name, value)
            for number, device in enumerate(results.devices, 1)
            for name, value in device_facts(device)
        ),
        ("Suites", ", ".join(results.suites)),
        ("Edition", results.edition),
        ("Clock", results.clock),
        ("Run", "complete" if results.complete else "incomplete"),
        ("Scenarios not selected", str(len(results.unselected))),
        *coverage_facts(results.coverage),
        *((f"Note {number}", note) for number, note in enumerate([*results.notes, *cautions(results)], 1)),
        *((f"Waiver {number}", describe(waiver)) for number, waiver in enumerate(results.waivers, 1)),
        *results.provenance.versions.items(),
    ]
