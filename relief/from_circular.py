"""Makes the grants that a circular prints, in the transaction that publishes it."""

from typing import Any

from circulars.clock import start_of
from circulars.directory import class_symbols
from circulars.document.parts import Document, PrintedRelief
from circulars.terms import terms_to_data
from core.actors import user_of
from core.approval import APPROVED
from core.changes import Change
from relief.models import Grant, ReliefRequest


def grant_printed_relief(change: Change, document: Document, previous: Document | None, **_: Any) -> None:
    for printed in document.relief:
        if printed.grant is None and not (previous and printed in previous.relief):
            _grant(change, document.number, printed)


def _grant(change: Change, number: str, printed: PrintedRelief) -> None:
    classes = class_symbols((named.symbol for named in printed.classes), printed.starts)
    fields: dict[str, Any] = {
        "classes": list(dict.fromkeys(classes.values())),
        "all_classes": printed.all_classes,
        "terms": terms_to_data(printed.terms),
        "starts_at": start_of(printed.starts),
        "through": str(printed.through or ""),
    }
    stamp = change.stamp()
    request = ReliefRequest.objects.create(
        **fields,
        explanation=f"Granted by {number}.",
        status=APPROVED,
        created_at=stamp["recorded_at"],
        decided_at=stamp["recorded_at"],
        decided_by=user_of(change.actor),
    )
    Grant.objects.create(request=request, circular=number, **fields, **stamp)
    change.audit("relief.approved", request.pk, after=fields)
    change.announce("relief.approved", request.pk, fields)
