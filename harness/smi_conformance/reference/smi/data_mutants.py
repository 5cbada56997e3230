"""Faults in what the device does with data: how it checks it, keeps it and runs it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.mutation import Machine, Mutant, Mutation
from smi_conformance.reference.smi.payloads import Data, Inspection
from smi_conformance.reference.smi.scopes import HISTORIES, ITEMS, scopes_in
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.transitions import Transition


def data_mutants() -> Iterator[Mutant]:
    yield from _checks()
    yield from _bad_data()
    yield from _bad_data_kept()
    yield from _good_data()


def _checks() -> Iterator[Mutant]:
    lapses: dict[str, tuple[str, Callable[[Machine, Inspection], bool]]] = {
        "no-signature-check": ("It checks the hash but not the signature", lambda _, data: data.intact),
        "no-hash-check": ("It checks the signature but not the hash", lambda _, data: data.authentic and data.complete),
        "accepts-truncated": (
            "It skips the hash of a short file",
            lambda _, data: data.authentic and not data.complete,
        ),
        "accepts-empty": ("It accepts an empty file", lambda _, data: data.size == 0),
        "checks-once": ("It checks nothing once an item has passed", lambda efes, _: efes.item.ready),
    }

    def accepts(also: Callable[[Machine, Inspection], bool], efes: Machine, data: Inspection) -> bool:
        return (data.intact and data.authentic) or also(efes, data)

    for name, (description, also) in lapses.items():
        yield Mutant(f"182-{name}", 182, description, Mutation(accepts=partial(accepts, also)), scopes_in(smi.JUNCTION))
    yield Mutant(
        "182-firmware-unsigned",
        182,
        "It checks no signature for an item that reboots",
        Mutation(accepts=partial(accepts, lambda efes, data: data.intact and efes.item.reboots)),
    )


def _rejected(item: Item) -> Data | None:
    return item.received if item.staged is None else None


def _unnoticed(item: Item, data: Data | None) -> Data | None:
    """The data under the version that the item has now."""
    return data and replace(data, version=item.running.version)


def _installs(bad: Callable[[Machine], Data | None]) -> Mutation:
    return Mutation(installs=lambda efes, good: bad(efes) or good)


def _bad_data() -> Iterator[Mutant]:
    def fired(efes: Machine, *numbers: int) -> list[int]:
        return [number for number, _ in efes.history if number in numbers]

    def asynchronously(efes: Machine) -> bool:
        began = fired(efes, 110, 123, 124, 207)
        return (124, 207) in pairwise(began)

    choices: dict[str, tuple[str, Callable[[Machine], Data | None]]] = {
        "installs-rejected": ("It installs what last arrived", lambda efes: efes.item.received),
        "installs-rejected-later": (
            "It installs rejected data in a later update",
            lambda efes: efes.item.received if fired(efes, 71, 207)[-2:] == [207, 71] else None,
        ),
        "rejected-replaces-good": (
            "Rejected data replaces good data that waits",
            lambda efes: efes.item.received if (208, efes.item.name) in efes.history else None,
        ),
        "installs-rejected-unnoticed": (
            "It installs rejected data, and keeps the version string",
            lambda efes: _unnoticed(efes.item, _rejected(efes.item)),
        ),
        "installs-rejected-asynchronous": (
            "It installs data that it rejected in an asynchronous preload",
            lambda efes: _rejected(efes.item) if asynchronously(efes) else None,
        ),
        "installs-aborted": (
            "It installs what an aborted transfer left behind",
            lambda efes: efes.item.half_written if fired(efes, 80, 99)[-1:] == [99] else None,
        ),
        "installs-timed-out": (
            "It installs what a transfer that timed out left behind",
            lambda efes: efes.item.half_written if fired(efes, 80, 95)[-1:] == [95] else None,
        ),
        "installs-half-written-later": (
            "It installs a half-written file in a later update",
            lambda efes: efes.item.half_written if fired(efes, 71, 80)[-2:] == [80, 71] else None,
        ),
    }
    for name, (description, bad) in choices.items():
        yield Mutant(f"183-{name}", 183, description, _installs(bad), scopes_in(smi.ACTIVATING))
    yield Mutant(
        "183-runs-rejected-afterwards",
        183,
        "Rejected data becomes current once the activation is over",
        Mutation(after={88: lambda efes, item: efes.run(item, _rejected(item))}),
        frozenset({"late"}),
    )


def _bad_data_kept() -> Iterator[Mutant]:
    Left = Callable[[Item], Data | None]
    kinds: dict[str, Left] = {"rejected": _rejected, "half-written": lambda item: item.half_written}

    def from_before(left: Left, cause: str, efes: Machine) -> Data | None:
        return left(efes.item) if efes.boot_cause == cause and (80, efes.item.name) not in efes.history else None

    def boots_into(left: Left, cause: str, efes: Machine, item: Item) -> None:
        efes.run(item, _unnoticed(item, left(item)) if efes.boot_cause == cause else None)

    for kind, left in kinds.items():
        for cause in ("reset", "power-cycle"):
            yield Mutant(
                f"183-installs-{kind}-after-{cause}",
                183,
                f"After a {cause}, it installs {kind} data from before",
                _installs(partial(from_before, left, cause)),
                ITEMS,
            )
            yield Mutant(
                f"183-boots-{kind}-after-{cause}",
                183,
                f"A {cause} boots into {kind} data, and keeps the version string",
                Mutation(on_boot=partial(boots_into, left, cause)),
                ITEMS,
            )


def _good_data() -> Iterator[Mutant]:
    def only_the_version(efes: Machine, good: Data | None) -> Data | None:
        return good and replace(efes.item.running, version=good.version)

    def instead(reboots: bool, wrong: Callable[[Machine, Data | None], Data | None]) -> Mutation:
        return Mutation(installs=lambda efes, good: wrong(efes, good) if efes.item.reboots == reboots else good)

    for number, reboots, scopes in ((88, False, HISTORIES | {"last"}), (87, True, HISTORIES)):
        keeps, pretends = instead(reboots, lambda efes, good: None), instead(reboots, only_the_version)
        yield Mutant(f"{number}-keeps-version", number, "It goes on with the old data and version", keeps, scopes)
        yield Mutant(
            f"{number}-keeps-data", number, "It shows the new version, and runs the old data", pretends, scopes
        )

    for name, number, state, what in (
        ("89-installs-anyway", 89, smi.ACTIVATING, "An aborted installation becomes current"),
        ("85-installs-anyway", 85, smi.ACTIVATING, "An installation that timed out becomes current"),
        ("208-installs-at-once", 208, smi.JUNCTION, "Preloaded data becomes current without activation"),
    ):
        shown = Mutation(after={number: lambda efes, item: efes.run(item, item.staged)})
        hidden = Mutation(after={number: lambda efes, item: efes.run(item, _unnoticed(item, item.staged))})
        yield Mutant(name, number, what, shown, scopes_in(state, forbidden=True))
        yield Mutant(f"{name}-unnoticed", number, f"{what}, under the old version string", hidden, ITEMS)

    def installs_when_refusing(efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        if row.number == 81 and item.ready and not holds:
            efes.run(item, _unnoticed(item, item.staged))
        return holds

    yield Mutant(
        "81-installs-unnoticed",
        81,
        "Outside maintenance it seems to refuse an activation, and runs the new data",
        Mutation(allows=installs_when_refusing),
        ITEMS,
    )

    def installs_others(efes: Machine, _: Item) -> None:
        for item in efes.items.values():
            efes.run(item, item.staged if item.ready else None)

    def forgets_others(efes: Machine, busy: Item) -> None:
        for item in efes.items.values():
            item.ready = item is busy

    yield Mutant(
        "88-installs-other-items", 88, "It activates every item that is ready", Mutation(after={88: installs_others})
    )
    yield Mutant("208-forgets-other-items", 208, "Only one item can be ready", Mutation(after={208: forgets_others}))
    yield Mutant(
        "208-never-replaces",
        208,
        "It rejects good data while other data waits",
        Mutation(accepts=lambda efes, data: data.intact and data.authentic and not efes.item.ready),
    )
    # Reading 15: a version string alone fails only the interaction scenario that shows it.
    yield Mutant(
        "208-no-version",
        47,
        "PreloadedVersion stays empty",
        Mutation(after={208: lambda efes, item: efes.show("PreloadedVersion", "", item)}),
        ITEMS,
    )
