"""Searching for faults with generated behaviour of the MDM, with the monitor as the oracle."""
