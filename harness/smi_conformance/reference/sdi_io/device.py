"""The reference Generic IO device: its bench actions, its valence timer and its profile."""

import asyncio
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

from asyncua import ua

from smi_conformance.reference.clock import Alarm
from smi_conformance.reference.host import Host
from smi_conformance.reference.sdi_io.channel import (
    ADJACENT_SYSTEM,
    DISTURBED_STATUS,
    FLASH_PERIOD,
    PATTERN,
    VALENCE_TIME,
    Channel,
    channels,
)
from smi_conformance.reference.sdi_io.faults import Mutation, mutation
from smi_conformance.reference.sdi_io.misreadings import MISREADINGS
from smi_conformance.reference.sdi_io.nodes import Nodes, variant
from smi_conformance.reference.server import DeviceServer
from smi_conformance.reference.settings import APPLICATION_URI
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.spec.sdi_io_channel import AT_REST

# Device seconds after its recovery at which a mutant raises a pair's failure again.
_RELAPSES = {"relapsing": 1.5 * VALENCE_TIME, "relapsing-late": 2.25 * VALENCE_TIME}
# Device seconds after which a mutant forgets a change.
FADE = 2.5
# Wall seconds by which a slow mutant trails.
LATE = 3.0


def _choice(word: str, *allowed: str) -> str:
    if word not in allowed:
        raise ValueError(f"{word} is not one of {', '.join(allowed)}")
    return word


class IoDevice:
    def __init__(self, host: Host, server: DeviceServer, namespace: int) -> None:
        self._clock = host.clock
        self._server = server
        self._namespace = namespace
        varied = "all" in host.settings.readings
        self._channels = {channel.name: channel for channel in channels(host.settings.channels, varied)}
        self._mutation = Mutation()
        self._nodes = Nodes(server, namespace, list(self._channels.values()), self._mutation)
        self._touched: set[Channel] = set()
        self._moments = count(1)
        self._filters: list[Alarm] = []
        self._late: list[asyncio.TimerHandle] = []
        # What the faulty variable should show, and how often the fault has had its chance.
        self._true: object = None
        self._chances = 0
        self._dark = False
        self._fade: Alarm | None = None
        server.grant_sampling = partial(self._grant, server.grant_sampling)

    def _grant(self, usual: Callable[[ua.NodeId, float], float], node: ua.NodeId, asked: float) -> float:
        if self._mutation.kind in ("slow-sampling", "slow-minimum") and node == self._nodes.faulty:
            return 4 * next(each.sampling_ms for each in model.ATTRIBUTES if each.number == self._mutation.number)
        return usual(node, asked)

    def _fault(self, channel: Channel, attribute: str) -> str:
        node = self._nodes.variables.get((channel.name, attribute))
        return self._mutation.kind if node is not None and node == self._nodes.faulty else ""

    def _strikes(self) -> bool:
        self._chances += 1
        return self._chances >= self._mutation.nth

    def _spoilt(self, channel: Channel, attribute: str, value: object) -> object:
        match fault := self._fault(channel, attribute):
            case "inverted":
                return not value
            case "unknown":
                return "Unknown"
            case "blinking" if self._dark and channel.state == "flashing":
                return "SwitchedOff"
            case "slip" if (channel.before, channel.now) == self._mutation.transition:
                return self._mutation.shown
            case _ if fault in MISREADINGS:
                return MISREADINGS[fault].seen(channel, list(self._touched - {channel})).values()[attribute]
        unexplained = self._fault(channel, "statusTechnicalManufacturerSpecificMessage") == "no-reason"
        return "Warning" if unexplained and value == "Ok" else value

    def _show(self, channel: Channel, at_once: bool = False) -> None:
        for attribute, value in channel.values().items():
            node, fault = self._nodes.variables.get((channel.name, attribute)), self._fault(channel, attribute)
            follows = attribute in AT_REST or fault in MISREADINGS
            if node is None or not follows or fault in ("wrong-type", "out-of-range", "unreadable"):
                continue
            data = variant(attribute, self._spoilt(channel, attribute, value))
            if fault == "slow" and not at_once:
                self._late.append(asyncio.get_running_loop().call_later(LATE, self._server.write, node, data))
            elif fault == "frozen" and not at_once:
                if value != self._true and not self._strikes():
                    self._server.write(node, data)
            else:
                self._server.write(node, data, notify=fault != "unnotified")
            if fault == "fading" and value != self._true:
                self._clock.cancel(self._fade)
                rest = channel.at_rest().values()[attribute]
                fade = partial(self._server.write, node, variant(attribute, rest))
                self._fade = None if value == rest else self._clock.after(FADE, fade)
            self._true = value if fault else self._true
        levels = channel.levels[:: -1 if self._mutation == Mutation("cross-wired", 287, channel.name) else 1]
        for node, level in zip(self._nodes.physical_inputs.get(channel.name, ()), levels, strict=False):
            self._server.write(node, ua.Variant(level))
        if self._mutation.kind in MISREADINGS and (victim := self._channels[self._mutation.channel]) != channel:
            self._show(victim)

    def _follow(self, channel: Channel) -> None:
        if channel.variant.delay:
            self._filters.append(self._clock.after(channel.variant.delay, partial(self._show, channel)))
        else:
            self._show(channel)

    def _blink(self, channel: Channel) -> None:
        self._dark = not self._dark
        self._show(channel)
        if channel.state == "flashing":
            channel.timer = self._clock.after(FLASH_PERIOD / 2000, partial(self._blink, channel))

    def _channel(self, name: str, kind: str) -> Channel:
        if name not in self._channels or self._channels[name].kind != kind:
            raise ValueError(f"there is no {kind} {name}")
        self._touched.add(channel := self._channels[name])
        channel.moment, channel.before = next(self._moments), channel.now
        return channel

    def _set_valence(self, channel: Channel, disagrees: bool) -> None:
        if disagrees != channel.disagrees:
            fault = self._fault(channel, "isValenceFailure")
            if fault != "uncancelled":
                self._clock.cancel(channel.timer)
            channel.disagrees, channel.last = disagrees, "valence"
            channel.valence_failure = disagrees and fault == "no-timer" and self._strikes()
            if disagrees:
                channel.timer = self._clock.after(channel.variant.valence_time, partial(self._expire, channel))
            elif fault in _RELAPSES and self._strikes():
                channel.timer = self._clock.after(_RELAPSES[fault], partial(self._expire, channel))
        self._follow(channel)

    def _expire(self, channel: Channel) -> None:
        channel.valence_failure = True
        self._follow(channel)

    def _switch(self, channel: Channel, state: str) -> None:
        channel.state, channel.last = state, "switch"
        channel.undisturbed_state = channel.undisturbed_state if channel.disturbed else state

    def _set_input(self, name: str, *levels: str) -> None:
        channel = self._channel(name, "input")
        if len(levels) != (1 if channel.wiring == "single" else 2):
            raise ValueError(f"{name} takes one level for each of its physical channels")
        reference, *validation = (_choice(level, "on", "off") for level in levels)
        self._switch(channel, reference)
        equal = validation == [channel.state]
        self._set_valence(channel, bool(validation) and equal != (channel.wiring == "equivalent"))

    def _command_output(self, name: str, state: str) -> None:
        channel = self._channel(name, "output")
        self._switch(channel, _choice(state, "on", "off", *(["flashing"] if channel.duty_ratio else [])))
        if self._fault(channel, "logicalOutputValueCommanded") == "blinking":
            self._clock.cancel(channel.timer)
            self._dark = True
            self._blink(channel)
        self._follow(channel)

    def _disturb(self, kind: str, name: str, state: str) -> None:
        channel = self._channel(name, kind)
        disturbed = _choice(state, "on", "off") == "on"
        if channel.disturbed != disturbed:
            channel.disturbed, channel.last = disturbed, "disturbance" if disturbed else "recovery"
        self._follow(channel)

    def _break_valence(self, name: str, state: str) -> None:
        channel = self._channel(name, "output")
        if channel.wiring == "single":
            raise ValueError(f"{name} has one physical channel")
        self._set_valence(channel, _choice(state, "on", "off") == "on")

    def _restore(self) -> None:
        while self._late:
            self._late.pop().cancel()
        while self._filters:
            self._clock.cancel(self._filters.pop())
        while self._touched:
            channel = self._touched.pop()
            self._clock.cancel(channel.timer)
            vars(channel).update(vars(channel.at_rest()))
            self._show(channel, at_once=True)
        self._chances = 0

    # A part of the host

    def use_fault(self, name: str | None) -> None:
        self._restore()
        if mutation(name) != self._mutation:
            self._mutation = mutation(name)
            self._nodes.remove()
            self._nodes = Nodes(self._server, self._namespace, list(self._channels.values()), self._mutation)
            for channel in list(self._channels.values())[: len(PATTERN)]:
                self._show(channel, at_once=True)

    @property
    def actions(self) -> dict[str, Callable[..., Any]]:
        return {
            "restore": self._restore,
            "set-input": self._set_input,
            "command-output": self._command_output,
            "disturb-input": partial(self._disturb, "input"),
            "disturb-output": partial(self._disturb, "output"),
            "break-valence": self._break_valence,
        }

    def profile(self) -> dict[str, Any]:
        declared = [
            {
                "name": each.name,
                "kind": each.kind,
                "wiring": each.wiring,
                "index": each.index,
                "adjacent_system": ADJACENT_SYSTEM,
                **({"duty_ratio": each.duty_ratio} if each.duty_ratio else {}),
                **each.variant.keys,
                # Like a real bench, this one is wired to a few channels of each kind.
                **({"switch": False} if number >= len(PATTERN) else {}),
            }
            for number, each in enumerate(self._channels.values())
        ]
        settings = {"valence_time": VALENCE_TIME, "flash_period": FLASH_PERIOD, "disturbed_status": DISTURBED_STATUS}
        return {"sdi_io": {**settings, "channels": declared}}


async def install(host: Host) -> IoDevice:
    server = await host.device()
    return IoDevice(host, server, await server.server.register_namespace(f"{APPLICATION_URI}:sdi-io"))
