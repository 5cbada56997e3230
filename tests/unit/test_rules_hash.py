"""The Rules SHA-256 must change with all code that a verdict or a report depends on."""

import shutil

import grimp
import pytest

from smi_conformance.evidence import provenance
from smi_conformance.evidence.provenance import RULES


def test_what_is_hashed_imports_nothing_that_is_not():
    graph = grimp.build_graph("smi_conformance", cache_dir=None)
    covered = {module for module in graph.modules if "." in module and module.split(".")[1] in _stems()}
    # A step's definition also names its driver, which no offline command runs.
    importers = (module for module in covered if not module.startswith("smi_conformance.steps"))
    imported = {other for module in importers for other in graph.find_modules_directly_imported_by(module)}
    # The package itself holds only the version, which a report takes from results.json.
    assert "smi_conformance.text" in imported and imported - covered == {"smi_conformance"}


def _stems():
    return {name.removesuffix(".py") for name in RULES}


@pytest.mark.parametrize("name", ["text.py", "steps/parameters.py", "reporting/templates/report.js"])
def test_a_changed_file_changes_the_hash(name, tmp_path, monkeypatch):
    root = provenance.home() if name.startswith("steps/") else provenance._PACKAGE
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(root / name, tmp_path / name)
    monkeypatch.setattr(provenance, "_PACKAGE", tmp_path)
    monkeypatch.setattr(provenance, "home", lambda: tmp_path)
    monkeypatch.setattr(provenance, "source_bytes", lambda path: path.read_bytes() if path.exists() else b"")
    before = provenance.rules_sha256.__wrapped__()
    (tmp_path / name).write_text("changed")
    assert provenance.rules_sha256.__wrapped__() != before
