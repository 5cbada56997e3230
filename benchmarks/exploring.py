"""What `explore` covers in a minute, and how long it takes to find each fault that needs a history."""

from measuring import Row, at_least, at_most, suite

from smi_conformance.reference.settings import all_faults


def measure() -> list[Row]:
    coverage = suite("explore", "--seed=1", "--minutes=1").results["coverage"]
    transitions, pairs = coverage["transitions"], coverage["pairs"]
    rows = [
        at_least(
            f"explore: share of {transitions['of']} transitions in a minute",
            len(transitions["covered"]) / transitions["of"],
            1,
        ),
        at_least(f"explore: share of {pairs['of']} pairs in a minute", pairs["covered"] / pairs["of"], 0.95),
    ]
    for fault in all_faults(["smi"], "bl4r4").values():
        if fault.name.startswith("history-"):
            found = suite("explore", "--seed=1", "--minutes=2", f"--fault={fault.name}", statuses=(0, 1, 3))
            share = found.seconds / 120 if found.results["verdict"] == "fail" else float("inf")
            rows.append(at_most(f"explore: share of two minutes to confirm {fault.name}", share, 1))
    return rows
