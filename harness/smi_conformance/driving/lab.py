"""What lasts for a whole run on one bench: the event loop, the adapter, the server and the listener."""

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property, partial
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from cryptography.x509 import Certificate

from smi_conformance.bench.adapters import make_adapter
from smi_conformance.driving.waits import Wait
from smi_conformance.profile.connection import Connection
from smi_conformance.profile.fields import host_and_port
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.text import InputError
from smi_conformance.ua.certificates import (
    application_uri,
    check_policy,
    out_of_date,
    read_certificates,
    read_key,
    read_revocation_lists,
)
from smi_conformance.ua.connect import Security, Server
from smi_conformance.ua.errors import Rejected
from smi_conformance.ua.loop import Loop
from smi_conformance.ua.reverse import Listener
from smi_conformance.ua.tap import Tap, Taps


def _secret(connection: Connection, key: str) -> str | None:
    variable: str | None = getattr(connection, key)
    if variable is not None and variable not in os.environ:
        # Anything but the usual kind of name may be the password itself, put there by mistake.
        which = variable if variable.isupper() and "_" in variable else "that it names"
        raise InputError(f"connection.{key}: the environment variable {which} is not set. Put the secret into it.")
    return None if variable is None else os.environ[variable]


def _own_certificates(path: Path) -> list[Certificate]:
    chain = read_certificates(path)
    if period := out_of_date(chain[0]):
        raise InputError(f"{path}: it {period}.")
    return chain


def security_of(connection: Connection, profile: Profile) -> Security:
    found: dict[str, Any] = {
        "trusted": [each for name in connection.trusted for each in read_certificates(profile.path(name))],
        "revocation_lists": [
            each for name in connection.revocation_lists for each in read_revocation_lists(profile.path(name))
        ],
        "user": connection.user,
        "password": _secret(connection, "password_env"),
    }
    if connection.security != "None" and connection.certificate and connection.private_key:
        path = profile.path(connection.certificate)
        chain = found["chain"] = _own_certificates(path)
        if application_uri(chain[0]) is None:
            raise InputError(f"{path}: it names no application URI. Make one with `smi-conformance certificate`.")
        try:
            check_policy(chain, (), connection.security.partition("/")[0])
        except Rejected as fault:
            raise InputError(f"{path}: {fault}.") from None
        password = _secret(connection, "private_key_password_env")
        found["key"] = read_key(profile.path(connection.private_key), password, chain[0])
    if connection.user_certificate and connection.user_private_key:
        own = found["user_certificate"] = _own_certificates(profile.path(connection.user_certificate))[0]
        password = _secret(connection, "user_private_key_password_env")
        found["user_key"] = read_key(profile.path(connection.user_private_key), password, own)
    return Security(connection.security, **found)


class Lab:
    def __init__(self, profile: Profile, taps: Taps = Tap) -> None:
        self.profile = profile
        self._taps = taps
        self.listener: Listener | None = None
        # What a role has learnt about the device and keeps for later scenarios.
        self.memory: dict[str, Any] = {}
        # Scenarios in a row that could not restore or reach the device.
        self.unreached = 0
        # Asks the user's leave before the first look restarts a device to make it dial. With None, it does not.
        self.before_restart: Callable[[], object] | None = None
        # Hears each event as it is recorded.
        self.observer: Callable[[Event], object] | None = None
        # What a scenario is waiting for just now. Any thread may read this.
        self.wait: Wait | None = None
        self.say: Callable[[str], object] = partial(print, file=sys.stderr)
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.adapter = make_adapter(self.profile, stack)
            self.loop = Loop()
            stack.callback(self.loop.close)
            connection = self.profile.connection
            if connection and connection.listen and ("smi" in self.profile.device.suites or not connection.endpoint):
                self.listener = self._listen(connection.listen, connection.server_uri)
                stack.callback(self.loop.run, self.listener.stop)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, stack: TracebackType | None) -> None:
        self._stack.close()

    def _listen(self, address: str, server_uri: str | None) -> Listener:
        listener = Listener(self._taps)
        # From the start, so that the first look cannot land on another device that dials this port.
        listener.server_uris = set(filter(None, [server_uri]))
        try:
            self.loop.run(listener.start, *host_and_port(address))
        except OSError as error:
            # asyncio repeats the address before the system's own words.
            reason = str(error.strerror or error).rpartition("): ")[2]
            raise InputError(
                f"connection.listen: cannot listen on {address} ({reason}). "
                "Stop the program that uses the port, or choose another address of this machine."
            ) from None
        return listener

    def without_secrets(self, text: str) -> str:
        """For what a supplier's own code says, which may quote anything."""
        for each in filter(None, (self.profile.connection, *(each.connection for each in self.profile.subsystems))):
            variables = (each.password_env, each.private_key_password_env, each.user_private_key_password_env)
            for secret in filter(None, (os.environ.get(name) for name in variables if name)):
                text = text.replace(secret, "[secret]")
        return text

    def server_for(self, connection: Connection) -> Server:
        # A request gets longer than a reaction: silence fails a device, and a busy host is not silence.
        timeout = max(self.profile.deadlines.reaction, 3)
        return Server(connection.endpoint, security_of(connection, self.profile), timeout, self._taps)

    @cached_property
    def server(self) -> Server:
        """The server of the profile's [connection]."""
        assert self.profile.connection is not None
        return self.server_for(self.profile.connection)
