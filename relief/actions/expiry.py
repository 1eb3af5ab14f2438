"""What the schedule does as grants end: reminding the desk, and recording the end."""

import time

from django.conf import settings
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from core.actors import Machine
from core.changes import Change, changing
from core.exchanges import on_exchanges
from core.mail import mail_users
from core.models import Role, User
from core.models.proposals import APPROVED
from core.rulebooks import current_calendar, current_rulebook
from core.workflow import mail_text
from relief.grants import grant_data
from relief.models import ReliefRequest
from relief.models.requests import EXPIRED
from relief.standing import (
    ENDED,
    end_of_grant,
    ending_soon,
    how_it_ends,
    remaining_scope,
    standing_of,
    with_standing,
)
from relief.workflow import RELIEF
from widthdesk.values.text import some_of

# After a long downtime, approvals get their turn between batches. On SQLite they poll for the lock.
BATCH, PAUSE_SECONDS = 100, 0.1


def record_endings() -> int:
    """Closes each grant whose end has passed, once. No width waits for this. Returns how many."""
    due = ReliefRequest.objects.filter(
        with_standing(ENDED, current_rulebook(), timezone.now()), status=APPROVED
    )
    pks = list(due.order_by("through", "pk").values_list("pk", flat=True))
    closed = _close(pks[:BATCH]) if pks else 0
    for start in range(BATCH, len(pks), BATCH):
        time.sleep(PAUSE_SECONDS)
        closed += _close(pks[start : start + BATCH])
    return closed


def _close(pks: list[int]) -> int:
    with changing(Machine.SYSTEM) as change:
        calendar = current_calendar()
        still_open = ReliefRequest.objects.filter(pk__in=pks, status=APPROVED).select_related("grant")
        ended = [each for each in still_open if standing_of(each, calendar, change.now) == ENDED]
        for request in sorted(ended, key=lambda each: (end_of_grant(each, calendar), each.pk)):
            request.status = how_it_ends(request, calendar)
            request.save(update_fields=["status"])
            end = {"at": request.clock.iso(end_of_grant(request, calendar))}
            # A withdrawal was announced when it was recorded.
            action = "relief.expired" if request.status == EXPIRED else "relief.ended"
            after = {"status": request.status, "classes": request.scope} | end
            change.audit(action, request.pk, {"status": APPROVED}, after)
            if request.status == EXPIRED:
                change.announce(action, request.pk, grant_data(request.grant) | end, request.exchanges)
        return len(ended)


def remind() -> int:
    """Tells the desk once, in one mail, of grants that end soon with nothing to follow. Returns how many."""
    successors = ReliefRequest.objects.filter(
        Q(renews=OuterRef("pk")) | Q(amends=OuterRef("pk")), status=APPROVED
    )
    due = ReliefRequest.objects.filter(
        ending_soon(current_rulebook(), timezone.now()),
        ~Exists(successors),
        withdrawn_at=None,
        reminded_at=None,
    )
    if not due.exists():
        return 0
    with changing(Machine.SYSTEM) as change:
        requests = list(due.select_related("grant").order_by("pk"))
        for request in requests:
            request.reminded_at = change.now
            request.save(update_fields=["reminded_at"])
            change.audit(
                "relief.reminded", request.pk, after={"classes": request.scope, "through": request.through}
            )
        if requests:
            _mail_reminder(change, requests)
        return len(requests)


def _mail_reminder(change: Change, requests: list[ReliefRequest]) -> None:
    scopes = [remaining_scope(each, change.now) + on_exchanges(each.exchanges) for each in requests]
    subject = f"Relief ends soon for {some_of(scopes, 3)}"
    texts = [
        mail_text(each, RELIEF.describe(each, remaining_scope(each, change.now, 50))) for each in requests
    ]
    advice = f"Renew what is still needed: {settings.WIDTHDESK_URL}/desk/?show=ending"
    mail_users(
        User.objects.exclude(role=Role.REQUESTER), change.actor, subject, "\n\n".join([*texts, advice])
    )
