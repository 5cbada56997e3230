"""What an MDM cannot cause or see. `Adapter` and `Refused` are the public Python API."""

from smi_conformance.bench.api import Adapter, Refused

__all__ = ["Adapter", "Refused"]
