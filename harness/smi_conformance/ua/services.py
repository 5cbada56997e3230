"""asyncua's services over our channel, corrected where they depart from Part 4."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from asyncua import ua
from asyncua.client.ua_client import UaClient
from asyncua.ua.ua_binary import struct_from_binary

from smi_conformance.ua.channel import Channel

_NO_TIME = datetime(1601, 1, 1, tzinfo=UTC)


def is_ecc(policy_uri: str | None) -> bool:
    return "#ECC_" in (policy_uri or "")


@dataclass
class Feed:
    """One subscription on the server."""

    # Its CreateSubscriptionResult, with what was revised since.
    granted: Any
    deliver: Callable[[Any], object]
    on_gap: Callable[[str], object]
    expected: int = 1
    last: Any = None

    @property
    def keep_alive(self) -> float:
        """Seconds."""
        return float(self.granted.RevisedPublishingInterval * max(self.granted.RevisedMaxKeepAliveCount, 1)) / 1000


class Services(UaClient):  # type: ignore[misc]
    def __init__(self, channel: Channel, policy: Any) -> None:
        super().__init__()
        self.protocol = channel
        self.security_policy = policy
        self.on_feed: Callable[[Feed], object] = lambda feed: None

    async def create_session(self, parameters: Any) -> Any:
        created = await super().create_session(parameters)
        created.ServerCertificate = created.ServerCertificate or None
        # The login's policy is taken from this list, which some servers leave empty or thin out.
        if not created.ServerEndpoints:
            created.ServerEndpoints = await self.get_endpoints(ua.GetEndpointsParameters(parameters.EndpointUrl))
        for endpoint in created.ServerEndpoints:
            endpoint.EndpointUrl = endpoint.EndpointUrl or parameters.EndpointUrl
            endpoint.UserIdentityTokens.sort(key=lambda token: is_ecc(token.SecurityPolicyUri))
        return created

    async def browse(self, parameters: Any) -> Any:
        # asyncua's default is the present, which asks for a view that the server need not have.
        parameters.View = ua.ViewDescription(Timestamp=_NO_TIME)
        return await super().browse(parameters)

    async def create_subscription(
        self, params: Any, callback: Callable[[Any], object], on_gap: Callable[[str], object] | None = None
    ) -> Any:
        """`callback` gets each PublishResult, in order. The session's Publisher fetches them, not asyncua's loop."""
        answer = await self.protocol.send_request(ua.CreateSubscriptionRequest(Parameters=params))
        created = struct_from_binary(ua.CreateSubscriptionResponse, answer).Parameters
        self.on_feed(Feed(created, callback, on_gap or (lambda cause: None)))
        return created
