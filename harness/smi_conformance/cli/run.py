import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import click

from smi_conformance.cli.shared import live, options
from smi_conformance.cli.shared.earlier import as_before, repeat_options, repeating
from smi_conformance.cli.shared.job import Job, choose, own_of, profiles_of, requirements_of
from smi_conformance.cli.shared.target import ask_before_restart, ask_permission
from smi_conformance.evidence.belonging import check_identical
from smi_conformance.evidence.bundle import Bundle, new_folder
from smi_conformance.evidence.captures import capture_sha256
from smi_conformance.evidence.manifest import check_zip_is_new, zip_path
from smi_conformance.evidence.resume import Earlier, is_due
from smi_conformance.evidence.signing import key_for
from smi_conformance.judging.results import Reference, discrepancies_of
from smi_conformance.judging.waiving import exit_status, has_unwaived_failure
from smi_conformance.planning.forecast import Forecast
from smi_conformance.reporting.progress import Progress, announce
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.scenarios.selection import QUICK
from smi_conformance.text import InputError
from smi_conformance.ua.tap import Tap, Taps

if TYPE_CHECKING:
    from smi_conformance.driving.lab import Lab
    from smi_conformance.plugin.benches import Bench
    from smi_conformance.plugin.runner import Record


@click.command("run")
@click.option(
    "--profile",
    "profiles",
    type=options.PATH,
    multiple=True,
    metavar="FILE",
    help="Test the device of this profile. Repeat it to share the run among benches.",
)
@options.out
@options.suites
@click.option(
    "--requirement",
    "requirements",
    multiple=True,
    metavar="ID",
    help="Run only the scenarios that bear on this ID or number. May be repeated.",
)
@click.option(
    "--scenario",
    "scenarios",
    multiple=True,
    metavar="ID",
    help="Run only this scenario. A * matches any text. May be repeated.",
)
@options.edition
@click.option(
    "--feature",
    "features",
    type=options.PATH,
    multiple=True,
    metavar="FILE",
    help="Run this feature of your own, and not the standard suite. May be repeated.",
)
@click.option(
    "--steps",
    type=options.PATH,
    multiple=True,
    metavar="FILE",
    help="Load your own pytest-bdd steps from this Python file. May be repeated.",
)
@click.option("--nodeset", is_flag=True, help="Check the NodeSet files FILES against SDI-IO, and no device.")
@click.argument("files", type=options.PATH, nargs=-1)
@click.option("--skip-long", is_flag=True, help="Leave out the scenarios that wait for long time values.")
@click.option("--quick", is_flag=True, help="Run a short selection. It gives no full verdict.")
@click.option("--thorough", is_flag=True, help="Run the standard suite and every generated scenario.")
@click.option("--isolate", is_flag=True, help="Restore the device before every scenario.")
@click.option("--shuffle", type=int, metavar="SEED", help="Run the scenarios in a random order.")
@click.option("-x", "--exitfirst", is_flag=True, help="Stop after the first failure that is not waived.")
@options.yes
@options.sign
@options.pack
@click.option("--resume", type=options.PATH, metavar="DIR", help="Finish the incomplete run in this folder.")
@click.option(
    "--failed", type=options.PATH, metavar="BUNDLE", help="Repeat what failed or was inconclusive in this earlier run."
)
@click.option("-v", "--verbose", is_flag=True, help="Print each step, and each change that the device shows.")
@click.option(
    "--capture",
    type=options.PATH,
    metavar="FILE",
    help="Write the OPC UA traffic to this pcapng file. It holds the payloads.",
)
@click.option(
    "--worker",
    "workers",
    multiple=True,
    metavar="SPEC",
    help="Run a bench through this xdist gateway. Give one for each --profile.",
)
@click.option("--no-allure-report", is_flag=True, help="Write Allure's results, but not its HTML report.")
@options.fault
@click.option(
    "--clock", type=click.Choice(options.CLOCKS), help="Give the reference device this clock. Default: stepped."
)
def command(**chosen: Any) -> int:
    """Test a device, and write the evidence and the report. Without --profile, it tests the reference device.

    It overwrites the device's data and firmware, and reboots the device.

    It exits with 0 if all that was selected has passed, and with 1 if something failed. It exits with 2 for bad
    input or if the device was never reached, and with 3 if something is inconclusive or not tested.
    """
    began = time.monotonic()
    check_files(chosen)

    return run(Job(**chosen), began)


def check_files(chosen: dict[str, Any]) -> None:
    if chosen.pop("nodeset") != bool(chosen["files"]):
        stray: tuple[Path, ...] = chosen["files"]
        raise click.UsageError(f"Unexpected argument {stray[0]}." if stray else "--nodeset needs at least one file.")


def run(job: Job, began: float) -> int:
    terminal = Terminal()
    earlier = Earlier(job.resume) if job.resume else None
    folder = earlier.folder if earlier else new_folder(job.out)
    key = key_for(job.sign, [folder])
    _check_capture(job, folder)
    if job.pack and earlier:
        earlier.check_zip()
    elif job.pack:
        check_zip_is_new(folder)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        job = as_before(job, earlier, scratch) if earlier else repeating(job, scratch) if job.failed else job
        if job.repeat and not job.repeat.ids:
            terminal.say(f"Nothing failed or was inconclusive in {job.failed}, so nothing was run.")
            return 0
        profiles = profiles_of(job, stack)
        profile = profiles[0]
        requirements = requirements_of(job, profile.device.suites)

        from smi_conformance.driving.lab import Lab
        from smi_conformance.driving.preflight import identify, restore
        from smi_conformance.plugin.recording import Recorder, new_bundle, unwritable
        from smi_conformance.reporting.publish import publish

        own, steps = own_of(job, profile, terminal)
        cases, selected = choose(job, requirements, profile, own)
        if earlier:
            earlier.check_profile(profile)
        restored = False
        if len(profiles) > 1 or job.workers:
            from smi_conformance.plugin.benches import benches_of

            benches = benches_of(job.profiles, profiles, job.workers)
            devices, work = [bench.identify() for bench in benches], partial(_on_benches, benches, own, job)
            if not earlier:
                check_identical(job.profiles, devices)
        else:
            lab = stack.enter_context(Lab(profile, stack.enter_context(_taps(job.capture, terminal))))
            lab.before_restart = partial(ask_before_restart, terminal, profile, job.yes)
            devices, work = [identify(lab)], partial(_on_one_bench, lab, steps, job.order, job.verbose)
            if earlier and earlier.has_other_firmware(devices) and profile.can("restore"):
                ask_permission(terminal, devices, profile, job.yes)
                terminal.say("It reports other software than before, perhaps a test firmware. Restoring it.")
                if problem := restore(lab):
                    raise InputError(problem)
                devices, restored = [identify(lab)], True
        if discrepancies := discrepancies_of(devices):
            cases, selected = choose(job, requirements, profile, own, discrepancies)
        if earlier:
            installable = [good.version for item in profile.items for good in item.good]
            earlier.check_devices(devices, () if restored else installable)
            due = {scenario.id for scenario in earlier.results.scenarios if is_due(scenario)}
            selected = [case for case in cases if case.planned.id in due]
        forecast = Forecast.of(selected, profile, len(devices), **job.order)
        announce(terminal, profile, forecast)
        progress = Progress(terminal, forecast)
        if not restored:
            ask_permission(terminal, devices, profile, job.yes)
        reference = None if job.profiles or job.files else Reference(fault=job.fault)
        asked = [] if own else requirements
        bundle = (
            earlier.reopen(profile)
            if earlier
            else new_bundle(folder, profile, devices, cases, selected, reference, own, asked, job.thorough)
        )
        bundle.results.notes += [QUICK] * job.quick
        recorder = Recorder(bundle, began)

        unsaved: list[Record] = []

        def show() -> None:
            while unsaved:
                each = unsaved.pop(0)
                # An attempt that passes has not always cleared the one before it.
                so_far = next(known for known in bundle.results.scenarios if known.id == each.result.id)
                progress.show(so_far if so_far.breach else each.result, each.events, each.again)

        def record(finished: "Record") -> bool:
            # First, so that what the user has seen is on disk.
            going_on = recorder.add(finished)
            unsaved.append(finished)
            if recorder.saved:
                show()
            if job.exitfirst and not finished.again and has_unwaived_failure(bundle.results):
                return False
            return going_on

        interrupted = work(terminal, selected, bundle, record, recorder.draft)
    try:
        if recorder.failure:
            raise recorder.failure
        bundle.results.captures += [capture_sha256(job.capture)] if job.capture else []
        lines = publish(bundle, not job.no_allure_report, key, job.pack, interrupted)
    except OSError as error:
        raise unwritable(folder, error) from None
    show()
    terminal.summary(bundle.results, repeat_options(job, folder))
    outcomes = list(job.repeat.outcomes(bundle.results)) if job.repeat else []
    for cause, verdict, said in outcomes:
        terminal.say(f"{said} The cause was: {cause.summary}", verdict)
    for line in lines:
        terminal.say(line)
    return exit_status(bundle.results) or 3 * any(verdict != "pass" for _, verdict, _ in outcomes)


def _on_one_bench(
    lab: "Lab",
    steps: Sequence[ModuleType],
    order: dict[str, Any],
    verbose: bool,
    terminal: Terminal,
    selected: Sequence[Case],
    bundle: Bundle,
    record: "Callable[[Record], bool]",
    draft: "Callable[[Record], bool]",
) -> bool:
    """Run them and restore the device. True if the user stopped the run."""
    from smi_conformance.driving.preflight import restore
    from smi_conformance.plugin.launch import launch
    from smi_conformance.plugin.runner import Runner

    interrupted = False
    try:
        if selected:
            # Here a full disk is a short error; inside pytest it would be a crash.
            (allure_results := bundle.folder / "allure-results").mkdir(exist_ok=True)
            runner = Runner(selected, lab, record, bundle.results.notes, draft=draft, **order)
            with live.shown(terminal, lab, verbose):
                launch(runner, allure_results, steps)
    except KeyboardInterrupt:
        interrupted = True
        terminal.say("Stopped. Restoring the device; press Ctrl-C again to leave it as it is.")
    try:
        bundle.results.notes += filter(None, [restore(lab)])
    except KeyboardInterrupt:
        bundle.results.notes.append("The device was not restored: the user stopped that.")
    return interrupted


def _on_benches(
    benches: "Sequence[Bench]",
    features: Sequence[FeatureText],
    job: Job,
    terminal: Terminal,
    selected: Sequence[Case],
    bundle: Bundle,
    record: "Callable[[Record], bool]",
    draft: "Callable[[Record], bool]",
) -> bool:
    """Each worker restores its own device. True if the user stopped the run."""
    from smi_conformance.plugin.benches import spread

    try:
        spread(benches, selected, features, job.steps, bundle, record, draft, job.order)
    except KeyboardInterrupt:
        terminal.say("Stopped.")
        bundle.results.notes.append("The run was stopped, and a device may not have been restored.")
        return True
    return False


def _check_capture(job: Job, folder: Path) -> None:
    if job.capture and (job.files or job.workers or len(job.profiles) > 1):
        raise InputError("--capture records one bench. Give one --profile, and leave out --worker and --nodeset.")
    if job.capture and (job.capture.resolve().is_relative_to(folder.resolve()) or job.capture == zip_path(folder)):
        raise InputError(f"{job.capture}: a capture may hold secrets, so it is no evidence. Put it outside {folder}.")


@contextmanager
def _taps(path: Path | None, terminal: Terminal) -> Iterator[Taps]:
    if path is None:
        yield Tap
        return
    from smi_conformance.ua.capture import capturing

    with capturing(path) as capture:
        try:
            yield capture.tap
        finally:
            cut = f" It is incomplete: {capture.failure.strerror}." if capture.failure else ""
            terminal.say(f"Capture: {path}. It holds the payloads, and may hold a password.{cut}")
