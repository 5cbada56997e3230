"""A bundle that is unsafe to read is refused, and nothing is written."""

import stat
import zipfile

import pytest

from smi_conformance.evidence import stored
from support.bundles import built, command, copy, editing
from support.product import cli


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def refused(path, expected):
    before = sorted(path.parent.rglob("*"))
    status, said = command("verify", path)
    assert status == 2 and str(path) in said and expected in said, said
    assert sorted(path.parent.rglob("*")) == before


def zipped(tmp_path, *members):
    path = tmp_path / "bundle.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("run/results.json", *members):
            archive.writestr(name, "{}")
    return path


@pytest.mark.parametrize("share", [0, 0.5, 0.9999])
def test_a_truncated_zip(made, tmp_path, share):
    raw = made.passing.with_suffix(".zip").read_bytes()
    (tmp_path / "cut.zip").write_bytes(raw[: int(len(raw) * share)])
    refused(tmp_path / "cut.zip", "truncated")


def test_a_zip_damaged_in_the_middle(made, tmp_path):
    raw = bytearray(made.passing.with_suffix(".zip").read_bytes())
    at = raw.index(b"passing/report.html") + 200
    raw[at : at + 50] = bytes(50)
    (tmp_path / "bad.zip").write_bytes(raw)
    refused(tmp_path / "bad.zip", "damaged at report.html")


@pytest.mark.parametrize("name", ["../evil", "run/../../evil", "/evil", "C:/evil", "run\\..\\..\\evil"])
def test_a_zip_member_that_leaves_the_folder(tmp_path, name):
    refused(zipped(tmp_path, name), "leaves the bundle")


def test_a_link_or_a_repeated_name_in_a_zip(tmp_path):
    link = zipfile.ZipInfo("run/link")
    link.external_attr = stat.S_IFLNK << 16
    refused(zipped(tmp_path, link), "is a link")
    with pytest.warns(UserWarning, match="Duplicate"):
        twice = zipped(tmp_path, "run/results.json")
    refused(twice, "twice")


def test_a_link_in_a_folder(made, tmp_path):
    folder = copy(made.passing, tmp_path)
    try:
        (folder / "link").symlink_to(made.key)
    except OSError:
        pytest.skip("this user may not make links")
    refused(folder, "is a link")


@pytest.mark.parametrize(
    ("name", "edit", "expected"),
    [
        ("manifest.json", lambda each: each["files"].update({"../key.pem": "0"}), "leaves the bundle"),
        ("results.json", lambda each: each["scenarios"][0].update(trace="../key.pem"), "leaves the bundle"),
        ("manifest.json", lambda each: each.update(format=2), "newer than this release"),
        ("results.json", lambda each: each.update(format=2), "newer than this release"),
    ],
)
def test_a_document_that_points_outside_or_is_newer(made, tmp_path, name, edit, expected):
    folder = copy(made.passing, tmp_path)
    with editing(folder / name) as document:
        edit(document)
    refused(folder, expected)


def test_a_file_that_is_too_large(tmp_path):
    (tmp_path / "run").mkdir()
    with (tmp_path / "run/results.json").open("wb") as file:
        file.truncate(stored.MAX_FILE_BYTES + 1)
    refused(tmp_path / "run", "larger than the limit of 256 MiB")


def test_a_zip_that_would_unpack_to_too_much(tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w") as archive:
        for name in ("results.json", *"abcde"):
            archive.writestr(name, "")
            archive.getinfo(name).file_size = stored.MAX_FILE_BYTES
    refused(tmp_path / "bomb.zip", "more than the limit of 1024 MiB")


@pytest.mark.parametrize("suffix", ["", ".zip"])
def test_too_many_files(made, monkeypatch, suffix):
    monkeypatch.setattr(stored, "MAX_FILES", 10)
    refused(made.passing.with_suffix(suffix), "more than the limit of 10 files")


def test_what_is_no_bundle(tmp_path):
    refused(tmp_path / "nowhere", "no such folder")
    done = cli("verify", tmp_path)
    assert done.returncode == 2 and "there is no results.json" in done.stderr
