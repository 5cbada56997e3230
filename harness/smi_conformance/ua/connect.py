"""Opening a session, forwards or over a server's own dial."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlsplit

from asyncua import Client, ua
from asyncua.crypto import security_policies
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey

from smi_conformance.ua import certificates, hooks
from smi_conformance.ua.errors import Rejected, UaProblem, Unreachable
from smi_conformance.ua.reverse import Dial
from smi_conformance.ua.session import Session

Result = TypeVar("Result")

# Short, so that a server with few sessions soon forgets one whose socket was cut.
SESSION_TIMEOUT_MS = 20_000
_REJECTIONS = ("BadSecurity", "BadCertificate", "BadIdentityToken", "BadUser", "BadApplicationSignature")
HUNG_UP = "it closed the secure channel, as a device does that does not trust the MDM's certificate"
_LOGINS = {
    "Anonymous": "a session without a login",
    "UserName": "connection.user with the password in connection.password_env",
    "Certificate": "connection.user_certificate",
}


class _NoChannel(Unreachable):
    """The server hung up on a request for an unsecured channel."""


@dataclass(frozen=True)
class Security:
    """`name` is "None" or POLICY/MODE."""

    name: str = "None"
    chain: Sequence[x509.Certificate] = ()
    key: RSAPrivateKey | None = field(default=None, repr=False)
    trusted: Sequence[x509.Certificate] = ()
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    user_certificate: x509.Certificate | None = None
    user_key: RSAPrivateKey | None = field(default=None, repr=False)


def security_name(endpoint: Any) -> str:
    policy = str(endpoint.SecurityPolicyUri).rpartition("#")[2]
    return "None" if policy == "None" else f"{policy}/{endpoint.SecurityMode.name}"


class Server:
    """One server, over many sessions. The address that it advertises is never used."""

    def __init__(self, url: str, security: Security, timeout: float) -> None:
        self.url = url
        self.security = security
        self.timeout = timeout
        self.application_uri = ""
        self.certificate: x509.Certificate | None = None
        self.remark: Callable[[str], None] = lambda text: None

    async def endpoints(self, dial: Dial | None = None) -> list[Any]:
        """This uses up the dial."""
        try:
            return await self._endpoints(dial, None)
        except (Rejected, _NoChannel) as refusal:
            if self.security.name == "None" or dial is not None:
                raise
            problem: UaProblem = refusal
        # A hardened server takes no unsecured channel at all, so its certificate must be known beforehand.
        for certificate in dict.fromkeys(filter(None, (self.certificate, *self.security.trusted))):
            try:
                return await self._endpoints(None, certificate)
            except UaProblem as error:
                problem = error
        raise type(problem)(
            "it refuses discovery without security, which needs its own certificate in connection.trusted. "
            f"With security, {problem}"
        )

    async def _endpoints(self, dial: Dial | None, certificate: x509.Certificate | None) -> list[Any]:
        client = self._client()

        async def discover() -> list[Any]:
            if certificate is not None:
                self._secure(client, certificate)
            await self._open_channel(client, dial)
            found = await client.get_endpoints()
            await client.close_secure_channel()
            return list(found)

        try:
            return await self._attempt(discover)
        finally:
            hooks.abandon(client)

    async def discover(self, dial: Dial | None = None) -> None:
        """Learn the server's identity, and check that its certificate is trusted."""
        endpoints = await self.endpoints(dial)
        endpoint = next((found for found in endpoints if security_name(found) == self.security.name), None)
        if endpoint is None:
            offered = ", ".join(dict.fromkeys(map(security_name, endpoints))) or "nothing"
            raise Rejected(f"it offers {offered}, not {self.security.name}. Change connection.security")
        self._identify(endpoint.Server.ApplicationUri, endpoint.ServerCertificate)

    def _identify(self, uri: str | None, raw: bytes | None) -> None:
        self.application_uri = uri or self.application_uri
        secured = self.security.name != "None"
        if not secured and not (raw and self.security.trusted):
            return
        try:
            chain = certificates.split_chain(raw or b"")
        except ValueError:
            raise Rejected("it sent no readable certificate") from None
        if self.certificate not in (None, chain[0]):
            before, after = (certificates.fingerprint(each) for each in (self.certificate, chain[0]))
            self.remark(f"The device's certificate changed from SHA-256 {before} to {after}.")
        certificates.check_trust(chain, self.security.trusted)
        self.certificate = chain[0]
        if (named := certificates.application_uri(chain[0])) != self.application_uri:
            self.remark(f"The device's certificate names {named}, but its ApplicationUri is {uri}.")

    async def open(self, dial: Dial | None = None) -> Session:
        """The caller closes the session."""
        if self.security.name != "None":
            await self._rediscover(dial)
        client = self._client()
        self._secure(client, self.certificate)

        async def establish() -> Session:
            limits = await self._open_channel(client, dial)
            created = await client.create_session()
            session = Session(client, self.timeout, limits, created.MaxRequestMessageSize)
            try:
                uris = (endpoint.Server.ApplicationUri for endpoint in created.ServerEndpoints)
                self._identify(next(uris, None), created.ServerCertificate)
                await self._log_in(client, created.ServerEndpoints)
            except Exception:
                await session.close()
                raise
            hooks.keep_channel_renewed(client)
            return session

        try:
            return await self._attempt(establish)
        except BaseException:
            hooks.abandon(client)
            raise

    async def _log_in(self, client: Client, endpoints: Sequence[Any]) -> None:
        security = self.security
        try:
            await client.activate_session(security.user, security.password, security.user_certificate)
        except ua.UaStatusCodeError as error:
            status = ua.StatusCode(error.code).name
            if not status.startswith(("BadIdentityToken", "BadUser")):
                raise
            kind = "UserName" if security.user else "Certificate" if security.user_certificate else "Anonymous"
            ours = (endpoint for endpoint in endpoints if security_name(endpoint) == security.name)
            taken = {token.TokenType.name for endpoint in ours for token in endpoint.UserIdentityTokens or ()}
            others = " or ".join(advice for name, advice in _LOGINS.items() if name in taken - {kind})
            if kind != "Anonymous" and (kind in taken or not others):
                remedy = f"Check {_LOGINS[kind]}"
            else:
                remedy = f"It takes {others or 'no login that the suite has'}"
            raise Rejected(f"it refused the login with {status}. {remedy}") from None

    async def _rediscover(self, dial: Dial | None) -> None:
        """An update may have changed the certificate. Asking forwards leaves the dial for the session."""
        try:
            await asyncio.wait_for(self.discover(), min(self.timeout, 1) if dial else None)
        except (Unreachable, TimeoutError) as error:
            if dial is None:
                raise
            if self.certificate is None:
                await self.discover(dial)
                raise Unreachable("its dial was used to fetch its certificate") from error

    def _client(self) -> Client:
        # Session holds the deadlines, so that the library's own never cuts a slow method short.
        client = Client(self.url, timeout=86400)
        client.name = client.description = "smi-conformance"
        client.product_uri = client.application_uri = "urn:smi-conformance"
        client.session_timeout = SESSION_TIMEOUT_MS
        return client

    def _secure(self, client: Client, certificate: x509.Certificate | None) -> None:
        security = self.security
        client.user_certificate, client.user_private_key = security.user_certificate, security.user_key
        if security.name == "None":
            return
        policy, mode = security.name.replace("_", "").split("/")
        own, *issuers = security.chain
        client.application_uri = certificates.application_uri(own)
        client.security_policy = getattr(security_policies, f"SecurityPolicy{policy}")(
            certificate, own, security.key, ua.MessageSecurityMode[mode], host_cert_chain=issuers
        )
        client.uaclient.set_security(client.security_policy)

    async def _open_channel(self, client: Client, dial: Dial | None) -> Any:
        if dial is None:
            address = urlsplit(self.url)
            await client.uaclient.connect_socket(address.hostname, address.port or 4840)
        elif dial.transport.is_closing():
            raise ConnectionError("the dial has ended")
        else:
            hooks.adopt_socket(client, dial.transport)
        limits = await client.uaclient.send_hello(dial.hello.endpoint_url if dial else self.url)
        try:
            await client.open_secure_channel()
        except (AssertionError, ConnectionError):
            # Some servers answer a certificate that they do not trust by hanging up.
            if client.security_policy.host_certificate:
                raise Unreachable(HUNG_UP) from None
            raise _NoChannel("it closed the connection before a channel was open") from None
        return limits

    async def _attempt(self, work: Callable[[], Awaitable[Result]]) -> Result:
        try:
            return await asyncio.wait_for(work(), self.timeout)
        except UaProblem:
            raise
        except TimeoutError:
            raise Unreachable(f"no answer in {self.timeout:g} s") from None
        except ua.UaStatusCodeError as error:
            status = ua.StatusCode(error.code).name
            if status.startswith(("BadSecurityPolicy", "BadSecurityMode")):
                raise Rejected(f"it answered {status}. Change connection.security") from None
            if status.startswith(_REJECTIONS):
                raise Rejected(f"it answered {status}. Make the device trust the MDM's certificate") from None
            raise Unreachable(f"it answered {status}") from None
        except ConnectionRefusedError:
            raise Unreachable("connection refused") from None
        except Exception as error:
            # Whatever a peer sends during the handshake is no reason to crash.
            raise Unreachable(str(error) or type(error).__name__) from None
