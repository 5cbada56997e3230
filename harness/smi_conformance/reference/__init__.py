"""The reference devices and their faults. Only the command line starts them."""
