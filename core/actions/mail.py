"""What an administrator can do with undelivered mail."""

from collections.abc import Iterable

from core.actors import Actor, require_administrator
from core.changes import changing
from core.jobs import enqueue_on_commit
from core.models import Mail


def send_again(actor: Actor, mail_ids: Iterable[int]) -> int:
    """Queues these messages again, if they are undelivered. Gives how many were."""
    require_administrator(actor)
    with changing(actor) as change:
        unsent = Mail.objects.filter(pk__in=mail_ids, sent_at=None)
        change.audit_each(("mail.queued_again", mail.pk, None, {"to": mail.to}) for mail in unsent)
        enqueue_on_commit("core.send_mail")
        return unsent.update(due_at=change.now, attempts=0)


def give_up(actor: Actor, mail_ids: Iterable[int]) -> int:
    """Stops trying these messages, if they still wait. Gives how many did."""
    require_administrator(actor)
    with changing(actor) as change:
        waiting = Mail.objects.filter(pk__in=mail_ids, due_at__isnull=False)
        change.audit_each(("mail.given_up", mail.pk, None, {"to": mail.to}) for mail in waiting)
        return waiting.update(due_at=None)
