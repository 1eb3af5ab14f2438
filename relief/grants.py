"""Stores a change to relief, with its grants and withdrawals. The caller has had it approved."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.actors import user_of
from core.changes import Change
from core.models.proposals import APPROVED, PENDING
from relief.models import Grant, ReliefChange, ReliefRequest, Withdrawal
from relief.models.requests import WITHDRAWN, relief_columns
from widthdesk.engine.facts import Facts
from widthdesk.engine.facts import Grant as GrantFact
from widthdesk.engine.facts import Withdrawal as WithdrawalFact
from widthdesk.engine.grant_periods import GrantPeriod, grant_period
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Ending, Undoing
from widthdesk.replay.stored import change_to_data
from widthdesk.values.clock import NEVER


def record_relief(
    change: Change,
    book: Rulebook,
    facts: Facts,
    request: ReliefRequest | None = None,
    reason: str = "",
    typed_classes: Sequence[str] = (),
) -> None:
    """Stores what `change_facts` gave, which `book` doesn't have yet.

    `request` is the one that is approved; every other grant is given one. A withdrawal or an undoing has its
    `reason`, and `typed_classes` has a withdrawal's classes in the order in which they were entered.
    """
    for decision in facts.changes:
        kind, data = change_to_data(decision)
        relief = decision.relief if isinstance(decision, Ending | Undoing) else None
        ReliefChange.objects.create(kind=kind, data=data, relief_id=relief, reason=reason, **change.stamp())

    # By the ids that the facts use. A new grant's is a stand-in, until its request is stored.
    ids = {each.grant_id for each in facts.withdrawals} | {each.part_of for each in facts.grants}
    ids |= {book.grants_by_id[pk].part_of for pk in ids if pk in book.grants_by_id}
    requests = ReliefRequest.objects.in_bulk(ids)
    if request:
        requests[request.pk] = request
    grants = []
    for grant in facts.grants:
        if grant.id < 0:
            requests[grant.id] = _request_for(change, book, grant, requests.get(grant.part_of))
        _record_grant(change, requests[grant.id], grant)
        grants.append(replace(grant, id=requests[grant.id].pk))
    withdrawals = [_with_stored_ids(each, requests) for each in facts.withdrawals]

    after = book.extended(Facts(grants=grants, withdrawals=withdrawals))
    by_id = {each.pk: each for each in requests.values()}
    statuses_before = {pk: each.status for pk, each in by_id.items()}
    for pk, each in by_id.items():
        _update_status(change, each, grant_period(after, after.grants_by_id[pk]))
    for withdrawal in withdrawals:
        classes = [each for each in typed_classes if each in withdrawal.classes]
        if len(classes) < len(withdrawal.classes):
            classes = sorted(withdrawal.classes)
        withdrawal = replace(withdrawal, reason=withdrawal.reason or reason)
        pk = withdrawal.grant_id
        _record_withdrawal(change, by_id[pk], statuses_before[pk], withdrawal, classes)


def _with_stored_ids(withdrawal: WithdrawalFact, requests: dict[int, ReliefRequest]) -> WithdrawalFact:
    successor = withdrawal.replaced_by
    if successor in requests:
        successor = requests[successor].pk
    return replace(withdrawal, grant_id=requests[withdrawal.grant_id].pk, replaced_by=successor)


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
    change: Change, book: Rulebook, grant: GrantFact, whole: ReliefRequest | None
) -> ReliefRequest:
    """Stores an approved request for a grant that nobody asked the desk for."""
    return ReliefRequest.objects.create(
        **_columns(grant),
        part_of=whole,
        origin_id=whole.story_id if whole else None,
        time_zone=book.on(grant.exchanges[0]).exchange.time_zone,
        explanation=f"Part of relief {whole.pk}." if whole else f"Granted by {grant.circular}.",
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
    links = {"amends": request.amends_id, "renews": request.renews_id, "part_of": request.part_of_id}
    public = grant_data(grant) | links
    before = None if fact.circular or fact.part_of else {"status": PENDING}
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


def _update_status(change: Change, request: ReliefRequest, period: GrantPeriod) -> None:
    """Brings the columns that serve queries into line with the engine. The schedule records an expiry."""
    withdrawn_at = period.withdrawn_at if period.withdrawn_at < NEVER else None
    status = request.status
    if period.cut_short and period.is_over(change.now):
        status = WITHDRAWN
    elif status == WITHDRAWN:
        status = APPROVED
    if (request.status, request.withdrawn_at) != (status, withdrawn_at):
        request.status = status
        request.withdrawn_at = withdrawn_at
        request.save(update_fields=["withdrawn_at", "status"])


def _record_withdrawal(
    change: Change, request: ReliefRequest, status_before: str, fact: WithdrawalFact, classes: list[str]
) -> None:
    Withdrawal.objects.create(
        grant_id=request.pk, at=fact.at, classes=classes, reason=fact.reason, **change.stamp()
    )
    public = {
        "at": request.clock.iso(fact.at),
        "classes": classes or request.classes,
        "all_classes": request.all_classes and not classes,
        "replaced_by": fact.replaced_by,
    }
    after = {"status": request.status, "reason": fact.reason} | public
    change.audit("relief.withdrawn", request.pk, {"status": status_before}, after)
    change.announce("relief.withdrawn", request.pk, public, request.exchanges)
