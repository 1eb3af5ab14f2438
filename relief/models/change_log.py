"""Keeps this process's log of changes to relief. Only the desk's work loads it, and never a lookup."""

from collections import defaultdict
from datetime import datetime

from core.changes import rules_are_half_written
from relief.models.changes import ReliefChange
from widthdesk.documents.parts import Document
from widthdesk.engine.facts import CircularVersion
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.log import ChangeLog
from widthdesk.replay.stored import read_change

# The last log that was loaded, after the lineage and revision of its rulebook.
_held: tuple[object, int, ChangeLog] = (None, 0, ChangeLog())


def change_log(book: Rulebook) -> ChangeLog:
    """The changes up to a rulebook's revision. It reads only those that are new."""
    global _held
    lineage, revision, log = _held
    if lineage is book.lineage and revision == book.revision:
        return log
    # After a rollback or a restore, the rulebook has started afresh.
    if lineage is not book.lineage or revision > book.revision:
        revision, log = 0, ChangeLog()
    rows = ReliefChange.objects.rows(revision, book.revision, "kind data")
    find_document = _DocumentFinder(book)
    log = log.extended([read_change(kind, data, find_document) for kind, data, _ in rows], book)
    if not rules_are_half_written():
        _held = (book.lineage, book.revision, log)
    return log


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
