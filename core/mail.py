"""Sends mail through a table, so that a rollback sends none and an outage loses none."""

import logging
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from enum import Enum, auto
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException, SMTPSenderRefused

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db.models import Q
from django.utils import timezone

from core.actors import Actor
from core.jobs import enqueue_on_commit
from core.logs import without_secrets
from core.models import Mail, User

logger = logging.getLogger(__name__)

FIRST_RETRY = timedelta(minutes=1)
LONGEST_WAIT = timedelta(hours=1)
# About five days' worth, for a message that the server keeps putting off.
MOST_ATTEMPTS = 125
KEPT_FOR = timedelta(days=30)

# Servers refuse a mailbox and a sender with the same codes, so we go by RFC 3463's code and the text.
_ABOUT_THE_MAILBOX = re.compile(r"[45]\.(1\.([1-46]|10)|2\.[1-3])\b")
_ABOUT_US = re.compile(r"relay|authenticat|sender|send ?as|client host|helo|not verified|5\.4\.5", re.I)
_CLOSING = 421
_TOO_LARGE = 552
_SIGN_IN_CODES = (454, 530, 534, 535, 538)


class Failure(Enum):
    # The server is down or won't serve us, so other mail would fare no better.
    SETUP = auto()
    # These two are about one message or its recipient.
    TEMPORARY = auto()
    PERMANENT = auto()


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
    # Fresh mail first, so that a message that is wrongly blamed on the setup holds up no other.
    for mail in Mail.objects.filter(due_at__lte=timezone.now()).order_by("attempts", "pk")[:500]:
        if not _claim(mail):
            continue
        row = Mail.objects.filter(pk=mail.pk)
        failure, cause = _send(mail)
        if failure is None:
            row.update(due_at=None, sent_at=timezone.now(), error="")
            sent += 1
            continue
        logger.warning("Mail %s was not sent. See why at /admin/core/mail/.", mail.pk)
        row.update(error=without_secrets(cause)[:200])
        if failure is Failure.SETUP:
            break
        if failure is Failure.PERMANENT or mail.attempts >= MOST_ATTEMPTS:
            row.update(due_at=None)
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


def _send(mail: Mail) -> tuple[Failure | None, str]:
    """Sends one message. Gives the kind of failure, if any, and its cause in words."""
    server = get_connection()
    connected = False
    try:
        server.open()
        connected = True
        headers = {"Auto-Submitted": "auto-generated"}
        EmailMessage(mail.subject, mail.body, to=[mail.to], headers=headers, connection=server).send()
    except (SMTPRecipientsRefused, SMTPResponseException) as refusal:
        if isinstance(refusal, SMTPRecipientsRefused):
            code, answer = next(iter(refusal.recipients.values()))
        else:
            code, answer = refusal.smtp_code, refusal.smtp_error  # type: ignore[assignment]
        words = answer.decode(errors="replace") if isinstance(answer, bytes) else answer
        words = " ".join(words.replace("\0", "").split())
        return _classify(refusal, code, words.replace(mail.to, "")), f"The server answered: {code} {words}"
    except (OSError, ValueError) as error:
        # Django raises ValueError for an address that can't be written.
        if connected and not isinstance(error, OSError):
            return Failure.PERMANENT, f"It can't be written: {error}"
        return Failure.SETUP, f"The server in EMAIL_URL can't be used: {error}"
    finally:
        with suppress(OSError):
            server.close()
    return None, ""


def _classify(refusal: Exception, code: int, words: str) -> Failure:
    """Tells from a server's refusal whether our setup is to blame, or only this message."""
    own = Failure.PERMANENT if code >= 500 else Failure.TEMPORARY
    if isinstance(refusal, SMTPSenderRefused) and code == _TOO_LARGE:
        return own
    if code in (_CLOSING, *_SIGN_IN_CODES) or not isinstance(refusal, SMTPRecipientsRefused | SMTPDataError):
        return Failure.SETUP
    if _ABOUT_THE_MAILBOX.match(words):
        return own
    # Before the server has seen the message, a refusal by policy (5.7) can only be about us.
    by_policy = isinstance(refusal, SMTPRecipientsRefused) and words.startswith("5.7.")
    return Failure.SETUP if by_policy or _ABOUT_US.search(words) else own
