"""Each way to a wrong pass that we know of, with the measure against it and the tests that show the measure."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Hazard:
    way: str
    measure: str
    # As pytest names them, below tests/.
    tests: tuple[str, ...]
    # What the measure leaves open.
    remains: str = ""
    # None if it concerns every suite.
    suite: str | None = None


LIMITS = (
    "A pass shows that the device did what the scenarios ask, in the histories that they try. It is evidence, not a "
    "certificate, and no proof that the device has no fault.",
    "Only a run on a real clock is evidence of real timing.",
    "The tool sees the device only through OPC UA and the bench. It trusts the bench to do what it is told.",
    "The tool has met only simulated devices, and has run only on Linux.",
    "It overwrites the device's data and firmware, and switches its outputs. Use it only on a device out of service.",
    "A bundle shows who signed it and that it is consistent. It cannot show that it was recorded from the real "
    "device, or that no other run was discarded.",
)

HAZARDS = (
    Hazard(
        "A check is too weak, or looks at the wrong thing.",
        "selfcheck seeds faults into the reference device. A step must fail the requirement that each one breaks.",
        ("test_faults.py::test_selfcheck_counts_only_a_failed_step_of_the_broken_requirement",),
        "A kind of fault that nobody has thought of is not seeded.",
    ),
    Hazard(
        "The device does something wrong that no step looks at.",
        "The monitor holds every recording against the whole transition table.",
        ("test_monitor.py::test_a_change_without_a_cause_fails",),
        "SDI-IO and RCA have no such monitor.",
        "smi",
    ),
    Hazard(
        "The evidence is changed after the run.",
        "verify holds each file against the signed manifest, and derives every verdict and report again.",
        ("test_verify.py::test_a_changed_or_removed_file_is_named",),
        "Whoever holds the key can sign a run against a simulator.",
    ),
)
