"""What the judge needs of this suite. Importing the checks puts their sentences into the vocabulary."""

from smi_conformance.judging.sdi_io import attributes, behaviour, channels, classes, enumerations, valence, values
from smi_conformance.judging.sdi_io.knowledge import Knowledge
from smi_conformance.judging.sdi_io.sentences import VOCABULARY

__all__ = ["CHECKS", "VOCABULARY", "Knowledge"]

CHECKS = (classes, attributes, values, enumerations, channels, behaviour, valence)
