"""Application instance certificates: reading, making and trusting them."""

import hashlib
import ipaddress
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from smi_conformance.text import InputError, decode, read_bytes
from smi_conformance.ua.errors import Rejected

MAX_BYTES = 256 * 1024


def _pem(raw: bytes) -> bytes | None:
    text = decode(raw, "replace")
    return text.encode() if "-----BEGIN" in text else None


def der(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(serialization.Encoding.DER)


def fingerprint(certificate: x509.Certificate) -> str:
    return hashlib.sha256(der(certificate)).hexdigest()


def split_chain(raw: bytes) -> list[x509.Certificate]:
    """OPC UA sends a chain as DER certificates one after the other."""
    chain = []
    while raw:
        length = 4 + int.from_bytes(raw[2:4])
        try:
            chain.append(x509.load_der_x509_certificate(raw[:length]))
        except x509.InvalidVersion as error:
            raise ValueError(error) from None
        raw = raw[length:]
    if not chain:
        raise ValueError("no certificate")
    return chain


def read_certificates(path: Path) -> list[x509.Certificate]:
    raw = read_bytes(path, MAX_BYTES)
    try:
        return x509.load_pem_x509_certificates(pem) if (pem := _pem(raw)) else split_chain(raw)
    except (ValueError, x509.InvalidVersion):
        raise InputError(f"{path}: not a certificate. Give an X.509 file in DER or PEM.") from None


def read_key(path: Path, password: str | None, certificate: x509.Certificate) -> rsa.RSAPrivateKey:
    raw = read_bytes(path, MAX_BYTES)
    pem = _pem(raw)
    load = serialization.load_pem_private_key if pem else serialization.load_der_private_key
    try:
        key = load(pem or raw, password.encode() if password else None)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        raise InputError(
            f"{path}: not a private key in PEM or DER, or its password is missing or wrong. "
            "Check the file, and the environment variable that holds its password."
        ) from None
    if not isinstance(key, rsa.RSAPrivateKey) or key.public_key() != certificate.public_key():
        raise InputError(f"{path}: not the RSA key of its certificate. Give the matching pair.")
    return key


def application_uri(certificate: x509.Certificate) -> str | None:
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except (x509.ExtensionNotFound, ValueError):
        return None
    return next(iter(names.get_values_for_type(x509.UniformResourceIdentifier)), None)


def _issued_by(certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    try:
        certificate.verify_directly_issued_by(issuer)
        return issuer.extensions.get_extension_for_class(x509.BasicConstraints).value.ca
    except (ValueError, TypeError, InvalidSignature, UnsupportedAlgorithm, x509.ExtensionNotFound):
        return False


def out_of_date(certificate: x509.Certificate) -> str | None:
    first, last = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if first <= datetime.now(UTC) <= last:
        return None
    return f"is valid only from {first:%Y-%m-%d} to {last:%Y-%m-%d}. Renew it, or correct this machine's clock"


def check_trust(chain: Sequence[x509.Certificate], trusted: Sequence[x509.Certificate]) -> None:
    """The first certificate must be trusted itself or lead to a trusted CA, all within their validity."""
    name = f"certificate {chain[0].subject.rfc4514_string()} (SHA-256 {fingerprint(chain[0])})"
    link: x509.Certificate | None = chain[0]
    for _ in range(len(chain) + 1):
        if link is None:
            break
        if period := out_of_date(link):
            raise Rejected(f"the {'' if link is chain[0] else 'issuer of the '}{name} {period}")
        if link in trusted:
            return
        # A renewed CA keeps its name and key, and its old certificate may still be listed.
        issuers = [issuer for issuer in (*trusted, *chain[1:]) if _issued_by(link, issuer)]
        link = min(issuers, key=lambda issuer: bool(out_of_date(issuer)), default=None)
    raise Rejected(f"the {name} is not trusted. If it is the right one, add it or its CA to connection.trusted")


def create(certificate: Path, key_file: Path, uri: str, name: str, host: str, days: int) -> x509.Certificate:
    """Write a self-signed certificate (DER) and its key (PEM). Neither file may exist."""
    key = rsa.generate_private_key(65537, 2048)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    try:
        address: x509.GeneralName = x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        address = x509.DNSName(host)
    usage = x509.KeyUsage(True, True, True, True, False, True, False, False, False)
    purposes = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.CLIENT_AUTH, ExtendedKeyUsageOID.SERVER_AUTH])
    now = datetime.now(UTC)
    made = (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
        # A day of slack for a device whose clock is behind.
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=days))
        .add_extension(x509.SubjectAlternativeName([x509.UniformResourceIdentifier(uri), address]), False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), True)
        .add_extension(usage, True)
        .add_extension(purposes, False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key()), False)
        .sign(key, hashes.SHA256())
    )
    key_file.parent.mkdir(parents=True, exist_ok=True)
    key_file.touch(0o600, exist_ok=False)
    key_file.write_bytes(
        key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    with certificate.open("xb") as file:
        file.write(der(made))
    return made
