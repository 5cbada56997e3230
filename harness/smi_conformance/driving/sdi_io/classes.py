"""Checks of a class: that it is there, what it derives from, and what the profile declares of it."""

from smi_conformance.driving.sdi_io.client import Client, some
from smi_conformance.driving.sdi_io.names import fold
from smi_conformance.driving.sdi_io.survey import Type
from smi_conformance.judging.verdicts import Failed, Inconclusive
from smi_conformance.profile.sdi_io import Channel
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.text import nearest


def _declared(client: Client, name: str) -> list[Channel]:
    return [each for each in client.profile.sdi_io.channels if model.channel_class(each.kind, each.wiring) == name]


def applies(client: Client, name: str) -> None:
    survey = client.survey
    pairs = survey.of(model.INPUT + model.DUAL) + survey.of(model.OUTPUT + model.DUAL)
    if name == model.CONNECTION and pairs and not survey.of(name):
        client.trace.remark(f"{pairs[0].name} has two physical channels, but there is no {name} to tell their roles.")
    if not _declared(client, name):
        client.instances(name)


def subsystem_exists(client: Client) -> None:
    survey = client.survey
    found = survey.of(model.SUBSYSTEM)
    client.saw(model.SUBSYSTEM, instances=[each.name for each in found[:20]])
    if not found and any(survey.withheld(each.type) for each in survey.instances):
        raise Inconclusive(f"There should be a {model.SUBSYSTEM}. The server does not show the types of its objects.")
    if not found:
        client.require_full_view(f"a {model.SUBSYSTEM}")
        place = "among the types" if survey.types_only else "below Objects"
        raise Failed(f"There should be a {model.SUBSYSTEM}, or a subtype of it. There is none {place}.")
    if not survey.ancestor(found[0].type, "FieldElement"):
        client.trace.remark(
            f"{model.SUBSYSTEM} does not derive from FieldElement, as it does in the published NodeSet."
        )
    if survey.placeholders:
        client.trace.remark(
            f"Placeholders were copied from the types, and are not judged: {some(survey.placeholders)}."
        )
    _remark_on_style(client)


def _remark_on_style(client: Client) -> None:
    """Said once for the whole model, since none of it makes a difference."""
    survey = client.survey
    types = {each.name for name in model.CLASSES for each in _types(client, name) if each.name != name}
    variables = [pair for instance in survey.instances for pair in instance.variables.items()]
    for names, text in (
        (types, "Classes are named differently"),
        ({each.name for name, each in variables if each.name != name}, "Attributes are named differently"),
        ({each.name for _, each in variables if each.inherited}, "Attributes are inherited from a supertype"),
    ):
        if names:
            client.trace.remark(f"{text}, which makes no difference: {some(sorted(names))}.")


def _types(client: Client, name: str) -> list[Type]:
    """The types that stand for the class: one, unless several namespaces define it."""
    survey = client.survey
    found = (survey.ancestor(node, name) for node in dict.fromkeys(each.type for each in survey.of(name)))
    return list({each.id: each for each in found if each}.values())


def typed(client: Client, name: str) -> None:
    survey = client.survey
    chains = {each.type: [link.name for link in survey.chain(each.type)] for each in survey.of(name)}
    client.saw(name, instances=len(survey.of(name)), types=list(chains.values()))
    others = [each for each in client.instances(name) if not survey.ancestor(each.type, name)]
    wrong = [
        f"{each.name} has the type {' < '.join(chains[each.type]) or 'undefined'}"
        for each in others
        if not survey.withheld(each.type)
    ]
    unknown = [f"the server does not show the type of {each.name}" for each in others]
    client.conclude(f"Each {name} should have that type, or a subtype of it", wrong, unknown)


def derives(client: Client, name: str, base: str) -> None:
    client.instances(name)
    survey, types = client.survey, _types(client, name)
    client.saw(name, supertypes=[[link.name for link in survey.chain(each.parent)] for each in types])
    wrong = [
        f"{each.name} derives from {survey.type_name(each.parent)}"
        for each in types
        if not survey.ancestor(each.parent, base)
    ]
    client.conclude(f"{name} should derive from {base}", wrong if types else ["There is no such type"])


def abstract(client: Client, name: str) -> None:
    survey, types = client.survey, _types(client, name)
    client.saw(name, abstract=[each.abstract for each in types])
    for each in types:
        if each.abstract is False:
            client.trace.remark(f"{each.name} is not marked as abstract.")
    direct = [each.name for each in client.instances(name) if fold(survey.type_name(each.type)) == fold(name)]
    client.conclude(
        f"{name} is abstract, so no object should have it as its own type", [f"{each} has" for each in direct]
    )


def declared_exist(client: Client, name: str) -> None:
    survey, declared = client.survey, _declared(client, name)
    client.saw(name, declared=len(declared), instances=len(survey.of(name)))
    wrong: list[str] = []
    unknown = []
    if survey.types_only:
        wrong = ["The files have no such type"] if declared and not survey.of(name) else []
    for channel in () if survey.types_only else declared:
        found = survey.called(channel.name)
        if not found:
            client.require_full_view(f'"{channel.name}"')
            close = None if wrong else nearest(channel.name, (each.path[-1] for each in survey.instances))
            wrong.append(f'There is no channel "{channel.name}"' + (f' (the nearest is "{close}")' if close else ""))
        elif not any(name in each.classes for each in found):
            wrong.append(f"{found[0].name} has the type {survey.type_name(found[0].type)}")
        elif len(found) > 1:
            unknown.append(ambiguous(channel.name, found[0].name, found[1].name))
    client.conclude(f"Each {name} that the profile declares should exist", wrong, unknown)


def ambiguous(name: str, first: str, second: str) -> str:
    return f'"{name}" may be {first} or {second}, so give more of its path in sdi_io.channels'
