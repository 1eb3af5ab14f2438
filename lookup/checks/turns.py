"""Which waiting check runs next."""

from collections import Counter

from django.conf import settings
from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone

from lookup.models import QuoteCheck

State = QuoteCheck.State


def claim_next_check() -> QuoteCheck | None:
    """Marks the check whose turn it is as running, and returns it.

    Guests count as one sender, since anyone can pose as many.
    """
    if not QuoteCheck.objects.filter(state=State.WAITING).exists():
        return None
    with transaction.atomic():
        # Locked, so that workers choose one after another.
        unfinished = list(
            QuoteCheck.objects.filter(state__in=[State.WAITING, State.RUNNING])
            .select_related("owner")
            .select_for_update(of=["self"])
            .order_by("created_at", "pk")
        )
        running = Counter(check.owner_id for check in unfinished if check.state == State.RUNNING)
        ready = [
            check
            for check in unfinished
            if check.state == State.WAITING and running[check.owner_id] < settings.WIDTHDESK_CHECKS_PER_SENDER
        ]
        if not ready:
            return None
        last_turn = dict(QuoteCheck.objects.values_list("owner").annotate(Max("seen_at")))
        # Among equals, the sender who has gone longest without a turn.
        first = min(ready, key=lambda check: (_rank(check), last_turn[check.owner_id] or check.created_at))
        claimed = QuoteCheck.objects.filter(pk=first.pk)
        claimed.update(state=State.RUNNING, run=F("run") + 1, seen_at=timezone.now())
        return claimed.get()


def _rank(check: QuoteCheck) -> int:
    """A check's priority, lowest first: staff, then firms, then guests."""
    if check.owner is None:
        return 2
    return 0 if check.owner.works_at_the_desk else 1
