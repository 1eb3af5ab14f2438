"""Writes the facts that change widths. The caller has checked that it may."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from circulars.clock import NEVER, iso
from circulars.trading_days import TradingCalendar
from core.approval import APPROVED, PENDING
from core.changes import Change
from relief import facts
from relief.content import Relief
from relief.models import Grant, ReliefRequest, Withdrawal
from relief.models.requests import WITHDRAWN
from relief.standing import ENDED, how_it_ends, standing_of, withdrawn_classes


def record_grant(change: Change, request: ReliefRequest, circular: str = "") -> None:
    columns = Relief.of(request).columns() | {"starts_at": request.starts_at or change.now}
    grant = Grant.objects.create(request=request, circular=circular, **columns, **change.stamp())
    public = grant_data(grant) | {"amends": request.amends_id, "renews": request.renews_id}
    before = None if circular else {"status": PENDING}
    change.audit(
        "relief.approved", grant.pk, before, {"status": APPROVED, "version": request.version} | public
    )
    change.announce("relief.approved", grant.pk, public)


def grant_data(grant: Grant) -> dict[str, Any]:
    return {
        "classes": grant.classes,
        "all_classes": grant.all_classes,
        "terms": grant.terms,
        "starts": iso(grant.starts_at),
        "through": grant.through or None,
        "circular": grant.circular or None,
    }


def take_over(
    change: Change, request: ReliefRequest, calendar: TradingCalendar, withdrawals: Iterable[facts.Withdrawal]
) -> None:
    """Gives a new grant an earlier one's withdrawals; even those past its end, which may be moved again."""
    for each in withdrawals:
        reason = f"Taken over from relief {each.grant_id}."
        record_withdrawal(change, request, calendar, each.at, sorted(each.classes), reason)


def record_withdrawal(
    change: Change,
    request: ReliefRequest,
    calendar: TradingCalendar,
    at: datetime,
    classes: list[str],
    reason: str,
    replaced_by: int | None = None,
) -> None:
    """No classes means all of the grant's."""
    before = {"status": request.status}
    Withdrawal.objects.create(grant=request.grant, at=at, classes=classes, reason=reason, **change.stamp())
    by_name = withdrawn_classes(request)
    last_class_ends = max((by_name.get(symbol, NEVER) for symbol in request.classes), default=NEVER)
    end = min(request.withdrawn_at or NEVER, last_class_ends, NEVER if classes else at)
    if end < NEVER:
        request.withdrawn_at = end
        if (
            standing_of(request, calendar, change.now) == ENDED
            and how_it_ends(request, calendar) == WITHDRAWN
        ):
            request.status = WITHDRAWN
        request.save(update_fields=["withdrawn_at", "status"])
    public = {
        "at": iso(at),
        "classes": classes or request.classes,
        "all_classes": request.all_classes and not classes,
        "replaced_by": replaced_by,
    }
    change.audit(
        "relief.withdrawn", request.pk, before, {"status": request.status, "reason": reason} | public
    )
    change.announce("relief.withdrawn", request.pk, public)
