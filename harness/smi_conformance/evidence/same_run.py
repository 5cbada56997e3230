"""Telling a copy of a run, or the run as it was before a resume, from another run."""

from smi_conformance.evidence.stored import Stored


def is_contained(part: Stored, whole: Stored) -> bool:
    """Whether both are one run, and `whole` has every trace of `part`. Copies that were resumed apart are two runs."""
    traces = [name for name in part.sizes if name.startswith("traces/")]
    return (
        part.results().started == whole.results().started
        and all(name in whole.sizes for name in traces)
        and all(part.sha256(name) == whole.sha256(name) for name in traces)
    )
