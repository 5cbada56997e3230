"""The pytest plugin. `smi-conformance run` and `pytest features --profile FILE` both go through it."""

pytest_plugins = ["smi_conformance.plugin.options"]
