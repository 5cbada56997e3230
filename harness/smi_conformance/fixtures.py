"""The fixtures `mdm`, `diagnostics` and `dcm`, for a supplier's own steps. These classes are public.

All that they do is recorded. When they cannot do it they raise an exception, which makes the scenario inconclusive.
"""

from typing import Any, NamedTuple

from smi_conformance.driving import direct
from smi_conformance.driving.stage import Stage

__all__ = ["Answer", "Dcm", "Diagnostics", "Mdm"]


class Answer(NamedTuple):
    """What a method has answered."""

    # The name of its status code, such as "Good" or "BadInvalidState".
    status: str
    outputs: list[Any]


class _Fixture:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage

    def bench(self, action: str, *arguments: object) -> str:
        """Run a bench action, also one that only your bench knows, and return its output."""
        return direct.bench(self._stage, action, [str(each) for each in arguments])


class Mdm(_Fixture):
    """The MDM of an SMI scenario.

    A node is a default name such as "OperationState" or "Firmware.PreloadState", or a browse path from Objects with a
    leading "/". If no step has opened a session, the first request does.
    """

    def read(self, node: str) -> Any:
        """The variable's value. For a state, that is its default literal."""
        return direct.read_smi(self._stage, node)

    def call(self, node: str, *arguments: object) -> Answer:
        """Call a method. A default name without arguments gets those of the profile's binding."""
        return Answer(*direct.call_smi(self._stage, node, arguments))


class Diagnostics(_Fixture):
    """The diagnostics client of an SDI-IO scenario.

    A node is a declared channel's attribute such as "Lamp.outputStatus", or a browse path from Objects with a
    leading "/".
    """

    def read(self, node: str) -> Any:
        """The variable's value. For an enumeration of a channel, that is its literal."""
        return direct.read_sdi_io(self._stage, node)

    def call(self, node: str, *arguments: object) -> Answer:
        """Call the method at a browse path."""
        return Answer(*direct.call_sdi_io(self._stage, node, arguments))


class Dcm(_Fixture):
    """The DCM of an RCA scenario.

    A subsystem is a name from the profile. A node is a variable of the binding such as "ActiveVersion", or a browse
    path from Objects with a leading "/".
    """

    def read(self, subsystem: str, node: str) -> Any:
        """The variable's value. For Restriction, that is its literal."""
        return direct.read_rca(self._stage, subsystem, node)

    def call(self, subsystem: str, node: str, *arguments: object) -> Answer:
        """Call the method at a browse path."""
        return Answer(*direct.call_rca(self._stage, subsystem, node, arguments))
