"""Opening a session, forwards or over a server's own dial."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlsplit

from asyncua import Client, ua
from asyncua.crypto import security_policies
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey, RSAPublicKey

from smi_conformance.ua import certificates
from smi_conformance.ua.channel import Channel
from smi_conformance.ua.errors import (
    ConnectionRefused,
    Declined,
    DialUsed,
    Hindered,
    HungUp,
    Lost,
    NoAnswer,
    NoRoute,
    NotRunning,
    Rejected,
    ServiceFault,
    Trouble,
    UaProblem,
    Unreachable,
)
from smi_conformance.ua.reverse import Dial
from smi_conformance.ua.services import Services, is_ecc
from smi_conformance.ua.session import Session
from smi_conformance.ua.status import refusal
from smi_conformance.ua.tap import Tap, Taps

Result = TypeVar("Result")

# Short, so that a server with few sessions soon forgets one whose socket was cut.
SESSION_TIMEOUT_MS = 20_000
_REJECTIONS = ("BadSecurity", "BadCertificate", "BadIdentityToken", "BadUser", "BadApplicationSignature")
# Seconds for a look at the forward address while a dial waits.
FORWARD_LOOK = 1.0
_NO_ECC = "The suite has no ECC security policy. Enable one with RSA on the device, such as Basic256Sha256"
_LOGINS = {
    "Anonymous": "a session without a login",
    "UserName": "connection.user with the password in connection.password_env",
    "Certificate": "connection.user_certificate",
}


class _NoChannel(Declined):
    """The server hung up on a request for an unsecured channel."""


class _NoToken(NoAnswer):
    """The server took the connection, but left the request for a channel unanswered."""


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
    revocation_lists: Sequence[x509.CertificateRevocationList] = ()


def security_name(endpoint: Any) -> str:
    policy = str(endpoint.SecurityPolicyUri).rpartition("#")[2]
    return "None" if policy == "None" else f"{policy}/{endpoint.SecurityMode.name}"


def _plain_url(text: str) -> str:
    """What a dial gave as its address, if that can be passed on as one."""
    with suppress(ValueError):
        if urlsplit(text).scheme == "opc.tcp" and "@" not in text:
            return text
    return "opc.tcp://localhost"


class Server:
    """One server, over many sessions. The address that it advertises is never used."""

    def __init__(self, url: str | None, security: Security, timeout: float, taps: Taps = Tap) -> None:
        """With no `url`, the server is reached only over its own dials."""
        self.url = url or ""
        # False once the forward address is known to be dead. No time is spent on it then.
        self.forwards = bool(url)
        self.security = security
        self.timeout = timeout
        self.application_uri = ""
        self.certificate: x509.Certificate | None = None
        self.remark: Callable[[str], None] = lambda text: None
        self._taps = taps
        # The certificates to try on the next dials. None stands for asking the server.
        self._guesses: list[x509.Certificate | None] = []

    async def endpoints(self, dial: Dial | None = None) -> list[Any]:
        """This uses up the dial."""
        try:
            return await self._endpoints(dial, None)
        except (Rejected, _NoChannel) as first:
            if self.security.name == "None" or dial is not None:
                raise
            problem: UaProblem = first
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
        client = await self._connect(dial, certificate)
        try:
            return list(await self._step(client.get_endpoints()))
        finally:
            client.uaclient.protocol.close()

    async def discover(self, dial: Dial | None = None) -> None:
        """Learn the server's identity, and check that its certificate is trusted."""
        self._choose(await self.endpoints(dial))

    def _choose(self, endpoints: Sequence[Any]) -> None:
        endpoint = next((found for found in endpoints if security_name(found) == self.security.name), None)
        if endpoint is None:
            offered = ", ".join(dict.fromkeys(map(security_name, endpoints))) or "nothing"
            secured = [found for found in endpoints if security_name(found) != "None"]
            only_ecc = secured and all(is_ecc(found.SecurityPolicyUri) for found in secured)
            remedy = _NO_ECC if only_ecc else "Change connection.security"
            raise Rejected(f"it offers {offered}, not {self.security.name}. {remedy}")
        self._identify(endpoint.Server.ApplicationUri, endpoint.ServerCertificate)

    def _identify(self, uri: str | None, raw: bytes | None) -> None:
        self.application_uri = uri or self.application_uri
        secured = self.security.name != "None"
        if not secured and not (raw and self.security.trusted):
            return
        try:
            chain = certificates.split_chain(raw or b"")
        except certificates.NotStrict as fault:
            raise Rejected(f"its certificate {fault}") from None
        except ValueError:
            raise Rejected("it sent no readable certificate") from None
        if self.certificate not in (None, chain[0]):
            before, after = (certificates.fingerprint(each) for each in (self.certificate, chain[0]))
            self.remark(f"The device's certificate changed from SHA-256 {before} to {after}.")
        if secured:
            policy = self.security.name.partition("/")[0]
            for remark in certificates.check_policy(chain, self.security.trusted, policy):
                self.remark(remark)
        certificates.check_trust(chain, self.security.trusted, self.security.revocation_lists)
        self.certificate = chain[0]
        if (named := certificates.application_uri(chain[0])) != self.application_uri:
            self.remark(f"The device's certificate names {named}, but its ApplicationUri is {uri}.")

    async def open(self, dial: Dial | None = None) -> Session:
        """The caller closes the session. After DialUsed, it calls again with the next dial."""
        if self.security.name == "None":
            return await self._establish(await self._connect(dial, None))
        # An update may have changed the certificate. Asking forwards leaves the dial for the session.
        if dial is None:
            await self.discover()
        elif not await self._discovered_forwards():
            return await self._establish(await self._connect_unasked(dial))
        return await self._establish(await self._connect(dial, self.certificate))

    @asynccontextmanager
    async def opening(self, dial: Dial | None = None) -> AsyncIterator[Session]:
        """A session with a server that is Running. It stays open after the block, unless the block raises."""
        session = await self.open(dial)
        try:
            if not await session.running():
                raise NotRunning
            yield session
        except BaseException:
            await session.close()
            raise

    async def open_running(self, dial: Dial | None = None) -> Session:
        async with self.opening(dial) as session:
            return session

    async def _discovered_forwards(self) -> bool:
        try:
            await asyncio.wait_for(self.discover(), min(self.timeout, FORWARD_LOOK))
        except (Unreachable, TimeoutError):
            return False
        return True

    async def _connect_unasked(self, dial: Dial) -> Client:
        """A dial allows one try: the likeliest certificate, else discovery, else the other trusted ones."""
        if not self._guesses:
            own = [each for each in self.security.trusted if certificates.application_uri(each)]
            likely = [self.certificate] if self.certificate else own if len(own) == 1 else []
            self._guesses = list(dict.fromkeys([*likely, None, *own]))
        guess = self._guesses.pop(0)
        try:
            if guess is not None:
                client = await self._connect(dial, guess)
                self._guesses = []
                return client
            endpoints = await self._endpoints(dial, None)
        except (Rejected, HungUp, _NoChannel, _NoToken) as error:
            if self._guesses:
                raise DialUsed(f"its dial was used to look for its certificate: {error}") from None
            raise
        except Unreachable:
            # The dial was dead, which says nothing of the guess.
            self._guesses.insert(0, guess)
            raise
        self._guesses = []
        self._choose(endpoints)
        self._guesses = [self.certificate]
        raise DialUsed("its dial was used to fetch its certificate")

    async def _establish(self, client: Client) -> Session:
        channel = client.uaclient.protocol
        try:
            created = await self._step(client.create_session())
            channel.limit_requests(created.MaxRequestMessageSize)
            session = Session(client.uaclient, self.timeout)
            try:
                ours = (each for each in created.ServerEndpoints if security_name(each) == self.security.name)
                self._identify(next(ours).Server.ApplicationUri, created.ServerCertificate)
                await self._step(self._log_in(client, created.ServerEndpoints))
            except Exception:
                await session.close()
                raise
        except BaseException:
            channel.end()
            raise
        revised = created.RevisedSessionTimeout
        session.keep_alive((revised if revised > 0 else SESSION_TIMEOUT_MS) / 1000)
        return session

    async def _log_in(self, client: Client, endpoints: Sequence[Any]) -> None:
        security = self.security
        try:
            await client.activate_session(security.user, security.password, security.user_certificate)
        except ServiceFault as fault:
            status = fault.status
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

    def _client(self, url: str, certificate: x509.Certificate | None) -> Client:
        """Secured for a server with that certificate, or else not at all."""
        security, client = self.security, Client(url)
        client.name = client.description = "smi-conformance"
        client.product_uri = client.application_uri = "urn:smi-conformance"
        client.session_timeout = SESSION_TIMEOUT_MS
        client.user_certificate, client.user_private_key = security.user_certificate, security.user_key
        if certificate is not None:
            if not isinstance(certificate.public_key(), RSAPublicKey):
                raise Rejected(f"its certificate has no RSA key. {_NO_ECC}")
            policy, mode = security.name.replace("_", "").split("/")
            own, *issuers = security.chain
            client.application_uri = certificates.application_uri(own)
            client.security_policy = getattr(security_policies, f"SecurityPolicy{policy}")(
                certificate, own, security.key, ua.MessageSecurityMode[mode], host_cert_chain=issuers
            )
        client.uaclient = Services(Channel(client.security_policy, self._taps), client.security_policy)
        return client

    async def _connect(self, dial: Dial | None, certificate: x509.Certificate | None) -> Client:
        """A client with an open channel."""
        if dial is None and not self.forwards:
            raise Unreachable("it can be reached only over its own dial")
        url = self.url or _plain_url(dial.hello.endpoint_url if dial else "")
        try:
            client = self._client(url, certificate)
        except Rejected:
            if dial is not None:
                dial.close()
            raise
        channel = client.uaclient.protocol
        try:
            await self._step(self._greet(channel, dial, url))
            try:
                await self._step(self._open_channel(channel, url, certificate is not None))
            except NoAnswer as silence:
                raise _NoToken(str(silence)) from None
        except BaseException:
            channel.end()
            raise
        return client

    async def _greet(self, channel: Channel, dial: Dial | None, url: str) -> None:
        if dial is None:
            address = urlsplit(url)
            await asyncio.get_running_loop().create_connection(
                lambda: channel, address.hostname or "", address.port or 4840
            )
        elif dial.transport.is_closing():
            raise Unreachable("the dial has ended")
        else:
            channel.adopt(dial.transport, dial.tap)
        try:
            await channel.hello(dial.hello.endpoint_url if dial else url)
        except Lost as loss:
            if loss.status:
                raise
            raise ConnectionRefused(str(loss)) from None

    async def _open_channel(self, channel: Channel, url: str, secured: bool) -> None:
        try:
            await channel.open(url)
        except Lost as loss:
            if loss.status:
                raise
            if secured:
                raise HungUp(
                    "it closed the secure channel, as a device does that does not trust the MDM's certificate"
                ) from None
            raise _NoChannel("it closed the connection before a channel was open") from None

    async def _step(self, work: Awaitable[Result]) -> Result:
        """Each step has the whole timeout, since a small controller takes seconds over one RSA operation."""
        try:
            return await asyncio.wait_for(work, self.timeout)
        except (Lost, ServiceFault, Trouble) as error:
            if error.status.startswith(("BadSecurityPolicy", "BadSecurityMode")):
                raise Rejected(f"it answered {error.status}. Change connection.security") from None
            if error.status == "BadCertificateTimeInvalid":
                raise Rejected(f"it answered {error.status}. Correct the device's clock") from None
            if error.status.startswith(_REJECTIONS):
                raise Rejected(f"it answered {error.status}. Make the device trust the MDM's certificate") from None
            if error.status in ("BadServerHalted", "BadServerNotConnected", "BadShutdown"):
                raise NotRunning(f"its server is not Running ({error.status})") from None
            # An Error message ends the connection whatever its status, so that is classed here.
            declined = not error.status or isinstance(refusal(error.status), ServiceFault)
            kind = Declined if declined else Hindered
            raise kind(f"it answered {error.status}" if error.status else str(error)) from None
        except UaProblem:
            raise
        except TimeoutError:
            raise NoAnswer(f"no answer in {self.timeout:g} s") from None
        except ConnectionRefusedError:
            raise ConnectionRefused("connection refused") from None
        except OSError as error:
            raise NoRoute(str(error)) from None
        except Exception as error:
            # Whatever a peer sends during the handshake is no reason to crash.
            raise Hindered(str(error) or type(error).__name__) from None
