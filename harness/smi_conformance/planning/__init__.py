"""The order of a run, the time values that it sets, and what it will cost."""
