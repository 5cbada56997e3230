"""The catalogue of sentences. It is made from the definitions in steps/, which are loaded when it is first needed."""

import importlib.util
import pkgutil
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from smi_conformance.judging.sentence import Sentence, Values
from smi_conformance.spec.catalogue import module_name

STEPS = "smi_conformance.steps"


@cache
def home() -> Path:
    """The folder with features/ and steps/. An editable install holds stale copies, so a checkout wins."""
    package = Path(__file__).resolve().parents[1]
    checkout = package.parents[1]
    return checkout if package.parent.name == "harness" and (checkout / "steps").is_dir() else package


def _load_package() -> None:
    """By path and under our own name, so that a user's `steps` package is never mistaken for ours."""
    if STEPS not in sys.modules:
        specification = importlib.util.spec_from_file_location(STEPS, home() / "steps" / "__init__.py")
        assert specification is not None
        sys.modules[STEPS] = importlib.util.module_from_spec(specification)


class Vocabulary:
    """The sentences of one suite."""

    def __init__(self, suite: str) -> None:
        _load_package()
        package = import_module(f"{STEPS}.{module_name(suite)}")
        found = pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
        # Each is a pytest plugin.
        self.modules: list[ModuleType] = [import_module(each.name) for each in found]
        sentences_in = import_module(f"{STEPS}.definition").sentences_in
        self.sentences: list[Sentence] = [each for module in self.modules for each in sentences_in(module)]
        self._found: dict[tuple[str, str], tuple[Sentence, Values] | None] = {}

    def find(self, step_type: str, text: str) -> tuple[Sentence, Values] | None:
        if (step_type, text) not in self._found:
            parsed = ((each, each.parse(text)) for each in self.sentences if each.type in (None, step_type))
            self._found[step_type, text] = next(((each, values) for each, values in parsed if values is not None), None)
        return self._found[step_type, text]


vocabulary_of = cache(Vocabulary)
