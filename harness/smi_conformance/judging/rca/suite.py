"""What the judge needs of this suite."""

from smi_conformance.judging.knowledge import Knowledge
from smi_conformance.judging.vocabulary import Vocabulary

__all__ = ["VOCABULARY", "Knowledge"]

VOCABULARY = Vocabulary()
