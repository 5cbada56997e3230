import sys
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

import click

from smi_conformance.cli.shared import live, options
from smi_conformance.cli.shared.prompt import prompted, sentences
from smi_conformance.cli.shared.target import ask_before_restart, ask_permission, profiles_for
from smi_conformance.driving.dialogue import Dialogue
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify, restore
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.trouble import Trouble
from smi_conformance.evidence.bundle import write_whole
from smi_conformance.judging.verdicts import EXIT_STATUS, Verdict, worst
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, decode
from smi_conformance.ua.errors import UaProblem

MAX_LINE = 1000
MAX_BYTES = 256 * 1024
_HELP = (
    'Type a sentence of the features; Tab completes it. "help WORDS" lists sentences, "state" looks again, "quit" ends.'
)


@click.command("console")
@click.option(
    "--profile",
    "path",
    type=options.PATH,
    metavar="FILE",
    help="The device's profile. Without it, the reference device is used.",
)
@click.option("--save", type=options.PATH, metavar="FILE", help="Write what was typed into this new feature file.")
@click.option(
    "--suite",
    type=click.Choice(catalogue.SUITES, case_sensitive=False),
    help="Take this suite's sentences. Default: the profile's first suite.",
)
@options.fault
@options.yes
def command(path: Path | None, save: Path | None, suite: str | None, fault: str | None, yes: bool) -> int:
    """Try the features' sentences by hand, one on each line, in one lasting session.

    It restores the device before the first sentence and after the last.

    It exits as `run` would for the worst verdict, or with 2 if a line from standard input is not a sentence.
    """
    if save and save.exists():
        raise InputError(f"{save}: the file exists, and is never overwritten. Give --save a new file.")
    terminal = Terminal()
    with ExitStack() as stack:
        [profile] = stack.enter_context(profiles_for([path] if path else [], [suite] if suite else [], None, fault))
        lab = stack.enter_context(Lab(profile))
        lab.before_restart = lambda: ask_before_restart(terminal, profile, yes)
        ask_permission(terminal, [identify(lab)], profile, yes)
        console = _Console(terminal, lab, save)
        stack.callback(console.close)
        return console.run()


def _piped() -> Iterator[str]:
    """Line by line, so that another program can wait for each answer. UTF-16 can only be read as a whole."""
    stream = sys.stdin.buffer
    while raw := stream.readline(MAX_BYTES):
        if raw.startswith((b"\xff\xfe", b"\xfe\xff")):
            raw += stream.read(MAX_BYTES)
        yield from decode(raw, "replace").splitlines() or [""]


class _Console:
    def __init__(self, terminal: Terminal, lab: Lab, save: Path | None) -> None:
        self._terminal, self._lab, self._save = terminal, lab, save
        self._suite = lab.profile.device.suites[0]
        self._view = live.View(terminal, lab)
        lab.observer = self._view.see
        self._dialogue = Dialogue(lab, self._suite)
        self._taken: list[str] = []

    def run(self) -> int:
        typing, verdicts, misread = sys.stdin.isatty(), list[Verdict](), False
        if typing:
            self._terminal.say(_HELP)
        for number, typed in enumerate(prompted(self._suite, self._timer) if typing else _piped(), 1):
            word, _, rest = (line := typed.replace("\u00a0", " ").strip()[:MAX_LINE]).partition(" ")
            if line in ("quit", "exit"):
                break
            if word in ("help", "?"):
                self._help(rest)
            elif line == "state":
                self._show_state()
            elif line and not line.startswith(("#", "@", "Feature:", "Scenario:")):
                try:
                    verdicts.append(self._take(line, echo=not typing))
                except InputError as error:
                    self._terminal.say(f"{'' if typing else f'Line {number}: '}{error}", "inconclusive")
                    misread |= not typing
        status = EXIT_STATUS[worst([each for each in verdicts if each != "not-applicable"] or ["pass"])]
        return 2 if misread and status != 1 else status

    def _take(self, line: str, echo: bool) -> Verdict:
        line = self._dialogue.with_keyword(line)
        judgement = self._dialogue.take(line)
        verdict = judgement.verdict or "inconclusive"
        self._terminal.say(f"{verdict}{f': {line}' * echo}", verdict)
        if judgement.message:
            self._terminal.say(f"  {judgement.message}")
        if verdict not in ("not-tested", "not-applicable"):
            self._taken.append(line)
            self._write()
        self._show_state()
        return verdict

    def _mdm(self) -> Mdm | None:
        stage = self._dialogue.stage
        return stage.driver_of(Mdm) if self._suite == "smi" and stage.is_driving else None

    def _timer(self) -> str:
        stage, mdm = self._dialogue.stage, self._mdm()
        if mdm is None or (running := mdm.known.running) is None:
            return "No timer is running." * (self._suite == "smi")
        left = running.at_share(1) - stage.now()
        return f"{running.timer.name}: " + (f"{left:.1f} of {running.seconds:g} s left" if left > 0 else "expired")

    def _show_state(self) -> None:
        if (mdm := self._mdm()) is not None:
            with suppress(Trouble, UaProblem):
                if mdm.connected:
                    mdm.look(mdm.everything())
            if mdm.connected or not mdm.profile.binding.operation_status:
                mdm.state_if_up()
            if not mdm.connected:
                self._terminal.say("  There is no session.")
        for line in self._view.state(lambda name, _: mdm is None or mdm.connected or name == live.STATE):
            self._terminal.say(f"  {line}")
        if mdm is not None:
            self._terminal.say(f"  {self._timer()}")

    def _help(self, words: str) -> None:
        found = [
            each for each in sentences(self._suite) if all(w in each[0].casefold() for w in words.casefold().split())
        ]
        for text, meaning in found:
            self._terminal.say(text)
            if words:
                self._terminal.say(f"    {meaning}")
        self._terminal.say(_HELP if found else "No sentence has these words.")

    def _write(self) -> None:
        """After each sentence, so that nothing is lost."""
        if self._save is None:
            return
        steps = list(self._taken)
        if self._suite == "smi" and not any(step.startswith("Then ") for step in steps):
            steps += [
                "# A scenario must expect something.",
                "Given the MDM connects and subscribes",
                "Then the session is open",
            ]
        # A feature belongs to the suite whose requirement it names.
        example = next(iter(catalogue.requirements(self._suite)))
        head = [f"# To charge it to a requirement, add a tag such as @{example}", "Feature: Typed in the console", ""]
        lines = [*head, "  Scenario: console: What was typed", *(f"    {step}" for step in steps), ""]
        write_whole(self._save, "\n".join(lines))

    def close(self) -> None:
        self._dialogue.stage.close()
        if self._dialogue.stage.is_driving and (problem := restore(self._lab)):
            self._terminal.say(problem, "inconclusive")
        if self._save and self._taken:
            self._terminal.say(f"Saved: {self._save}")
