"""The sentences and checks of the smi suite."""
