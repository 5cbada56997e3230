"""The sentences and checks of the rca suite."""
