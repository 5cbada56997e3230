"""What was sent and seen, and when."""

# An event finds the class of its kind only once that is defined.
from smi_conformance.recording import facts, notes

__all__ = ["facts", "notes"]
