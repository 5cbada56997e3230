"""The reference device's payload format: a signed header that holds the hash of the body."""

import hashlib
import struct
from dataclasses import dataclass

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

# Version, length and SHA-256 of the body, and the signature of these three.
_SIGNED = struct.Struct("<32sQ32s")
HEADER = _SIGNED.size + 64


def pack(version: str, body: bytes, key: Ed25519PrivateKey) -> bytes:
    signed = _SIGNED.pack(version.encode(), len(body), hashlib.sha256(body).digest())
    return signed + key.sign(signed) + body


@dataclass(frozen=True)
class Data:
    # What the data says of itself, and what it is.
    version: str
    fingerprint: str


@dataclass(frozen=True)
class Inspection:
    size: int
    complete: bool
    intact: bool
    authentic: bool


class Incoming:
    """A transfer in progress. Only its hash is kept, so its size does not matter."""

    def __init__(self) -> None:
        self._header = b""
        self._body = hashlib.sha256()
        self._size = 0

    def write(self, data: bytes) -> None:
        missing = HEADER - len(self._header)
        self._header += data[:missing]
        self._body.update(data[missing:])
        self._size += len(data)

    @property
    def data(self) -> Data:
        version = self._header[:32].rstrip(b"\0").decode(errors="replace") if self._size >= HEADER else "unreadable"
        return Data(version, hashlib.sha256(self._header + self._body.digest()).hexdigest())

    def inspect(self, key: Ed25519PublicKey) -> Inspection:
        if len(self._header) < HEADER:
            return Inspection(self._size, complete=False, intact=False, authentic=False)
        signed = self._header[: _SIGNED.size]
        _, length, digest = _SIGNED.unpack(signed)
        try:
            key.verify(self._header[_SIGNED.size :], signed)
            authentic = True
        except InvalidSignature:
            authentic = False
        return Inspection(self._size, self._size >= HEADER + length, self._body.digest() == digest, authentic)
