"""Checks of one attribute on every instance of its class."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from asyncua import ua

from smi_conformance.driving.sdi_io.client import Client, some
from smi_conformance.driving.sdi_io.enumerations import INTEGERS, definition_of
from smi_conformance.driving.sdi_io.live import WAITING, status_of
from smi_conformance.driving.sdi_io.names import fold, meaning
from smi_conformance.driving.sdi_io.survey import Instance, Variable
from smi_conformance.judging.verdicts import NotApplicable
from smi_conformance.profile.sdi_io import Channel, SdiIo
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.text import nearest
from smi_conformance.ua.session import value_of

# These tell of the login, of the server's room or of a device that is starting, and not of the attribute.
_UNTELLING = ("BadUser", "BadSecurity", "BadTooMany", "BadOutOfMemory", "BadResourceUnavailable", "BadTimeout", WAITING)
# The value ranks that allow a scalar, and an array of one dimension.
_SCALAR, _ARRAY = (None, -1, -2, -3), (None, 1, 0, -2, -3)
MAX_RECORDED = 20


@dataclass(frozen=True)
class Unknown:
    """What a check returns, instead of a problem, if the suite cannot tell."""

    why: str


Finding = str | Unknown | None


def shown(value: Any) -> Any:
    """A value as JSON of a modest size."""
    if isinstance(value, list | bytes):
        return [shown(each) for each in value[:32]]
    return value if value is None or isinstance(value, int) else str(value)[:100]


def _is_integer(value: Any) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


class Subject:
    """The attribute that a scenario is about."""

    def __init__(self, client: Client, owner: str, name: str) -> None:
        self.client = client
        self.survey = client.survey
        self.owner = owner
        self.name = name
        self.instances = client.instances(owner)
        if name in model.FLASHING:
            client.require_flashing()
        self._remarks: dict[str, None] = {}

    def _holders(self) -> list[Instance]:
        if found := [instance for instance in self.instances if self.name in instance.variables]:
            return found
        self.client.require_full_view(self.name)
        raise NotApplicable(f"No {self.owner} has {self.name}.")

    def require_some(self) -> None:
        self._holders()

    def _judge(
        self, expected: str, facts: Callable[[Variable], object], check: Callable[[Instance, Variable], Finding]
    ) -> None:
        pairs = [(instance, instance.variables[self.name]) for instance in self._holders()]
        seen = Counter(str(facts(variable)) for _, variable in pairs)
        self.client.saw(f"{self.owner}.{self.name}", instances=len(pairs), seen=dict(seen.most_common(MAX_RECORDED)))
        findings = [(instance.name, check(instance, variable)) for instance, variable in pairs]
        for text in list(self._remarks)[:MAX_RECORDED]:
            self.client.trace.remark(f"{self.name} {text}.")
        self.client.conclude(
            f"{self.name} should {expected}",
            [f"On {place} {found}" for place, found in findings if isinstance(found, str)],
            [f"on {place} {found.why}" for place, found in findings if isinstance(found, Unknown)],
        )

    def _remark(self, text: str) -> None:
        self._remarks[text] = None

    def present(self) -> None:
        lacking = [instance for instance in self.instances if self.name not in instance.variables]
        self.client.saw(f"{self.owner}.{self.name}", instances=len(self.instances), lacking=len(lacking))
        unknown = [f"the server refuses to browse {each.name}" for each in lacking if each.name in self.survey.closed]
        lacking = [instance for instance in lacking if instance.name not in self.survey.closed]
        wrong = [f"{instance.name} does not" for instance in lacking]
        if lacking and (close := nearest(self.name, lacking[0].other_variables, 0.8)):
            wrong[0] += f' (it has "{close}")'
        loose = [each.name for each in self.instances if (own := each.variables.get(self.name)) and not own.mandatory]
        if loose and self.name in model.FLASHING:
            self.client.trace.remark(f"{self.name} is not Mandatory, as suits an option, in {some(loose)}.")
        else:
            wrong += [f"{name} does not declare it as Mandatory" for name in loose]
        self.client.conclude(f"Every {self.owner} should have {self.name}", wrong, unknown)

    # What it declares

    def _declaration(self, variable: Variable) -> str:
        lengths = ",".join(str(length or "") for length in variable.dimensions)
        return self.survey.type_name(variable.data_type) + ("" if variable.rank in _SCALAR else f"[{lengths}]")

    def has_type(self, wanted: str) -> None:
        def check(_: Instance, variable: Variable) -> Finding:
            if variable.data_type is None or self.survey.withheld(variable.data_type):
                return Unknown("the server does not show its data type")
            return None if self._fits(variable, wanted) else f"it is {self._declaration(variable)}"

        self._judge(f"have the data type {wanted}", self._declaration, check)

    def _fits(self, variable: Variable, wanted: str) -> bool:
        base, scalar = self.survey.standard(variable.data_type), variable.rank in _SCALAR
        if wanted == model.IDENTIFIER:
            if base == "ByteString" and scalar:
                self._remark("is a ByteString, which OPC UA treats like an array of Byte")
                return True
            if variable.dimensions in ((), (0,)):
                self._remark("does not declare its length")
            return (
                base == "Byte"
                and variable.rank in _ARRAY
                and variable.dimensions in ((), (0,), (model.IDENTIFIER_LENGTH,))
            )
        if wanted == model.SUPPLIER_MESSAGE:
            # Eu.Doc.94 defines it. Whatever can carry one or several of a supplier's states is accepted.
            if definition_of(self.survey, variable, wanted):
                return True
            if fits := base in {*INTEGERS, "Enumeration"} and variable.rank in (*_SCALAR, *_ARRAY):
                self._remark(f"is {self._declaration(variable)}, not {wanted}")
            return fits
        if wanted in model.VALUES:
            definition = definition_of(self.survey, variable, wanted)
            if definition and definition.multi_state:
                self._remark(f"is a multi-state {base}, not {wanted}")
            elif definition and fold(definition.name) != fold(wanted):
                self._remark(f"has the data type {definition.name}, which is taken for {wanted}")
            return scalar and definition is not None and base in {*INTEGERS, "Enumeration"}
        return scalar and (base in INTEGERS if wanted == "Integer" else base == wanted)

    def allows_sampling(self, interval: int) -> None:
        def check(_: Instance, variable: Variable) -> Finding:
            minimum = variable.minimum_sampling_ms
            if minimum is None or minimum < 0:
                self._remark("sets no MinimumSamplingInterval")
            elif minimum > interval:
                granted = variable.granted
                if not (granted and granted.status.startswith("Good") and granted.sampling_ms <= interval):
                    return f"its MinimumSamplingInterval is {minimum:g} ms"
                self._remark(f"has a MinimumSamplingInterval of {minimum:g} ms, but the server grants less")
            return None

        self._judge(f"allow sampling every {interval} ms", lambda variable: variable.minimum_sampling_ms, check)

    # What a live device shows

    def granted(self, interval: int) -> None:
        def check(_: Instance, variable: Variable) -> Finding:
            assert variable.granted is not None
            status, sampling = variable.granted.status, variable.granted.sampling_ms
            if not status.startswith("Good"):
                problem = f"the subscription was answered with {status}"
                return problem if status.startswith("Bad") and not status.startswith(_UNTELLING) else Unknown(problem)
            return None if sampling <= interval else f"the server grants {sampling:g} ms at best"

        self.client.require_device()
        self._judge(f"be sampled every {interval} ms on request", lambda variable: variable.granted, check)

    def readable(self, data_type: str) -> None:
        def check(instance: Instance, variable: Variable) -> Finding:
            status, value = status_of(variable.data), value_of(variable.data)
            if status.startswith("Bad"):
                problem = f"the read was answered with {status}"
                return Unknown(problem) if status.startswith(_UNTELLING) else problem
            if not self._valid(variable, value, data_type):
                size = f" ({len(value)} elements)" if isinstance(value, list | bytes) else ""
                problem = f"it is {shown(value)!r}{size}" if value is not None else "it has no value"
                return Unknown(f"{problem}, with the status {status}") if status.startswith("Uncertain") else problem
            if status.startswith("Uncertain"):
                self._remark(f"has the status {status}")
            return None

        self.client.require_device()
        self._judge(f"hold a value of {data_type}", self._reading, check)

    @staticmethod
    def _reading(variable: Variable) -> str:
        return f"{status_of(variable.data)}: {shown(value_of(variable.data))}"

    def _valid(self, variable: Variable, value: Any, data_type: str) -> bool:
        if data_type == model.IDENTIFIER:
            octets = isinstance(value, list | bytes) and all(_is_integer(each) and 0 <= each < 256 for each in value)
            return octets and len(value) == model.IDENTIFIER_LENGTH
        if data_type == model.SUPPLIER_MESSAGE:
            return value is None or all(map(_is_integer, value if isinstance(value, list) else [value]))
        if data_type == "String":
            return value is None or isinstance(value, str)
        if data_type == "Boolean":
            return isinstance(value, bool)
        if data_type == "Integer" or not _is_integer(value):
            return _is_integer(value)
        assert variable.data is not None
        if (kind := variable.data.Value.VariantType) != ua.VariantType.Int32:
            self._remark(f"is sent as {kind.name}; an enumeration is an Int32")
        if value in model.VALUES[data_type].values():
            return True
        definition = definition_of(self.survey, variable, data_type)
        if extra := definition and dict(definition.literals).get(value):
            self._remark(f'holds the device\'s own literal "{extra}" = {value}')
        return bool(extra)

    def as_declared(self) -> None:
        settings = self.client.profile.sdi_io
        declared = {
            found[0].path: _declared_value(self.name, channel, settings)
            for channel in settings.channels
            if len(found := self.survey.called(channel.name)) == 1
        }
        names = {value: name for name, value in model.VALUES.get(model.DATA_TYPES[self.name], {}).items()}

        def check(instance: Instance, variable: Variable) -> Finding:
            value, expected = shown(value_of(variable.data)), declared.get(instance.path)
            value = names.get(value, value) if _is_integer(value) else value
            return None if expected in (None, value) else f"it is {value}, not {expected}"

        self.client.require_device()
        self._judge("be as the profile declares", self._reading, check)


def _declared_value(attribute: str, channel: Channel, settings: SdiIo) -> int | str | None:
    return {
        "index": channel.index,
        "valenceType": None if channel.wiring == "single" else model.valence_of(channel.wiring),
        "dutyRatioFixedConfiguration": channel.duty_ratio and f"{channel.duty_ratio}%on",
        "flashingPeriodFixedConfiguration": channel.duty_ratio
        and settings.flash_period
        and f"{settings.flash_period}ms",
    }.get(attribute)


def number_of(client: Client, variable: Variable, data_type: str, literal: str) -> int:
    """SDI-IO does not number StatusTechnical, so the device's own numbers count there."""
    definition = definition_of(client.survey, variable, data_type) if data_type == model.STATUS else None
    own = (
        (number for number, text in definition.literals if meaning(text, model.STATUSES) == literal)
        if definition
        else ()
    )
    return next(iter(own), model.VALUES[data_type][literal])
