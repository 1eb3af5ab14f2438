import socketserver
from datetime import timedelta
from email import message_from_bytes
from threading import Thread

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone

from core.mail import queue_mail, send_due_mail
from core.models import AuditEntry, Mail


class Conversation(socketserver.StreamRequestHandler):
    """Just enough SMTP. It knows no one called nobody, and gives each of `refusals` once, at its step."""

    def reply(self, step, usual):
        answer = self.server.refusals.pop(step, usual)
        self.wfile.write(f"{answer}\r\n".encode())
        return answer == usual

    def handle(self):
        self.wfile.write(b"421 not now\r\n" if self.server.down else b"220 ready\r\n")
        for line in () if self.server.down else self.rfile:
            step = line[:4].decode().upper()
            if step != "DATA":
                self.reply(step, "550 unknown" if b"<nobody@" in line else "250 ok")
            elif self.reply(step, "354 go on"):
                message = message_from_bytes(b"".join(iter(self.rfile.readline, b".\r\n")))
                if self.reply(".", "250 ok"):
                    self.server.received.append(message)


@pytest.fixture
def smtp(db, settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Conversation) as server:
        server.received, server.down, server.refusals = [], False, {}
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.EMAIL_USE_TLS = settings.EMAIL_USE_SSL = False
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def test_each_address_gets_one_message_and_a_subject_stays_one_line(smtp):
    queue_mail(["a@example.com", "", "b@example.com", "a@example.com"], "One\r\nBcc: c@example.com", "Body")
    assert (send_due_mail(), send_due_mail()) == (2, 0)
    assert [(mail["To"], mail["Subject"], mail["Bcc"]) for mail in smtp.received] == [
        ("a@example.com", "One Bcc: c@example.com", None),
        ("b@example.com", "One Bcc: c@example.com", None),
    ]


def test_mail_waits_out_a_server_that_is_down(smtp):
    queue_mail(["a@example.com"], "Subject", "Body")
    smtp.down = True
    assert send_due_mail() == 0
    smtp.down = False
    assert send_due_mail() == 0
    with time_machine.travel(timedelta(minutes=1, seconds=1)):
        assert send_due_mail() == len(smtp.received) == 1


def test_an_address_that_is_refused_holds_up_no_other_and_is_not_tried_again(smtp):
    queue_mail(["nobody@example.com", "two\nlines@example.com", "a@example.com"], "Subject", "Body")
    assert send_due_mail() == 1
    assert not Mail.objects.exclude(due_at=None).exists()


@pytest.mark.parametrize(
    ("step", "answer", "others_go", "kept"),
    [
        ("MAIL", "530 5.7.0 Authentication required", False, True),
        ("MAIL", "553 Not your address", False, True),
        ("RCPT", "530 Authentication required", False, True),
        ("RCPT", "554 Relay access denied", False, True),
        ("RCPT", "554 5.7.1 <relay@example.com>: Access denied", False, True),
        ("RCPT", "421 Closing", False, True),
        (".", "550 5.7.60 Client does not have permissions to send as this sender", False, True),
        ("RCPT", "450 4.7.1 Greylisted", True, True),
        ("RCPT", "452 4.2.2 Mailbox full", True, True),
        (".", "451 Try later", True, True),
        ("RCPT", "550 5.1.1 User unknown in relay recipient table", True, False),
        ("RCPT", "550 <relay@example.com> is unknown", True, False),
        ("MAIL", "552 5.3.4 Too large", True, False),
        ("DATA", "554 No", True, False),
        (".", "554 5.7.1 Looks like spam", True, False),
        ("QUIT", "500 What?", True, False),
    ],
)
def test_a_refusal_is_about_the_setup_or_about_one_message(smtp, step, answer, others_go, kept):
    queue_mail(["relay@example.com", "b@example.com"], "Subject", "Body")
    smtp.refusals[step] = answer
    send_due_mail()
    first, second = Mail.objects.order_by("pk")
    assert (bool(second.sent_at), bool(first.due_at)) == (others_go, kept)
    assert first.error.endswith(answer) or step == "QUIT"
    with time_machine.travel(timedelta(minutes=2)):
        assert send_due_mail() == kept + (not others_go)


def test_an_administrator_sees_undelivered_mail_but_no_body_and_sends_it_again(
    smtp, client, administrator, clerk
):
    link, listing = "https://desk.example/set-password/MQ/private-token/", "/admin/core/mail/"
    queue_mail(["lost@example.com", "fine@example.com"], "Your account", link)
    smtp.refusals["."] = f"554 <b>Listed</b>: {link}"
    send_due_mail()
    again = {"action": "send_again", "_selected_action": list(Mail.objects.values_list("pk", flat=True))}
    client.force_login(clerk)
    assert client.post(listing, again, follow=True).status_code == 403
    client.force_login(administrator)
    assert listing in client.get("/admin/").text
    page = client.get(listing).text
    assert all(text in page for text in ("lost@example.com", "554 &lt;b&gt;Listed", "Given up"))
    assert "private-token" not in page and "fine@example.com" not in page
    assert client.get(listing, {"body__contains": "private"}).status_code == 400
    client.post(listing, again)
    assert send_due_mail() == 1 and smtp.received[-1]["To"] == "lost@example.com"
    assert AuditEntry.objects.get(action="mail.queued_again").user == administrator
    assert "lost@example.com" in client.get("/desk/audit/").text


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
