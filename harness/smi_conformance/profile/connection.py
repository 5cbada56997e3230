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
    """May be left out for a device that is reached only over its own dial."""
    listen: Address | None = None
    """Where the device's reverse connect arrives."""
    server_uri: Name | None = None
    """The ServerUri of the device's ReverseHello, if it is not its ApplicationUri."""
    security: Annotated[str, one_of(SECURITY)]
    """"None", or POLICY/MODE such as "Basic256Sha256/SignAndEncrypt"."""
    certificate: File | None = None
    private_key: File | None = None
    private_key_password_env: Variable | None = None
    trusted: list[File] = []  # noqa: RUF012
    """The device's certificate, or its CA."""
    revocation_lists: list[File] = []  # noqa: RUF012
    """The certificate revocation lists of the device's CAs."""
    user: Name | None = None
    password_env: Variable | None = None
    """The environment variable that holds the user's password."""
    user_certificate: File | None = None
    user_private_key: File | None = None
    user_private_key_password_env: Variable | None = None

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
