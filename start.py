"""`python3 start.py COMMAND ...`: set up .venv if need be, then run `smi-conformance COMMAND` or, for `test`, tox."""

import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path
from types import TracebackType

ALLURE = "allure@3.18.0"
root = Path(__file__).resolve().parent
home = root / ".venv"
python = str(home / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def once(name: str, *command: str) -> bool:
    """Run an installation unless it has succeeded with today's pins."""
    stamp, pins = home / f"{name}.stamp", (root / "constraints.txt").read_text() + (root / "pyproject.toml").read_text()
    if not stamp.exists() or stamp.read_text() != pins + str(command):
        print(f"Installing {name} into {home} ...", flush=True)
        if subprocess.call(command, cwd=root, stdin=subprocess.DEVNULL):
            return False
        stamp.write_text(pins + str(command))
    return True


def quiet_ctrl_c(kind: "type[BaseException]", error: BaseException, stack: "TracebackType | None") -> None:
    if kind is KeyboardInterrupt:
        print("Stopped.", file=sys.stderr, flush=True)
        os._exit(3)
    sys.__excepthook__(kind, error, stack)


sys.excepthook = quiet_ctrl_c
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("smi-conformance needs Python 3.11 or later.")
if not (home / "pyvenv.cfg").exists() or not Path(python).exists():
    try:
        venv.create(home, clear=True, with_pip=True, symlinks=os.name != "nt")
    except KeyboardInterrupt:
        # Half made, it would pass for whole the next time.
        shutil.rmtree(home, ignore_errors=True)
        raise
testing = sys.argv[1:2] == ["test"]
package, module = (["tox"], "tox") if testing else (["-e", "."], "smi_conformance")
if not once(module, python, "-m", "pip", "install", "--quiet", "-c", "constraints.txt", *package):
    print("The installation failed. Check the network, delete .venv, and try again.", file=sys.stderr)
    sys.exit(2)
if sys.argv[1:2] == ["run"] and (npm := shutil.which("npm")):
    once("allure", npm, "install", "--silent", "--ignore-scripts", "--prefix", str(home), ALLURE)
command = [python, "-P", "-m", module, *(["-c", str(root), *sys.argv[2:]] if testing else sys.argv[1:])]
if os.name != "nt":
    os.execv(python, command)
signal.signal(signal.SIGINT, lambda *_: None)
sys.exit(subprocess.call(command))
