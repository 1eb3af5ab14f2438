"""Keeps this process's log of changes to relief. Only the desk's work loads it, and never a lookup."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime

from django.apps import apps

from core.changes import rules_are_half_written
from relief.models.changes import ReliefChange
from widthdesk.documents.parts import Document
from widthdesk.engine.facts import CircularVersion
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Ending
from widthdesk.replay.log import ChangeLog
from widthdesk.replay.stored import read_change

# The last log that was loaded, after the lineage and revision of its rulebook.
_held: tuple[object, int, ChangeLog] = (None, 0, ChangeLog())
_pinned: ContextVar[ChangeLog | None] = ContextVar("pinned_change_log", default=None)


def change_log(book: Rulebook) -> ChangeLog:
    """The changes up to a rulebook's revision. It reads only those that are new."""
    global _held
    pinned = _pinned.get()
    if pinned:
        return pinned
    lineage, revision, log = _held
    if lineage is book.lineage and revision == book.revision:
        return log
    # After a rollback or a restore, the rulebook has started afresh.
    if lineage is not book.lineage or revision > book.revision:
        revision, log = 0, ChangeLog()
    rows = ReliefChange.objects.rows(revision, book.revision, "kind data")
    find_document = _DocumentFinder(book)
    changes = [read_change(kind, data, find_document) for kind, data, _ in rows]
    log = log.extended([*changes, *_direct_withdrawals(book, revision)], book)
    if not rules_are_half_written():
        _held = (book.lineage, book.revision, log)
    return log


@contextmanager
def pinned_change_log(log: ChangeLog) -> Iterator[None]:
    """Has `change_log` give this log within the block, for a rulebook whose changes are not all stored."""
    token = _pinned.set(log)
    try:
        yield
    finally:
        _pinned.reset(token)


def _direct_withdrawals(book: Rulebook, after: int) -> Iterator[Ending]:
    """The withdrawals that a program stored by itself, with no change. No replay may take them back."""
    with_changes = ReliefChange.objects.between(after, book.revision).values("revision")
    # By name, since that model's module imports this one.
    withdrawals = apps.get_model("relief", "Withdrawal").objects.exclude(revision__in=with_changes)
    for grant_id, at, classes, recorded_at in withdrawals.rows(after, book.revision, "grant_id at classes"):
        grant = book.grants_by_id[grant_id]
        symbols = frozenset(classes or (grant.classes if grant.part_of else ()))
        yield Ending(grant.relief_id, (grant.relief_id,), at, symbols, recorded_at)


class _DocumentFinder:
    """Finds the version of a circular that was known at a time."""

    def __init__(self, book: Rulebook) -> None:
        self.book = book
        self.versions: dict[str, dict[str, list[CircularVersion]]] = {}

    def __call__(self, exchange: str, number: str, known_at: datetime) -> Document:
        if exchange not in self.versions:
            self.versions[exchange] = defaultdict(list)
            for version in self.book.on(exchange).editions.circulars:
                self.versions[exchange][version.document.number].append(version)
        return [each.document for each in self.versions[exchange][number] if each.recorded_at <= known_at][-1]
