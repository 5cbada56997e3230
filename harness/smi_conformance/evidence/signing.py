"""Signatures that `openssl` can check too: Ed25519, ECDSA with SHA-256, or RSA PKCS #1 v1.5 with SHA-256."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, padding, rsa

from smi_conformance.evidence.provenance import sha256
from smi_conformance.text import InputError, decode, read_bytes

PASSWORD_VARIABLE = "SMI_SIGNING_PASSWORD"
MAX_BYTES = 256 * 1024
MIN_RSA_BITS = 2048

PrivateKey = ed25519.Ed25519PrivateKey | ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
PublicKey = ed25519.Ed25519PublicKey | ec.EllipticCurvePublicKey | rsa.RSAPublicKey
_KINDS = f"Use an Ed25519 or EC key, or an RSA key of at least {MIN_RSA_BITS} bits."


def _read(path: Path) -> tuple[bytes, bool]:
    """The content, and whether it is PEM, which Windows may have saved as UTF-16."""
    raw = read_bytes(path, MAX_BYTES)
    text = decode(raw, "replace")
    return (text.encode(), True) if "-----BEGIN" in text else (raw, False)


def read_private_key(path: Path) -> PrivateKey:
    raw, pem = _read(path)
    load = serialization.load_pem_private_key if pem else serialization.load_der_private_key
    try:
        try:
            key = load(raw, None)
        except TypeError:
            key = load(raw, os.fsencode(os.environ.get(PASSWORD_VARIABLE, "")))
    except (ValueError, TypeError, UnsupportedAlgorithm):
        raise InputError(
            f"{path}: not a private key in PEM or DER, or {PASSWORD_VARIABLE} does not hold its password. "
            "To make a key: openssl genpkey -algorithm ed25519 -out signing.pem"
        ) from None
    if not isinstance(key, PrivateKey) or (isinstance(key, rsa.RSAPrivateKey) and key.key_size < MIN_RSA_BITS):
        raise InputError(f"{path}: this key cannot sign evidence. {_KINDS}")
    return key


def key_for(path: Path | None, evidence: Sequence[Path]) -> PrivateKey | None:
    """The key of --sign, which must lie outside these folders."""
    for folder in evidence:
        if path and path.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"{path}: a private key must not be part of the evidence. Move it out of {folder}.")
    return read_private_key(path) if path else None


def parse_public_key(raw: bytes, pem: bool = True) -> PublicKey | None:
    """From a public key or a certificate."""
    key: object = None
    with suppress(ValueError, UnsupportedAlgorithm):
        key = (serialization.load_pem_public_key if pem else serialization.load_der_public_key)(raw)
    with suppress(ValueError, UnsupportedAlgorithm, x509.InvalidVersion):
        key = key or (x509.load_pem_x509_certificate if pem else x509.load_der_x509_certificate)(raw).public_key()
    return key if isinstance(key, PublicKey) else None


def read_public_key(path: Path) -> PublicKey:
    key = parse_public_key(*_read(path))
    if key is None:
        raise InputError(
            f"{path}: not an Ed25519, EC or RSA public key or certificate in PEM or DER. "
            "The signer gets one with: openssl pkey -in signing.pem -pubout"
        )
    return key


def as_pem(key: PublicKey) -> str:
    return key.public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo).decode()


def fingerprint(key: PublicKey) -> str:
    return sha256(key.public_bytes(serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo))


def sign(key: PrivateKey, message: bytes) -> bytes:
    if isinstance(key, rsa.RSAPrivateKey):
        return key.sign(message, padding.PKCS1v15(), hashes.SHA256())
    if isinstance(key, ec.EllipticCurvePrivateKey):
        return key.sign(message, ec.ECDSA(hashes.SHA256()))
    return key.sign(message)


def signed_by(key: PublicKey, signature: bytes, message: bytes) -> bool:
    try:
        if isinstance(key, rsa.RSAPublicKey):
            key.verify(signature, message, padding.PKCS1v15(), hashes.SHA256())
        elif isinstance(key, ec.EllipticCurvePublicKey):
            key.verify(signature, message, ec.ECDSA(hashes.SHA256()))
        else:
            key.verify(signature, message)
    except InvalidSignature:
        return False
    return True
