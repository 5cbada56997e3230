"""The bundle holds the device's nodes, and `diff` says what has changed in them."""

import json

from smi_conformance.driving import inventory
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.evidence.nodes import node_changes
from smi_conformance.profile.reader import read_profile
from support.bundles import built, command, copy, editing
from support.product import served


def test_a_run_lists_the_smi(tmp_path_factory, tmp_path):
    made = built(tmp_path_factory)
    nodes = json.loads((made.passing / "nodes.json").read_bytes())["nodes"]
    assert "Preloading" in nodes["SMI/Configuration/PreloadState"]["literals"]
    assert nodes["SMI/Configuration/Activate"]["class"] == "Method"
    assert "nodes" not in json.loads((made.passing / "results.json").read_bytes())["devices"][0]
    changed = copy(made.passing, tmp_path)
    with editing(changed / "nodes.json") as found:
        found["nodes"] = {path.replace("/Configuration", "/Setup\x1b[2J"): facts for path, facts in nodes.items()}
    status, said = command("diff", made.passing, changed)
    assert status == 3 and "the evidence is damaged" in said and "Changes in the device's nodes: 2\n" in said
    assert "  SMI/Configuration: removed (Object)\n  SMI/Setup\\x1b[2J: added (Object)\n" in said
    (changed / "nodes.json").unlink()
    assert "the new run has no list" in command("diff", made.passing, changed)[1]


def look(profile):
    with Lab(read_profile(profile)) as lab:
        return identify(lab).nodes


def test_a_changed_sdi_node_is_named_and_a_limit_removes_none(tmp_path, monkeypatch):
    with served(tmp_path, "--suite", "sdi-io") as profile:
        whole = look(profile)
        monkeypatch.setattr(inventory, "MAX_NODES", 20)
        part = look(profile)
    monkeypatch.undo()
    assert len(part.nodes) == 20 and part.cut_short and not whole.cut_short
    assert not [*node_changes(whole, part), *node_changes(part, whole)]
    with served(tmp_path, "--suite", "sdi-io", "--fault", "io-260-wrong-type") as profile:
        [change] = node_changes(whole, look(profile))
    assert change.endswith("/logicalInputValue: data type LogicalInputValue -> Double")
