"""Faults that the table cannot express: in data handling, configuration and the address space."""

from collections.abc import Callable, Iterator

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.mutation import Machine, Mutant, Mutation
from smi_conformance.reference.smi.payloads import Inspection
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.names import unqualified
from smi_conformance.spec.timers import TIMERS, Timer
from smi_conformance.spec.transitions import Transition


def _sound(data: Inspection) -> bool:
    return data.intact and data.authentic


def _accepts(also: Callable[[Machine, Inspection], bool]) -> Mutation:
    return Mutation(accepts=lambda efes, data: _sound(data) or also(efes, data))


def _after(number: int, action: Callable[[Machine, Item], object]) -> Mutation:
    return Mutation(after={number: action})


def _others(variable: str, value: str) -> Callable[[Machine, Item], object]:
    def show(efes: Machine, busy: Item) -> None:
        for item in efes.items.values():
            if item is not busy:
                efes.show(variable, value, item)

    return show


def _forget_others(efes: Machine, busy: Item) -> None:
    for item in efes.items.values():
        item.ready = item is busy


def _install_staged(efes: Machine, item: Item) -> None:
    efes.run(item, item.staged)


def _updates(efes: Machine) -> int:
    return [number for number, _ in efes.history].count(71)


def written_mutants(edition: str) -> Iterator[Mutant]:
    yield from _data()
    yield from _interface()
    for timer in TIMERS.values():
        yield from _configuration(timer, edition)


def _data() -> Iterator[Mutant]:
    yield Mutant(
        "182-no-signature-check",
        182,
        "It checks the hash but not the signature",
        _accepts(lambda _, data: data.intact),
    )
    yield Mutant(
        "182-no-hash-check",
        182,
        "It checks the signature but not the hash",
        _accepts(lambda _, data: data.authentic and data.complete),
    )
    yield Mutant(
        "182-accepts-truncated",
        182,
        "It skips the hash of a short file",
        _accepts(lambda _, data: data.authentic and not data.complete),
    )
    yield Mutant("182-accepts-empty", 182, "It accepts an empty file", _accepts(lambda _, data: data.size == 0))
    yield Mutant(
        "182-firmware-unsigned",
        182,
        "It checks no signature for an item that reboots",
        _accepts(lambda efes, data: data.intact and efes.item.reboots),
    )
    yield Mutant(
        "182-checks-once",
        182,
        "It checks nothing once an item has passed",
        _accepts(lambda efes, _: efes.item.ready),
    )
    yield Mutant(
        "183-installs-rejected",
        183,
        "It installs what last arrived",
        Mutation(installs=lambda efes, _: efes.item.received),
    )
    yield Mutant(
        "183-installs-rejected-later",
        183,
        "It installs rejected data in a later update",
        Mutation(installs=lambda efes, good: efes.item.received if _updates(efes) > 1 else good),
    )
    yield Mutant(
        "183-rejected-replaces-good",
        183,
        "Rejected data replaces good data that waits",
        Mutation(installs=lambda efes, good: efes.item.received if (208, efes.item.name) in efes.history else good),
    )
    yield Mutant(
        "88-keeps-version",
        88,
        "It reports an installation but keeps the old version",
        Mutation(installs=lambda efes, good: good if efes.item.reboots else None),
    )
    yield Mutant(
        "87-keeps-version",
        87,
        "It reboots into the old version",
        Mutation(installs=lambda efes, good: None if efes.item.reboots else good),
    )
    yield Mutant("89-installs-anyway", 89, "An aborted installation becomes current", _after(89, _install_staged))
    yield Mutant(
        "85-installs-anyway",
        85,
        "An installation that timed out becomes current",
        _after(85, _install_staged),
    )
    yield Mutant(
        "208-installs-at-once",
        208,
        "Preloaded data becomes current without activation",
        _after(208, _install_staged),
    )
    yield Mutant(
        "208-no-version",
        208,
        "PreloadedVersion stays empty",
        _after(208, lambda efes, _: efes.show("PreloadedVersion", "")),
    )
    yield Mutant("208-forgets-other-items", 208, "Only one item can be ready", _after(208, _forget_others))
    yield Mutant(
        "96-marks-other-items",
        96,
        "Every item shows Preloading",
        _after(96, _others("PreloadState", "Preloading")),
    )
    yield Mutant(
        "88-marks-other-items",
        88,
        "Every item shows NotYetActivatable",
        _after(88, _others("ActivationState", "NotYetActivatable")),
    )
    yield Mutant(
        "99-marks-other-items",
        99,
        "Every item shows PreloadingAborted",
        _after(99, _others("PreloadState", "PreloadingAborted")),
    )
    yield Mutant(
        "95-write-restarts-timer",
        95,
        "Each chunk restarts the timer",
        Mutation(on_write=lambda efes: efes.start_timer()),
    )


def _interface() -> Iterator[Mutant]:
    maintenance = (est.WAITING_FOR_DATA_UPDATE, est.READY)
    yield Mutant("53-no-abort-method", 53, "AbortUpdateProcess is missing", Mutation(hidden="AbortUpdateProcess"))
    yield Mutant(
        "53-no-activation-state",
        53,
        "An item has no ActivationState",
        Mutation(hidden="Configuration.ActivationState"),
    )
    yield Mutant(
        "111-abort-ends-update",
        111,
        "An abort ends the whole update",
        Mutation(
            table=lambda rows: (
                Transition(99, (smi.PRELOADING,), "AbortUpdateProcess", (), smi.UPDATE_END),
                *rows,
            )
        ),
    )
    yield Mutant(
        "96-not-notified",
        96,
        "PreloadState changes without a notification",
        Mutation(unnotified="PreloadState"),
    )
    yield Mutant(
        "73-not-notified",
        73,
        "UpdateInitState changes without a notification",
        Mutation(unnotified="UpdateInitState"),
    )
    yield Mutant(
        "124-shows-maintenance",
        124,
        "An asynchronous preload shows Maintenance",
        _after(124, lambda efes, _: efes.show("OperationState", "Maintenance")),
    )
    for state in (est.OPERATIONAL, est.FALLBACK_MODE):
        yield Mutant(
            f"126-in-{state}",
            126,
            f"Maintenance can be commanded in {state}",
            Mutation(lifecycle={(state, est.COMMANDED_MAINTENANCE): maintenance}),
        )
    for state in (est.OPERATIONAL, est.WAITING_FOR_PDI_OR_MAINTENANCE):
        yield Mutant(
            f"160-in-{state}",
            160,
            f"The MDM can reset it in {state}",
            Mutation(lifecycle={(state, est.TRIGGERED_RESET): (est.BOOTING, None)}),
        )


def _configuration(timer: Timer, edition: str) -> Iterator[Mutant]:
    number = int(timer.requirement.rpartition(".")[2])

    def storing(change: Callable[[float], float | None], default: str = "default") -> Mutation:
        def configures(name: str, value: str) -> str | None:
            if unqualified(name)[0] != timer.key:
                return value
            if value == "default":
                return default
            return None if (kept := change(float(value))) is None else str(kept)

        return Mutation(configures=configures)

    corners = (timer.minimum, timer.maximum, timer.default)
    yield Mutant(
        f"{number}-wrong-default",
        number,
        "Its default is one step too long",
        storing(lambda value: value, str(timer.default + timer.step)),
    )
    yield Mutant(
        f"{number}-minimum-refused",
        number,
        "It refuses the minimum",
        storing(lambda value: value if value > timer.minimum else None),
    )
    yield Mutant(
        f"{number}-minimum-raised",
        number,
        "It runs the minimum one step longer",
        storing(lambda value: max(value, timer.minimum + timer.step)),
    )
    yield Mutant(
        f"{number}-maximum-capped",
        number,
        "It runs the maximum one step shorter",
        storing(lambda value: min(value, timer.maximum - timer.step)),
    )
    yield Mutant(
        f"{number}-coarse-steps",
        number,
        "It rounds a value between the corners",
        storing(lambda value: value if value in corners else value + timer.step),
    )
    if timer.per_item and edition == "bl4r4":

        def shortest(efes: Machine, row: Transition, seconds: float) -> float:
            return (
                min(efes.timers.seconds(timer.key, item) for item in efes.items) if row.timer == timer.key else seconds
            )

        yield Mutant(
            f"{number}-one-value-for-all",
            number,
            "All items share the shortest value",
            Mutation(seconds=shortest),
        )
