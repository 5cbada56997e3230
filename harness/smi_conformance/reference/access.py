"""Who may use a reference device. asyncua's defaults let anyone in."""

import hmac
import os
from pathlib import Path
from typing import Any

from asyncua import Server, ua
from asyncua.crypto.permission_rules import User, UserRole
from cryptography import x509

from smi_conformance.reference.settings import PASSWORD_VARIABLE, DeviceSettings
from smi_conformance.ua import certificates


class Access:
    def __init__(self, settings: DeviceSettings, folder: Path) -> None:
        self._settings = settings
        self._folder = folder / "pki"
        self._secured = settings.security != "None"
        self._mdm = self._create("mdm", "urn:smi-conformance:mdm") if self._secured else None
        self._user = self._create("user", "urn:smi-conformance:user") if settings.user_certificate else None

    def _create(self, name: str, uri: str) -> x509.Certificate:
        files = (self._folder / f"{name}.der", self._folder / f"{name}.pem")
        for file in files:
            file.unlink(missing_ok=True)
        return certificates.create(*files, uri, name, self._settings.host, 365)

    def configure(self, server: Server, name: str, uri: str) -> dict[str, Any]:
        """Returns the keys of the profile's [connection] that get in."""
        settings = self._settings
        server.iserver.allow_remote_admin = False
        server.iserver.user_manager = self
        token = ua.UserNameIdentityToken if settings.user else ua.AnonymousIdentityToken
        server.set_identity_tokens([ua.X509IdentityToken if self._user else token])
        if not self._secured:
            server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
            return {"security": "None"}
        policy, mode = settings.security.replace("_", "").split("/")
        server.set_security_policy([ua.SecurityPolicyType[f"{policy}_{mode}"]])
        own = server.iserver.certificate = self._create(name, uri)
        server.iserver.private_key = certificates.read_key(self._folder / f"{name}.pem", None, own)
        pki = f"{self._folder.parent.name}/pki"
        keys: dict[str, Any] = {"security": settings.security, "trusted": [f"{pki}/{name}.der"]}
        keys |= {"certificate": f"{pki}/mdm.der", "private_key": f"{pki}/mdm.pem"}
        if self._user:
            keys |= {"user_certificate": f"{pki}/user.der", "user_private_key": f"{pki}/user.pem"}
        elif settings.user:
            keys |= {"user": settings.user, "password_env": PASSWORD_VARIABLE}
        return keys

    def check_channel(self, policy: Any) -> None:
        """The channel's certificate counts, since a client proves that it holds only that key."""
        if self._mdm is None:
            return
        if policy.Mode == ua.MessageSecurityMode.None_:
            raise ua.uaerrors.BadSecurityPolicyRejected
        if policy.peer_certificate != certificates.der(self._mdm):
            raise ua.uaerrors.BadCertificateUntrusted

    def get_user(
        self,
        iserver: Any,
        username: str | None = None,
        password: str | None = None,
        certificate: bytes | None = None,
    ) -> User | None:
        if self._user is not None:
            allowed = certificate == certificates.der(self._user)
        elif self._settings.user:
            secret = os.environ[PASSWORD_VARIABLE].encode()
            allowed = username == self._settings.user and hmac.compare_digest((password or "").encode(), secret)
        else:
            allowed = username is None
        return User(role=UserRole.User) if allowed else None
