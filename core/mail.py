"""Mail goes through a table, so that a rollback sends none and an outage loses none."""

import logging
from collections.abc import Iterable
from datetime import timedelta
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import timezone

from core.actors import Actor
from core.jobs import nudge
from core.models import Mail, User

logger = logging.getLogger(__name__)

FIRST_RETRY, LONGEST_WAIT = timedelta(minutes=1), timedelta(hours=1)
KEPT_FOR = timedelta(days=30)


def queue_mail(addresses: Iterable[str], subject: str, body: str) -> None:
    """One message to each address, so that no one learns who else got it. Empty ones are passed over."""
    now, one_line = timezone.now(), " ".join(subject.split())[:200]
    queued = Mail.objects.bulk_create(
        Mail(to=address, subject=one_line, body=body, created_at=now, due_at=now)
        for address in dict.fromkeys(filter(None, addresses))
    )
    if queued:
        nudge("core.send_mail")


def mail_users(users: Iterable[User], actor: Actor, subject: str, body: str) -> None:
    """Mails the users and the desk's shared mailbox, but never whoever made the change."""
    addresses = [user.email for user in users if user.is_active and user != actor]
    queue_mail([*addresses, settings.WIDTHDESK_DESK_EMAIL], subject, body)


def send_due_mail() -> int:
    """Returns how many were sent. Safe to run in several workers at once."""
    sent = 0
    for mail in Mail.objects.filter(due_at__lte=timezone.now()).order_by("due_at", "pk")[:500]:
        if not _claim(mail):
            continue
        row = Mail.objects.filter(pk=mail.pk)
        try:
            EmailMessage(
                mail.subject, mail.body, to=[mail.to], headers={"Auto-Submitted": "auto-generated"}
            ).send()
        except (OSError, ValueError) as error:
            logger.warning("Mail %s was not sent: %s", mail.pk, type(error).__name__)
            row.update(error=repr(error)[:200])
            if not _is_final(error):
                # The server is probably down, and each further try would wait out its timeout.
                break
            row.update(due_at=None)
        else:
            row.update(due_at=None, sent_at=timezone.now(), error="")
            sent += 1
    if (old := Mail.objects.filter(sent_at__lt=timezone.now() - KEPT_FOR)).exists():
        old.delete()
    return sent


def _claim(mail: Mail) -> bool:
    """Books the next try before this one, so that a worker that dies loses nothing."""
    wait = min(FIRST_RETRY * 2 ** min(mail.attempts, 10), LONGEST_WAIT)
    unclaimed = Mail.objects.filter(pk=mail.pk, attempts=mail.attempts, due_at__isnull=False)
    return bool(unclaimed.update(attempts=mail.attempts + 1, due_at=timezone.now() + wait))


def _is_final(error: Exception) -> bool:
    if isinstance(error, SMTPRecipientsRefused):
        return all(code >= 500 for code, _ in error.recipients.values())
    # Django's word for an address that can't be written. A bad certificate is both kinds of error.
    return not isinstance(error, OSError)
