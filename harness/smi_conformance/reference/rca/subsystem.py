"""What one subsystem does with the DCM's messages. It knows nothing of OPC UA."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple
from uuid import UUID

from smi_conformance.spec import rca, rca_messages
from smi_conformance.spec.rca_messages import ANSWER, HEADER, NEGATIVE, NIL, POSITIVE, Kind, Malformed, Message

MAX_QUEUED = 16


class Data(NamedTuple):
    id: UUID
    version: int


NOTHING = Data(NIL, 0)
_WRONG_VERSION = {
    "wrong-version-acknowledged": Kind.map_data_acknowledgement,
    "wrong-version-prepared": Kind.prepare_map_data_acknowledgement,
    "requests-wrong-version": Kind.map_data_request,
    "wrong-version-activated": Kind.activation_acknowledgement,
    "wrong-parameters-acknowledged": Kind.railway_specific_parameter_data_acknowledgement,
}
_IGNORED = {
    "ignores-preparation": Kind.prepare_map_data_command,
    "ignores-parameters": Kind.railway_specific_parameter_data,
}
_HIDDEN = {
    "hides-failed-preload": Kind.map_data,
    "hides-failed-preparation": Kind.prepare_map_data_command,
    "hides-failed-activation": Kind.activation_command,
}


class Subsystem:
    def __init__(self, role: str, identifier: UUID, baseline: Data, other_readings: bool) -> None:
        """With `other_readings`, it takes the other way wherever the paper and the binding leave a choice."""
        self.role = role
        self.id = identifier
        self.fault = ""
        self.on_change: Callable[[], None] = lambda: None
        self._baseline = baseline
        self._other = other_readings
        self._committed = self._preloaded = self._active = NOTHING
        self.restore()

    def values(self) -> dict[str, int | bool]:
        return {
            rca.PRELOADED: self._preloaded.version,
            rca.ACTIVE: self._active.version,
            rca.COMMITTED: self._committed.version,
            rca.RESTRICTION: rca.RESTRICTIONS.index(self._restriction),
            # No trains run here, so any time suits.
            rca.WINDOW: self._preloaded != NOTHING,
        }

    # The bench

    def restore(self) -> None:
        self.silent = False
        # The commands whose next attempt fails.
        self.blocked: set[Kind] = set()
        self._boot(self._baseline)

    def erase(self) -> None:
        self._boot(NOTHING)

    def restart(self) -> None:
        active = self._active
        kept = active if self.fault == "commits-on-restart" else self._committed
        # Nothing says that Map Data must outlive a restart.
        self._boot(NOTHING if self._other and self.role == "PE" else kept)
        if self.fault == "stale-after-restart":
            self._active = active
        if self.fault == "no-request":
            self.outbox.clear()
        self.on_change()

    def _boot(self, stored: Data) -> None:
        self._committed, self._preloaded, self._active = stored, NOTHING, NOTHING
        self._restriction = rca.OPERABLE
        # From the preparation or the activation until activation_status.
        self._under_way = False
        self.outbox: deque[bytes] = deque(maxlen=MAX_QUEUED)
        named = self._baseline if self.fault == "invents-a-version" and stored == NOTHING else stored
        sender = NIL if self.fault == "wrong-subsystem-id" else self.id
        self._send(Message(Kind.map_data_request, *named, subsystem=sender))

    # The DCM

    def fetch(self) -> bytes:
        return self.outbox.popleft() if self.outbox and not self.silent else b""

    def disconnected(self) -> None:
        if self._under_way and self.fault == "commits-on-disconnect":
            self._committed = self._active
            self.on_change()

    def receive(self, raw: bytes) -> bool:
        """Whether it takes the message."""
        if self.silent:
            return True
        try:
            message = self._decode(raw)
        except Malformed:
            return self._other and (self.role == "APS" or self._decline(raw))
        data, kind = Data(message.id, message.version), message.kind
        if kind == Kind.map_data_version_check:
            return self._version_checked(data)
        if kind == Kind.activation_status:
            self._conclude(data, message.status == POSITIVE)
            return True
        if kind not in ANSWER or (kind == Kind.prepare_map_data_command and self.role != "APS"):
            return False
        if _IGNORED.get(self.fault) != kind:
            self._answer(kind, data)
        return True

    def _decode(self, raw: bytes) -> Message:
        if self.fault != "ignores-length" or len(raw) < HEADER.size:
            rca_messages.check_length(raw)
        message = rca_messages.read_fields(raw)
        trusting = self.fault == "checks-only-map-data" and message.kind != Kind.map_data
        if self.fault != "ignores-checksum" and not trusting:
            rca_messages.check_checksum(raw)
        return message

    def _decline(self, raw: bytes) -> bool:
        """Refuse a damaged message by its acknowledgement, if it has one."""
        packet = HEADER.unpack_from(raw)[0] if len(raw) >= HEADER.size else 0
        if packet in ANSWER:
            self._send(Message(ANSWER[Kind(packet)], *NOTHING, NEGATIVE))
        return packet in ANSWER

    def _answer(self, kind: Kind, data: Data) -> None:
        attempts = {
            Kind.map_data: self._preload,
            Kind.prepare_map_data_command: self._prepare,
            Kind.activation_command: self._activate,
        }
        if kind in self.blocked:
            self.blocked.remove(kind)
            done = _HIDDEN.get(self.fault) == kind
            if self._other and self.role == "APS":
                return
        else:
            done = kind not in attempts or attempts[kind](data)
        self._send(Message(ANSWER[kind], *data, POSITIVE if done else NEGATIVE))

    def _send(self, message: Message) -> None:
        if _WRONG_VERSION.get(self.fault) == message.kind:
            message = replace(message, version=message.version ^ 64)
        if self.fault == "wrong-id-acknowledged" and message.kind == Kind.map_data_acknowledgement:
            message = replace(message, id=self.id)
        wrong = {"sends-wrong-checksum": "checksum", "sends-wrong-length": "length"}.get(self.fault)
        self.on_change()
        self.outbox.append(rca_messages.encode(replace(message, time=time.time_ns() // 1_000_000), wrong))

    def _preload(self, data: Data) -> bool:
        if self._under_way or not data.version:
            return False
        if self.fault != "preloads-nothing":
            self._preloaded = data
        if self._active != NOTHING:
            self._active = {"activates-on-preload": data, "drops-map-on-preload": NOTHING}.get(self.fault, self._active)
        return True

    def _version_checked(self, data: Data) -> bool:
        if self.fault == "refuses-version-check":
            return False
        if data == self._committed and not self._under_way:
            self._preloaded = data
            self._active = data if self._other else self._active
            self.on_change()
        return True

    def _prepare(self, data: Data) -> bool:
        if data != self._preloaded or data == NOTHING:
            return False
        if self.fault != "no-restriction" and not self._under_way:
            self._restriction = rca.AFFECTED_AND_NEW if self._other else rca.AFFECTED
        self._under_way = True
        return True

    def _activate(self, data: Data) -> bool:
        if data != self._preloaded or data == NOTHING or (self.role == "APS" and not self._under_way):
            return False
        self._under_way = True
        if self.fault == "restriction-lapses":
            self._restriction = rca.OPERABLE
            self.on_change()
        if self.fault not in ("no-restriction", "new-elements-unrestricted"):
            self._restriction = rca.OPERABLE if self.fault == "releases-early" else rca.AFFECTED_AND_NEW
            self.on_change()
        if self.fault != "activates-nothing":
            self._active = data
        if self.fault in ("commits-early", "commits-for-a-moment"):
            before, self._committed = self._committed, data
            self.on_change()
            self._committed = data if self.fault == "commits-early" else before
        return True

    def _conclude(self, data: Data, completed: bool) -> None:
        if data != self._preloaded or (completed and (self._active != data or self.fault == "never-commits")):
            return
        if completed or (self.fault == "commits-on-abort" and self._active == data):
            self._committed = self._committed if self.fault == "releases-before-commit" else data
        elif self.fault == "forgets-commit-on-abort":
            self._committed = self._active = NOTHING
        elif self._active == data and self.fault != "no-rollback":
            self._active = NOTHING if self._other and self.role == "PE" else self._committed
        self.on_change()
        if self.fault != "never-releases" and (completed or not self._other):
            self._restriction = rca.OPERABLE
        self._preloaded, self._under_way = self._preloaded if self._other else NOTHING, False
        self.on_change()
