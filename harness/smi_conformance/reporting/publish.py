"""Closing a bundle and writing its reports."""

import json
from collections.abc import Callable

from smi_conformance.evidence import manifest
from smi_conformance.evidence.bundle import PROFILE, RESULTS, Bundle, write_whole
from smi_conformance.evidence.signing import PrivateKey, fingerprint
from smi_conformance.evidence.stored import parse_trace
from smi_conformance.judging.results import Results
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.reporting import allure, page, tables

REPORT = "report.html"


def reports(results: Results, profile: Profile, trace: Callable[[str], list[Event]]) -> dict[str, bytes]:
    """By file name. They depend on nothing but the arguments, so that `verify` can write them again."""
    seconds: dict[str, float] = {}

    def timed(name: str) -> list[Event]:
        events = trace(name)
        seconds[name] = max([0, *(event.t for event in events)])
        return events

    def duration(name: str) -> float:
        """Most traces have just been read for the page."""
        if name not in seconds:
            timed(name)
        return seconds[name]

    return {
        REPORT: page.render(results, profile, timed).encode(),
        "matrix.csv": tables.matrix_csv(results, profile.report),
        "junit.xml": tables.junit_xml(results, profile.report, duration),
    }


def publish(
    bundle: Bundle,
    allure_report: bool = True,
    key: PrivateKey | None = None,
    pack: bool = False,
    interrupted: bool = False,
) -> list[str]:
    """Returns the lines that tell the user where things are."""
    folder = bundle.folder
    bundle.finish(interrupted)
    # As a reader will have them. A resumed reference device has other ports than the profile that is stored.
    results = Results.model_validate_json(bundle.results.model_dump_json())
    profile = Profile.model_validate(json.loads((folder / PROFILE).read_bytes()))
    for name, content in reports(results, profile, lambda name: parse_trace((folder / name).read_bytes())).items():
        write_whole(folder / name, content)
    lines = [f"Results: {folder / RESULTS}", f"Report: {folder / REPORT}"]
    if (folder / allure.RESULTS).is_dir():
        allure.describe_run(folder, results, bundle.profile.report)
        lines += [allure.generate(folder)] if allure_report else []
    # Late, so that a disk that fills up leaves a run that calls itself incomplete.
    bundle.save()
    try:
        manifest.seal(folder, key)
        lines += [f"Signed by the key {fingerprint(key.public_key())}"] if key else []
        lines += [f"Zip file: {manifest.pack(folder)}"] if pack else []
    except BaseException:
        # Without its manifest the run can be resumed, which closes it again.
        manifest.unseal(folder)
        raise
    return lines
