"""The mailbox, against a real Dovecot."""

import signal
import socket
import ssl
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
import time_machine
from django.core.management import call_command
from django.db import OperationalError, connection
from django.utils import timezone
from filelock import FileLock

from circulars import mailbox
from circulars.mailbox import poll_mailbox
from circulars.models import Arrival
from core.mailbox_status import mailbox_status
from core.models import Marker
from tests.circulars.arrivals.desk import LISTING, follow_exchanges, mail, pending, relief
from tests.dovecot import PASSWORD, dovecot  # noqa: F401
from tests.processes import wait_until
from tests.widthdesk.mail.samples import raw
from widthdesk.mail.account import parse_account
from widthdesk.mail.limits import MAX_MAIL_BYTES

pytestmark = pytest.mark.processes


@pytest.fixture
def server(dovecot, request):  # noqa: F811
    request.getfixturevalue("transactional_db" if "transactional_db" in request.fixturenames else "db")
    follow_exchanges()
    return dovecot


def notice(symbol, **fields):
    return mail(relief(symbol=symbol), subject=f"Quote width relief in {symbol}", **fields)


def log():
    """The last word of each arrival's subject, with its outcome."""
    return [(each.subject.rpartition(" ")[2], each.outcome) for each in Arrival.objects.order_by("pk")]


def test_each_mail_is_received_once_and_the_folder_is_left_as_it_was(server):
    poll_mailbox()
    server.deliver(notice("IBM"), mail(**LISTING))
    poll_mailbox()
    server.deliver(notice("AAPL"))
    poll_mailbox()
    poll_mailbox()

    assert log() == [("IBM", "ready"), ("listing", "unrelated"), ("AAPL", "ready")]
    assert len(pending()) == 2
    assert server.flags() == dict.fromkeys([1, 2, 3], (b"\\Recent",))
    assert not Marker.objects.filter(name__startswith="mailbox-tries").exists()


def test_a_person_may_read_flag_and_delete_mail_in_the_same_folder(server, monkeypatch):
    server.deliver(notice("IBM"), notice("AAPL"), notice("SPX"))
    receive = mailbox.receive
    with server.client() as person:
        person.select_folder("INBOX")
        person.add_flags([1, 3], [b"\\Seen", b"\\Deleted"])

        def while_one_is_deleted(*args, **kwargs):
            person.add_flags([2], [b"\\Deleted"])
            person.uid_expunge([2])
            return receive(*args, **kwargs)

        monkeypatch.setattr(mailbox, "receive", while_one_is_deleted)
        poll_mailbox()
    poll_mailbox()

    assert log() == [("IBM", "ready"), ("SPX", "ready")]
    assert list(server.flags()) == [1, 3]
    assert not mailbox_status().is_late


def test_mail_from_others_is_logged_and_not_read(server):
    others = [
        "a@notexchange.example",
        "a@exchange.example.other.example",
        "a@mail.exchange.example",
        "trader@firm.example",
        '"alerts@exchange.example" <a@other.example>',
        "a@other.example, alerts@exchange.example",
    ]
    server.deliver(*(notice("IBM", sender=sender) for sender in others))
    server.deliver(notice("IBM", sender="Clerk@Firm.Example"))
    poll_mailbox()

    assert log() == [("IBM", "unrelated")] * len(others) + [("IBM", "ready")]
    reason = Arrival.objects.order_by("pk")[0].reason
    assert reason == "a@notexchange.example is not in WIDTHDESK_MAILBOX_SENDERS, so it was not read."


def test_mail_is_read_once_its_sender_is_listed_or_its_exchange_is_added(server, settings, exchange_desk):
    from_elsewhere = notice("IBM", sender="alerts@other.example")
    for_memx = mail(relief(symbol="KO", exchange="MEMX Options"), subject="Quote width relief in KO")
    server.deliver(from_elsewhere, for_memx, mail(**LISTING))
    poll_mailbox()
    passed_over = [("IBM", "unrelated"), ("KO", "unrelated"), ("listing", "unrelated")]
    assert log() == passed_over

    settings.WIDTHDESK_MAILBOX_SENDERS |= {"other.example"}
    poll_mailbox()
    exchange_desk.add("MEMX")
    poll_mailbox()
    poll_mailbox()
    assert log() == [*passed_over, ("IBM", "ready"), ("KO", "ready")]


def test_a_malformed_or_huge_mail_holds_up_no_other_and_needs_a_clerk(server):
    huge = raw((b"a" * 998 + b"\r\n") * (MAX_MAIL_BYTES // 1000 + 1), b"Subject: Huge")
    deep = raw(b"Content-Type: message/rfc822\r\n\r\n" * 50, b"Subject: Deep\r\nContent-Type: message/rfc822")
    broken = raw(b"\xff\xfe\x01", b"Subject: Broken\r\nContent-Type: multipart/mixed; boundary=missing")
    server.deliver(huge, deep, broken, b"\xff no headers at all", notice("IBM"))
    poll_mailbox()

    outcomes = [outcome for _, outcome in log()]
    assert outcomes == ["needs_clerk", "needs_clerk", "needs_clerk", "unrelated", "ready"]
    assert "larger than 20 MB" in Arrival.objects.get(subject="Huge").reason


def test_a_mail_that_cant_be_stored_is_tried_again_and_then_left_to_a_clerk(server, monkeypatch):
    receive = mailbox.receive

    def failing(actor, upload, via, **options):
        if b"IBM" in upload.content and not options["failure"]:
            raise OperationalError
        return receive(actor, upload, via, **options)

    monkeypatch.setattr(mailbox, "receive", failing)
    server.deliver(notice("IBM"), notice("AAPL"))
    for _ in range(mailbox.MOST_TRIES):
        poll_mailbox()
        assert log() == [("AAPL", "ready")]
    poll_mailbox()

    assert log() == [("AAPL", "ready"), ("IBM", "needs_clerk")]
    assert "failed 5 times" in Arrival.objects.latest("pk").reason


def test_a_mail_that_the_server_cant_hand_over_holds_up_no_other(server):
    server.deliver(notice("IBM"), notice("AAPL"))
    (file,) = (path for path in (server.folder / "mail").glob("*/*,S=*") if b"IBM" in path.read_bytes())
    file.chmod(0)
    for _ in range(2):
        poll_mailbox()
    assert log() == [("AAPL", "ready")]
    for _ in range(mailbox.MOST_TRIES):
        poll_mailbox()

    assert [outcome for _, outcome in log()] == ["ready", "needs_clerk"]
    assert "UID 1" in Arrival.objects.latest("pk").reason
    assert not mailbox_status().is_late


def test_a_renumbered_folder_doubles_nothing_and_hides_nothing(server, settings):
    settings.WIDTHDESK_MAILBOX = parse_account(server.url("Börse notices"))
    with server.client() as person:
        person.create_folder("Börse notices")
    server.deliver(notice("IBM"), mail(**LISTING), mail(**LISTING), folder="Börse notices")
    poll_mailbox()
    with server.client() as person:
        person.delete_folder("Börse notices")
        person.create_folder("Börse notices")
    # The new mail takes a UID that was seen before.
    server.deliver(notice("AAPL"), mail(**LISTING), mail(**LISTING), notice("IBM"), folder="Börse notices")
    poll_mailbox()
    poll_mailbox()

    assert log() == [("IBM", "ready"), *[("listing", "unrelated")] * 2, ("AAPL", "ready")]


def test_a_backlog_is_received_over_several_polls(server, monkeypatch):
    monkeypatch.setattr(mailbox, "POLL_SECONDS", 0)
    monkeypatch.setattr(mailbox, "_UIDS_AT_ONCE", 2)
    server.deliver(*(mail(LISTING["text"], f"Listing {number}") for number in range(3)))

    assert [poll_mailbox() for _ in range(4)] == [True, True, True, False]
    assert [subject for subject, _ in log()] == ["0", "1", "2"]


def test_a_restored_backup_gets_the_mail_that_it_lacks(transactional_db, server, tmp_path):
    server.deliver(notice("IBM"))
    poll_mailbox()
    call_command("backup", tmp_path / "backup.gz")
    server.deliver(notice("AAPL"))
    poll_mailbox()
    call_command("restore", tmp_path / "backup.gz", "--replace")
    assert log() == [("IBM", "ready")]
    poll_mailbox()

    assert log() == [("IBM", "ready"), ("AAPL", "ready")]


def test_two_machines_at_once_double_nothing(transactional_db, server, monkeypatch, tmp_path):
    server.deliver(notice("IBM"), mail(**LISTING), notice("AAPL"))
    locks = iter([tmp_path / "one", tmp_path / "two"])
    monkeypatch.setattr(mailbox, "FileLock", lambda _, timeout: FileLock(next(locks), timeout=timeout))
    both_have_fetched = Barrier(2, timeout=60)
    receive = mailbox.receive

    def together(*args, **kwargs):
        both_have_fetched.wait()
        return receive(*args, **kwargs)

    def poll(_):
        try:
            poll_mailbox()
        finally:
            connection.close()

    monkeypatch.setattr(mailbox, "receive", together)
    with ThreadPoolExecutor(2) as machines:
        list(machines.map(poll, range(2)))

    assert sorted(log()) == [("AAPL", "ready"), ("IBM", "ready"), ("listing", "unrelated")]
    assert len(pending()) == 2


def test_one_worker_of_a_machine_polls_at_a_time(server, settings):
    server.deliver(notice("IBM"))
    with FileLock(settings.WIDTHDESK_HOME / "mailbox.lock"):
        poll_mailbox()
    assert log() == []


# A worker that is killed as it comes to a function, with the mail on IBM in hand.
KILLED = """
import os, signal, sys, django
django.setup()
from circulars import mailbox
from circulars.models import Arrival

def kill(*args, **kwargs):
    os.kill(os.getpid(), signal.SIGKILL)

def receive(actor, upload, via, receive=mailbox.receive, **options):
    is_the_one = b"IBM" in upload.content and not options["failure"]
    if is_the_one and sys.argv[1] == "before storing":
        kill()
    if is_the_one and sys.argv[1] == "while storing":
        Arrival.save = kill
    receive(actor, upload, via, **options)
    if is_the_one:
        kill()

mailbox.receive = receive
mailbox.poll_mailbox()
"""


def poll_and_be_killed(site, server, when):
    process = site.start(sys.executable, "-c", KILLED, when, **server.environment)
    assert process.popen.wait(90) == -signal.SIGKILL


@pytest.mark.parametrize(
    "when",
    ["before storing", *(pytest.param(each, marks=pytest.mark.long) for each in ("while storing", "after"))],
)
def test_a_kill_loses_and_doubles_nothing(site, server, when):
    server.deliver(mail(**LISTING), notice("IBM"), notice("AAPL"))
    poll_and_be_killed(site, server, when)
    assert len(log()) == (2 if when == "after" else 1)
    poll_mailbox()

    assert sorted(log()) == [("AAPL", "ready"), ("IBM", "ready"), ("listing", "unrelated")]
    assert len(pending()) == 2


@pytest.mark.long
def test_a_mail_that_always_kills_the_worker_holds_up_no_other(site, server, monkeypatch):
    server.deliver(notice("IBM"), notice("AAPL"))
    for _ in range(2):
        poll_and_be_killed(site, server, "before storing")
    assert log() == [("AAPL", "ready")]
    monkeypatch.setattr(mailbox, "MOST_TRIES", 2)
    poll_mailbox()

    assert log() == [("AAPL", "ready"), ("IBM", "needs_clerk")]


@pytest.mark.long
def test_beat_has_it_polled_and_never_logs_the_password(site, server):
    process = site.serve(WIDTHDESK_LOG_LEVEL="debug", **server.environment)
    server.deliver(notice("IBM"))
    wait_until(lambda: log() == [("IBM", "ready")])
    server.set_password("another")
    wait_until(lambda: process.call("GET", "/api/v1/health/")[1]["mailbox_is_late"])
    process.stop()

    assert "refused the user or the password" in process.output
    assert "private" not in process.output


@pytest.fixture
def seen(client, api, clerk, settings):
    """What the inbox, the health check and the metrics each say: whether the mailbox is late."""
    settings.MIDDLEWARE = ["config.metrics.Metrics", *settings.MIDDLEWARE]
    client.force_login(clerk)

    def look():
        inbox = "so notices may be missing" in client.get("/desk/").text
        metrics = "widthdesk_mailbox_up 0.0" in client.get("/metrics").text
        return inbox, api().get("/api/v1/health/").json()["mailbox_is_late"], metrics

    return look


def test_an_outage_shows_until_it_is_over(server, seen):
    assert all(seen())
    poll_mailbox()
    assert not any(seen())
    server.deliver(notice("IBM"))
    server.stop()
    poll_mailbox()
    assert all(seen())
    assert mailbox_status().error.startswith("The connection to 127.0.0.1 failed")
    server.start()
    poll_mailbox()

    assert not any(seen())
    assert log() == [("IBM", "ready")]
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        assert all(seen())


def test_with_no_mailbox_nothing_is_late(seen):
    assert not poll_mailbox()
    assert not any(seen())


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"password": f"{PASSWORD}2"}, "refused the user or the password"),
        ({"folder": "Missing"}, "Check the folder"),
        ({"host": "localhost"}, "certificate of localhost is not trusted: Hostname mismatch"),
    ],
)
def test_a_wrong_setting_is_named(server, settings, caplog, wrong, cause):
    settings.WIDTHDESK_MAILBOX = parse_account(server.url(**wrong))
    poll_mailbox()

    assert cause in mailbox_status().error
    assert PASSWORD not in caplog.text + mailbox_status().error


def test_a_certificate_that_nobody_vouches_for_is_refused(server, monkeypatch):
    monkeypatch.delenv(ssl.get_default_verify_paths().openssl_cafile_env)
    server.deliver(notice("IBM"))
    poll_mailbox()

    assert "SSL_CERT_FILE" in mailbox_status().error
    assert log() == []


@pytest.mark.parametrize("password", ["pässwörd", 'a"b\\c%d#e'])
def test_any_password_will_do(server, settings, password):
    server.set_password(password)
    settings.WIDTHDESK_MAILBOX = parse_account(server.url())
    poll_mailbox()
    assert mailbox_status().error == ""


def test_a_server_that_never_answers_is_given_up(server, settings, monkeypatch):
    monkeypatch.setattr(mailbox, "TIMEOUT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.WIDTHDESK_MAILBOX = parse_account(server.url(port=silent.getsockname()[1]))
        poll_mailbox()
    assert "timed out" in mailbox_status().error
