"""The `certificate` command, and reading certificates and keys."""

import os
import tomllib
from datetime import timedelta

import pytest
from click.testing import CliRunner
from cryptography import x509
from cryptography.hazmat.primitives import serialization

from smi_conformance.cli.certificate import command
from smi_conformance.text import InputError
from smi_conformance.ua import certificates
from support.product import cli


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificate")
    return folder / "pki", cli("certificate", "--host", "127.0.0.1", "--days", 30, cwd=folder)


def test_it_makes_a_pair_that_an_opc_ua_server_can_take(made):
    folder, done = made
    [certificate] = certificates.read_certificates(folder / "mdm.der")
    assert certificates.read_key(folder / "mdm.pem", None, certificate).key_size == 2048
    assert certificates.application_uri(certificate) == "urn:127.0.0.1:smi-conformance:mdm"
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc == timedelta(days=31)
    usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
    assert all((usage.digital_signature, usage.content_commitment, usage.key_encipherment, usage.data_encipherment))
    assert certificates.fingerprint(certificate) in done.stdout
    keys = tomllib.loads("\n".join(done.stdout.splitlines()[-2:]))
    assert keys == {"certificate": "pki/mdm.der", "private_key": "pki/mdm.pem"}
    assert os.name != "posix" or (folder / "mdm.pem").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("name", ["mdm.der", "mdm.pem"])
def test_it_overwrites_nothing(tmp_path, name):
    (tmp_path / name).write_text("mine")
    assert f"{name}: the file exists" in str(CliRunner().invoke(command, ["--out", str(tmp_path)]).exception)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "mine"}


@pytest.mark.parametrize(
    ("option", "value"), [("--name", "../mdm"), ("--name", "x" * 65), ("--host", "prüfstand"), ("--uri", "my mdm")]
)
def test_a_bad_option_is_named_and_nothing_is_written(tmp_path, option, value):
    error = CliRunner().invoke(command, ["--out", str(tmp_path / "pki"), option, value]).exception
    assert isinstance(error, InputError)
    assert str(error).startswith(option)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_pem_reads_as_windows_saves_it(made, tmp_path, encoding):
    [certificate] = certificates.read_certificates(made[0] / "mdm.der")
    text = certificate.public_bytes(serialization.Encoding.PEM).decode()
    (tmp_path / "two.pem").write_text(text * 2, encoding, newline="\r\n")
    assert certificates.read_certificates(tmp_path / "two.pem") == [certificate] * 2


def test_what_is_no_certificate_is_named(made, tmp_path):
    whole = (made[0] / "mdm.der").read_bytes()
    unknown_version = whole.replace(b"\xa0\x03\x02\x01\x02", b"\xa0\x03\x02\x01\x07", 1)
    for content in (b"", whole[:-1], unknown_version, (made[0] / "mdm.pem").read_bytes()):
        (tmp_path / "bad.der").write_bytes(content)
        with pytest.raises(InputError, match=r"bad\.der: not a certificate"):
            certificates.read_certificates(tmp_path / "bad.der")


def test_an_encrypted_key_needs_its_password(made, tmp_path):
    [certificate] = certificates.read_certificates(made[0] / "mdm.der")
    key, path = certificates.read_key(made[0] / "mdm.pem", None, certificate), tmp_path / "key.pem"
    encryption = serialization.BestAvailableEncryption(b"sesame")
    path.write_bytes(key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, encryption))
    assert certificates.read_key(path, "sesame", certificate).public_key() == certificate.public_key()
    for wrong in (None, "barley"):
        with pytest.raises(InputError, match="password is missing or wrong") as raised:
            certificates.read_key(path, wrong, certificate)
        assert "barley" not in str(raised.value)
