"""Application instance certificates: reading, making and trusting them."""

import base64
import hashlib
import ipaddress
import math
import os
import re
import ssl
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from smi_conformance.text import InputError, decode, read_bytes
from smi_conformance.ua.errors import Rejected

MAX_BYTES = 256 * 1024
# Room for some hundred thousand revoked certificates.
MAX_LIST_BYTES = 16 * 2**20
# The same in each security policy that the suite has (OPC UA Part 7).
MIN_KEY_BITS, MAX_KEY_BITS = 2048, 4096


class NotStrict(ValueError):
    """A certificate that lenient readers take, though it breaks the rules of DER."""


def _pem(raw: bytes) -> bytes | None:
    text = decode(raw, "replace")
    return text.encode() if "-----BEGIN" in text else None


def der(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(serialization.Encoding.DER)


def fingerprint(certificate: x509.Certificate) -> str:
    return hashlib.sha256(der(certificate)).hexdigest()


def _parse(raw: bytes) -> x509.Certificate:
    try:
        return x509.load_der_x509_certificate(raw)
    except x509.InvalidVersion as error:
        raise ValueError(error) from None
    except ValueError as error:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=raw)
        except ssl.SSLError:
            raise error from None
        raise NotStrict(
            f"breaks the DER encoding that OPC UA requires, though OpenSSL reads it ({error}). "
            'A common cause is a default that is spelt out, such as "critical FALSE". Have it issued again'
        ) from None


def split_chain(raw: bytes) -> list[x509.Certificate]:
    """OPC UA sends a chain as DER certificates one after the other."""
    chain = []
    while raw:
        digits = raw[1] & 0x7F if len(raw) > 1 else 0
        length = 2 + digits + int.from_bytes(raw[2 : 2 + digits])
        chain.append(_parse(raw[:length]))
        raw = raw[length:]
    if not chain:
        raise ValueError("no certificate")
    return chain


def _blocks(pem: bytes, label: str) -> list[bytes]:
    pattern = rf"-----BEGIN {label}-----([^-]*)-----END"
    return [base64.b64decode(block) for block in re.findall(pattern, pem.decode())]


def read_certificates(path: Path) -> list[x509.Certificate]:
    raw = read_bytes(path, MAX_BYTES)
    try:
        return split_chain(b"".join(_blocks(pem, "(?:X509 )?CERTIFICATE")) if (pem := _pem(raw)) else raw)
    except NotStrict as fault:
        raise InputError(f"{path}: the certificate {fault}.") from None
    except ValueError:
        raise InputError(f"{path}: not a certificate. Give an X.509 file in DER or PEM.") from None


def read_revocation_lists(path: Path) -> list[x509.CertificateRevocationList]:
    raw = read_bytes(path, MAX_LIST_BYTES)
    try:
        blocks = _blocks(pem, "X509 CRL") if (pem := _pem(raw)) else [raw]
        lists = [x509.load_der_x509_crl(block) for block in blocks or [b""]]
    except (ValueError, x509.InvalidVersion):
        raise InputError(f"{path}: not a certificate revocation list. Give an X.509 CRL in DER or PEM.") from None
    for each in lists:
        if each.next_update_utc and each.next_update_utc < datetime.now(UTC):
            raise InputError(f"{path}: it was due for renewal on {each.next_update_utc:%Y-%m-%d}. Get the CA's latest.")
    return lists


def read_key(path: Path, password: str | None, certificate: x509.Certificate) -> rsa.RSAPrivateKey:
    raw = read_bytes(path, MAX_BYTES)
    pem = _pem(raw)
    load = serialization.load_pem_private_key if pem else serialization.load_der_private_key
    try:
        key = load(pem or raw, os.fsencode(password) if password else None)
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


def _issuer(certificate: x509.Certificate, known: Sequence[x509.Certificate]) -> x509.Certificate | None:
    # A renewed CA keeps its name and key, and its old certificate may still be listed.
    issuers = [issuer for issuer in known if _issued_by(certificate, issuer)]
    return min(issuers, key=lambda issuer: bool(out_of_date(issuer)), default=None)


def _self_signed(certificate: x509.Certificate) -> bool:
    """A CA may have issued a certificate that bears its own name."""
    try:
        certificate.verify_directly_issued_by(certificate)
    except InvalidSignature:
        return False
    except (ValueError, TypeError, UnsupportedAlgorithm):
        return certificate.issuer == certificate.subject
    return True


def _path(chain: Sequence[x509.Certificate], trusted: Sequence[x509.Certificate]) -> list[x509.Certificate]:
    """The first certificate and the CAs above it, as far as they are known."""
    path = [chain[0]]
    while not _self_signed(path[-1]) and (
        issuer := _issuer(path[-1], [each for each in (*trusted, *chain[1:]) if each not in path])
    ):
        path.append(issuer)
    return path


def _named(link: x509.Certificate, path: Sequence[x509.Certificate]) -> str:
    name = f"certificate {path[0].subject.rfc4514_string()} (SHA-256 {fingerprint(path[0])})"
    return name if link is path[0] else f"issuer {link.subject.rfc4514_string()} of the {name}"


def check_policy(chain: Sequence[x509.Certificate], trusted: Sequence[x509.Certificate], policy: str) -> list[str]:
    """OPC UA Part 4, 6.1.3, for the whole chain. Returns remarks on what departs from the policy but is no weaker."""
    path, remarks = _path(chain, trusted), []
    for link in path:
        name, key = _named(link, path), link.public_key()
        longest = MAX_KEY_BITS if link is path[0] else math.inf
        if isinstance(key, rsa.RSAPublicKey) and not MIN_KEY_BITS <= key.key_size <= longest:
            raise Rejected(
                f"the {name} has a key of {key.key_size} bits, but {policy} needs {MIN_KEY_BITS} to {MAX_KEY_BITS}. "
                "Have it issued again with such a key"
            )
        try:
            digest = link.signature_hash_algorithm
        except UnsupportedAlgorithm:
            raise Rejected(f"the {name} has an unknown kind of signature. Have it signed with SHA-256") from None
        if digest is not None and digest.digest_size < hashes.SHA256.digest_size:
            raise Rejected(
                f"the {name} is signed with {digest.name.upper()}, but {policy} needs SHA-256 or stronger. "
                "Have it issued again"
            )
        if not isinstance(link.signature_algorithm_parameters, padding.PKCS1v15):
            remarks.append(f"The {name} is not signed with RSA PKCS #1 v1.5, which {policy} asks for.")
    return remarks


def check_trust(
    chain: Sequence[x509.Certificate],
    trusted: Sequence[x509.Certificate],
    revocation_lists: Sequence[x509.CertificateRevocationList] = (),
) -> None:
    """The first certificate must be trusted itself or lead to a trusted CA, all within their validity."""
    path = _path(chain, trusted)
    for link in path:
        if period := out_of_date(link):
            raise Rejected(f"the {_named(link, path)} {period}")
        if link in trusted:
            return _check_revocation(path, revocation_lists) if revocation_lists else None
    raise Rejected(
        f"the {_named(path[0], path)} is not trusted. If it is the right one, add it or its CA to connection.trusted"
    )


def _check_revocation(path: Sequence[x509.Certificate], lists: Sequence[x509.CertificateRevocationList]) -> None:
    """Up to the root. A CA without a list of its own would look like a check that was made."""
    unlisted = []
    for link, issuer in pairwise(path):
        key: Any = issuer.public_key()
        own = [each for each in lists if each.issuer == issuer.subject and each.is_signature_valid(key)]
        unlisted += [] if own else [issuer]
        for each in own:
            if (entry := each.get_revoked_certificate_by_serial_number(link.serial_number)) is not None:
                raise Rejected(
                    f"the {_named(link, path)} was revoked on {entry.revocation_date_utc:%Y-%m-%d}. "
                    "Give the device a new certificate"
                )
    if unlisted:
        raise Rejected(
            f"no list in connection.revocation_lists is signed by the {_named(unlisted[0], path)}. Give that CA's list"
        )
    if not _self_signed(path[-1]):
        raise Rejected(
            f"no revocation list of {path[-1].issuer.rfc4514_string()}, a CA above the {_named(path[0], path)}, "
            "can be checked without that CA's certificate. Add it to connection.trusted"
        )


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
