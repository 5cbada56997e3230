"""What only Windows does, injected. The listener's part is in test_reverse.py."""

import os
import subprocess
from pathlib import Path

import pytest

from smi_conformance.bench.command import batch_line
from smi_conformance.driving.lab import Lab
from smi_conformance.evidence import bundle
from smi_conformance.plugin.launch import launch
from smi_conformance.profile.reader import connection_only
from smi_conformance.reference.process import reference_device
from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.text import InputError
from smi_conformance.ua.reverse import Listener


@pytest.fixture
def held(tmp_path, monkeypatch):
    """A file, and the errors that the next attempts to replace it will meet."""
    path, errors, replace = tmp_path / "results.json", [], Path.replace

    def scanned(source, target):
        if errors:
            raise errors.pop()
        return replace(source, target)

    path.write_text("old")
    monkeypatch.setattr(Path, "replace", scanned)
    monkeypatch.setattr(bundle, "HELD_PAUSES", (0.001,) * 4)
    return path, errors


def test_a_file_is_replaced_once_the_scanner_lets_go(held):
    path, errors = held
    errors += [PermissionError(13, "used by another process")] * 4
    bundle.write_whole(path, "new")
    assert {each.name: each.read_text() for each in path.parent.iterdir()} == {"results.json": "new"}


def test_a_file_that_stays_held_is_an_error_and_stays_whole(held):
    path, errors = held
    errors += [PermissionError(13, "used by another process")] * 5
    with pytest.raises(PermissionError):
        bundle.write_whole(path, "new")
    assert {each.name: each.read_text() for each in path.parent.iterdir()} == {"results.json": "old"}


@pytest.mark.skipif(os.name != "posix", reason="it plays Windows with POSIX process groups")
def test_the_reference_device_is_out_of_reach_of_the_consoles_ctrl_c(monkeypatch):
    children = []

    class AsOnWindows(subprocess.Popen):
        def __init__(self, *arguments, start_new_session=False, creationflags=0, **options):
            super().__init__(*arguments, process_group=0 if creationflags & 0x200 else None, **options)
            children.append(self.pid)

    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "Popen", AsOnWindows)
    with reference_device(DeviceSettings()):
        assert os.getpgid(children[0]) != os.getpgid(0)


def test_a_batch_file_gets_each_argument_whole(monkeypatch):
    monkeypatch.setenv("COMSPEC", "cmd.exe")
    line = batch_line([r"C:\my lab\bench.bat", "set-timers", "response_mdm=10", "a&b", "%PATH%", ""])
    words = r'"C:\my lab\bench.bat" set-timers "response_mdm=10" "a&b" "%%cd:~,%PATH%%cd:~,%" ""'
    assert line == f'"cmd.exe" /d /e:on /v:off /s /c "{words}"'
    with pytest.raises(RuntimeError, match="quotation mark"):
        batch_line(["bench.bat", 'a" & b'])


def test_a_winsock_error_keeps_its_own_words(monkeypatch, tmp_path):
    async def taken(*_):
        raise OSError(10048, "error while attempting to bind on address ('127.0.0.1', 1): only one usage is permitted")

    monkeypatch.setattr(Listener, "start", taken)
    profile = connection_only({"listen": "127.0.0.1:1", "security": "None"}, tmp_path)
    with pytest.raises(InputError, match=r"\(only one usage is permitted\)"), Lab(profile):
        pass


def test_pytest_gets_a_real_config_file_with_no_settings(monkeypatch):
    given = []
    monkeypatch.setattr(pytest, "main", lambda arguments, plugins: given.extend(arguments))
    launch(object(), None)
    path = Path(given[0].removeprefix("--config-file="))
    assert path.is_file() and "=" not in path.read_text()
