"""The Gherkin tags that are pytest markers too. A user's own tags are not."""

from smi_conformance.spec.catalogue import EDITIONS, PACKAGES, everything

MARKERS = frozenset((*everything(), *EDITIONS, *PACKAGES, "long", "quick", "generated", "thorough"))
