"""Faults that the table cannot express: in side effects, the life cycle, configuration and the address space."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.mutation import Machine, Mutant, Mutation, Table
from smi_conformance.reference.smi.scopes import HISTORIES, ITEMS, scopes_in
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.names import unqualified
from smi_conformance.spec.timers import TIMERS, Timer
from smi_conformance.spec.transitions import Transition


def written_mutants(edition: str) -> Iterator[Mutant]:
    yield from _side_effects()
    yield from _ends_of_an_update(edition)
    yield from _other_rows(edition)
    yield from _interface()
    yield from _file_events() if edition == "bl4r3" else ()
    yield from _life_cycle()
    for timer in TIMERS.values():
        yield from _configuration(timer, edition)


def _first(row: Transition) -> Mutation:
    """This row comes before those of the table."""

    def table(rows: Table) -> Table:
        return (row, *(other for other in rows if (other.number, other.sources) != (row.number, row.sources)))

    return Mutation(table=table)


def _side_effects() -> Iterator[Mutant]:
    def show_on_others(variable: str, value: str, efes: Machine, busy: Item) -> None:
        for item in efes.items.values():
            if item is not busy:
                efes.show(variable, value, item)

    for numbers, state, variable, value in (
        ((96,), smi.PRELOADING, "PreloadState", "Preloading"),
        ((95, 99, 207), smi.PRELOADING, "PreloadState", "PreloadingAborted"),
        ((208,), smi.JUNCTION, "ActivationState", "ReadyForActivation"),
        ((86,), smi.ACTIVATING, "ActivationState", "Activating"),
        ((85, 89), smi.ACTIVATING, "ActivationState", "ActivationAborted"),
        ((88,), smi.ACTIVATING, "ActivationState", "NotYetActivatable"),
    ):
        for number in numbers:
            marks = Mutation(after={number: partial(show_on_others, variable, value)})
            # An item that reboots does not come to 88.
            scopes = scopes_in(state, forbidden=True) - ({"rebooting"} if number == 88 else set())
            yield Mutant(f"{number}-marks-other-items", number, f"Every item shows {value}", marks, scopes)
    yield Mutant(
        "95-write-restarts-timer",
        95,
        "Each chunk restarts the timer",
        Mutation(on_write=lambda efes: efes.start_timer()),
        scopes_in(smi.PRELOADING),
    )
    yield Mutant(
        "124-shows-maintenance",
        124,
        "An asynchronous preload shows Maintenance",
        Mutation(after={124: lambda efes, _: efes.show("OperationState", "Maintenance")}),
        scopes_in(smi.CONNECTED, forbidden=True),
    )

    yield Mutant(
        "89-shows-ready-again",
        89,
        "ActivationAborted gives way to ReadyForActivation at once",
        Mutation(after={89: lambda efes, item: efes.show("ActivationState", "ReadyForActivation", item)}),
    )

    def keeps_aborted(efes: Machine, item: Item) -> None:
        if [number for number, name in efes.history if name == item.name and number in (80, 85, 89)][-1:] in (
            [85],
            [89],
        ):
            efes.show("ActivationState", "ActivationAborted", item)

    yield Mutant(
        "157-keeps-aborted", 157, "It leaves ActivationAborted as it is", Mutation(after={157: keeps_aborted}), ITEMS
    )


def _ends_of_an_update(edition: str) -> Iterator[Mutant]:
    """A device may have one piece of code for the timer and another for the command."""
    rows = {row.number: row for row in smi.table(edition)}
    end = rows[67]

    def ending(number: int, without: str = "", target: str = smi.CONNECTED) -> Mutation:
        effects = tuple(effect for effect in end.effects if effect[0] != without)
        return _first(replace(rows[number], effects=effects, target=target))

    yield Mutant("75-never-releases", 75, "The timer leaves it waiting for the update", ending(75, smi.SEND), HISTORIES)
    yield Mutant(
        "75-disconnects", 75, "The timer also ends the SMI connection", ending(75, target=smi.NONE), scopes_in(smi.IDLE)
    )
    during = replace(rows[75], sources=(smi.IDLE, smi.PRELOADING))
    yield Mutant(
        "75-not-stopped",
        75,
        "It also runs during a transfer, in place of Con_tmax_DataTransmission",
        Mutation(table=lambda table: (during, *(row for row in table if row.number not in (75, 95)))),
    )
    yield Mutant("67-only-timer-releases", 67, "The command leaves it waiting for the update", ending(79, smi.SEND))
    if edition == "bl4r4":
        keeps = ending(75, "OperationState")
        yield Mutant("75-keeps-maintenance", 75, "The timer leaves OperationState as it is", keeps, HISTORIES)
    yield Mutant(
        "111-abort-ends-update",
        111,
        "An abort ends the whole update",
        _first(replace(rows[99], effects=(), target=smi.UPDATE_END)),
    )


def _other_rows(edition: str) -> Iterator[Mutant]:
    rows = {row.number: row for row in smi.table(edition)}
    unready = (("PreloadState", "NotYetPreloadable"), ("ActivationState", "NotYetActivatable"))
    aborted = (("PreloadState", "PreloadingAborted"), rows[157].effects[1])
    reboots = ((smi.SEND, est.REBOOT_REQUIRED),)
    for name, description, row in (
        ("nothing-ready", "No item can be preloaded or activated", replace(rows[157], effects=unready)),
        ("shows-aborted", "Every item shows PreloadingAborted", replace(rows[157], effects=aborted)),
        ("starts-update", "It starts an update", replace(rows[120], target=smi.UPDATE_START)),
        ("starts-in-none", "It starts an update", replace(rows[79], sources=(smi.NONE,), target=smi.UPDATE_START)),
        (
            "reboots-in-preloading",
            "It reboots in a transfer",
            replace(rows[160], sources=(smi.PRELOADING,), effects=reboots),
        ),
    ):
        yield Mutant(f"{row.number}-{name}", row.number, description, _first(row))
    yield Mutant(
        "113-never-dials-after-reset",
        113,
        "After a local reset it stays in NO_SMI_CONNECTION",
        Mutation(allows=lambda efes, row, _, holds: holds and (row.number, efes.boot_cause) != (115, "reset")),
    )
    yield Mutant(
        "96-ends-with-first-chunk",
        96,
        "The first chunk makes it ReadyForPreload again",
        Mutation(on_write=lambda efes: efes.show("PreloadState", "ReadyForPreload")),
    )


def _file_events() -> Iterator[Mutant]:
    for number, method, verb in ((80, "Open", "starts"), (98, "Close", "ends")):
        description = f"PreloadFile.{method} {verb} a preload, though a method of its own should"
        yield Mutant(f"{number}-by-{method.lower()}-alone", number, description, Mutation(also_carries=method))


def _interface() -> Iterator[Mutant]:
    yield Mutant("53-no-abort-method", 53, "AbortUpdateProcess is missing", Mutation(hidden="AbortUpdateProcess"))
    yield Mutant(
        "53-no-activation-state", 53, "An item has no ActivationState", Mutation(hidden="Configuration.ActivationState")
    )
    for number, variable, state in ((96, "PreloadState", smi.PRELOADING), (73, "UpdateInitState", smi.INITIALIZATION)):
        description = f"{variable} changes without a notification"
        yield Mutant(f"{number}-not-notified", number, description, Mutation(unnotified=variable), scopes_in(state))


def _life_cycle() -> Iterator[Mutant]:
    forbidden = scopes_in(smi.CONNECTED, forbidden=True)
    for state in (est.OPERATIONAL, est.FALLBACK_MODE, est.WAITING_FOR_PDI):
        moves = Mutation(lifecycle={(state, est.COMMANDED_MAINTENANCE): (est.WAITING_FOR_DATA_UPDATE, est.READY)})
        yield Mutant(f"126-in-{state}", 126, f"Maintenance can be commanded in {state}", moves, forbidden)
    for state in (est.OPERATIONAL, est.WAITING_FOR_PDI_OR_MAINTENANCE, est.WAITING_FOR_PDI):
        moves = Mutation(lifecycle={(state, est.TRIGGERED_RESET): (est.BOOTING, None)})
        yield Mutant(f"160-in-{state}", 160, f"The MDM can reset it in {state}", moves, forbidden)

    def allows(number: int, life: str, there: bool, efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        return there if (row.number, efes.life) == (number, life) else holds

    in_fallback = Mutation(allows=partial(allows, 81, est.FALLBACK_MODE, True))
    yield Mutant("81-in-FALLBACK_MODE", 81, "It activates in FALLBACK_MODE", in_fallback, frozenset({"late"}))
    for state in (est.OPERATIONAL, est.WAITING_FOR_PDI):
        activates = Mutation(allows=partial(allows, 81, state, True))
        yield Mutant(f"81-in-{state}", 81, f"It activates in {state}", activates, ITEMS | {"late"})
        leaves = Mutation(lifecycle={(state, est.FINISHED): (est.WAITING_FOR_PDI_OR_MAINTENANCE, None)})
        yield Mutant(f"124-ends-{state}", 124, f"The end of an asynchronous preload ends {state}", leaves)
        for number in (120, 124):
            refuses = Mutation(allows=partial(allows, number, state, False))
            yield Mutant(f"{number}-not-in-{state}", number, f"It does not happen in {state}", refuses)
    for number, action, state in (
        (115, "release-pdi", est.WAITING_FOR_DATA_UPDATE),
        (123, "release-pdi", est.WAITING_FOR_DATA_UPDATE),
        (68, "safety-fault", est.FALLBACK_MODE),
    ):
        yield Mutant(
            f"{number}-not-in-{est.WAITING_FOR_PDI}",
            number,
            f"It does not follow from {action} in {est.WAITING_FOR_PDI}",
            Mutation(lifecycle={(est.WAITING_FOR_PDI, action): (state, None)}),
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
