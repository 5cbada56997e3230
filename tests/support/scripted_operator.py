"""A script that answers a manual bench's prompts, and does at the reference device what they ask."""

import re
import subprocess
import tomllib
from threading import Timer

import tomli_w

from smi_conformance.reference.bench import request
from support.product import COMMAND, DEADLINE

PROMPT = re.compile(rb"Operator \(([\w-]+)\): [^:]*?(?:: (.*?))?(?:\. Press .*)?: $")


def manual(profile):
    """A copy of the reference device's profile with a manual bench, and the port of its real one."""
    tables = tomllib.loads(profile.read_text(encoding="utf-8"))
    bench, copy = tables["bench"], profile.with_name("operated.toml")
    actions = [action for action in bench["actions"] if action != "log"]
    copy.write_text(tomli_w.dumps(tables | {"bench": {"kind": "manual", "actions": actions}}), encoding="utf-8")
    return copy, bench["options"]["port"] if "options" in bench else int(bench["command"][-1])


def operated(profile, out, *options):
    """The exit status and the prompts of a run. Moving the clock is left out: no real operator is asked for that."""
    copy, port = manual(profile)
    command = [*COMMAND, "run", f"--profile={copy}", f"--out={out}", "--no-allure-report", *options]
    asked, heard = [], b""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as suite:
        watchdog = Timer(DEADLINE, suite.kill)
        watchdog.start()
        try:
            while chunk := suite.stderr.read1():
                heard += chunk
                if prompt := PROMPT.search(heard):
                    asked.append(action := prompt[1].decode())
                    _, answer = request(port, [action, *(prompt[2] or b"").decode().split()])
                    suite.stdin.write(answer.strip().encode() * (action in ("state", "fingerprint")) + b"\n")
                    suite.stdin.flush()
                    heard = b""
        finally:
            watchdog.cancel()
    return suite.returncode, [action for action in asked if action != "advance"]
