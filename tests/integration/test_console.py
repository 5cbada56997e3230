"""`console`, from standard input and in a real pseudo-terminal."""

import os
import re

import pytest

from support.product import COMMAND, DEADLINE, cli, faulty, in_process, run

LINES = (
    "Given the device is in maintenance and the MDM is connected",
    "the MDM starts to preload the item",
    "When the MDM sends AbortUpdateProcess",
    'Then the item\'s PreloadState becomes "PreloadingAborted"',
)


def test_what_was_typed_is_judged_and_saved_as_a_feature(reference, tmp_path):
    profile, saved = in_process(reference), tmp_path / "typed.feature"
    done = cli("console", "--profile", profile, "--save", saved, input="\r\n".join(LINES))
    assert (done.returncode, done.stdout.count("pass: ")) == (0, 4), done.stdout
    assert "PreloadState Preloading," in done.stdout and "Con_tmax_DataTransmission: " in done.stdout
    assert run(profile, tmp_path / "right", "--feature", saved)[0].returncode == 0
    with faulty(reference, "99-no-PreloadState"):
        assert cli("console", "--profile", profile, input="\n".join(LINES)).returncode == 1
        assert run(profile, tmp_path / "wrong", "--feature", saved)[0].returncode == 1
    assert cli("console", "--profile", profile, "--save", saved, input="").returncode == 2


def test_a_line_that_is_no_sentence_gets_the_nearest_one(reference):
    done = cli("console", "--profile", in_process(reference), input="When the MDM send AbortUpdateProcess\n")
    assert done.returncode == 2
    assert re.search(r"Line 1: .*the MDM sends", done.stdout)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_on_a_terminal_it_completes_and_remembers(reference):
    import pexpect

    words = [*COMMAND[1:], "console", "--profile", str(in_process(reference)), "--yes"]
    env = {**os.environ, "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", "NO_COLOR": "1"}
    with pexpect.spawn(COMMAND[0], words, env=env, timeout=DEADLINE / 5, encoding="utf-8", dimensions=(40, 200)) as it:
        it.expect("Tab completes it")
        it.expect(">")
        it.send("the device is in maintenance and the MDM is c\t")
        it.expect("onnected")
        it.send("\r")
        it.expect("OperationState Maintenance")
        it.expect("Con_tmax_Response_MDM")
        it.expect(">")
        it.send("\x1b[A")
        it.expect("the device is in maintenance")
        it.send("\x15help reboots\r")
        it.expect("the device reboots")
        it.expect(">")
        it.sendeof()
        it.expect(pexpect.EOF)
    assert it.exitstatus == 0
