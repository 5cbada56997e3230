"""A configuration item of the reference device, and the data that it holds."""

from dataclasses import dataclass, field

from smi_conformance.reference.smi.payloads import Data, Incoming

BASELINE = Data("1", "baseline")


@dataclass
class Item:
    name: str
    reboots: bool
    ready: bool = False
    running: Data = BASELINE
    # What last passed verification, and what last arrived in a transfer that was finished.
    staged: Data | None = None
    received: Data | None = None
    # What the last transfer left behind, if it was never finished.
    half_written: Data | None = None
    incoming: Incoming = field(default_factory=Incoming)

    def restore(self) -> None:
        self.ready, self.running = False, BASELINE
        self.staged = self.received = self.half_written = None
