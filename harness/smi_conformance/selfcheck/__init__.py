"""The suite run against the reference device with seeded faults."""
