"""The specifications as data. No I/O."""
