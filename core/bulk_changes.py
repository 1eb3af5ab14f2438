"""Change.audit and Change.announce for thousands of records, since an import holds up all other changes."""

from collections.abc import Iterable
from typing import Any

from core.actors import user_of
from core.changes import Change
from core.models import AuditEntry, Event
from core.webhooks.queueing import queue_events

BATCH = 1000


def audit_each(change: Change, entries: Iterable[tuple[str, object, Any, Any]]) -> None:
    """Each entry is an action, a record's id, before and after."""
    who = {"at": change.now, "user": user_of(change.actor), "actor": str(change.actor)}
    AuditEntry.objects.bulk_create(
        (
            AuditEntry(
                **who,
                action=action,
                record_type=action.partition(".")[0],
                record_id=str(record),
                before=before,
                after=after,
            )
            for action, record, before, after in entries
        ),
        BATCH,
    )


def announce_each(change: Change, kind: str, notices: Iterable[tuple[str, dict[str, Any]]]) -> None:
    """Each notice is a subject and its data."""
    when = {"recorded_at": change.now, "revision": change.revision}
    events = (Event(kind=kind, subject=subject, data=data, **when) for subject, data in notices)
    queue_events(Event.objects.bulk_create(events, BATCH))
