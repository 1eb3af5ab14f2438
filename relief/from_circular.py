"""Makes the grants that a circular prints, in the transaction that publishes it."""

from typing import Any

from django.db.models import Q

from circulars.directory import current_calendar
from circulars.document.parts import Document, PrintedRelief
from circulars.models import Circular
from core.actors import user_of
from core.approval import APPROVED
from core.changes import Change
from relief import facts
from relief.content import Relief, resolve_classes
from relief.corrections import EarlierGrant, grant_changes
from relief.granting import record_grant, record_withdrawal, take_over
from relief.models import Grant, ReliefRequest


def grant_printed_relief(change: Change, document: Document, previous: Document | None, **_: Any) -> None:
    number, calendar = document.number, current_calendar()
    announced = previous.announced_grants if previous else set()
    for grant_id in sorted(document.announced_grants - announced):
        change.audit("relief.announced", grant_id, after={"circular": number})
    changes = grant_changes(document, _earlier_grants(number, announced), _classes_of, change.now)
    for grant, withdrawals in changes.added:
        take_over(change, _grant(change, grant), calendar, withdrawals)
    for grant in changes.voided:
        request = ReliefRequest.objects.get(pk=grant.id)
        reason = f"The correction of {number} no longer grants it."
        record_withdrawal(change, request, calendar, grant.starts_at, [], reason)


def _earlier_grants(number: str, announced: set[int]) -> list[EarlierGrant]:
    published_at = set(Circular.objects.filter(number=number).values_list("recorded_at", flat=True))
    grants = Grant.objects.filter(Q(circular=number) | Q(pk__in=announced)).order_by("pk")
    return [
        EarlierGrant.of(grant.as_fact(), (each.as_fact() for each in grant.withdrawals.all()), published_at)
        for grant in grants.prefetch_related("withdrawals")
    ]


def _classes_of(printed: PrintedRelief) -> tuple[str, ...]:
    return resolve_classes([named.symbol for named in printed.classes], printed.starts)


def _grant(change: Change, grant: facts.Grant) -> ReliefRequest:
    recorded_at = change.stamp()["recorded_at"]
    request = ReliefRequest.objects.create(
        **Relief(grant.classes, grant.terms, grant.starts_at, grant.through).columns(),
        explanation=f"Granted by {grant.circular}.",
        status=APPROVED,
        created_at=recorded_at,
        decided_at=recorded_at,
        decided_by=user_of(change.actor),
    )
    record_grant(change, request, grant.circular)
    return request
