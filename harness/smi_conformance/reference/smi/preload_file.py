"""An item's PreloadFile: Open, Write and Close of FileType (OPC UA Part 20)."""

from asyncua import ua

from smi_conformance.reference.smi.efes import Efes
from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.payloads import Incoming
from smi_conformance.spec import transitions as smi

WRITE = 2


class PreloadFile:
    def __init__(self, efes: Efes, item: Item) -> None:
        self._efes = efes
        self._item = item
        self._handle = 0
        # Reading 14: bl4r3 may have methods of its own to start and finish a preload.
        self._carries_events = efes.edition == "bl4r4" or "R14" in efes.readings
        # The session that holds the handle.
        self.owner: object = None

    def _receiving(self) -> bool:
        return self._efes.state == smi.PRELOADING and self._efes.item is self._item

    def _holds(self, session: object, handle: int) -> bool:
        return (session, handle) == (self.owner, self._handle)

    def open(self, session: object, mode: int) -> str | list[ua.Variant]:
        efes = self._efes
        if not mode & WRITE:
            return "BadNotReadable"
        if self.owner is not None:
            return "BadNotWritable"
        if not self._carries_events:
            self._item.incoming = Incoming()
            if efes.mutation(self._item).also_carries == "Open":
                efes.trigger(smi.PRELOAD_STARTS, self._item)
        elif not efes.trigger(smi.PRELOAD_STARTS, self._item) and "R5" not in efes.readings:
            return "BadInvalidState"
        self.owner, self._handle = session, self._handle + 1
        return [ua.Variant(self._handle, ua.VariantType.UInt32)]

    def write(self, session: object, handle: int, data: bytes | None) -> str:
        if not self._holds(session, handle):
            return "BadInvalidArgument"
        if not self._receiving():
            return "Good" if "R5" in self._efes.readings else "BadInvalidState"
        self._efes.receive(data or b"")
        return "Good"

    def close(self, session: object, handle: int) -> str:
        if not self._holds(session, handle):
            if self._carries_events and self._efes.state != smi.PRELOADING:
                # A correct machine takes it nowhere else.
                self._efes.trigger(smi.PRELOAD_ENDS, self._item)
            return "BadInvalidArgument"
        self.owner = None
        if self._carries_events or self._efes.mutation(self._item).also_carries == "Close":
            self._efes.trigger(smi.PRELOAD_ENDS, self._item)
        return "Good"
