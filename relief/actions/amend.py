from datetime import datetime
from typing import Any

from circulars.clock import iso
from circulars.directory import current_calendar
from core.actors import Actor
from core.changes import changing
from core.refusals import Conflict
from core.values import BadInput
from relief.actions.submit import record_request, submission_of, submitted_before
from relief.content import content_data, read_content, with_changes
from relief.models import ReliefRequest
from relief.notices import tell_of_requests
from relief.standing import remaining_classes
from relief.succession import gap_before, why_not_amend
from relief.visibility import request_for


def amend(actor: Actor, pk: int, changes: Any, key: str = "") -> ReliefRequest:
    """A new request that replaces the grant when it is approved. It needs an explanation of its own."""
    submission = submission_of(actor, key, pk, changes)
    with changing(actor) as change:
        old, calendar = request_for(actor, pk), current_calendar()
        if request := submitted_before(submission):
            return request
        if obstacle := why_not_amend(old, calendar, change.now):
            raise Conflict(obstacle)
        columns = read_content(with_changes(amendment_data(old, change.now), changes), change.now)
        if gap := gap_before(old, columns["starts_at"], calendar, change.now):
            raise BadInput({"starts": [gap]})
        request = record_request(change, columns, submission, amends=old)
        tell_of_requests(change, [request])
        return request


def amendment_data(old: ReliefRequest, now: datetime) -> dict[str, Any]:
    """What an amendment starts from: the grant as it goes on from here."""
    starts_at = old.grant.starts_at
    return content_data(old) | {
        "classes": remaining_classes(old, now),
        "starts": iso(starts_at) if now < starts_at else None,
        "explanation": "",
    }
