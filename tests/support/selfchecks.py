"""The results of a selfcheck, without the time that one takes."""

from smi_conformance.evidence.provenance import build_sha256
from smi_conformance.reporting.fault_matrix import Matrix, Row, StepRow, write_matrix
from smi_conformance.selfcheck.matrix import choose
from smi_conformance.spec import catalogue
from support.bundles import NAME


def stored(folder, suites=(), some=slice(None), complete=True, build=None, survivor=None):
    """What a selfcheck would have written, had it caught all but the `survivor`th fault."""
    rows = [
        Row(
            suite=suite,
            edition=edition,
            requirement=fault.requirement,
            fault=fault.name,
            description=fault.description,
            reason=fault.equivalent,
            scenario="X",
            outcome="equivalent" if fault.equivalent else "caught",
        )
        for suite, edition, fault in choose(suites, None, (), None, 0)
    ][some]
    if survivor is not None:
        rows[survivor].outcome, rows[survivor].reason = "survived", NAME
    steps = [StepRow(suite=each, feature=each, line=1, text="it holds", outcome="failed") for each in catalogue.SUITES]
    write_matrix(folder, Matrix.of(rows, steps, complete, build or build_sha256()))
    return folder
