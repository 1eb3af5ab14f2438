"""Sends mail through a table, so that a rollback sends none and an outage loses none."""

import logging
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException, SMTPSenderRefused
from typing import NamedTuple

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db.models import Q
from django.utils import timezone
from django.utils.encoding import force_str

from core.actors import Actor
from core.jobs import enqueue_on_commit
from core.logs import without_secrets
from core.models import Mail, User

logger = logging.getLogger(__name__)

FIRST_RETRY = timedelta(minutes=1)
LONGEST_WAIT = timedelta(hours=1)
# About five days' worth, for a message that the server keeps refusing.
MOST_ATTEMPTS = 125
KEPT_FOR = timedelta(days=30)


class Failure(NamedTuple):
    cause: str
    # Whether the server is down or won't let us in, so that other mail would fare no better.
    is_outage: bool = False


def queue_mail(addresses: Iterable[str], subject: str, body: str) -> None:
    """Queues one message to each address, so that no one learns who else got it. Empty ones are skipped."""
    now = timezone.now()
    one_line = " ".join(subject.split())[:200]
    queued = Mail.objects.bulk_create(
        Mail(to=address, subject=one_line, body=body, created_at=now, due_at=now)
        for address in dict.fromkeys(addresses)
        if address
    )
    if queued:
        enqueue_on_commit("core.send_mail")


def mail_users(users: Iterable[User], actor: Actor, subject: str, body: str) -> None:
    """Mails the users and the desk's shared mailbox, but never whoever made the change."""
    addresses = [user.email for user in users if user.is_active and user != actor]
    queue_mail([*addresses, settings.WIDTHDESK_DESK_EMAIL], subject, body)


def send_due_mail() -> int:
    """Sends the mail that is due, and gives how many were sent. Safe to run in several workers at once."""
    sent = 0
    # Fresh mail first, so that a message that makes the server hang up holds up no other.
    for mail in Mail.objects.filter(due_at__lte=timezone.now()).order_by("attempts", "pk")[:500]:
        if not _claim(mail):
            continue
        row = Mail.objects.filter(pk=mail.pk)
        failure = _send(mail)
        if failure is None:
            row.update(due_at=None, sent_at=timezone.now(), error="")
            sent += 1
            continue
        logger.warning("Mail %s was not sent. See why at /admin/core/mail/.", mail.pk)
        row.update(error=without_secrets(failure.cause)[:200])
        if failure.is_outage:
            break
        # By the row, since an administrator may have sent it again meanwhile.
        row.filter(attempts__gt=MOST_ATTEMPTS).update(due_at=None)
    oldest = timezone.now() - KEPT_FOR
    old = Mail.objects.filter(Q(sent_at__lt=oldest) | Q(sent_at=None, due_at=None, created_at__lt=oldest))
    if old.exists():
        old.delete()
    return sent


def _claim(mail: Mail) -> bool:
    """Books the next try before this one, so that a worker that dies loses nothing."""
    wait = min(FIRST_RETRY * 2 ** min(mail.attempts, 10), LONGEST_WAIT)
    unclaimed = Mail.objects.filter(pk=mail.pk, attempts=mail.attempts, due_at__isnull=False)
    return bool(unclaimed.update(attempts=mail.attempts + 1, due_at=timezone.now() + wait))


def _send(mail: Mail) -> Failure | None:
    """Sends one message, and gives its failure, if any.

    All refusals count alike: servers use the same codes for an unknown mailbox and a fault in our setup.
    """
    server = get_connection()
    try:
        server.open()
        headers = {"Auto-Submitted": "auto-generated"}
        EmailMessage(mail.subject, mail.body, to=[mail.to], headers=headers, connection=server).send()
    except SMTPRecipientsRefused as refusal:
        return Failure(_answer(*next(iter(refusal.recipients.values()))))
    except (SMTPSenderRefused, SMTPDataError) as refusal:
        return Failure(_answer(refusal.smtp_code, refusal.smtp_error))
    except SMTPResponseException as refusal:
        return Failure(_answer(refusal.smtp_code, refusal.smtp_error), is_outage=True)
    except OSError as error:
        return Failure(f"The server in EMAIL_URL can't be used: {error}", is_outage=True)
    except ValueError as error:
        # Such as an address that Django can't write.
        return Failure(f"It can't be sent: {error}")
    finally:
        with suppress(OSError):
            server.close()
    return None


def _answer(code: int, text: bytes | str) -> str:
    """The server's answer, on one line."""
    words = force_str(text, errors="replace").replace("\0", "").split()
    return f"The server answered: {code} {' '.join(words)}"
