"""What the schedule does as grants end: reminding the desk, and recording the end."""

import time

from django.conf import settings
from django.utils import timezone

from core.actors import Machine
from core.changes import Change, changing
from core.exchanges import on_exchanges
from core.mail import mail_users
from core.models import Role, User
from core.models.proposals import APPROVED
from core.rulebooks import current_rulebook
from core.workflow import mail_text
from relief.amendments import live_renewal
from relief.grants import grant_data
from relief.models import ReliefRequest
from relief.models.requests import EXPIRED
from relief.standing import (
    ENDED,
    ending_soon,
    final_status,
    next_list_is_on_file,
    period_of_grant,
    remaining_scope,
    with_standing,
)
from relief.workflow import RELIEF
from widthdesk.engine.grant_periods import GrantPeriod
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.text import some_of

# After a long downtime, approvals get their turn between batches. On SQLite they poll for the lock.
BATCH = 100
PAUSE_SECONDS = 0.1


def record_endings() -> int:
    """Closes each grant whose end has passed, once. No width waits for this. Returns how many."""
    ended = with_standing(ENDED, current_rulebook(), timezone.now())
    due = ReliefRequest.objects.filter(ended, status=APPROVED)
    pks = list(due.order_by("through", "pk").values_list("pk", flat=True))
    closed = 0
    for start in range(0, len(pks), BATCH):
        if start > 0:
            time.sleep(PAUSE_SECONDS)
        closed += _close_batch(pks[start : start + BATCH])
    return closed


def _close_batch(pks: list[int]) -> int:
    """Closes those that are still open and over once the lock is held, in the order of their ends."""
    with changing(Machine.SYSTEM) as change:
        book = current_rulebook()
        still_open = ReliefRequest.objects.filter(pk__in=pks, status=APPROVED).select_related("grant")
        periods = {request: period_of_grant(request, book) for request in still_open}
        ended = [request for request, period in periods.items() if period.is_over(change.now)]
        ended.sort(key=lambda request: (periods[request].ends_at, request.pk))
        for request in ended:
            _close(change, request, periods[request])
        return len(ended)


def _close(change: Change, request: ReliefRequest, period: GrantPeriod) -> None:
    request.status = final_status(period)
    request.save(update_fields=["status"])
    ended_at = request.clock.iso(period.ends_at)
    before = {"status": APPROVED}
    after = {"status": request.status, "classes": request.scope, "at": ended_at}
    if request.status == EXPIRED:
        change.audit("relief.expired", request.pk, before, after)
        public = grant_data(request.grant) | {"at": ended_at}
        change.announce("relief.expired", request.pk, public, request.exchanges)
    else:
        # A withdrawal was announced when it was recorded.
        change.audit("relief.ended", request.pk, before, after)


def remind() -> int:
    """Tells the desk once, in one mail, of grants that end soon with nothing to follow. Returns how many."""
    book = current_rulebook()
    due = ReliefRequest.objects.filter(
        ending_soon(book, timezone.now()), withdrawn_at=None, reminded_at=None, part_of=None
    )
    if all(_has_successor(request, book) for request in due):
        return 0
    with changing(Machine.SYSTEM) as change:
        book = current_rulebook()
        requests = [
            each for each in due.select_related("grant").order_by("pk") if not _has_successor(each, book)
        ]
        for request in requests:
            request.reminded_at = change.now
            request.save(update_fields=["reminded_at"])
            after = {"classes": request.scope, "through": request.through}
            change.audit("relief.reminded", request.pk, after=after)
        if requests:
            _mail_reminder(change, book, requests)
        return len(requests)


def _has_successor(request: ReliefRequest, book: Rulebook) -> bool:
    """Whether it is amended or renewed, or the next full list is on file for each of its exchanges."""
    renewal = live_renewal(request)
    if (renewal and renewal.granted) or request.amendments.filter(status=APPROVED).exists():
        return True
    return next_list_is_on_file(period_of_grant(request, book), book)


def _mail_reminder(change: Change, book: Rulebook, requests: list[ReliefRequest]) -> None:
    short_scopes = []
    paragraphs = []
    for request in requests:
        short_scopes.append(remaining_scope(request, book, change.now) + on_exchanges(request.exchanges))
        full_scope = remaining_scope(request, book, change.now, most=50)
        paragraphs.append(mail_text(request, RELIEF.describe(request, full_scope)))
    paragraphs.append(f"Renew what is still needed: {settings.WIDTHDESK_URL}/desk/?show=ending")
    subject = f"Relief ends soon for {some_of(short_scopes, 3)}"
    staff = User.objects.exclude(role=Role.REQUESTER)
    mail_users(staff, change.actor, subject, "\n\n".join(paragraphs))
