"""The sentences of the SMI suite."""
