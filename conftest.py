"""Lets plain `pytest features --profile FILE` run the suite."""

pytest_plugins = ["smi_conformance.plugin"]
