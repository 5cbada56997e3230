import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from smi_conformance.cli import run
from smi_conformance.cli.shared.earlier import repeating
from smi_conformance.cli.shared.job import Job, choose, own_of, profiles_of, requirements_of
from smi_conformance.planning.forecast import Forecast
from smi_conformance.reporting import progress
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.text import InputError


@click.command("plan", params=run.command.params)
def command(**chosen: Any) -> int:
    """List the scenarios of a run in their order, and the time that the run will take. It touches no device."""
    run.check_files(chosen)

    return plan(Job(**chosen))


def plan(job: Job) -> int:
    if job.resume:
        raise InputError("--resume: `plan` is for a new run. Give the options that the run began with.")
    terminal = Terminal()
    with ExitStack() as stack:
        job = repeating(job, Path(stack.enter_context(tempfile.TemporaryDirectory()))) if job.failed else job
        profiles = profiles_of(job, stack)
        profile = profiles[0]
        own, _ = own_of(job, profile, terminal)
        _, selected = choose(job, requirements_of(job, profile.device.suites), profile, own)
    forecast = Forecast.of(selected, profile, len(profiles), **job.order)
    elapsed, width = 0.0, len(str(len(selected)))
    for number, slot in enumerate(forecast.slots, 1):
        planned, unrun, prompts = (
            slot.case.planned,
            slot.case.verdict_without_running,
            forecast.prompts(slot),
        )
        if unrun is not None:
            remarks = [f"{unrun.verdict}: {unrun.reason}"]
        else:
            remarks = [f"boots: {slot.boots}"] * bool(slot.boots) + [f"operator: {', '.join(prompts)}"] * bool(prompts)
        line = f"{number:>{width}}  {progress.span(elapsed / len(profiles))}  {planned.id}  {planned.title}"
        terminal.say(
            line + (f"  ({'; '.join(remarks)})" if remarks else ""),
            unrun.verdict if unrun else "",
        )
        elapsed += forecast.wall(slot)
    terminal.say()
    progress.say_missing(terminal, forecast)
    progress.say_prompts(terminal, forecast)
    prompts_in_all = sum(len(forecast.prompts(slot)) for slot in forecast.slots)
    terminal.say(f"Scenarios: {len(forecast.running)} of {len(selected)} will run")
    terminal.say(f"Boots: {forecast.boots}")
    terminal.say(f"Operator prompts: {prompts_in_all + bool(profile.bench.by_operator('restore'))}")
    terminal.say(f"Minutes: {forecast.total() / 60:.1f}" + ", on a real clock" * (profile.clock.kind == "stepped"))
    progress.say_cost(terminal, forecast)
    return 0
