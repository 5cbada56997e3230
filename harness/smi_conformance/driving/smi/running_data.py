"""Finding out which data an item really runs."""

import re

from smi_conformance.driving.smi import activation, preconditions
from smi_conformance.driving.smi.mdm import BENCH_TRIES, Mdm
from smi_conformance.driving.trouble import BenchFailed, Stuck
from smi_conformance.judging.judgement import Judgement, passed, undecided
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.life_cycle import last_line_of
from smi_conformance.judging.smi.reactions import latest
from smi_conformance.judging.smi.running_data import is_told
from smi_conformance.judging.smi.step_effects import Wanted
from smi_conformance.profile.smi import Item
from smi_conformance.recording.facts import Trial

# Wall seconds in which a line that holds a clock has changed.
TICK = 1.1


def _counts_up(lines: set[str]) -> bool:
    """Whether two of them differ only in their digits."""
    return len({re.sub(r"\d+", "0", line) for line in lines}) < len(lines)


def fingerprint(mdm: Mdm, item: Item) -> None:
    """A console may miss a line or add one, so a new answer counts once it has come twice. An operator's counts."""
    heard, operator = set(mdm.known.fingerprints.get(item.name, ())), mdm.profile.bench.by_operator("fingerprint")

    def believed(output: str) -> bool:
        again = (line := last_line_of(output)) in heard
        heard.add(line)
        return bool(line) and (again or operator)

    for _ in range(BENCH_TRIES):
        if mdm.stage.act("fingerprint", item.name, believed=believed).status == "ok":
            return
        mdm.stage.pause(TICK * _counts_up(heard), awaited="the time to ask for the fingerprint again")
    printed = "nothing" if "" in heard else "another last line each time"
    raise BenchFailed(f'The bench action "fingerprint" printed {printed}.')


def look(mdm: Mdm) -> None:
    if mdm.connected:
        mdm.look([mdm.own("CurrentVersion")])
    if mdm.profile.can("fingerprint"):
        fingerprint(mdm, mdm.item)


def note(mdm: Mdm) -> None:
    if not is_told(mdm.known):
        look(mdm)
    elif mdm.connected:
        mdm.look([mdm.own("CurrentVersion")])


def _await_version(mdm: Mdm) -> None:
    """It may not be set yet after a boot."""
    name = mdm.own("CurrentVersion")
    mdm.until(lambda known: passed() if latest(known, name, known.origin) else undecided(f"a read of {name}"), [name])


def _look_until_stuck(mdm: Mdm) -> Judgement:
    """Until the check has its answer, or wants more than a look."""
    look(mdm)

    def check(known: DeviceHistory) -> Judgement:
        return passed() if (judgement := mdm.stage.ask()).effect is not None else judgement

    if not check(mdm.known).decided:
        mdm.until(check, [mdm.own("CurrentVersion")])
    return mdm.stage.ask()


def _install_other_data(mdm: Mdm, item: Item) -> None:
    preconditions.maintenance(mdm)
    mdm.look([mdm.own("CurrentVersion", item)])
    if any(good.version != mdm.known.data[item.name].version for good in item.good):
        activation.install(mdm, item)


def _prove_by_another_item(mdm: Mdm) -> None:
    """One of each kind, since a fault may spare those that reboot, or those that do not."""
    own = mdm.item
    kinds = {item.reboots == own.reboots: item for item in mdm.profile.items if item.good and item.name != own.name}
    for _, item in sorted(kinds.items()):
        fingerprint(mdm, item)
        _install_other_data(mdm, item)
        fingerprint(mdm, item)
        if mdm.known.tells_apart(item.name):
            return


def by_version_first(mdm: Mdm) -> None:
    _await_version(mdm)
    if not mdm.stage.ask().decided:
        tell_from_good_data(mdm)


def until_decided(mdm: Mdm) -> None:
    if _look_until_stuck(mdm).effect is Wanted.PROOF_FOR_ANY_ITEM:
        mdm.trace.record(Trial, "the fingerprint is tried on another item")
        _prove_by_another_item(mdm)
        look(mdm)


def tell_from_good_data(mdm: Mdm) -> None:
    """Installing good data shows whether a new fingerprint is that data's, or whether an old one can change at all."""
    if (judgement := _look_until_stuck(mdm)).decided:
        return
    mdm.trace.record(Trial, "the good data is installed")
    if judgement.effect is Wanted.PROOF_FOR_THE_ITEM:
        _install_other_data(mdm, mdm.item)
        look(mdm)
        return
    item, sent = mdm.item, mdm.known.data[mdm.item.name].sent
    # Other data first, since a device may skip the version that it believes it runs.
    others = [good for good in item.good if good.version != sent]
    for good in (*others[:1], next(good for good in item.good if good.version == sent)):
        preconditions.maintenance(mdm)
        activation.install(mdm, item, good)
    look(mdm)


def give_another_version(mdm: Mdm) -> None:
    item, data = mdm.item, mdm.known.data[mdm.item.name]
    if data.version in data.hiding and data.version == data.noted_version:
        if (good := next((good for good in item.good if good.version not in data.hiding), None)) is None:
            raise Stuck(f'Add the bench action "fingerprint", or a good payload whose version is not "{data.version}".')
        preconditions.maintenance(mdm)
        activation.install(mdm, item, good)
    look(mdm)
