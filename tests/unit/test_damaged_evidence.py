"""Damage shows through every command. A file manager's litter is no damage."""

import json
import re
import shutil
import tracemalloc
import zipfile

import pytest

from smi_conformance.evidence.manifest import Manifest, seal
from support.bundles import TIMER, built, command, copy, editing, load, wrong

TRACE = f"traces/{TIMER}.jsonl"
LITTER = (".DS_Store", "traces/Thumbs.db", "features/Desktop.ini", f"traces/._{TIMER}.jsonl", "__MACOSX/._junit.xml")


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def title_page(folder):
    return re.search(r'class="title-page".*?</section>', (folder / "report.html").read_text("utf-8"), re.S)[0]


def cut_and_sealed(trace, _):
    trace.write_bytes(b"".join(trace.read_bytes().splitlines(keepends=True)[:9]))
    seal(trace.parents[1])


@pytest.mark.parametrize(
    "damage",
    [
        lambda trace, _: trace.unlink(),
        lambda trace, _: trace.write_bytes(trace.read_bytes()[:-40]),
        lambda trace, passing: shutil.copy(passing / TRACE, trace),
        cut_and_sealed,
    ],
)
def test_a_failure_outlasts_its_trace(made, tmp_path, damage):
    failing, judged = copy(made.failing, tmp_path), tmp_path / "judged"
    damage(failing / TRACE, made.passing)
    status, said = command("judge", failing, "--out", judged)
    assert status == 1 and "Eu.Gen-SMI.95 fail" in said and "The evidence is damaged" in title_page(judged)
    assert all(line.startswith("Wrong: sources/1/") for line in wrong(judged).splitlines())


def test_damage_is_no_pass_however_often_it_is_judged(made, tmp_path):
    source = copy(made.passing, tmp_path)
    (source / "matrix.csv").write_text("")
    for out in (tmp_path / "once", tmp_path / "twice"):
        assert command("judge", source, "--out", out)[0] == 3 and "matrix.csv: changed" in title_page(out)
        source = out
    status, said = command("diff", made.passing, source)
    assert status == 3 and "the evidence is damaged" in said
    assert command("merge", made.passing, source, "--out", tmp_path / "all")[0] == 2


def test_litter_is_named_and_ignored(made, tmp_path):
    folder = copy(made.passing, tmp_path)
    for name in LITTER:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(b"\0\5\x16\7")
    archive = shutil.make_archive(tmp_path / "sent", "zip", tmp_path, folder.name)
    with zipfile.ZipFile(archive, "a") as packed:
        packed.writestr("__MACOSX/results.json", "")
    for bundle in (folder, archive):
        status, said = command("verify", bundle, "--key", made.key)
        assert status == 0 and all(name in said for name in LITTER), said
    (out := tmp_path / "all").mkdir()
    (out / ".DS_Store").touch()
    assert command("merge", folder, archive, "--out", out)[0] == command("verify", out)[0] == 0
    assert command("diff", folder, archive)[0] == 0


def test_litter_that_an_earlier_release_has_sealed_may_go(made, tmp_path):
    seal(folder := copy(made.passing, tmp_path))
    manifest = Manifest(**json.loads((folder / "manifest.json").read_bytes()))
    manifest.files[".DS_Store"] = "0"
    (folder / "manifest.json").write_bytes(manifest.as_bytes())
    assert command("verify", folder)[0] == 0


def test_a_trace_of_empty_lines_is_not_read_into_memory(made, tmp_path):
    folder, size = copy(made.passing, tmp_path), 64 * 1024 * 1024
    (folder / TRACE).write_bytes(b"\n" * size)
    tracemalloc.start()
    try:
        assert f"{TRACE}: changed" in wrong(folder)
        assert tracemalloc.get_traced_memory()[1] < size / 2
    finally:
        tracemalloc.stop()


def test_a_run_that_is_given_twice_counts_once(made, tmp_path):
    command("judge", made.passing, "--out", tmp_path / "judged")
    assert command("merge", f"{made.passing}.zip", tmp_path / "judged", "--out", tmp_path / "all")[0] == 0
    merged, alone = load(tmp_path / "all").results, load(made.passing).results
    assert (len(merged.derived.runs), merged.time, merged.devices) == (1, alone.time, alone.devices)
    assert command("verify", tmp_path / "all")[0] == 0


def test_diff_names_both_versions_that_the_device_reports(made, tmp_path):
    with editing(copy(made.passing, tmp_path) / "results.json") as results:
        was, results["devices"][0]["build"] = results["devices"][0]["build"], "9.9"
    assert f"that the device reports: {was} -> 9.9" in command("diff", made.passing, tmp_path / "copy")[1]
