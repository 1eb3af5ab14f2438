"""Makes the grants that a circular prints, in the transaction that publishes it."""

from typing import Any

from circulars.clock import NEVER, start_of
from circulars.directory import current_calendar
from circulars.document.parts import Document, PrintedRelief
from core.actors import user_of
from core.approval import APPROVED
from core.changes import Change
from relief.content import Relief, resolve_classes
from relief.granting import record_grant, record_withdrawal
from relief.models import ReliefRequest


def grant_printed_relief(change: Change, document: Document, previous: Document | None, **_: Any) -> None:
    """A correction keeps the grants that it prints unchanged, with their withdrawals, and voids the rest."""
    number = document.number
    printed_before = previous.relief if previous else ()
    earlier = list(ReliefRequest.objects.filter(grant__circular=number).select_related("grant"))
    granted = {_substance(Relief.of(request)) for request in earlier}
    unchanged = granted & {_substance(_relief(each)) for each in printed_before if each.grant is None}
    kept = set()
    for printed in document.relief:
        if printed.grant is not None:
            if all(printed.grant != each.grant for each in printed_before):
                change.audit("relief.announced", printed.grant, after={"circular": number})
        elif _substance(relief := _relief(printed)) in unchanged:
            kept.add(_substance(relief))
        else:
            _grant(change, number, relief)
    for request in earlier:
        starts_at = request.grant.starts_at
        if _substance(Relief.of(request)) not in kept and (request.withdrawn_at or NEVER) > starts_at:
            reason = f"The correction of {number} no longer grants it."
            record_withdrawal(change, request, current_calendar(), starts_at, [], reason)


def _relief(printed: PrintedRelief) -> Relief:
    classes = resolve_classes([named.symbol for named in printed.classes], printed.starts)
    return Relief(classes, printed.terms, start_of(printed.starts), printed.through)


def _substance(relief: Relief) -> tuple[object, ...]:
    return frozenset(relief.classes), relief.terms, relief.starts_at, relief.through


def _grant(change: Change, number: str, relief: Relief) -> None:
    recorded_at = change.stamp()["recorded_at"]
    request = ReliefRequest.objects.create(
        **relief.columns(),
        explanation=f"Granted by {number}.",
        status=APPROVED,
        created_at=recorded_at,
        decided_at=recorded_at,
        decided_by=user_of(change.actor),
    )
    record_grant(change, request, number)
