from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from circulars.directory import current_calendar
from core.actors import Machine
from core.approval import APPROVED
from core.changes import changing
from relief.models import ReliefRequest
from relief.notices import tell_of_endings
from relief.standing import ending_soon


def remind() -> int:
    """Tells the desk once, in one mail, of grants that end soon with nothing to follow. Returns how many."""
    calendar = current_calendar()
    successors = ReliefRequest.objects.filter(
        Q(renews=OuterRef("pk")) | Q(amends=OuterRef("pk")), status=APPROVED
    )
    due = ReliefRequest.objects.filter(
        ending_soon(calendar, timezone.now()), ~Exists(successors), withdrawn_at=None, reminded_at=None
    )
    if not due.exists():
        return 0
    with changing(Machine.SYSTEM) as change:
        requests = list(due.select_related("grant").order_by("pk"))
        for request in requests:
            request.reminded_at = change.now
            request.save(update_fields=["reminded_at"])
            change.audit("relief.reminded", request.pk, after={"through": request.through})
        if requests:
            tell_of_endings(change, requests, calendar)
        return len(requests)
