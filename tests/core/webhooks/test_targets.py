"""The guard is tried by its refusal, with connecting ruled out, or against our own loopback receiver."""

import shutil
import socket
import ssl
import subprocess

import pytest

from core.actions.webhooks import add_webhook
from core.models import Webhook
from core.webhooks.posting import post
from widthdesk.exceptions import BadInput


@pytest.fixture
def no_connections(monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("It tried to connect."))


@pytest.fixture
def lookups(monkeypatch):
    """Makes receiver.test a name of the loopback, and counts how often it is looked up."""
    real, asked = socket.getaddrinfo, []

    def resolve(host, *args, **options):
        asked.append(host)
        assert host in ("receiver.test", "other.test", "127.0.0.1")
        return real("127.0.0.1", *args, **options)

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    return asked


@pytest.mark.parametrize(
    "host",
    [
        "127.0.0.1",
        "localhost",
        "127.1",
        "2130706433",
        "0x7f.0.0.1",
        "[::1]",
        "[::ffff:127.0.0.1]",
        "[2002:7f00:1::]",
        "[64:ff9b::7f00:1]",
        "10.0.0.1",
        "192.168.0.1",
    ],
)
def test_a_private_target_is_refused_however_it_is_spelt(administrator, no_connections, host):
    with pytest.raises(BadInput, match="private or loopback"):
        add_webhook(administrator, "Inside", f"http://{host}/", [])
    assert "private or loopback" in post(f"http://{host}/", b"", {}).error


@pytest.mark.parametrize(
    "url",
    [
        "",
        "localhost",
        "ftp://localhost/",
        "http://",
        "http://a:b@localhost/",
        "http://localhost:99999/",
        "http://localhost/\r\nX: y",
        "http://[::1",
        "http://0.0.0.0/",
    ],
)
def test_what_is_no_receivers_url_is_refused_even_where_private_ones_are_allowed(
    administrator, no_connections, settings, url
):
    settings.WIDTHDESK_PRIVATE_WEBHOOKS = True
    with pytest.raises(BadInput):
        add_webhook(administrator, "Odd", url, [])
    assert not Webhook.objects.exists()


def test_the_address_that_was_vetted_is_the_one_dialled(receiver, lookups):
    assert post(f"http://receiver.test:{receiver.server_port}/", b"{}", {}).status == 204
    assert lookups == ["receiver.test", "127.0.0.1"]
    assert receiver.received[0][1]["Host"] == f"receiver.test:{receiver.server_port}"


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not on PATH")
def test_over_tls_the_certificate_must_be_trusted_and_the_names(receiver, lookups, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = (
        "req -x509 -newkey rsa:2048 -nodes -subj /CN=receiver.test -addext subjectAltName=DNS:receiver.test"
    )
    subprocess.run(
        ["openssl", *request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    receiver.get_request = lambda: (
        context.wrap_socket(receiver.socket.accept()[0], server_side=True),
        ("", 0),
    )

    def send(host):
        return post(f"https://{host}:{receiver.server_port}/", b"{}", {})

    assert "certificate is refused" in send("receiver.test").error
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert send("receiver.test").status == 204
    assert "certificate is refused" in send("other.test").error
