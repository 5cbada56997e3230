class UaProblem(Exception):
    """Anything that went wrong between the suite and a server, in words for the user."""


class Unreachable(UaProblem):
    """No session yet; trying again may help."""


class Rejected(UaProblem):
    """Security or login failed; trying again will not help."""


class Lost(UaProblem):
    """The connection or the session has ended."""


class Silent(Lost):
    """The server did not answer in time."""


class ServiceFault(UaProblem):
    """The server refused a whole request. The message is the status code's name."""
