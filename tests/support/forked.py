"""The command line in a process that is forked with its libraries loaded, which halves the time of a short test."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

AVAILABLE = "forkserver" in multiprocessing.get_all_start_methods()
_LOADED = ("cli.run", "plugin.recording", "reporting.publish", "driving.smi.begin", "judging.smi.suite")


def _main(arguments, folder, cwd, environment):
    from smi_conformance.cli.main import main

    for descriptor, name in ((1, "out"), (2, "err")):
        os.dup2(os.open(Path(folder, name), os.O_WRONLY | os.O_CREAT), descriptor)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["smi-conformance", *arguments]
    main()


def run(arguments, timeout):
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([f"smi_conformance.{name}" for name in _LOADED])
    with tempfile.TemporaryDirectory() as folder:
        process = context.Process(target=_main, args=(arguments, folder, Path.cwd(), dict(os.environ)))
        process.start()
        process.join(timeout)
        if process.exitcode is None:
            process.kill()
            raise subprocess.TimeoutExpired(arguments, timeout)
        said = (Path(folder, name).read_text(encoding="utf-8") for name in ("out", "err"))
        return subprocess.CompletedProcess(arguments, process.exitcode, *said)
