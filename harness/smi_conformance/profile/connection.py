"""How the suite reaches one OPC UA server."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from smi_conformance.profile.fields import Address, Endpoint, File, Name, Table, one_of

POLICIES = ("Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss")
SECURITY = ("None", *(f"{policy}/{mode}" for policy in POLICIES for mode in ("Sign", "SignAndEncrypt")))


def _variable(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise ValueError("give the name of an environment variable, not the secret itself.")
    return name


Variable = Annotated[str, AfterValidator(_variable)]


class Connection(Table):
    endpoint: Endpoint | None = None
    """The server's address, as "opc.tcp://HOST:PORT". Leave it out for a device that only dials."""
    listen: Address | None = None
    """The "HOST:PORT" on this machine that the device dials. Without it, reverse connect is not tested."""
    server_uri: Name | None = None
    """The ServerUri in the device's ReverseHello, if that is not its ApplicationUri."""
    security: Annotated[str, one_of(SECURITY)]
    """Either "None" or POLICY/MODE, such as "Basic256Sha256/SignAndEncrypt"."""
    certificate: File | None = None
    """The file with the MDM's certificate, in DER or PEM. A security policy requires it."""
    private_key: File | None = None
    """The file with the MDM's private key, in DER or PEM. A security policy requires it."""
    private_key_password_env: Variable | None = None
    """The environment variable that holds the password of `private_key`."""
    trusted: list[File] = []  # noqa: RUF012
    """Files with the device's certificate, or that of its CA. A security policy requires one."""
    revocation_lists: list[File] = []  # noqa: RUF012
    """Files with the revocation lists of the device's CAs, in DER or PEM. Each may have 16 MiB."""
    user: Name | None = None
    """The user's name, for a login by name and password."""
    password_env: Variable | None = None
    """The environment variable that holds the user's password."""
    user_certificate: File | None = None
    """The file with the user's certificate, for a login by certificate."""
    user_private_key: File | None = None
    """The file with the private key of `user_certificate`."""
    user_private_key_password_env: Variable | None = None
    """The environment variable that holds the password of `user_private_key`."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.endpoint and not self.listen:
            raise ValueError("add connection.endpoint, or connection.listen for a device that only dials.")
        needed = {"certificate": "security", "private_key": "security", "trusted": "security"}
        needed = needed if self.security != "None" else {}
        if self.revocation_lists:
            needed.setdefault("trusted", "revocation_lists")
        for first, second in (("user", "password_env"), ("user_certificate", "user_private_key")):
            if getattr(self, first):
                needed[second] = first
            if getattr(self, second):
                needed[first] = second
        missing = [f"connection.{key} (for connection.{why})" for key, why in needed.items() if not getattr(self, key)]
        if missing:
            raise ValueError(f"add {', '.join(missing)}.")
        if self.user and self.user_certificate:
            raise ValueError("give either connection.user or connection.user_certificate, not both.")
        return self
