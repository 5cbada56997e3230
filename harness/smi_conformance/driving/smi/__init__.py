"""The MDM. It never asks the transition table: what it expects, the features spell out."""
