import hashlib
import json
from typing import Any

from core.actors import Actor, require_role, user_of
from core.changes import Change, changing
from core.models import Role
from relief.content import content_data, read_content
from relief.models import ReliefRequest
from relief.notices import tell_of_requests


def submit(actor: Actor, data: Any, key: str = "") -> ReliefRequest:
    """`data` has the API's fields. The same key and data a second time give the first request again."""
    require_role(actor, Role.REQUESTER)
    submission = submission_of(actor, key, data)
    with changing(actor) as change:
        if request := submitted_before(submission):
            return request
        request = record_request(change, read_content(data, change.now), submission)
        tell_of_requests(change, [request])
        return request


def submission_of(actor: Actor, key: str, *what: Any) -> str:
    """With its content, so that someone who goes back and changes a form gets a new request."""
    if not key:
        return ""
    return hashlib.sha256(
        json.dumps([str(actor), key, what], sort_keys=True, default=str).encode()
    ).hexdigest()


def submitted_before(submission: str) -> ReliefRequest | None:
    if not submission:
        return None
    # The exclusion lets the database use the constraint's partial index.
    return ReliefRequest.objects.exclude(submission="").filter(submission=submission).first()


def record_request(
    change: Change, columns: dict[str, Any], submission: str, **earlier: ReliefRequest
) -> ReliefRequest:
    user = user_of(change.actor)
    if user and not user.is_clerk:
        columns = columns | {"firm": columns["firm"] or user.firm}
    request = ReliefRequest.objects.create(
        **columns,
        **earlier,
        submission=submission,
        created_at=change.now,
        created_by=user,
        seen_revision=change.revision,
    )
    links = {name: old.pk for name, old in earlier.items()}
    change.audit("relief.requested", request.pk, after=content_data(request) | links)
    return request
