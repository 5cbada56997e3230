"""Secure channels and logins, over real sockets."""

import asyncio
import os
import secrets
from datetime import UTC, datetime, timedelta

import psutil
import pytest
from asyncua import Client, ua
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from freezegun import freeze_time

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import describe, first_session
from smi_conformance.profile.connection import SECURITY
from smi_conformance.profile.fields import host_and_port
from smi_conformance.profile.reader import connection_only
from smi_conformance.reference.smi.device import free_port
from smi_conformance.text import InputError
from smi_conformance.ua import certificates, channel, hooks
from smi_conformance.ua.errors import Rejected
from support.local_server import local_server
from support.product import cli, edited, eventually, not_passed, run, scenarios, served, tables
from support.relay import Habit, Habits, relay

SECURE = "Basic256Sha256/SignAndEncrypt"
PASSWORD = secrets.token_hex(8)
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture(scope="module")
def expired(tmp_path_factory):
    folder = tmp_path_factory.mktemp("expired")
    # cryptography keeps the datetime class that it first sees, which must not be freezegun's.
    stranger(folder, "current")
    with freeze_time("2020-01-02"):
        return folder, stranger(folder, "old")


@pytest.fixture(scope="module")
def local(tmp_path_factory, expired):
    """After `expired`, since a timer that a running server sets in frozen time never fires."""
    with local_server(tmp_path_factory.mktemp("security")) as server:
        yield server


@pytest.fixture(autouse=True)
def password(monkeypatch):
    monkeypatch.setenv("SMI_PASSWORD", PASSWORD)


def lab_for(local, connection):
    profile = connection_only({key: value for key, value in connection.items() if value}, local.folder)
    return Lab(profile.model_copy(update={"deadlines": profile.deadlines.model_copy(update={"reaction": 30})}))


def visit(local, connection):
    """What the server says of itself, and the suite's remarks."""
    remarks = []
    with lab_for(local, connection) as lab:
        lab.server.remark = remarks.append
        session = first_session(lab, lab.server)
        seen = lab.loop.run(describe, lab.server, session)
        lab.loop.run(session.close)
    return seen, remarks


def refusal(local, connection):
    with pytest.raises(InputError) as raised:
        visit(local, connection)
    assert "\n" not in str(raised.value)
    assert PASSWORD not in str(raised.value)
    return str(raised.value)


def stranger(folder, name):
    files = (folder / f"{name}.der", folder / f"{name}.pem")
    made = certificates.create(*files, "urn:test:stranger", name, "127.0.0.1", 30)
    return made, certificates.read_key(files[1], None, made)


def issue(name, issuer=None, ca=False, uri="urn:smi-conformance:reference:device", serial=1, bits=2048, **how):
    key, now = rsa.generate_private_key(65537, bits), datetime.now(UTC)
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    made = (
        x509.CertificateBuilder(issuer[0].subject if issuer else subject, subject, key.public_key(), serial)
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=1))
        .add_extension(x509.BasicConstraints(ca, None), True)
        .add_extension(x509.SubjectAlternativeName([x509.UniformResourceIdentifier(uri)]), False)
        .sign(issuer[1] if issuer else key, how.pop("digest", hashes.SHA256()), **how)
    )
    return made, key


def stored(local, name, certificate):
    (local.folder / name).write_bytes(certificates.der(certificate))
    return name


@pytest.mark.parametrize("security", SECURITY)
def test_each_policy_and_mode_works_forwards_and_over_the_devices_dial(local, security):
    port = free_port()
    connection = local.secure(security=security) | {"listen": f"127.0.0.1:{port}"}

    def in_use():
        [session] = (each for each in hooks.sessions(local.device.server) if each.is_activated())
        policy = hooks.channel_of(local.device.server, session)
        return f"{policy.URI.rpartition('#')[2]}/{policy.Mode.name}".replace("None/None_", "None")

    async def next_dial():
        while (dial := lab.listener.take()) is None:
            await asyncio.sleep(0.01)
        return dial

    with lab_for(local, connection) as lab:
        session = first_session(lab, lab.server)
        assert in_use() == security
        lab.loop.run(session.close)
        local.dial(port)
        dial = lab.loop.run(asyncio.wait_for, next_dial(), 60)
        session = lab.loop.run(lab.server.open, dial)
        assert lab.loop.run(session.running)
        assert in_use() == security
        assert session.services.protocol.transport is dial.transport
        lab.loop.run(session.close)


def test_a_device_is_trusted_by_its_ca_but_not_by_a_namesake_of_it(local):
    authority = issue("CA", ca=True)
    device = issue("device", authority)
    connection = local.secure(device, security=SECURE)
    seen, remarks = visit(local, connection | {"trusted": [stored(local, "ca.der", authority[0])]})
    assert (seen["certificate_sha256"], remarks) == (certificates.fingerprint(device[0]), [])
    message = refusal(local, connection | {"trusted": [stored(local, "fake.der", issue("CA", ca=True)[0])]})
    assert "is not trusted" in message
    assert certificates.fingerprint(device[0]) in message


def test_a_trusted_device_cannot_vouch_for_another_but_an_intermediate_ca_can():
    root = issue("root", ca=True)
    intermediate, device = issue("intermediate", root, ca=True), issue("device", root)
    certificates.check_trust([issue("leaf", intermediate)[0], intermediate[0]], [root[0]])
    with pytest.raises(Rejected, match="not trusted"):
        certificates.check_trust([issue("leaf", device)[0], device[0]], [root[0], device[0]])


def test_a_new_certificate_after_an_update_is_checked_again_and_reported(local, tmp_path):
    before, after, unknown = (stranger(tmp_path, name) for name in ("before", "after", "unknown"))
    trusted = {"trusted": [str(tmp_path / "before.der"), str(tmp_path / "after.der")]}
    remarks = []
    with lab_for(local, local.secure(before, security=SECURE) | trusted) as lab:
        lab.server.remark = remarks.append

        def session_with(identity):
            server = local.device.server
            server.iserver.certificate, server.iserver.private_key = identity
            server._policies.clear()
            server.iserver.endpoints.clear()
            local.loop.run(server._setup_server_nodes)
            lab.loop.run(lab.loop.run(lab.server.open).close)

        session_with(before)
        session_with(after)
        [changed] = [remark for remark in remarks if "changed" in remark]
        assert all(certificates.fingerprint(each[0]) in changed for each in (before, after))
        with pytest.raises(Rejected, match="not trusted"):
            session_with(unknown)


def test_an_expired_certificate_is_refused_whoever_owns_it(local, expired):
    folder, old = expired
    connection = local.secure(old, security=SECURE) | {"trusted": [str(folder / "old.der")]}
    assert "valid only from 2020-01-01 to 2020-02-01. Renew it" in refusal(local, connection)
    own = {"certificate": str(folder / "old.der"), "private_key": str(folder / "old.pem")}
    assert refusal(local, connection | own).startswith(f"{folder / 'old.der'}: it is valid only from 2020-01-01")


def test_a_certificate_that_names_another_uri_is_a_remark(local):
    device = issue("device", uri="urn:test:other")
    connection = local.secure(device, security=SECURE) | {"trusted": [stored(local, "other.der", device[0])]}
    assert set(visit(local, connection)[1]) == {
        f"The device's certificate names urn:test:other, but its ApplicationUri is {local.device.uri}."
    }


def test_wrong_settings_each_get_one_message_with_the_remedy(local, tmp_path, monkeypatch):
    connection = local.secure(security="Basic256Sha256/Sign", user="anna")
    assert visit(local, connection)[0]["product"] == "Reference device"
    stranger(tmp_path, "other")
    other = {"certificate": str(tmp_path / "other.der"), "private_key": str(tmp_path / "other.pem")}
    monkeypatch.setenv("WRONG_PASSWORD", PASSWORD + "x")
    for change, expected in (
        ({"security": SECURE}, f"it offers Basic256Sha256/Sign, not {SECURE}. Change connection.security"),
        ({"security": "None"}, "it offers Basic256Sha256/Sign, not None"),
        (other, "Make the device trust the MDM's certificate"),
        ({"private_key": other["private_key"]}, "not the RSA key of its certificate"),
        ({"password_env": "WRONG_PASSWORD"}, "BadUserAccessDenied. Check connection.user"),
        ({"user": "admin"}, "BadUserAccessDenied"),
        ({"user": None, "password_env": None}, "It takes connection.user with the password"),
        ({"password_env": "NOT_SET_ANYWHERE"}, "connection.password_env: the environment variable NOT_SET_ANYWHERE"),
        ({"password_env": f"x{PASSWORD}"}, "the environment variable that it names is not set"),
        ({"password_env": f"{PASSWORD}!"}, "not the secret itself"),
    ):
        assert expected in refusal(local, connection | change)


def test_login_by_certificate(local):
    connection = local.secure(security="Aes256_Sha256_RsaPss/SignAndEncrypt", user_certificate=True)
    assert visit(local, connection)[0]["product"] == "Reference device"
    mdm = {"user_certificate": connection["certificate"], "user_private_key": connection["private_key"]}
    assert "BadUserAccessDenied. Check connection.user_certificate" in refusal(local, connection | mdm)
    nobody = {"user_certificate": None, "user_private_key": None}
    assert "It takes connection.user_certificate" in refusal(local, connection | nobody)


def pushy_client(local, connection, user=None):
    """The status of each step for a client that checks nothing itself and goes on after a refusal."""

    async def attempt():
        client, statuses = Client(local.url, timeout=30), []
        if connection:
            files = (connection["certificate"], connection["private_key"], *connection["trusted"])
            await client.set_security_string(
                ",".join(["Basic256Sha256", "SignAndEncrypt", *(str(local.folder / file) for file in files)])
            )
        await client.connect_socket()
        await client.send_hello()
        await client.open_secure_channel()
        request = ua.CreateSessionParameters(ClientNonce=os.urandom(32), RequestedSessionTimeout=10_000)
        request.ClientCertificate = client.security_policy.host_certificate

        async def create():
            client._server_nonce = (await client.uaclient.create_session(request)).ServerNonce

        for step in (create, lambda: client.activate_session(user, user), client.nodes.objects.read_browse_name):
            try:
                await step()
                statuses.append("Good")
            except ua.UaStatusCodeError as error:
                statuses.append(ua.StatusCode(error.code).name)
        client.disconnect_socket()
        return statuses

    return local.loop.run(attempt)


def test_the_secured_device_itself_refuses_a_stranger_a_none_channel_and_admin(local, tmp_path):
    connection = local.secure(security=SECURE)
    assert pushy_client(local, connection) == ["Good"] * 3
    stranger(tmp_path, "other")
    other = connection | {"certificate": tmp_path / "other.der", "private_key": tmp_path / "other.pem"}
    for statuses, first in (
        (pushy_client(local, other), ["BadCertificateUntrusted"]),
        (pushy_client(local, None), ["BadSecurityPolicyRejected"] * 2),
        (pushy_client(local, connection, "admin"), ["Good", "BadIdentityTokenRejected"]),
    ):
        assert statuses[: len(first)] == first
        assert "Good" not in statuses[1:]


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    options = ("--security", "Aes128_Sha256_RsaOaep/SignAndEncrypt", "--user", "anna")
    with served(tmp_path_factory.mktemp("secured"), *options, env=os.environ | {"SMI_PASSWORD": PASSWORD}) as profile:
        yield profile


def test_a_secured_run_over_reverse_connect_passes_and_leaves_no_secret(secured, tmp_path):
    done, results = run(secured, tmp_path / "out", *scenarios("SD-1.1.1", "SD-1.2.1"))
    assert (done.returncode, [key for key in not_passed(results) if key in ("SD-1.1.1", "SD-1.2.1")]) == (0, [])
    key = (secured.parent / tables(secured)["connection"]["private_key"]).read_bytes().splitlines()[3]
    files = [path.read_bytes() for path in (tmp_path / "out").rglob("*") if path.is_file()]
    assert any(b"Aes128_Sha256_RsaOaep" in content for content in files)
    for content in (*files, done.stdout.encode(), done.stderr.encode()):
        assert PASSWORD.encode() not in content
        assert key not in content


def test_a_wrong_login_ends_a_run_with_status_2(secured, tmp_path):
    done, results = run(edited(secured, "wrong", connection={"user": "berta"}), tmp_path / "out")
    assert (done.returncode, results) == (2, None)
    [line] = done.stderr.splitlines()
    assert "it refused the login" in line


def test_probe_takes_the_same_security_and_writes_it_into_the_draft(secured):
    connection = tables(secured)["connection"]
    del connection["listen"]
    keys = connection | {"trusted": connection["trusted"][0]}
    options = [f"--{key.replace('_', '-')}={value}" for key, value in keys.items() if key != "endpoint"]
    done = cli("probe", connection["endpoint"], *options, cwd=secured.parent)
    assert PASSWORD not in done.stdout + done.stderr
    (secured.parent / "draft.toml").write_text(done.stdout)
    assert tables(secured.parent / "draft.toml")["connection"] == connection


def test_the_reference_device_binds_only_loopback(secured):
    children = psutil.Process().children()
    [device] = (child for child in children if str(secured) in (child.as_dict(["cmdline"])["cmdline"] or ()))
    listening = [each.laddr.ip for each in device.net_connections() if each.status == psutil.CONN_LISTEN]
    assert listening == ["127.0.0.1"] * 2


def test_a_server_that_takes_no_unsecured_channel_even_for_discovery(local):
    connection, wrong = local.secure(security=SECURE), issue("other")[0]
    other = stored(local, "other.der", wrong)

    def hardened(data):
        """It hangs up on a channel without security, or for another certificate than its own."""
        return None if data[:3] == b"OPN" and (b"#None" in data or wrong.fingerprint(hashes.SHA1()) in data) else data

    port = host_and_port(connection["endpoint"])[1]
    with relay(0, port, hardened) as relayed:
        connection["endpoint"] = f"opc.tcp://127.0.0.1:{relayed}"
        seen, remarks = visit(local, connection | {"trusted": [other, *connection["trusted"]]})
        assert "urn:smi-conformance:reference:device" in str(seen) and not remarks
        assert "its own certificate in connection.trusted" in refusal(local, connection | {"trusted": [other]})


@pytest.mark.parametrize("trusting", ["itself", "its CA"])
def test_a_secured_device_that_only_dials(local, trusting):
    authority, port = issue("CA", ca=True, uri=""), free_port()
    connection = local.secure(device := issue("device", authority), security=SECURE)
    trusted = stored(local, "trusted.der", (device if trusting == "itself" else authority)[0])
    local.dial(port)
    seen, _ = visit(local, connection | {"endpoint": None, "listen": f"127.0.0.1:{port}", "trusted": [trusted]})
    assert (seen["endpoint"], seen["certificate_sha256"]) == ("", certificates.fingerprint(device[0]))


def revoking(local, authority, *serials, days=1):
    now = datetime.now(UTC)
    entries = [x509.RevokedCertificateBuilder(serial, now).build() for serial in serials]
    made = x509.CertificateRevocationListBuilder(
        authority[0].subject, now - timedelta(days=9), now + timedelta(days=days), [], entries
    ).sign(authority[1], hashes.SHA256())
    (local.folder / "ca.crl").write_bytes(made.public_bytes(serialization.Encoding.PEM))
    return {"revocation_lists": ["ca.crl"]}


def test_a_revocation_list_is_checked_and_must_be_the_cas_latest(local):
    authority = issue("CA", ca=True)
    connection = local.secure(issue("device", authority, serial=7), security=SECURE)
    connection["trusted"] = [stored(local, "ca.der", authority[0])]
    assert visit(local, connection | revoking(local, authority, 8))[0]["security"] == SECURE
    assert "was revoked on" in refusal(local, connection | revoking(local, authority, 8, 7))
    assert "Give that CA's list" in refusal(local, connection | revoking(local, issue("CA", ca=True), 8))
    assert "due for renewal" in refusal(local, connection | revoking(local, authority, 8, days=-1))


def test_each_ca_of_the_chain_needs_a_list_that_it_has_signed(local):
    root = issue("root", ca=True)
    middle = issue("middle", root, ca=True, serial=5)
    chain = [issue("device", middle, serial=7)[0], middle[0]]

    def listed(authority, *serials):
        revoking(local, authority, *serials)
        return certificates.read_revocation_lists(local.folder / "ca.crl")

    certificates.check_trust(chain, [root[0]], listed(root, 7) + listed(middle, 5))
    for sent, trusted, lists, said in [
        (chain, [root[0]], listed(root), "signed by the issuer CN=middle"),
        (chain, [root[0]], listed(middle), "signed by the issuer CN=root"),
        (chain, [root[0]], listed(root) + listed(issue("middle", ca=True)), "signed by the issuer CN=middle"),
        (chain, [root[0]], listed(root, 5) + listed(middle), "issuer CN=middle .* was revoked"),
        (chain[:1], chain[:1], listed(root) + listed(middle), "CN=middle, .* without that CA's certificate"),
    ]:
        with pytest.raises(Rejected, match=said):
            certificates.check_trust(sent, trusted, lists)


def test_keys_and_signatures_are_held_against_the_policy_all_along_the_chain():
    def check(device, authority):
        return certificates.check_policy([device[0]], [authority[0]], "Basic256Sha256")

    good, short = issue("CA", ca=True), issue("CA", ca=True, bits=1024)
    assert check(issue("device", good, digest=hashes.SHA384()), good) == []
    [remark] = check(issue("device", good, rsa_padding=padding.PSS(padding.MGF1(hashes.SHA256()), 32)), good)
    assert "PKCS #1 v1.5" in remark
    # cryptography no longer signs with SHA-1, so the algorithm's identifier is changed afterwards.
    sha256, sha1 = (bytes.fromhex(f"06092a864886f70d0101{last}") for last in ("0b", "05"))
    old = certificates.split_chain(certificates.der(issue("device", good)[0]).replace(sha256, sha1))
    for device, authority, said in [
        (issue("device", good, bits=2040), good, "2040 bits"),
        (issue("device", short), short, "issuer CN=CA .* 1024 bits"),
        (issue("device", good, digest=hashes.SHA224()), good, "signed with SHA224"),
        (old, good, "signed with SHA1"),
    ]:
        with pytest.raises(Rejected, match=said):
            check(device, authority)


def test_a_short_key_is_refused_whoever_owns_it(local):
    assert "1536 bits" in refusal(local, local.secure(issue("device", bits=1536), security=SECURE))
    short = stored(local, "short.der", issue("mdm", bits=1024)[0])
    assert "1024 bits" in refusal(local, local.secure(security=SECURE) | {"certificate": short})


def test_a_device_with_only_ecc_policies_is_told_so(local):
    class OnlyEcc(Habit):
        def GetEndpointsResponse(self, message):
            for endpoint in message.body.Endpoints:
                endpoint.SecurityPolicyUri = "http://opcfoundation.org/UA/SecurityPolicy#ECC_nistP256"

    connection = local.secure(security=SECURE)
    with Habits((OnlyEcc,)).relay(0, host_and_port(connection["endpoint"])[1]) as port:
        said = refusal(local, connection | {"endpoint": f"opc.tcp://127.0.0.1:{port}"})
    assert "it offers ECC_nistP256/SignAndEncrypt" in said and "The suite has no ECC security policy" in said


def test_a_certificate_that_is_not_strict_der_is_refused_with_its_fault(local):
    # basicConstraints, with the default of `critical` spelt out.
    raw = certificates.der(issue("device")[0]).replace(b"\x55\x1d\x13\x01\x01\xff", b"\x55\x1d\x13\x01\x01\x00")
    (local.folder / "lax.der").write_bytes(raw)
    assert "breaks the DER encoding" in refusal(local, local.secure(security=SECURE) | {"trusted": ["lax.der"]})


@pytest.mark.parametrize("mode", ["Sign", "SignAndEncrypt"])
def test_a_secured_session_outlasts_many_tokens(local, mode, monkeypatch):
    monkeypatch.setattr(channel, "RENEW_AFTER", 0)
    with lab_for(local, local.secure(security=f"Basic256Sha256/{mode}")) as lab:
        session, tokens = first_session(lab, lab.server), set()

        def reads_on():
            assert lab.loop.run(session.running)
            tokens.add(session.services.protocol._token.TokenId)
            return len(tokens) > 4

        eventually(reads_on)
        lab.loop.run(session.close)
