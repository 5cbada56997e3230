"""What one subsystem does with the DCM's messages. It knows nothing of OPC UA."""

import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple
from uuid import UUID

from smi_conformance.reference.clock import Alarm, Clock
from smi_conformance.spec import rca, rca_messages
from smi_conformance.spec.rca_messages import ANSWER, HEADER, NEGATIVE, NIL, POSITIVE, Kind, Malformed, Message

MAX_QUEUED = 16
# Device seconds by which a late reaction is late: less than the written profile's deadlines.reaction.
LATE = 2
# By scope: the activations since the boot after which a fault sets in.
_WORN = {"update": 1, "later": 3, "worn": 20}


class Data(NamedTuple):
    id: UUID
    version: int


NOTHING = Data(NIL, 0)
_WRONG_VERSION = {
    "wrong-version-acknowledged": Kind.map_data_acknowledgement,
    "wrong-version-prepared": Kind.prepare_map_data_acknowledgement,
    "wrong-version-activated": Kind.activation_acknowledgement,
    "wrong-parameters-acknowledged": Kind.railway_specific_parameter_data_acknowledgement,
}
_SPOILED = {
    "wrong-checksum-request": (Kind.map_data_request, "checksum"),
    "sends-wrong-checksum": (None, "checksum"),
    "sends-wrong-length": (None, "length"),
    "wrong-checksum-prepared": (Kind.prepare_map_data_acknowledgement, "checksum"),
    "wrong-checksum-activated": (Kind.activation_acknowledgement, "checksum"),
}
_UNDATED = {
    "undated-preloaded": Kind.map_data_acknowledgement,
    "undated-prepared": Kind.prepare_map_data_acknowledgement,
    "undated-request": Kind.map_data_request,
    "undated-parameters": Kind.railway_specific_parameter_data_acknowledgement,
    "undated-activated": Kind.activation_acknowledgement,
}
_UNCHECKED = {
    "trusts-preparation": Kind.prepare_map_data_command,
    "trusts-status": Kind.activation_status,
    "trusts-parameters": Kind.railway_specific_parameter_data,
}
_DENIED = {"denies-preload": Kind.map_data, "denies-activation": Kind.activation_command}
_IGNORED = {
    "ignores-map-data": Kind.map_data,
    "ignores-activation": Kind.activation_command,
    "ignores-preparation": Kind.prepare_map_data_command,
    "ignores-parameters": Kind.railway_specific_parameter_data,
}
_HIDDEN = {
    "hides-failed-preload": Kind.map_data,
    "hides-failed-preparation": Kind.prepare_map_data_command,
    "hides-failed-activation": Kind.activation_command,
}


class Subsystem:
    def __init__(self, role: str, identifier: UUID, baseline: Data, clock: Clock, other_readings: bool) -> None:
        """With `other_readings`, it takes the other way wherever the paper and the binding leave a choice."""
        self.role = role
        self.id = identifier
        # The name of its fault, and what that is confined to.
        self.seeded = ("", "")
        self.on_change: Callable[[], None] = lambda: None
        self._baseline = baseline
        self._clock = clock
        self._alarms: list[Alarm] = []
        self._other = other_readings
        self._committed = self._preloaded = self._active = NOTHING
        self.restore()

    @property
    def fault(self) -> str:
        name, scope = self.seeded
        applies = self._activations >= _WORN.get(scope, 0) and (not scope.startswith("after-") or scope in self._past)
        return name if applies else ""

    def _soon(self, action: Callable[[], object], late: bool) -> None:
        def act() -> None:
            action()
            self.on_change()

        if late:
            self._alarms.append(self._clock.after(LATE, act))
        else:
            act()

    def _stray(self, fault: str, late: bool = False, **state: object) -> None:
        """With that fault, it takes on this state."""
        if self.fault == fault:
            changes = {f"_{name}": value for name, value in state.items()}
            self._soon(lambda: vars(self).update(changes), late or self.seeded[1] == "late")

    def values(self) -> dict[str, int | bool]:
        if self._stale:
            return self._stale
        return {
            rca.PRELOADED: self._preloaded.version,
            rca.ACTIVE: self._active.version,
            rca.COMMITTED: self._committed.version,
            rca.RESTRICTION: (*rca.RESTRICTIONS, "").index(self._restriction),
            # No trains run here, so any time suits.
            rca.WINDOW: self._preloaded != NOTHING,
        }

    # The bench

    def restore(self) -> None:
        self.silent = False
        # The commands whose next attempt fails.
        self.blocked: set[Kind] = set()
        self._boot(self._baseline, restored=True)

    def erase(self) -> None:
        self._boot(NOTHING)

    def restart(self) -> None:
        fault, active, committed = self.fault, self._active, self._committed
        kept = {
            "commits-on-restart": active,
            "commits-preload-on-restart": self._preloaded if self._preloaded != NOTHING else committed,
        }.get(fault, committed)
        # Nothing says that Map Data must outlive a restart.
        self._boot(NOTHING if self._other and self.role == "PE" else kept, fault)
        if fault == "stale-after-restart" or (fault == "resumes-after-restart" and active != committed):
            self._soon(lambda: setattr(self, "_active", active), self.seeded[1] == "late")

    def _boot(self, stored: Data, fault: str = "", restored: bool = False) -> None:
        """`fault` is the one that it had before, since a boot ends the history that a fault may need."""
        while self._alarms:
            self._clock.cancel(self._alarms.pop())
        self._activations, self._past = 0, set() if restored else {"after-restart"}
        # What will be its past once this update is over.
        self._present: set[str] = set()
        self._stale: dict[str, int | bool] = {}
        self._committed, self._preloaded, self._active = stored, NOTHING, NOTHING
        self._restriction = rca.OPERABLE
        # From the preparation or the activation until activation_status.
        self._under_way = False
        self.outbox: deque[bytes] = deque(maxlen=MAX_QUEUED)
        named = self._baseline if self.fault == "invents-a-version" and stored == NOTHING else stored
        named = named._replace(version=named.version ^ 64) if fault == "requests-wrong-version" else named
        sender = NIL if self.fault == "wrong-subsystem-id" else self.id
        if stored == NOTHING:
            self._stray("runs-on-erased-data", active=self._baseline)
        self.on_change()
        if fault != "no-request":
            self._send(Message(Kind.map_data_request, *named, subsystem=sender))

    # The DCM

    def fetch(self) -> bytes:
        return self.outbox.popleft() if self.outbox and not self.silent else b""

    def disconnected(self) -> None:
        if self.fault == "loses-queue":
            self.outbox.clear()
        if self._under_way:
            self._stray("commits-on-disconnect", committed=self._active)
            self._stray("releases-on-disconnect", restriction=rca.OPERABLE)

    def receive(self, raw: bytes) -> bool:
        """Whether it takes the message."""
        if self.silent or (self.fault == "deaf-after-damage" and "after-damage" in self._present):
            return True
        try:
            return self._take(rca_messages.decode(raw))
        except Malformed:
            self._present.add("after-damage")
            if message := self._overlooked(raw):
                self._soon(lambda: self._take(message), self.seeded[1] == "late")
            self._stray("drops-map-on-damage", active=NOTHING)
            return bool(message) or (self._other and (self.role == "APS" or self._decline(raw)))

    def _take(self, message: Message) -> bool:
        data, kind = Data(message.id, message.version), message.kind
        if kind == Kind.map_data_version_check:
            return self._version_checked(data)
        if kind == Kind.activation_status:
            self._conclude(data, message.status == POSITIVE)
            if self.fault == "acknowledges-status":
                self._send(Message(kind, *data, POSITIVE))
            return True
        if kind not in ANSWER or (kind == Kind.prepare_map_data_command and self.role != "APS"):
            return False
        if _IGNORED.get(self.fault) != kind:
            self._answer(kind, data)
        return True

    def _overlooked(self, raw: bytes) -> Message | None:
        """The message, if its fault keeps it from seeing the damage."""
        fault = self.fault
        with suppress(Malformed):
            if fault != "ignores-length" or len(raw) < HEADER.size:
                rca_messages.check_length(raw)
            message = rca_messages.read_fields(raw)
            trusting = fault == "checks-only-map-data" and message.kind != Kind.map_data
            if fault != "ignores-checksum" and not trusting and _UNCHECKED.get(fault) != message.kind:
                rca_messages.check_checksum(raw)
            return message
        return None

    def _decline(self, raw: bytes) -> bool:
        """Refuse a damaged message by its acknowledgement, if it has one."""
        packet = HEADER.unpack_from(raw)[0] if len(raw) >= HEADER.size else 0
        if packet in ANSWER:
            self._send(Message(ANSWER[Kind(packet)], *NOTHING, NEGATIVE))
        return packet in ANSWER

    def _answer(self, kind: Kind, data: Data) -> None:
        attempt = {
            Kind.map_data: self._preload,
            Kind.prepare_map_data_command: self._prepare,
            Kind.activation_command: self._activate,
        }.get(kind, self._take_parameters)
        if self.fault == "variables-trail":
            self._stale = self.values()
            self._stray("variables-trail", late=True, stale={})
        if kind in self.blocked:
            self.blocked.remove(kind)
            self._present.add("after-refusal")
            done = _HIDDEN.get(self.fault) == kind
            if _DENIED.get(self.fault) == kind:
                attempt(data)
            if self._other and self.role == "APS":
                return
        else:
            done = attempt(data)
        answer = Message(ANSWER[kind], *data, POSITIVE if done else NEGATIVE)
        self._send(answer)
        if self.fault == "answers-twice":
            self._soon(lambda: self._send(answer), self.seeded[1] == "late")

    def _send(self, message: Message) -> None:
        fault = self.fault
        if _WRONG_VERSION.get(fault) == message.kind:
            message = replace(message, version=message.version ^ 64)
        if fault == "wrong-id-acknowledged" and message.kind == Kind.map_data_acknowledgement:
            message = replace(message, id=self.id)
        spoiled, wrong = _SPOILED.get(fault, (None, None))
        undated = _UNDATED.get(fault) == message.kind or (fault == "undated-refusal" and message.status == NEGATIVE)
        now = 0 if undated else time.time_ns() // 1_000_000
        self.on_change()
        raw = rca_messages.encode(replace(message, time=now), wrong if spoiled in (None, message.kind) else None)
        self.outbox.append(raw)

    def _take_parameters(self, data: Data) -> bool:
        self._stray("drops-map-on-parameters", active=NOTHING)
        self._stray("restricts-on-parameters", restriction=rca.AFFECTED)
        return True

    def _preload(self, data: Data) -> bool:
        if self._under_way or not data.version:
            return False
        if self.fault != "preloads-nothing":
            self._preloaded = data
        self._stray("restricts-on-preload", restriction=rca.AFFECTED)
        self._stray("commits-on-preload", committed=data)
        if self._active == NOTHING:
            self._stray("activates-first-data", active=data)
        else:
            self._stray("activates-on-preload", active=data)
            self._stray("drops-map-on-preload", active=NOTHING)
        return True

    def _version_checked(self, data: Data) -> bool:
        if self.fault == "refuses-version-check":
            return False
        if data == self._committed and not self._under_way:
            self._preloaded = data
            self._active = data if self._other else self._active
            self._stray("restricts-on-version-check", restriction=rca.AFFECTED)
            self._stray("forgets-on-version-check", committed=NOTHING)
            self.on_change()
        return True

    def _prepare(self, data: Data) -> bool:
        if data != self._preloaded or data == NOTHING:
            return False
        kept = self.fault == "unrestricted-after-version-check" and data == self._committed
        if self.fault != "no-restriction" and not kept and not self._under_way:
            self._restriction = rca.AFFECTED_AND_NEW if self._other else rca.AFFECTED
        self._under_way = True
        self._stray("undefined-restriction", restriction="")
        self._stray("drops-map-on-prepare", active=NOTHING)
        self._stray("activates-on-prepare", active=data)
        return True

    def _activate(self, data: Data) -> bool:
        if data != self._preloaded or data == NOTHING or (self.role == "APS" and not self._under_way):
            return False
        self._under_way, before = True, self._committed
        if self.fault not in ("no-restriction", "new-elements-unrestricted"):
            self._restriction = rca.AFFECTED_AND_NEW
            self.on_change()
        if self.fault != "activates-nothing" and not (
            self.fault == "idle-after-restart" and "after-restart" in self._past
        ):
            self._active = data
        self._stray("restriction-lapses", restriction=rca.OPERABLE)
        self._stray("restriction-lapses", restriction=rca.AFFECTED_AND_NEW)
        self._stray("releases-early", restriction=rca.OPERABLE)
        self._stray("uncommits-on-activation", committed=NOTHING)
        self._stray("commits-early", committed=data)
        self._stray("commits-for-a-moment", committed=data)
        self._stray("commits-for-a-moment", committed=before)
        return True

    def _conclude(self, data: Data, completed: bool) -> None:
        fault, before, activated = self.fault, self._committed, self._active == data
        if data == self._preloaded and not (completed and (not activated or fault == "never-commits")):
            if completed:
                self._committed = before if fault == "releases-before-commit" else data
                self._stray("uncommits-after-commit", late=True, committed=before)
                self._stray("uncommits-after-commit", late=True, committed=data)
                self._stray("reverts-after-commit", late=True, active=before)
            elif activated:
                rolled_back = NOTHING if self._other and self.role == "PE" else before
                self._active = data if fault == "no-rollback" else rolled_back
                self._stray("commits-on-abort", committed=data, active=data)
                self._stray("reactivates-after-abort", late=True, active=data)
            else:
                self._stray("activates-on-abort", active=data)
            if not completed:
                self._stray("forgets-commit-on-abort", committed=NOTHING, active=NOTHING)
            self.on_change()
            kept = fault == "never-releases" or (fault == "unreleased-after-version-check" and data == before)
            if not kept and (completed or not self._other):
                self._restriction = rca.OPERABLE
            self._preloaded, self._under_way = self._preloaded if self._other else NOTHING, False
            self.on_change()
        self._activations += completed
        self._past, self._present = set() if completed else self._present | {"after-abort"}, set()
