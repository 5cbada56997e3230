"""Putting the part of the survey that a check needs into its trace. What is alike is written once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict
from itertools import groupby
from typing import Any

from pydantic_core import to_jsonable_python

from smi_conformance.driving.sdi_io.surveyor import Surveyor
from smi_conformance.driving.wire import OwnNodes
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.names import data_type_meant
from smi_conformance.judging.sdi_io.survey import Survey
from smi_conformance.recording.facts import Browse, Read, Subscribe
from smi_conformance.recording.trace import Trace


def _json(fact: object) -> dict[str, Any]:
    return {key: value for key, value in to_jsonable_python(fact).items() if value != [] or key == "variables"}


def _types(survey: Survey, starts: Iterable[str | None]) -> list[dict[str, Any]]:
    return [_json(each) for each in dict.fromkeys(each for start in starts for each in survey.chain(start))]


def _grouped(facts: dict[str, Any]) -> list[dict[str, Any]]:
    labels = defaultdict(list)
    for label, fact in facts.items():
        labels[fact].append(label)
    return [{**_json(fact), "of": own} for fact, own in labels.items()]


def record_objects(trace: Trace, survey: Survey, earlier_in_run: bool) -> None:
    shapes = {shape: number for number, shape in enumerate(dict.fromkeys(each.shape for each in survey.instances))}
    objects = [
        [list(parent), [[each.path[-1], shapes[each.shape]] for each in children]]
        for parent, children in groupby(survey.instances, lambda each: each.path[:-1])
    ]
    model: dict[str, Any] = {"types": _types(survey, (each.type for each in shapes)), "shapes": [*map(_json, shapes)]}
    trace.record(Browse, wants.OBJECTS, **asdict(survey), earlier_in_run=earlier_in_run, **model, objects=objects)


def record_data_types(trace: Trace, survey: Survey, name: str) -> None:
    meant = (each.id for each in survey.types.values() if data_type_meant(each.name) == name)
    trace.record(Browse, wants.DATA_TYPES, sought=name, types=_types(survey, meant))


def record_facts(trace: Trace, found: Surveyor, want: wants.Facts) -> None:
    labels = (each.label(want.attribute) for each in found.survey.of(want.owner) if want.attribute in each.attributes)
    variables = {label: found.variables[label] for label in labels}
    if found.survey.live:
        OwnNodes(found.namespaces, {label: (each.node, each.path) for label, each in variables.items()}).record(trace)
    if want.aspect == "declarations":
        declared = {label: each.declaration for label, each in variables.items()}
        types = _types(found.survey, dict.fromkeys(each.data_type for each in declared.values()))
        trace.record(Browse, wants.DECLARATIONS, declared=_grouped(declared), types=types)
    elif want.aspect == "grants":
        granted = _grouped({label: each.grant for label, each in variables.items()})
        trace.record(
            Subscribe, "Subscribe", variables=[f"{want.owner}.{want.attribute}"], granted=granted, surveyed=True
        )
    else:
        reads = {label: each.value for label, each in variables.items() if each.value}
        trace.record(
            Read,
            "Read",
            values={label: each.value for label, each in reads.items()},
            statuses={label: each.status for label, each in reads.items() if each.status != "Good"},
            sent_as={label: each.sent_as for label, each in reads.items() if each.sent_as != "Int32"},
            surveyed=True,
        )
