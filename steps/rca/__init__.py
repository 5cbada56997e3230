"""The sentences of the RCA suite."""
