from smi_conformance.spec.catalogue import Requirement

NOTES: tuple[str, ...] = ()
REQUIREMENTS: tuple[Requirement, ...] = ()
