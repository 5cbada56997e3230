"""The standard features, and the definitions of their sentences."""

import re
from importlib import import_module

import pytest

from smi_conformance.evidence.features import standard_features
from smi_conformance.judging.sentence import carried_out
from smi_conformance.scenarios.feature_file import scenarios_in
from smi_conformance.scenarios.mistakes import check_own_feature
from smi_conformance.scenarios.vocabulary import STEPS, vocabulary_of
from smi_conformance.spec.catalogue import SUITES, requirements
from smi_conformance.spec.transitions import table
from support.product import ROOT


def test_each_live_def_has_a_row_and_a_feature_named_after_it():
    live = {key for key, row in requirements("smi").items() if row.kind == "transition" and not row.not_applicable}
    assert len(live) == 33
    assert {path.stem for path in (ROOT / "features/smi/transitions").iterdir()} == live
    assert {f"Eu.Gen-SMI.{row.number}" for row in table("bl4r3")} == live


def test_an_async_definition_is_rejected():
    async def step(mdm): ...

    vocabulary_of("smi")
    with pytest.raises(TypeError, match="async"):
        import_module(f"{STEPS}.definition").judged_by(carried_out)(step)


@pytest.mark.parametrize("suite", SUITES)
def test_every_sentence_has_a_meaning_and_no_other_has_its_words(suite):
    everyone = [each for name in SUITES for each in vocabulary_of(name).sentences]
    for sentence in vocabulary_of(suite).sentences:
        assert len(sentence.meaning) > 30
        for wording in sentence.wordings:
            text = wording.filled(lambda each: each.example or each.texts[0])
            rivals = (each for each in everyone if None in (each.type, sentence.type) or each.type == sentence.type)
            assert [each for each in rivals if each.parse(text) is not None] == [sentence]
            # Editors go by the regular expression alone.
            assert all(re.fullmatch(each.regexp, choice) for each in wording.parameters for choice in each.texts)


def test_the_standard_features_pass_the_checks_for_a_users_own():
    for feature in standard_features(SUITES):
        assert not check_own_feature(feature, scenarios_in(feature, "bl4r4"), lambda *_: False, ())
