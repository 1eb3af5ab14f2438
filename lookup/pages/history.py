"""A class's history: each change to its limits, with when it applied and when it was recorded.

The timeline tells what holds in the end. This also keeps what was later withdrawn, corrected or undone.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from core.models import BackdatedChange
from core.models.proposals import REJECTED
from lookup.pages.publications import Published, publications_by_time
from lookup.pages.timeline import TimelineEntry, circular_entries, directory_entries
from widthdesk.documents.parts import Document
from widthdesk.engine.citations import citation, published_in
from widthdesk.engine.facts import Grant
from widthdesk.engine.rulebook import EVERY_CLASS, Rulebook
from widthdesk.values.clock import ALWAYS, NEVER
from widthdesk.values.terms import Term

KINDS = ("circular", "listing", "relief", "withdrawal", "breaker", "rescission")
CORRECTION, RETRACTION, UNDOING = "correction", "retraction", "undoing"
CAUSES = (CORRECTION, RETRACTION, UNDOING)


@dataclass(frozen=True)
class HistoryEntry:
    """One recorded change. `ends_at` is the end that relief or a breaker was given, whatever came later."""

    kind: str
    applies_at: datetime
    recorded_at: datetime
    description: str
    ends_at: datetime = NEVER
    terms: tuple[Term, ...] = ()
    document: Document | None = None
    grant_id: int | None = None
    # One of CAUSES, if it was recorded to set the record right.
    cause: str = ""


def class_history(book: Rulebook, symbol: str, known_at: datetime) -> list[HistoryEntry]:
    """The changes to a class's limits that were recorded by `known_at`, in the order of recording."""
    entries = [
        *_listings(book, symbol, known_at),
        *_circulars(book, symbol, known_at),
        *_relief(book, symbol, known_at),
        *_breakers(book, symbol, known_at),
    ]
    # An end comes before whatever takes its place.
    entries.sort(key=lambda entry: (entry.recorded_at, entry.applies_at, entry.kind in ("relief", "breaker")))
    return list(_with_causes(entries, book))


def _listings(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[HistoryEntry]:
    for recorded_at, entry in directory_entries(book, symbol, known_at):
        # The timeline puts a listing for all dates at the time of its recording.
        applies_at = ALWAYS if entry.at == recorded_at else entry.at
        yield HistoryEntry("listing", applies_at, recorded_at, entry.text)


def _circulars(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[HistoryEntry]:
    """What each circular or correction added to the class's timeline, and what it took out."""
    times = {version.recorded_at for version in book.editions.circulars if version.document.tables}
    # A new kind or group can move a class to another column.
    times.update(listing.recorded_at for listing in book.classes.get(symbol, ()))
    before: dict[object, TimelineEntry] = {}
    for recorded_at in sorted(time for time in times if time <= known_at):
        after: dict[object, TimelineEntry] = {
            (entry.at, entry.placement or entry.text): entry
            for entry in circular_entries(book, symbol, recorded_at)
        }
        added = [entry for key, entry in after.items() if key not in before]
        restated = {(entry.at, entry.number) for entry in added}
        for key, entry in before.items():
            if key not in after and (entry.at, entry.number) not in restated:
                text = f"This no longer holds: {entry.text}"
                yield HistoryEntry("circular", entry.at, recorded_at, text, document=entry.document)
        for entry in added:
            yield HistoryEntry("circular", entry.at, recorded_at, entry.text, document=entry.document)
        before = after


def _relief(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[HistoryEntry]:
    for name in (symbol, EVERY_CLASS):
        for grant in book.grants[name].items if name in book.grants else ():
            if grant.recorded_at <= known_at and symbol not in grant.except_classes:
                yield from _grant_entries(book, grant, symbol, known_at)


def _grant_entries(book: Rulebook, grant: Grant, symbol: str, known_at: datetime) -> Iterator[HistoryEntry]:
    """A grant, and each withdrawal that shortened it for the class."""
    calendar = book.edition(known_at).calendar
    document = published_in(book, grant, known_at)
    name = f"Relief {grant.relief_id}"
    if not grant.classes:
        name += " for all classes"
    if document:
        name += f" ({citation(document, book)})"
    terms = "; ".join(str(term) for term in grant.terms)
    ends_at = calendar.period_end(grant.through)
    yield HistoryEntry(
        kind="relief",
        applies_at=grant.starts_at,
        recorded_at=grant.recorded_at,
        description=f"{name} begins: {terms}, {calendar.describe(grant.through)}.",
        ends_at=ends_at,
        terms=grant.terms,
        document=document,
        grant_id=grant.id,
    )
    for withdrawal in reversed(book.withdrawals.get(grant.id, ())):
        takes_in_class = not withdrawal.classes or symbol in withdrawal.classes
        at = max(withdrawal.at, grant.starts_at)
        if takes_in_class and withdrawal.recorded_at <= known_at and at < ends_at:
            ends_at = at
            outcome = "is withdrawn or replaced" if at > grant.starts_at else "is cancelled from its start"
            text = f"{name} {outcome}."
            if at > grant.starts_at:
                text += f" It runs {book.clock.until(at)}."
            yield HistoryEntry("withdrawal", at, withdrawal.recorded_at, text, grant_id=grant.id)


def _breakers(book: Rulebook, symbol: str, known_at: datetime) -> Iterator[HistoryEntry]:
    calendar = book.edition(known_at).calendar
    for breaker in book.breakers[symbol].items if symbol in book.breakers else ():
        if breaker.recorded_at > known_at:
            continue
        ends_at = calendar.breaker_end(book.clock.day_of(breaker.starts_at))
        text = f"A short sale breaker is triggered, and runs {book.clock.until(ends_at)}."
        yield HistoryEntry("breaker", breaker.starts_at, breaker.recorded_at, text, ends_at=ends_at)
        name = f"The breaker of {book.clock.long_moment(breaker.starts_at)}"
        for rescission in reversed(book.rescissions.get(breaker.id, ())):
            at = max(rescission.at, breaker.starts_at)
            if rescission.recorded_at <= known_at and at < ends_at:
                ends_at = at
                outcome = "is rescinded" if at > breaker.starts_at else "is cancelled from its start"
                yield HistoryEntry("rescission", at, rescission.recorded_at, f"{name} {outcome}.")


def _with_causes(entries: Iterable[HistoryEntry], book: Rulebook) -> Iterator[HistoryEntry]:
    """Says which publication, correction or undoing recorded each entry."""
    undone = BackdatedChange.objects.filter(in_effect=True, status=REJECTED)
    undoing_times = set(undone.values_list("decided_at", flat=True))
    publications = publications_by_time(book)
    for entry in entries:
        if entry.recorded_at in undoing_times:
            text = f"{entry.description} Recorded when a backdated change was undone."
            yield replace(entry, cause=UNDOING, description=text)
        elif entry.recorded_at in publications:
            yield _with_publication(entry, publications[entry.recorded_at][0], book)
        else:
            yield entry


def _with_publication(entry: HistoryEntry, published: Published, book: Rulebook) -> HistoryEntry:
    document = published.document
    cause = ""
    if published.previous:
        cause = RETRACTION if published.retracts else CORRECTION
    text = entry.description
    if cause or entry.document is None or entry.document.number != document.number:
        text += f" Recorded when {citation(document, book)} was {published.verb}."
    return replace(entry, cause=cause, description=text, document=entry.document or document)
