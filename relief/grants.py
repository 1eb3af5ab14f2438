"""Stores grants and withdrawals. The caller has had them approved."""

from typing import Any

from core.actors import user_of
from core.changes import Change
from core.models.proposals import APPROVED, PENDING
from relief.models import Grant, ReliefRequest, Withdrawal
from relief.models.requests import WITHDRAWN, relief_columns
from widthdesk.engine.facts import Facts
from widthdesk.engine.facts import Grant as GrantFact
from widthdesk.engine.facts import Withdrawal as WithdrawalFact
from widthdesk.engine.grant_periods import GrantPeriod, grant_period
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER, Clock


def record_relief(
    change: Change,
    book: Rulebook,
    facts: Facts,
    why_ended: str,
    request: ReliefRequest | None = None,
) -> None:
    """Stores the grants and withdrawals among an approval's facts, which `book` doesn't have yet.

    A grant without a `request` is one that a circular prints, and is given one. `why_ended` is the reason
    for each earlier grant that the facts end.
    """
    for grant in facts.grants:
        owner = request or _request_for(change, grant, book.clock, f"Granted by {grant.circular}.")
        _record_grant(change, owner, grant)
        period = grant_period(book, grant)
        for withdrawal in facts.withdrawals:
            if withdrawal.grant_id == grant.id:
                reason = f"Taken over from relief {withdrawal.taken_from}."
                period = record_withdrawal(change, owner, period, withdrawal, reason=reason)
    for withdrawal in facts.withdrawals:
        if withdrawal.taken_from is None:
            # The facts end an earlier grant at most once, so the book has all its other withdrawals.
            period = grant_period(book, book.grants_by_id[withdrawal.grant_id])
            ended = ReliefRequest.objects.get(pk=withdrawal.grant_id)
            successor = request.pk if request else None
            record_withdrawal(change, ended, period, withdrawal, reason=why_ended, replaced_by=successor)


def record_restored(change: Change, book: Rulebook, facts: Facts, old: ReliefRequest) -> ReliefRequest:
    """Stores the grant that undoes a withdrawal of `old`, with a request of its own."""
    why = f"Gives back what a backdated withdrawal took from relief {old.pk}."
    # A firm goes on seeing its own relief. No one on the staff wrote this request.
    owner = old.created_by if old.created_by and not old.created_by.is_clerk else None
    request = _request_for(change, facts.grants[0], old.clock, why, firm=old.firm, created_by=owner)
    record_relief(change, book, facts, why_ended="", request=request)
    return request


def _columns(grant: GrantFact) -> dict[str, Any]:
    return relief_columns(
        classes=grant.classes,
        terms=grant.terms,
        starts_at=grant.starts_at,
        through=grant.through,
        exchanges=grant.exchanges,
        except_classes=grant.except_classes,
    )


def _request_for(
    change: Change, grant: GrantFact, clock: Clock, explanation: str, **more: Any
) -> ReliefRequest:
    """Stores an approved request for a grant that nobody asked the desk for."""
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
    grant = Grant.objects.create(
        request=request,
        circular=fact.circular,
        circular_exchange=fact.circular_exchange,
        **_columns(fact),
        **change.stamp(),
    )
    public = grant_data(grant) | {"amends": request.amends_id, "renews": request.renews_id}
    before = None if fact.circular else {"status": PENDING}
    after = {"status": APPROVED, "version": request.version} | public
    change.audit("relief.approved", grant.pk, before, after)
    change.announce("relief.approved", grant.pk, public, grant.exchanges)


def grant_data(grant: Grant) -> dict[str, Any]:
    """What events and audit entries say of a grant. All of it is public."""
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
    period: GrantPeriod,
    withdrawal: WithdrawalFact,
    *,
    reason: str,
    classes: list[str] | None = None,
    replaced_by: int | None = None,
) -> GrantPeriod:
    """Stores a withdrawal of the request's grant, and returns what it leaves of the grant's `period`.

    `classes` has the withdrawal's classes in the order that someone entered them. Without it they are sorted.
    """
    classes = classes or sorted(withdrawal.classes)
    before = {"status": request.status}
    Withdrawal.objects.create(
        grant=request.grant, at=withdrawal.at, classes=classes, reason=reason, **change.stamp()
    )
    period = period.with_withdrawal(withdrawal)
    if period.withdrawn_at < NEVER:
        request.withdrawn_at = period.withdrawn_at
        if period.cut_short and period.is_over(change.now):
            request.status = WITHDRAWN
        request.save(update_fields=["withdrawn_at", "status"])
    public = {
        "at": request.clock.iso(withdrawal.at),
        "classes": classes or request.classes,
        "all_classes": request.all_classes and not classes,
        "replaced_by": replaced_by,
    }
    after = {"status": request.status, "reason": reason} | public
    change.audit("relief.withdrawn", request.pk, before, after)
    change.announce("relief.withdrawn", request.pk, public, request.exchanges)
    return period
