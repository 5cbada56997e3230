"""Holds a whole recording against the transition table."""
