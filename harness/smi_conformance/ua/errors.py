class UaProblem(Exception):
    """Anything that went wrong between the suite and a server, in words for the user."""


class Unreachable(UaProblem):
    """No session yet; trying again may help."""


class Declined(Unreachable):
    """The peer said no, or hung up. No other kind is held against a device."""


class Hindered(Unreachable):
    """The server's stack is short of room, or the error is on our side. Nothing is known of the device then."""


class NoServer(Unreachable):
    """No word of OPC UA came from the address."""


class NoRoute(NoServer, Hindered):
    """This machine cannot get to the address, or cannot resolve it."""


class ConnectionRefused(NoServer, Declined):
    """Nothing listens at the address, or it hangs up at once, as a firewall may."""


class NoAnswer(Unreachable):
    """A step of the handshake timed out."""


class HungUp(Declined):
    """The server closed a secured channel, as some do that do not trust the client's certificate."""


class NotRunning(Unreachable):
    """The server answers, but is starting or stopping."""

    def __init__(self, message: str = "its server is not Running") -> None:
        super().__init__(message)


class DialUsed(Unreachable):
    """The dial went on finding the server's certificate. The next one should give a session."""


class Rejected(UaProblem):
    """Security or login failed; trying again will not help."""


class Lost(UaProblem):
    """The connection or the session has ended. `status` is the server's reason, if it gave one."""

    def __init__(self, message: str, status: str = "") -> None:
        super().__init__(message)
        self.status = status


class Silent(Lost):
    """The server answers nothing at all, which a dead link would explain too."""


class Unanswered(Lost):
    """The server left one request unanswered while it answered others."""


class ServiceFault(UaProblem):
    """The server refused a whole request. The message is the status code's name."""

    def __init__(self, status: str) -> None:
        super().__init__(status)
        self.status = status


class Trouble(UaProblem):
    """The transport or a limit of the server's stack got in the way. This is not the device's answer."""

    def __init__(self, status: str, message: str = "", answer_lost: bool = False) -> None:
        super().__init__(message or f"the device's stack could not serve a request ({status})")
        self.status = status
        # The server took the request, so it may have acted on it whatever the status says.
        self.answer_lost = answer_lost
