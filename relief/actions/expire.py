import time

from django.utils import timezone

from circulars.clock import iso
from circulars.directory import current_calendar
from core.actors import Machine
from core.approval import APPROVED
from core.changes import changing
from relief.granting import grant_data
from relief.models import ReliefRequest
from relief.models.requests import EXPIRED
from relief.standing import ENDED, end_of_grant, how_it_ends, standing_of, with_standing

# After a long downtime, approvals get their turn between batches. On SQLite they poll for the lock.
BATCH, PAUSE_SECONDS = 100, 0.1


def record_endings() -> int:
    """Closes each grant whose end has passed, once. No width waits for this. Returns how many."""
    calendar = current_calendar()
    due = ReliefRequest.objects.filter(with_standing(ENDED, calendar, timezone.now()), status=APPROVED)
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
            end = {"at": iso(end_of_grant(request, calendar))}
            # A withdrawal was announced when it was recorded.
            action = "relief.expired" if request.status == EXPIRED else "relief.ended"
            change.audit(action, request.pk, {"status": APPROVED}, {"status": request.status} | end)
            if request.status == EXPIRED:
                change.announce(action, request.pk, grant_data(request.grant) | end)
        return len(ended)
