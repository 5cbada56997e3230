"""Checks of what one attribute declares and is granted, on every instance of its class."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from smi_conformance.judging.judgement import Judgement, inconclusive, not_applicable, passed, remark
from smi_conformance.judging.sdi_io.conclusion import conclude
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.enumerations import INTEGERS, MAX_REMARKS, NUMBERED, definition_of
from smi_conformance.judging.sdi_io.names import fold, some
from smi_conformance.judging.sdi_io.survey import UNTELLING, Declaration, Grant, Instance
from smi_conformance.judging.sdi_io.wants import Answer, Aspect
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.text import nearest

# The value ranks that allow a scalar, and an array of one dimension.
_SCALAR, _ARRAY = (None, -1, -2, -3), (None, 1, 0, -2, -3)


@dataclass(frozen=True)
class Unknown:
    """What is found on an instance, instead of a problem, if the suite cannot tell."""

    why: str


Finding = str | Unknown | None


class Subject:
    """The attribute that a scenario is about."""

    def __init__(self, known: DeviceHistory) -> None:
        if known.topic is None:
            raise Answer(inconclusive("No attribute is in focus. Begin with: Given the attribute NAME of CLASS."))
        self.known, self.survey = known, known.survey
        self.owner, self.name = known.topic
        self.instances = known.instances(self.owner)
        if self.name in model.FLASHING:
            known.require_flashing()
        self._remarks: dict[str, None] = {}

    def require_some(self) -> None:
        if not any(self.name in instance.attributes for instance in self.instances):
            self.known.require_full_view(self.name)
            raise Answer(not_applicable(f"No {self.owner} has {self.name}."))

    def facts(self, aspect: Aspect) -> dict[Instance, Any]:
        return self.known.facts(aspect, self.owner, self.name)

    def remark(self, text: str) -> None:
        self._remarks[f"{self.name} {text}."] = None

    def judge(self, expected: str, aspect: Aspect, check: Callable[[Instance, Any], Finding]) -> Judgement:
        facts = self.facts(aspect)
        self.require_some()
        findings = [(instance.name, check(instance, fact)) for instance, fact in facts.items()]
        return conclude(
            f"{self.name} should {expected}",
            [f"On {place} {found}" for place, found in findings if isinstance(found, str)],
            [f"on {place} {found.why}" for place, found in findings if isinstance(found, Unknown)],
            map(remark, list(self._remarks)[:MAX_REMARKS]),
        )


def mandatory(known: DeviceHistory) -> Judgement:
    Subject(known)
    return passed()


def optional(known: DeviceHistory) -> Judgement:
    Subject(known).require_some()
    return passed()


def present(known: DeviceHistory) -> Judgement:
    it = Subject(known)
    lacking, closed = [each for each in it.instances if it.name not in each.attributes], set(it.survey.closed)
    unknown = [f"the server refuses to browse {each.name}" for each in lacking if "/".join(each.path) in closed]
    lacking = [each for each in lacking if "/".join(each.path) not in closed]
    wrong, notes = [f"{each.name} does not" for each in lacking], []
    others = set(lacking[0].shape.variables) - set(lacking[0].attributes.values()) if lacking else ()
    if close := nearest(it.name, sorted(others), 0.8):
        wrong[0] += f' (it has "{close}")'
    loose = [each.name for each in it.instances if each.attributes.get(it.name) in each.shape.optional]
    if loose and it.name in model.FLASHING:
        notes.append(remark(f"{it.name} is not Mandatory, as suits an option, in {some(loose)}."))
    else:
        wrong += [f"{name} does not declare it as Mandatory" for name in loose]
    return conclude(f"Every {it.owner} should have {it.name}", wrong, unknown, notes)


def has_type(known: DeviceHistory, data_type: str) -> Judgement:
    it = Subject(known)

    @cache
    def check(declaration: Declaration) -> Finding:
        if declaration.data_type is None or it.survey.withheld(declaration.data_type):
            return Unknown(f"{it.survey.withholder} its data type")
        return None if _fits(it, declaration, data_type) else f"it is {_written(it, declaration)}"

    return it.judge(f"have the data type {data_type}", "declarations", lambda _, declaration: check(declaration))


def _written(it: Subject, declaration: Declaration) -> str:
    lengths = ",".join(str(length or "") for length in declaration.dimensions)
    return it.survey.type_name(declaration.data_type) + ("" if declaration.rank in _SCALAR else f"[{lengths}]")


def _fits(it: Subject, declaration: Declaration, wanted: str) -> bool:
    base, scalar = it.survey.standard(declaration.data_type), declaration.rank in _SCALAR
    definition = definition_of(it.survey, it.name, declaration, wanted)
    if wanted == model.IDENTIFIER:
        if base == "ByteString" and scalar:
            it.remark("is a ByteString, which OPC UA treats like an array of Byte")
            return True
        if open_ended := declaration.dimensions in ((), (0,)):
            it.remark("does not declare its length")
        right_length = open_ended or declaration.dimensions == (model.IDENTIFIER_LENGTH,)
        return base == "Byte" and declaration.rank in _ARRAY and right_length
    if wanted == model.SUPPLIER_MESSAGE:
        # Eu.Doc.94 defines it. Whatever can carry one or several of a supplier's states is accepted.
        if not definition and (base not in NUMBERED or declaration.rank not in (*_SCALAR, *_ARRAY)):
            return False
        if not definition:
            it.remark(f"is {_written(it, declaration)}, not {wanted}")
        return True
    if wanted in model.VALUES:
        if definition and definition.multi_state:
            it.remark(f"is a multi-state {base}, not {wanted}")
        elif definition and fold(definition.name) != fold(wanted):
            it.remark(f"has the data type {definition.name}, which is taken for {wanted}")
        return scalar and definition is not None and base in NUMBERED
    return scalar and (base in INTEGERS if wanted == "Integer" else base == wanted)


def allows_sampling(known: DeviceHistory, interval: int) -> Judgement:
    it = Subject(known)
    grants = cache(lambda: it.facts("grants"))

    def check(instance: Instance, declaration: Declaration) -> Finding:
        minimum = declaration.minimum_sampling_ms
        if minimum is None or minimum < 0:
            it.remark("sets no MinimumSamplingInterval")
        elif minimum > interval:
            if not it.survey.live or _too_slow(grants()[instance], interval):
                return f"its MinimumSamplingInterval is {minimum:g} ms"
            it.remark(f"has a MinimumSamplingInterval of {minimum:g} ms, but the server grants less")
        return None

    return it.judge(f"allow sampling every {interval} ms", "declarations", check)


def _too_slow(grant: Grant, interval: int) -> Finding:
    if not grant.status.startswith("Good"):
        problem = f"the subscription was answered with {grant.status}"
        telling = grant.status.startswith("Bad") and not grant.status.startswith(UNTELLING)
        return problem if telling else Unknown(problem)
    return None if grant.sampling_ms <= interval else f"the server grants {grant.sampling_ms:g} ms at best"


def granted(known: DeviceHistory, interval: int) -> Judgement:
    expected = f"be sampled every {interval} ms on request"
    return Subject(known).judge(expected, "grants", lambda _, grant: _too_slow(grant, interval))
