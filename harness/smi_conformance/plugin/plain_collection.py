"""What plain pytest collects: standard features, features that it is given, and scenarios that a module has bound."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

from smi_conformance.evidence import features
from smi_conformance.judging.results import Discrepancy
from smi_conformance.plugin import internals
from smi_conformance.plugin.items import FeatureFile, ScenarioItem
from smi_conformance.plugin.supplier_steps import SupplierSteps
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.scenarios.repetition import REPETITIONS
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec.catalogue import SUITES
from smi_conformance.text import InputError, printable


@contextmanager
def _as_collection_error() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise pytest.Collector.CollectError(printable(str(error))) from None


class Collection:
    def __init__(
        self, profile: Profile, discrepancies: Sequence[Discrepancy], select: Callable[[Sequence[Case]], list[Case]]
    ) -> None:
        self._profile, self._discrepancies, self._select = profile, discrepancies, select
        # By text, since a clone beside the installed package has the same features at other paths.
        self._standard = {feature.text: feature for feature in features.standard_features(SUITES)}
        self.own: dict[Path, FeatureText] = {}
        self.cases = features.standard_cases(profile, discrepancies)
        self.warnings: dict[str, None] = {}
        # Feature files that were passed over.
        self._strays: list[Path] = []
        self._steps: dict[pytest.Collector, SupplierSteps] = {}

    def _standard_at(self, path: Path) -> FeatureText | None:
        return self._standard.get(features.feature_text(path))

    def _cases_at(self, path: Path, node: pytest.Collector, name: str | None = None) -> list[Case]:
        """With a `name`, only those of the scenarios that are called so."""
        with _as_collection_error():
            if node not in self._steps:
                self._steps[node] = SupplierSteps(self._profile, internals.definitions_seen_by(node))
            known = self._standard_at(path) or self.own.get(path)
            feature = known or features.read_own_feature(path, len(self.own) + 1, self._profile.device.suites)
            self.warnings |= dict.fromkeys(self._steps[node].check(feature, name))
            if known is None:
                self.cases += features.own_cases(self._profile, [feature], self._discrepancies, self.cases)
                self.own[path] = feature
        found = [case for case in self.cases if case.planned.feature == feature.name and name in (None, case.name)]
        return self._select(found)

    def pytest_configure(self, config: pytest.Config) -> None:
        for module in (module for suite in self._profile.device.suites for module in vocabulary_of(suite).modules):
            config.pluginmanager.register(module)
        for tag in (tag for each in REPETITIONS.values() for tag in each.tag_names):
            config.addinivalue_line("markers", f"{tag}: a Gherkin tag")

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> FeatureFile | None:
        if file_path.suffix != ".feature":
            return None
        try:
            taken = parent.session.isinitpath(file_path) or self._standard_at(file_path) is not None
        except InputError:
            taken = False
        if not taken:
            self._strays.append(file_path)
            return None
        feature = FeatureFile.from_parent(parent, path=file_path)
        feature.cases = partial(self._cases_at, file_path, parent)
        return feature

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(self, collector: pytest.Module, name: str, obj: object) -> list[ScenarioItem] | None:
        if (bound := internals.bound_scenario(obj)) is None or not collector.istestfunction(obj, name):
            return None
        assert callable(obj)
        path, scenario = bound
        return [ScenarioItem.of(collector, path, case, obj) for case in self._cases_at(path, collector, scenario)]

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        """A scenario that was collected twice runs once, with the test function that binds it."""
        scenarios = [item for item in items if isinstance(item, ScenarioItem)]
        once = {
            item.name: item for item in sorted(scenarios, key=lambda item: not isinstance(item.parent, FeatureFile))
        }
        items[:] = [item for item in items if not isinstance(item, ScenarioItem) or once[item.name] is item]
        if unrun := [path for path in self._strays if path not in self.own]:
            hint = (
                f"{len(unrun)} of the feature files, such as {unrun[0]}, are not run: they are not this release's "
                'standard features. Name such a file on the command line, or bind it with scenarios("FILE").'
            )
            if not scenarios and not session.testsfailed:
                raise pytest.UsageError(printable(hint))
            self.warnings[hint] = None
