"""Signing a manifest, and checking the signature against the assessor's key."""

import shutil
import subprocess
from datetime import datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa, x25519

from smi_conformance.evidence.manifest import seal
from smi_conformance.evidence.signing import PASSWORD_VARIABLE, read_private_key
from smi_conformance.text import InputError
from support.bundles import built, command, copy, write_keys


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def test_without_a_key_a_signature_proves_no_origin(made):
    status, said = command("verify", made.passing)
    assert status == 0 and "proves no origin until you check it" in said


@pytest.mark.parametrize("key", [None, ed25519.Ed25519PrivateKey.generate()])
def test_a_signature_that_was_stripped_or_replaced(made, tmp_path, key):
    folder = copy(made.passing, tmp_path)
    seal(folder, key)
    status, said = command("verify", folder, "--key", made.key)
    assert status == 1 and ("another key than yours" if key else "the bundle is not signed") in said


@pytest.mark.parametrize(
    "generate", [lambda: rsa.generate_private_key(65537, 2048), lambda: ec.generate_private_key(ec.SECP256R1())]
)
def test_an_encrypted_key_and_its_certificate(made, tmp_path, monkeypatch, generate):
    key, folder = generate(), copy(made.passing, tmp_path)
    private, public = write_keys(tmp_path, key, password=b"sesame")
    with pytest.raises(InputError, match=PASSWORD_VARIABLE):
        read_private_key(private)
    monkeypatch.setenv(PASSWORD_VARIABLE, "sesame")
    seal(folder, read_private_key(private))
    name = x509.Name.from_rfc4514_string("CN=MDM")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, datetime(2026, 1, 1), datetime(2036, 1, 1))
    (tmp_path / "mdm.der").write_bytes(builder.sign(key, hashes.SHA256()).public_bytes(serialization.Encoding.DER))
    status, said = command("verify", folder, "--key", tmp_path / "mdm.der")
    assert status == 0 and "Signed by the key that you gave" in said
    if shutil.which("openssl"):
        check = ["openssl", "dgst", "-sha256", "-verify", public, "-signature", "manifest.sig", "manifest.json"]
        assert subprocess.run(check, cwd=folder, capture_output=True, timeout=60).returncode == 0


def test_a_bad_key_stops_the_run_before_it_starts(made, tmp_path):
    unfit, _ = write_keys(tmp_path, x25519.X25519PrivateKey.generate())
    for key, expected in ((unfit, "cannot sign"), (made.key, "not a private key"), (tmp_path / "no", "cannot be read")):
        status, said = command("run", "--out", tmp_path / "out", "--sign", key)
        assert status == 2 and str(key) in said and expected in said
    assert not (tmp_path / "out").exists()
    assert "public key or certificate" in command("verify", made.passing, "--key", unfit)[1]
