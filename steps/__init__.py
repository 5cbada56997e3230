"""The pytest-bdd definition of every standard sentence. The package is imported as `smi_conformance.steps`."""
