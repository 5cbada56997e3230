"""Installs node-opcua for the tests in this folder. Without npm they skip."""

import shutil
import subprocess
from pathlib import Path

device = Path(__file__).parents[1] / "node_device"

if __name__ == "__main__" and (npm := shutil.which("npm")) and not (device / "node_modules").is_dir():
    subprocess.run([npm, "ci", "--silent", "--no-audit", "--no-fund"], cwd=device, check=True, timeout=600)
