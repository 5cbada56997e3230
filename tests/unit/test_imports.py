"""What a command does not need, it does not load."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

from support.product import DEADLINE, ROOT

SAMPLE = next((ROOT / "tests/samples/format-1").rglob("results.json"), None) or next(
    (ROOT / "tests/samples/format-1").glob("*.zip")
)


def loaded(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "smi_conformance", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE)
    assert done.returncode != 2, done.stderr[-500:]
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}


def test_help_loads_neither_asyncua_nor_pytest():
    modules = loaded("--help")
    assert "click" in modules and not modules & {"asyncua", "pytest"}


def test_diff_loads_no_asyncua():
    bundle = SAMPLE.parent if SAMPLE.suffix == ".json" else SAMPLE
    modules = loaded("diff", bundle, bundle)
    assert "pydantic" in modules and "asyncua" not in modules


def test_no_modules_import_each_other_in_a_circle():
    """Also for type checking only, and inside functions."""
    harness = ROOT / "harness"
    files = {
        ".".join(path.relative_to(harness).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (harness / "smi_conformance").rglob("*.py")
    }

    def imported(path):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                names = (f"{node.module}.{alias.name}" for alias in node.names)
                yield from (name if name in files else node.module for name in names)

    graph = {module: set(imported(path)) & set(files) for module, path in files.items()}
    assert "smi_conformance.reference.smi.mutation" in graph["smi_conformance.reference.smi.efes"]
    TopologicalSorter(graph).prepare()
