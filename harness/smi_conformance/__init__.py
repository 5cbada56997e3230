"""Conformance suite for the EULYNX Standard Maintenance Interface.

The public Python API is `smi_conformance.bench.Adapter` and `smi_conformance.bench.Refused`.
Everything else is internal.
"""

__version__ = "0.4.0"
