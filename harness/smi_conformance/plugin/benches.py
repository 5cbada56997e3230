"""Spreading scenarios over identical devices with pytest-xdist, one worker for each bench."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import execnet
import pytest

from smi_conformance.evidence.bundle import Bundle, write_whole
from smi_conformance.evidence.nodes import Found
from smi_conformance.judging.results import Identity, Time
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.planning.order import schedule
from smi_conformance.plugin import allure_steps, worker
from smi_conformance.plugin.launch import run_pytest
from smi_conformance.plugin.runner import Record
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.text import InputError, file_name, spelt_out

LOCAL = "popen"
# Wall seconds that a scenario is taken to need beside its timers.
OVERHEAD = 0.5
# Wall seconds for a boot. It spreads the boots evenly, whatever they will really take.
BOOT = 10
_LOOK = f"from {worker.__name__} import look_at; channel.send(look_at(channel.receive()))"
_CONFIG = f"from {run_pytest.__module__} import CONFIG; channel.send(CONFIG)"


def _last_line(error: object) -> str:
    return (str(error).strip().splitlines() or [type(error).__name__])[-1]


def _both_ways(path: Path) -> list[str]:
    return [path.as_posix(), path.absolute().as_posix()]


@dataclass(frozen=True)
class Bench:
    # As the user gave it.
    path: Path
    profile: Profile
    gateway: str = LOCAL

    @property
    def wanted(self) -> dict[str, object]:
        """What a worker needs in order to read the profile as it was read here."""
        device = self.profile.device
        return {
            "paths": _both_ways(self.path.absolute() if self.gateway == LOCAL else self.path),
            "suites": list(device.suites),
            "edition": device.edition,
        }

    @property
    def staying(self) -> str:
        """The gateway. Without chdir, xdist would move a remote worker into a folder of its own."""
        if self.gateway == LOCAL and spelt_out(here := str(Path.cwd())) != here:
            # A worker reports its folder, and a gateway carries only UTF-8.
            return f"{LOCAL}//chdir={Path.cwd().anchor}"
        spec = execnet.XSpec(self.gateway)
        return self.gateway if spec.chdir or spec.popen else f"{self.gateway}//chdir=."

    @property
    def patience(self) -> float:
        return self.profile.deadlines.boot + self.profile.deadlines.bench

    def identify(self) -> Identity:
        wanted = json.dumps(self.wanted)
        found = json.loads(worker.look_at(wanted) if self.gateway == LOCAL else self._ask(wanted))
        if "error" in found:
            raise InputError(f"{self.path}: {found['error']}")
        return Found.model_validate(found)

    def _ask(self, wanted: str) -> str:
        group = execnet.Group()
        try:
            channel = group.makegateway(self.gateway).remote_exec(_LOOK)
            channel.send(wanted)
            return str(channel.receive(self.patience))
        except Exception as error:
            raise InputError(
                f"--worker {self.gateway}: {_last_line(error)}. "
                "Check the gateway, and that this release of smi-conformance is installed there."
            ) from None
        finally:
            group.terminate(5)


def benches_of(paths: Sequence[Path], profiles: Sequence[Profile], gateways: Sequence[str]) -> list[Bench]:
    if gateways and len(gateways) != len(paths):
        raise InputError(f'--worker: give one for each --profile, in the same order. "{LOCAL}" is this machine.')
    benches = [Bench(*each) for each in zip(paths, profiles, gateways or [LOCAL] * len(paths), strict=True)]
    first, addresses = _declared(profiles[0]), set[tuple[str, str]]()
    for bench in benches:
        if differing := [key for key, value in _declared(bench.profile).items() if value != first[key]]:
            raise InputError(f"{bench.path}: {differing[0]} differs from {paths[0]}. The devices must be identical.")
        if bench.profile.bench.has_operator:
            raise InputError(f"{bench.path}: a manual bench needs the terminal. Run it alone.")
        connection = bench.profile.connection
        own = (
            {(bench.gateway, each) for each in (connection.endpoint, connection.listen) if each}
            if connection
            else set()
        )
        if shared := own & addresses:
            raise InputError(f"{bench.path}: another profile uses {min(shared)[1]} too. Give each device its own.")
        addresses |= own
    return benches


def _declared(profile: Profile) -> dict[str, object]:
    """What verdicts depend on. The bundle keeps only the first profile."""
    return {
        "device": profile.device.model_dump(exclude={"name"}),
        **{key: getattr(profile, key) for key in ("timers", "clock", "waivers")},
        "items": [
            (
                item.name,
                item.reboots,
                item.timers,
                [good.version for good in item.good],
                not item.damaged,
                not item.forged,
            )
            for item in profile.items
        ],
        "bench.actions": {action for part in profile.bench.all_parts for action in part.actions},
        "connection.listen": bool(profile.connection and profile.connection.listen),
        "binding.operation_status": bool(profile.binding.operation_status),
    }


def share_out(cases: Sequence[Case], profile: Profile, benches: int) -> list[list[Case]]:
    """The longest first, each to the bench that has least to do."""

    slots = {slot.case.planned.id: slot for slot in schedule(cases, profile, keep_order=True)}

    def wall(case: Case) -> float:
        timers = 0 if profile.clock.kind == "stepped" else slots[case.planned.id].seconds / profile.clock.rate
        return 0.01 if case.verdict_without_running else OVERHEAD + timers + case.plan.cost.boots * BOOT

    shares: list[list[Case]] = [[] for _ in range(benches)]
    loads = [0.0] * benches
    for case in sorted(cases, key=wall, reverse=True):
        least = loads.index(min(loads))
        shares[least].append(case)
        loads[least] += wall(case)
    return shares


def spread(
    benches: Sequence[Bench],
    cases: Sequence[Case],
    features: Sequence[FeatureText],
    steps: Sequence[Path],
    bundle: Bundle,
    record: Callable[[Record], bool],
    draft: Callable[[Record], bool],
    order: dict[str, bool],
) -> None:
    """`order` has the Runner's arguments of that kind.

    When a bench dies, another round gives the others what it left undone or inconclusive.
    """
    living, due = dict(enumerate(benches)), list(cases)
    own = {"features": [(each.name, each.text) for each in features], "steps": list(map(_both_ways, steps))}
    while living and due:
        shares = {
            index: share
            for index, share in zip(living, share_out(due, bundle.profile, len(living)), strict=True)
            if share
        }
        controller = _Controller(benches, shares, {**own, "order": order}, bundle, record, draft)
        gateways = [f"--tx=id=bench{index}//{living[index].staying}" for index in shares]
        plugins = ["-p", "xdist.plugin", "-p", worker.__name__]
        problem = "its worker did not report."
        try:
            run_pytest([*plugins, "--dist=each", "--max-worker-restart=0", *gateways], [controller], bool(steps))
        except RuntimeError as error:
            if shares.keys() <= controller.alive:
                raise
            # Such as a gateway that has gone since the first look.
            problem = _last_line(error).removeprefix("INTERNALERROR> ")
        dead = [index for index in shares if index not in controller.alive]
        due = [case for index in dead for case in shares[index] if case.planned.id not in controller.decided]
        if dead:
            # When a worker crashes, xdist stops the others too.
            left = (case for index in shares.keys() - dead for case in shares[index])
            due += [case for case in left if case.planned.id not in controller.tried]
        for index in dead:
            lost = f"Device {index + 1} ({living.pop(index).path.name}) was lost during the run"
            bundle.results.notes.append(f"{lost}: {controller.problems.get(index, problem)}")
        if controller.stopped:
            return


class _Controller:
    def __init__(
        self,
        benches: Sequence[Bench],
        shares: dict[int, list[Case]],
        common: dict[str, object],
        bundle: Bundle,
        record: Callable[[Record], bool],
        draft: Callable[[Record], bool],
    ) -> None:
        """Every worker is told what is in `common`."""
        self._draft = draft
        self._benches = benches
        self._shares = shares
        self._common = common
        self._bundle = bundle
        self._record = record
        self.alive: set[int] = set()
        self.problems: dict[int, str] = {}
        self.tried: set[str] = set()
        self.decided: set[str] = set()
        self._lines: dict[int, execnet.Channel] = {}
        # `record` has said that the run does not go on.
        self.stopped = False

    def _index(self, node: Any) -> int:
        return int(node.gateway.id.removeprefix("bench"))

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self, session: pytest.Session) -> None:
        self._session = session

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_newgateway(self, gateway: Any) -> None:
        """xdist is about to hand this process's arguments to the worker, whose config file is on its own machine."""
        patience = self._benches[int(gateway.id.removeprefix("bench"))].patience
        channel = gateway.remote_exec(_CONFIG)
        theirs, config = channel.receive(patience), self._session.config
        channel.waitclose(patience)
        config.invocation_params = replace(config.invocation_params, args=(theirs, *config.invocation_params.args[1:]))

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        bench = self._benches[index := self._index(node)]
        share = {
            "profile": bench.wanted,
            "scenarios": [case.planned.id for case in self._shares[index]],
            **self._common,
            "discrepancies": [each.model_dump() for each in self._bundle.results.discrepancies],
            "notes": self._bundle.results.notes,
        }
        # A gateway carries only UTF-8, which the command line need not be.
        node.workerinput |= {worker.KEY: json.dumps(share), "mainargv": ["smi-conformance"]}
        node.workerinput[worker.LINE] = self._lines[index] = node.gateway.newchannel()

    def _take(self, index: int, attempt: dict[str, Any]) -> None:
        """The worker waits to hear whether the run goes on. So it stops between scenarios, and restores its device."""
        [case] = [case for case in self._shares[index] if case.planned.id == attempt["id"]]
        events = [Event(**event) for event in attempt["events"]]
        result = judge_scenario(case.planned, events)
        result.device = index
        self.tried.add(result.id)
        self.decided |= {result.id} if result.verdict != "inconclusive" else set()
        keep = self._draft if attempt["draft"] else self._record
        self.stopped |= not keep(Record(result, events, Time(**attempt["time"]), attempt["again"]))
        # The worker may have died since it sent this.
        with suppress(OSError):
            self._lines[index].send(not self.stopped)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        sent = dict(report.user_properties)
        self._keep(sent.get(worker.ALLURE, {}))  # type: ignore[arg-type]
        if worker.KEY in sent:
            self._take(self._index(report.node), json.loads(str(sent[worker.KEY])))

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any, error: object) -> None:
        crashed = f"its worker ended ({_last_line(error)})." if error else "its worker did not report."
        problem, note, files = getattr(node, "workeroutput", {}).get(worker.KEY, (crashed, None, {}))
        if problem:
            self.problems[self._index(node)] = problem
        else:
            self.alive.add(self._index(node))
        self._bundle.results.notes += [f"Device {self._index(node) + 1}: {note}"] if note else []
        self._keep(files)

    def _keep(self, allure_files: dict[str, bytes]) -> None:
        try:
            for name, content in allure_files.items():
                write_whole(self._bundle.folder / "allure-results" / file_name(name), content)
        except OSError as error:
            allure_steps.failures.append(error)
