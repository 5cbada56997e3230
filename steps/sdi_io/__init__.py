"""The sentences of the SDI-IO suite."""
