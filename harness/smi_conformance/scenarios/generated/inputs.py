"""What the MDM, the bench and time can do to a device, and the standard sentences that do it."""

from collections.abc import Callable
from dataclasses import dataclass

from smi_conformance.scenarios.generated.machine import BAD_PRELOAD_ENDS, TIMER, Config
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import transitions as smi

# What a scenario may need beyond the basic package and a restart, from the commonest to the rarest.
NEEDS = ("pdi", "stall", "preloading", "second item", "power-cycle", "start-pdi", "second payload")


@dataclass(frozen=True)
class Input:
    # For scenario IDs, and for titles.
    name: str
    words: str
    triggers: tuple[str, ...]
    # Each begins with its keyword.
    steps: tuple[str, ...]
    # Where it is given, if it has an effect there. It is left out where a reading leaves the effect open.
    where: Callable[[Config], object] = lambda config: True
    by_bench: bool = False
    needs: str = ""
    # It only serves an ending, and is no way into a state.
    ends: bool = False


def _maintaining(config: Config) -> bool:
    return (config.state, config.life) == (smi.IDLE, est.WAITING_FOR_DATA_UPDATE)


def _command(name: str, method: str, where: Callable[[Config], object] = lambda config: True, needs: str = "") -> Input:
    return Input(name, method, (method,), (f"When the MDM sends {method}",), where, needs=needs)


def _bench(name: str, words: str, event: str, step: str, needs: str = "") -> Input:
    def where(config: Config) -> bool:
        # Readings 11 to 13.
        open_in_update = event == "release-pdi" or (event, config.life) == ("safety-fault", est.OPERATIONAL)
        unspecified = open_in_update if config.updating else (event, config.state) == ("safety-fault", smi.DIALLING)
        return (config.life, event) in est.LIFECYCLE and not unspecified

    return Input(name, words, (event,), (step,), where, True, needs)


_PRELOAD = (smi.PRELOAD_STARTS, smi.PRELOAD_ENDS)
_FINISH = "When the MDM finishes the preload"
_INPUTS = (
    _command("register", "RegistrationsReady"),
    _command("maintain", "MDMSafeMaintenance"),
    _command("async", "StartAsyncPreload", lambda config: config.life != est.FALLBACK_MODE, "preloading"),
    _command("finish", "MaintainingFinished"),
    _command("abort", "AbortUpdateProcess"),
    _command("request-reset", "MDMRequestReset"),
    # Reading 4 leaves open what a closed session does to an update.
    Input("close", "a closed session", (smi.CLOSED,), ("When the MDM closes its session",)),
    Input("start", "the start of a preload", _PRELOAD[:1], ("When the MDM starts to preload the item",)),
    Input("accept", "good data", _PRELOAD[1:], (_FINISH,)),
    Input("reject", "damaged data", (BAD_PRELOAD_ENDS,), ("When the MDM writes a damaged payload", _FINISH)),
    Input(
        "install",
        "an installation",
        ("Activate", smi.INSTALLED),
        ("When the MDM activates the item",),
        lambda config: _maintaining(config) and config.ready,
    ),
    Input(
        "stall",
        "an activation that stalls",
        (*_PRELOAD, "Activate"),
        ("Given the item is being activated and its installation stalls",),
        _maintaining,
        needs="stall",
    ),
    # The boot's end, and so the start of the timer, is dated only in a scenario that watches the boot.
    Input("timer", "an expired timer", (TIMER,), (), lambda config: config.began != "boot"),
    _bench("operate", "a connected interlocking", "connect-pdi", "Given the device is OPERATIONAL", "pdi"),
    _bench(
        "begin-pdi", "a connecting interlocking", "start-pdi", "Given the device is in WAITING_FOR_PDI", "start-pdi"
    ),
    _bench("disconnect", "a disconnected interlocking", "close-pdi", "Given the interlocking has disconnected", "pdi"),
    _bench("release", "a release", "release-pdi", "When the interlocking releases the device for maintenance", "pdi"),
    _bench("fault", "a safety fault", "safety-fault", "When the device has a safety fault"),
    _bench("reset", "a local reset", "reset", "When the device is reset"),
    _bench("power", "a power cut", "power-cycle", "When the power is cut and restored", "power-cycle"),
    Input(
        "other-reboot",
        "the reboot for another item",
        (est.REBOOT_REQUIRED, "RegistrationsReady"),
        ("Given another item, which needs a reboot, has been installed",),
        _maintaining,
        needs="second item",
        ends=True,
    ),
    Input(
        "rejoin",
        "the next update",
        ("RegistrationsReady",),
        ("Given the device is in maintenance and the MDM is connected",),
        lambda config: config.began == "boot",
        ends=True,
    ),
    Input(
        "attempt",
        "an attempt to activate",
        (),
        ("When the MDM tries to activate the item, and waits for the outcome",),
        lambda config: _maintaining(config) and config.ready is False,
        ends=True,
    ),
)
INPUTS = {each.name: each for each in _INPUTS}
