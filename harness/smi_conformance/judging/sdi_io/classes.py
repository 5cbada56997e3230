"""Checks of a class: that it is there, what it derives from, and what the profile declares of it."""

from collections.abc import Iterator

from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, remark
from smi_conformance.judging.sdi_io.conclusion import conclude
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.names import fold, some
from smi_conformance.judging.sdi_io.survey import Instance, Survey, Type
from smi_conformance.profile.sdi_io import Channel
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.text import nearest


def _declared(known: DeviceHistory, name: str) -> list[Channel]:
    return [each for each in known.declared.channels if model.channel_class(each.kind, each.wiring) == name]


def _types(survey: Survey, name: str) -> list[Type]:
    """The types that stand for the class: one, unless several namespaces define it."""
    found = (survey.ancestor(node, name) for node in dict.fromkeys(each.shape.type for each in survey.of(name)))
    return list(dict.fromkeys(filter(None, found)))


def ambiguous(name: str, found: list[Instance]) -> str:
    return f'"{name}" may be {found[0].name} or {found[1].name}, so give more of its path in sdi_io.channels'


def browsed(known: DeviceHistory) -> Judgement:
    return passed(seen=f"{len(known.survey.instances)} instances")


def applies(known: DeviceHistory, name: str) -> Judgement:
    survey = known.survey
    if name == model.CONNECTION and survey.pairs and not survey.of(name) and not survey.closed:
        text = f"{next(iter(survey.pairs.values())).name} has two physical channels, but there is no {name}"
        return known.absent(name).noting(remark(f"{text} to tell their roles."))
    return passed() if survey.of(name) or _declared(known, name) else known.absent(name)


def subsystem(known: DeviceHistory) -> Judgement:
    survey, expected = known.survey, f"There should be a {model.SUBSYSTEM}"
    if found := survey.of(model.SUBSYSTEM):
        return passed().noting(*map(remark, _on_style(survey, found[0])))
    if any(survey.withheld(each.shape.type) for each in survey.instances):
        return inconclusive(f"{expected}, but {survey.withholder} the types of the objects.")
    known.require_full_view(f"a {model.SUBSYSTEM}")
    place = "among the types" if survey.types_only else "below Objects"
    return failed(f"{expected}, or a subtype of it. There is none {place}.")


def _on_style(survey: Survey, subsystem: Instance) -> Iterator[str]:
    """Said once for the whole model, since none of it makes a difference."""
    if not survey.ancestor(subsystem.shape.type, "FieldElement"):
        yield f"{model.SUBSYSTEM} does not derive from FieldElement, as it does in the published NodeSet."
    if survey.placeholders:
        yield f"Placeholders were copied from the types, and are not judged: {some(survey.placeholders)}."
    types = {each.name for name in model.CLASSES for each in _types(survey, name) if each.name != name}
    variables = [(each.shape, *pair) for each in survey.instances for pair in each.attributes.items()]
    for names, text in (
        (types, "Classes are named differently"),
        ({own for _, name, own in variables if own != name}, "Attributes are named differently"),
        ({own for shape, _, own in variables if own in shape.inherited}, "Attributes are inherited from a supertype"),
    ):
        if names:
            yield f"{text}, which makes no difference: {some(sorted(names))}."


def typed(known: DeviceHistory, name: str) -> Judgement:
    survey, wrong, unknown = known.survey, [], []
    for each in (each for each in known.instances(name) if not survey.ancestor(each.shape.type, name)):
        if survey.withheld(each.shape.type):
            unknown.append(f"{survey.withholder} the type of {each.name}")
        else:
            chain = " < ".join(link.name for link in survey.chain(each.shape.type))
            wrong.append(f"{each.name} has the type {chain or 'undefined'}")
    return conclude(f"Each {name} should have that type, or a subtype of it", wrong, unknown)


def derives(known: DeviceHistory, name: str, base: str) -> Judgement:
    known.instances(name)
    survey, types = known.survey, _types(known.survey, name)
    others = [each for each in types if not survey.ancestor(each.parent, base)]
    wrong = [f"{e.name} derives from {survey.type_name(e.parent)}" for e in others if not survey.withheld(e.id)]
    unknown = [f"{survey.withholder} a supertype of {each.name}" for each in others]
    return conclude(f"{name} should derive from {base}", wrong if types else ["There is no such type"], unknown)


def abstract(known: DeviceHistory, name: str) -> Judgement:
    survey = known.survey
    direct = [f"{e.name} has" for e in known.instances(name) if fold(survey.type_name(e.shape.type)) == fold(name)]
    notes = (remark(f"{e.name} is not marked as abstract.") for e in _types(survey, name) if e.abstract is False)
    return conclude(f"{name} is abstract, so no object should have it as its own type", direct, notes=notes)


def declared_exist(known: DeviceHistory, name: str) -> Judgement:
    survey, declared, unknown = known.survey, _declared(known, name), []
    wrong = ["The files have no such type"] if survey.types_only and declared and not survey.of(name) else []
    for channel in () if survey.types_only else declared:
        found = survey.called(channel.name)
        if not found:
            known.require_full_view(f'"{channel.name}"')
            close = None if wrong else nearest(channel.name, (each.path[-1] for each in survey.instances))
            wrong.append(f'There is no channel "{channel.name}"' + (f' (the nearest is "{close}")' if close else ""))
        elif not any(name in each.classes for each in found):
            wrong.append(f"{found[0].name} has the type {survey.type_name(found[0].shape.type)}")
        elif len(found) > 1:
            unknown.append(ambiguous(channel.name, found))
    return conclude(f"Each {name} that the profile declares should exist", wrong, unknown)
