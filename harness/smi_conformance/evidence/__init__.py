"""Traces, and the verdicts that follow from them. Works without a device or OPC UA."""
