from datetime import timedelta
from email import message_from_bytes

import pytest
import time_machine
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.db import transaction
from django.utils import timezone

from core.mail import MOST_ATTEMPTS, queue_mail, send_due_mail
from core.models import AuditEntry, Mail
from tests.processes import free_port

LISTING = "/admin/core/mail/"


class Mailbox:
    """What the SMTP server does with mail. It gives each of `refusals` once, at its step."""

    def __init__(self):
        self.received, self.refusals = [], {}

    async def handle_MAIL(self, server, session, envelope, address, options):
        envelope.mail_from = address
        return self.refusals.pop("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refusals.pop("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if "DATA" not in self.refusals:
            self.received.append(message_from_bytes(envelope.content))
        return self.refusals.pop("DATA", "250 OK")

    async def handle_QUIT(self, server, session, envelope):
        return self.refusals.pop("QUIT", "221 Bye")


def check_password(server, session, envelope, mechanism, login):
    return AuthResult(success=login.password == b"right", handled=False)


@pytest.fixture
def smtp(db, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    settings.EMAIL_USE_TLS = settings.EMAIL_USE_SSL = False
    server = Controller(
        Mailbox(),
        settings.EMAIL_HOST,
        settings.EMAIL_PORT,
        server_hostname="localhost",
        ready_timeout=60,
        authenticator=check_password,
        auth_require_tls=False,
    )
    server.start()
    yield server.handler
    server.stop()


def send_later():
    """Sends what is due after the longest wait."""
    with time_machine.travel(timedelta(hours=1, seconds=1)):
        return send_due_mail()


def act_on_all(client, action):
    chosen = list(Mail.objects.values_list("pk", flat=True))
    return client.post(LISTING, {"action": action, "_selected_action": chosen}, follow=True)


def test_each_address_gets_one_message_and_a_subject_stays_one_line(smtp):
    queue_mail(["a@example.com", "", "b@example.com", "a@example.com"], "One\r\nBcc: c@example.com", "Body")
    assert (send_due_mail(), send_due_mail()) == (2, 0)
    assert [(mail["To"], mail["Subject"], mail["Bcc"]) for mail in smtp.received] == [
        ("a@example.com", "One Bcc: c@example.com", None),
        ("b@example.com", "One Bcc: c@example.com", None),
    ]


@pytest.mark.parametrize(("outage", "cause"), [("down", "can't be used"), ("password", "535")])
def test_all_mail_waits_out_an_outage_however_long(smtp, settings, outage, cause):
    queue_mail(["a@example.com", "b@example.com"], "Subject", "Body")
    Mail.objects.update(attempts=MOST_ATTEMPTS)
    port = settings.EMAIL_PORT
    settings.EMAIL_PORT = free_port() if outage == "down" else port
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "desk", "wrong"
    assert send_due_mail() == 0
    first, second = Mail.objects.order_by("pk")
    assert cause in first.error and not second.error
    settings.EMAIL_PORT, settings.EMAIL_HOST_PASSWORD = port, "right"
    assert send_later() == len(smtp.received) == 2


@pytest.mark.parametrize(
    ("step", "answer"),
    [
        ("DATA", "554 Access denied"),
        ("DATA", "554 Message rejected: Email address is not verified"),
        ("DATA", "451 Try later"),
        ("MAIL", "530 5.7.0 Authentication required"),
        ("MAIL", "552 5.3.4 Too large"),
        ("RCPT", "550 5.1.1 User unknown"),
        ("RCPT", "550 Zugriff verweigert"),
        ("RCPT", "554 Relay access denied"),
        ("RCPT", "450 4.7.1 Greylisted"),
        ("RCPT", "421 Closing"),
    ],
)
def test_a_refused_message_holds_up_no_other_and_is_tried_again_whatever_the_answer(smtp, step, answer):
    queue_mail(["a@example.com", "b@example.com"], "Subject", "Body")
    smtp.refusals[step] = answer
    assert (send_due_mail(), send_due_mail()) == (1, 0)
    assert Mail.objects.get(sent_at=None).error == f"The server answered: {answer}"
    with time_machine.travel(timedelta(minutes=1, seconds=1)):
        assert send_due_mail() == 1
    assert [mail["To"] for mail in smtp.received] == ["b@example.com", "a@example.com"]


def test_an_address_that_cannot_be_written_holds_up_no_other(smtp):
    queue_mail(["two\nlines@example.com", "a@example.com"], "Subject", "Body")
    assert send_due_mail() == 1
    assert "can't be sent" in Mail.objects.get(sent_at=None).error


def test_a_message_that_was_taken_is_sent_once_even_if_the_goodbye_fails(smtp):
    queue_mail(["a@example.com"], "Subject", "Body")
    smtp.refusals["QUIT"] = "500 What?"
    assert (send_due_mail(), send_later(), len(smtp.received)) == (1, 0, 1)


def test_a_message_is_given_up_after_five_days_and_an_administrator_sends_it_again(
    smtp, client, administrator
):
    queue_mail(["a@example.com"], "Subject", "Body")
    mail = Mail.objects.get()
    while mail.due_at:
        last_try = mail.due_at
        smtp.refusals["DATA"] = "554 Access denied"
        with time_machine.travel(last_try):
            send_due_mail()
        mail.refresh_from_db()
    assert timedelta(days=4.5) < last_try - mail.created_at < timedelta(days=5.5)
    client.force_login(administrator)
    assert "Given up" in client.get(LISTING).text
    act_on_all(client, "send_again")
    assert send_due_mail() == 1 and smtp.received[0]["To"] == "a@example.com"


def test_an_administrator_sees_undelivered_mail_but_no_body_and_sends_it_again(
    smtp, client, administrator, clerk
):
    link = "https://desk.example/set-password/MQ/private-token/"
    queue_mail(["lost@example.com", "fine@example.com"], "Your account", link)
    smtp.refusals["DATA"] = f"554 <b>Listed</b>: {link}"
    send_due_mail()
    client.force_login(clerk)
    assert act_on_all(client, "send_again").status_code == act_on_all(client, "give_up").status_code == 403
    client.force_login(administrator)
    assert LISTING in client.get("/admin/").text
    page = client.get(LISTING).text
    assert "lost@example.com" in page and "554 &lt;b&gt;Listed" in page
    assert "private-token" not in page and "fine@example.com" not in page
    assert client.get(LISTING, {"body__contains": "private"}).status_code == 400
    act_on_all(client, "send_again")
    assert send_due_mail() == 1 and smtp.received[-1]["To"] == "lost@example.com"
    assert AuditEntry.objects.get(action="mail.queued_again").user == administrator
    assert "lost@example.com" in client.get("/desk/audit/").text


def test_an_administrator_gives_a_message_up_and_can_take_that_back(smtp, client, administrator):
    queue_mail(["a@example.com"], "Subject", "Body")
    client.force_login(administrator)
    act_on_all(client, "give_up"), act_on_all(client, "give_up")
    assert send_later() == 0
    assert AuditEntry.objects.get(action="mail.given_up").user == administrator
    act_on_all(client, "send_again")
    assert send_due_mail() == 1


def test_a_change_that_is_rolled_back_sends_nothing(smtp):
    with transaction.atomic():
        queue_mail(["a@example.com"], "Subject", "Body")
        transaction.set_rollback(True)
    assert send_due_mail() == 0


def test_sent_mail_is_removed_after_thirty_days(smtp):
    queue_mail(["a@example.com"], "Subject", "Body")
    send_due_mail()
    Mail.objects.update(sent_at=timezone.now() - timedelta(days=31))
    send_due_mail()
    assert not Mail.objects.exists()
