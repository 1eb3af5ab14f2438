"""The one transaction in which state changes, with its audit entries, revision and events."""

import secrets
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from contextvars import ContextVar
from datetime import datetime, timedelta
from itertools import product
from typing import Any, TypedDict

from django.db import OperationalError, connection, transaction
from django.utils import timezone

from core.actors import Actor, user_of
from core.models import AuditEntry, Event, Revision
from core.webhooks.queueing import queue_events

POSTGRES_LOCK = 0x77640001
LOCK_NOT_AVAILABLE = "55P03"
ROWS_AT_ONCE = 1000
# Every change asks this, and the ORM would take longer to write it than the database to answer.
_LAST_REVISION = f"SELECT * FROM {Revision._meta.db_table} ORDER BY number DESC LIMIT 1"

_open_change: ContextVar["Change | None"] = ContextVar("open_change", default=None)


class FactStamp(TypedDict):
    recorded_at: datetime
    revision: int


class Change:
    """An open change: who makes it and when, and the means to stamp, audit and announce what it does."""

    def __init__(self, actor: Actor) -> None:
        self.actor = actor
        last = next(iter(Revision.objects.raw(_LAST_REVISION)), None)
        self.revision = last.number if last else 0
        self.now = timezone.now()
        if last:
            # Another machine's clock may run ahead of this one's.
            self.now = max(self.now, last.recorded_at + timedelta(microseconds=1))
        self.rules_changed = False
        self._backdated: datetime | None = None

    def stamp(self) -> FactStamp:
        """The fields that every new fact needs. The first call raises the revision."""
        if not self.rules_changed:
            self.rules_changed = True
            self.revision += 1
            Revision.objects.create(number=self.revision, recorded_at=self.now, nonce=secrets.token_hex(8))
        return {"recorded_at": self._backdated or self.now, "revision": self.revision}

    @contextmanager
    def backdated(self, recorded_at: datetime | None) -> Iterator[None]:
        """Records facts at an earlier time. Only for a new database: later, it would change past answers."""
        self._backdated = recorded_at
        try:
            yield
        finally:
            self._backdated = None

    def audit(self, action: str, record_id: object, before: Any = None, after: Any = None) -> None:
        """Writes an audit entry.

        `action` reads like `relief.approved`; its first part is the type of record.
        """
        self.audit_each([(action, record_id, before, after)])

    def audit_each(self, entries: Iterable[tuple[str, object, Any, Any]]) -> None:
        """Writes many audit entries in bulk, since an import holds up all other changes."""
        rows = (
            AuditEntry(
                at=self.now,
                user=user_of(self.actor),
                actor=str(self.actor),
                action=action,
                record_type=action.partition(".")[0],
                record_id=str(record_id),
                before=before,
                after=after,
            )
            for action, record_id, before, after in entries
        )
        AuditEntry.objects.bulk_create(rows, ROWS_AT_ONCE)

    def announce(
        self, kind: str, subject: object, data: dict[str, Any] | None = None, exchanges: Iterable[str] = ("",)
    ) -> Event:
        """Records an event for each of the exchanges or, by default, one about shared facts. Gives the first.

        Events are public: no explanation, firm or name of a person belongs in `data`.
        """
        return self.announce_each(kind, [(subject, data or {})], exchanges)[0]

    def announce_each(
        self, kind: str, each: Iterable[tuple[object, dict[str, Any]]], exchanges: Iterable[str] = ("",)
    ) -> list[Event]:
        """Records events of one kind in bulk: one for each subject and exchange."""
        when = {"recorded_at": self._backdated or self.now, "revision": self.revision}
        events = (
            Event(kind=kind, subject=str(subject), data=data, exchange=exchange, **when)
            for (subject, data), exchange in product(each, exchanges)
        )
        recorded = Event.objects.bulk_create(events, ROWS_AT_ONCE)
        queue_events(recorded)
        return recorded


@contextmanager
def changing(actor: Actor) -> Iterator[Change]:
    """Opens the transaction of a change.

    Changes run one at a time, so read what a decision rests on inside the block.

    A nested block joins the outer one, and an error in it must end the outer one too.
    """
    outer = _open_change.get()
    if outer:
        yield outer
        return
    with transaction.atomic():
        block_other_changes()
        change = Change(actor)
        token = _open_change.set(change)
        try:
            yield change
        finally:
            _open_change.reset(token)


def block_other_changes() -> None:
    """Waits for any open change, and keeps others out until this transaction ends."""
    _lock("pg_advisory_xact_lock")


def rules_are_half_written() -> bool:
    """Whether this thread is inside a change that has begun to add facts."""
    change = _open_change.get()
    return change is not None and change.rules_changed


class StillChanging(Exception):
    """A change has stayed open for longer than the caller would wait."""


def wait_for_open_changes(seconds: float | None = None) -> None:
    """Waits until no change is open. Raises StillChanging after `seconds`.

    A change is stamped before it commits, so only after this is all that is stamped by now visible.
    """
    time_limit = nullcontext() if seconds is None else _lock_timeout(seconds)
    with time_limit, transaction.atomic():
        _lock("pg_advisory_xact_lock_shared")


@contextmanager
def _lock_timeout(seconds: float) -> Iterator[None]:
    """Limits the block's waits for a lock, and turns a timeout into StillChanging."""
    milliseconds = round(seconds * 1000)
    with connection.cursor() as cursor, ExitStack() as stack:
        if connection.vendor == "postgresql":
            stack.enter_context(transaction.atomic())
            cursor.execute(f"SET LOCAL lock_timeout = {milliseconds}")
        else:
            (usual,) = cursor.execute("PRAGMA busy_timeout").fetchone()
            stack.callback(cursor.execute, f"PRAGMA busy_timeout = {usual}")
            cursor.execute(f"PRAGMA busy_timeout = {milliseconds}")
        # At the statement itself, since our SQLite backend would otherwise try it again.
        with connection.execute_wrapper(_give_up_on_timeout):
            yield


def _give_up_on_timeout(execute: Callable[..., Any], *statement: Any) -> Any:
    try:
        return execute(*statement)
    except OperationalError as error:
        cause = error.__cause__
        if (
            getattr(cause, "sqlstate", "") == LOCK_NOT_AVAILABLE
            or getattr(cause, "sqlite_errorname", "") == "SQLITE_BUSY"
        ):
            raise StillChanging from None
        raise


def _lock(function: str) -> None:
    # On SQLite, the immediate transaction is itself the lock.
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s)", [POSTGRES_LOCK])
