"""SMI scenarios that are derived from the transition table: a way into a state, an input, and an ending."""
