"""The bundle: writing, signing, reading and checking it. Works without a device or OPC UA."""
