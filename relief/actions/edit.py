from typing import Any

from circulars.directory import current_calendar
from core.actors import Actor
from core.changes import changing
from core.values import BadInput
from relief.content import content_data, read_content, with_changes
from relief.models import ReliefRequest
from relief.succession import gap_before
from relief.visibility import request_for


def edit(actor: Actor, pk: int, changes: Any, version: int | None = None) -> ReliefRequest:
    """Fields that `changes` leaves out stay. With `version`, an edit made in the meantime is a conflict."""
    with changing(actor) as change:
        request = request_for(actor, pk)
        before = content_data(request) | {"version": request.version}
        request.mark_edited(change, version)
        columns = read_content(with_changes(content_data(request), changes), change.now)
        if request.amends and (
            gap := gap_before(request.amends, columns["starts_at"], current_calendar(), change.now)
        ):
            raise BadInput({"starts": [gap]})
        ReliefRequest.objects.filter(pk=pk).update(**columns, seen_revision=change.revision)
        request.refresh_from_db()
        change.audit("relief.edited", pk, before, content_data(request) | {"version": request.version})
        return request
