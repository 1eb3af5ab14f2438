import socketserver
from datetime import timedelta
from email import message_from_bytes
from threading import Thread

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone

from core.mail import queue_mail, send_due_mail
from core.models import Mail


class Conversation(socketserver.StreamRequestHandler):
    """Just enough SMTP. It knows no one called nobody."""

    def handle(self):
        self.wfile.write(b"421 not now\r\n" if self.server.down else b"220 ready\r\n")
        for line in () if self.server.down else self.rfile:
            if line.lower().startswith(b"data"):
                self.wfile.write(b"354 go on\r\n")
                self.server.received.append(message_from_bytes(b"".join(iter(self.rfile.readline, b".\r\n"))))
            self.wfile.write(b"550 unknown\r\n" if b"<nobody@" in line else b"250 ok\r\n")


@pytest.fixture
def smtp(db, settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Conversation) as server:
        server.received, server.down = [], False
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
