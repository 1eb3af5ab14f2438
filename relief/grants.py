"""Stores grants and withdrawals. The caller has had them approved."""

from datetime import datetime
from typing import Any

from core.actors import user_of
from core.changes import Change
from core.models.proposals import APPROVED, PENDING
from relief.models import Grant, ReliefRequest, Withdrawal
from relief.models.requests import WITHDRAWN, relief_columns
from relief.standing import ENDED, how_it_ends, standing_of, withdrawn_classes
from widthdesk.engine.facts import Facts
from widthdesk.engine.facts import Grant as GrantFact
from widthdesk.values.clock import NEVER, Clock
from widthdesk.values.trading_days import TradingCalendar


def record_relief(
    change: Change,
    calendar: TradingCalendar,
    facts: Facts,
    why_ended: str,
    request: ReliefRequest | None = None,
) -> None:
    """Stores the grants and withdrawals among an approval's facts.

    A grant without a `request` is one that a circular prints, and is given one. `why_ended` is the reason
    for each earlier grant that the facts end.
    """
    for grant in facts.grants:
        owner = request or _request_for(change, grant, calendar.clock, f"Granted by {grant.circular}.")
        _record_grant(change, owner, grant)
        for each in facts.withdrawals:
            if each.grant_id == grant.id:
                reason = f"Taken over from relief {each.taken_from}."
                record_withdrawal(change, owner, calendar, each.at, sorted(each.classes), reason)
    for each in facts.withdrawals:
        if each.taken_from is None:
            ended, successor = ReliefRequest.objects.get(pk=each.grant_id), request.pk if request else None
            record_withdrawal(change, ended, calendar, each.at, sorted(each.classes), why_ended, successor)


def record_restored(
    change: Change, calendar: TradingCalendar, facts: Facts, old: ReliefRequest
) -> ReliefRequest:
    """Stores the grant that undoes a withdrawal of `old`, with a request of its own."""
    why = f"Gives back what a backdated withdrawal took from relief {old.pk}."
    # A firm goes on seeing its own relief. No one on the staff wrote this request.
    owner = old.created_by if old.created_by and not old.created_by.is_clerk else None
    request = _request_for(change, facts.grants[0], old.clock, why, firm=old.firm, created_by=owner)
    record_relief(change, calendar, facts, "", request)
    return request


def _columns(grant: GrantFact) -> dict[str, Any]:
    return relief_columns(
        grant.classes, grant.terms, grant.starts_at, grant.through, grant.exchanges, grant.except_classes
    )


def _request_for(
    change: Change, grant: GrantFact, clock: Clock, explanation: str, **more: Any
) -> ReliefRequest:
    return ReliefRequest.objects.create(
        **_columns(grant),
        **more,
        time_zone=clock.zone.key,
        explanation=explanation,
        status=APPROVED,
        created_at=grant.recorded_at,
        decided_at=grant.recorded_at,
        decided_by=user_of(change.actor),
    )


def _record_grant(change: Change, request: ReliefRequest, fact: GrantFact) -> None:
    granter = {"circular": fact.circular, "circular_exchange": fact.circular_exchange}
    grant = Grant.objects.create(request=request, **granter, **_columns(fact), **change.stamp())
    public = grant_data(grant) | {"amends": request.amends_id, "renews": request.renews_id}
    before = None if fact.circular else {"status": PENDING}
    change.audit(
        "relief.approved", grant.pk, before, {"status": APPROVED, "version": request.version} | public
    )
    change.announce("relief.approved", grant.pk, public, grant.exchanges)


def grant_data(grant: Grant) -> dict[str, Any]:
    return {
        "classes": grant.classes,
        "all_classes": grant.all_classes,
        "except_classes": grant.except_classes,
        "exchanges": grant.exchanges,
        "terms": grant.terms,
        "starts": grant.request.clock.iso(grant.starts_at),
        "through": grant.through or None,
        "circular": grant.circular or None,
        "circular_exchange": grant.circular_exchange if grant.circular else None,
    }


def record_withdrawal(
    change: Change,
    request: ReliefRequest,
    calendar: TradingCalendar,
    at: datetime,
    classes: list[str],
    reason: str,
    replaced_by: int | None = None,
) -> None:
    """Stores a withdrawal. No classes means all of the grant's."""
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
        "at": request.clock.iso(at),
        "classes": classes or request.classes,
        "all_classes": request.all_classes and not classes,
        "replaced_by": replaced_by,
    }
    change.audit(
        "relief.withdrawn", request.pk, before, {"status": request.status, "reason": reason} | public
    )
    change.announce("relief.withdrawn", request.pk, public, request.exchanges)
