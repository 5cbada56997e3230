"""Status codes by name, and which of them speak of the transport and not of the device (Part 4, 7.39)."""

from typing import Any

from asyncua import ua

from smi_conformance.statuses import IN_DOUBT, OUT_OF_TOUCH
from smi_conformance.ua.errors import Lost, ServiceFault, Trouble, UaProblem

# The lower half of a code holds flags.
_CODE = 0xFFFF0000
_OVERFLOW = 0x0480

TOO_LARGE = (
    "BadTooManyOperations",
    "BadEncodingLimitsExceeded",
    "BadRequestTooLarge",
    "BadResponseTooLarge",
    "BadTcpMessageTooLarge",
)
# As the result of a whole request, these say that the server did not begin on it.
BUSY = ("BadServerTooBusy", "BadTcpServerTooBusy", "BadTooManyOperations")
# Matched as prefixes.
_TROUBLE = (
    *TOO_LARGE,
    *BUSY,
    "BadTcp",
    "BadTimeout",
    "BadCommunicationError",
    "BadOutOfMemory",
    "BadResourceUnavailable",
    "BadRequestTimeout",
    "BadRequestInterrupted",
    "BadRequestCancelled",
    "BadNoContinuationPoints",
    "BadContinuationPointInvalid",
    "BadTooManyPublishRequests",
    "BadTooManySessions",
    "BadMaxConnectionsReached",
    "BadWouldBlock",
)
# A method may well answer a payload with one of these, so they are trouble only for a whole request.
_GARBLED = (
    "BadDecodingError",
    "BadEncodingError",
    "BadUnknownResponse",
    "BadRequestHeaderInvalid",
    "BadInvalidTimestamp",
    "BadSecurityChecksFailed",
    "BadServerNotConnected",
    "BadInternalError",
    "BadUnexpectedError",
)
_ENDED = ("BadSession", "BadSecureChannel", "BadConnectionClosed", "BadServerHalted", "BadShutdown")


def name_of(code: ua.StatusCode | None) -> str:
    """A code that OPC UA does not define is named by its severity."""
    return str(ua.StatusCode(code.value & _CODE).name) if code and code.value else "Good"


def status_of(data: ua.DataValue) -> str:
    """The name of a value's status, and "Good" for every Good code."""
    return "Good" if data.StatusCode is None or data.StatusCode.is_good() else name_of(data.StatusCode)


def value_of(data: ua.DataValue) -> Any:
    """None for a Bad or Uncertain status."""
    return data.Value.Value if data.Value is not None and status_of(data) == "Good" else None


def overflowed(data: ua.DataValue) -> bool:
    """Whether the server dropped values from the queue that this one came from."""
    return data.StatusCode is not None and data.StatusCode.value & _OVERFLOW == _OVERFLOW


def is_trouble(status: str) -> bool:
    return status.startswith(_TROUBLE)


def is_no_answer(status: str) -> bool:
    """Whether a method's result comes from the stack alone, so that the device may never have got the call."""
    return status.startswith((*_TROUBLE, *_ENDED, *OUT_OF_TOUCH, "BadServerNotConnected"))


def in_doubt(data: ua.DataValue) -> bool:
    return status_of(data).startswith(IN_DOUBT)


def refusal(status: str) -> UaProblem:
    """What it means when a whole request gets this result."""
    if status.startswith(_ENDED):
        return Lost(f"the device ended the session with {status}", status)
    return Trouble(status) if is_trouble(status) or status in _GARBLED else ServiceFault(status)
