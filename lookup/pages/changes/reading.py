"""Reads a page of changes from the events, newest first. Its cost doesn't grow with their number."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from heapq import merge
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from django.db.models import Count, Max, Min, QuerySet

from core.models import Event
from lookup.pages.changes.sentences import MOST_CLASSES
from lookup.pages.changes.wording import (
    BREAKER_KINDS,
    ChangeWriter,
    PublicChange,
    granter_of,
    is_derived_grant,
)
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.text import MAX_WHOLE_NUMBER

# A page ends with the day on which it has so many changes.
CHANGES_A_PAGE = 40
# It ends sooner once it has so many changes, has looked through so many ids, or has read so many rows.
MOST_CHANGES = 100
MOST_IDS = 100_000
MOST_ROWS = 2_000
# How much further it looks for the start of its last transaction.
OVERRUN = 20_000


class ChangesPage(NamedTuple):
    changes: list[PublicChange]
    # The `before` of the next page.
    older: int | None


class BreakerCount(NamedTuple):
    """One transaction's breaker events of one kind. There can be thousands, so the database counts them."""

    recorded_at: datetime
    kind: str
    events: int
    first_pk: int
    # The last event's, by which it is ordered among the other events.
    pk: int


def read_changes(
    events: QuerySet[Event], book: Rulebook, classes: frozenset[str], before: int | None = None
) -> ChangesPage:
    """A page of changes from the events with ids below `before`. No `classes` means every class."""
    low, high, older = _window(before or MAX_WHOLE_NUMBER)
    events = events.filter(pk__range=(low, high)).order_by("-pk")
    breakers = events.filter(kind__in=BREAKER_KINDS)
    if classes:
        breakers = breakers.filter(subject__in=classes)
    rows: Iterator[Event | BreakerCount] = merge(
        _in_batches(events.exclude(kind__in=BREAKER_KINDS)), _counted(breakers), key=lambda row: -row.pk
    )
    writer = ChangeWriter(book, classes)
    changes: list[PublicChange] = []
    daily_breakers: dict[tuple[date, str], list[BreakerCount]] = defaultdict(list)
    rows_read = 0
    previous_day = None
    # The events of one transaction have one time.
    for recorded_at, group in groupby(rows, attrgetter("recorded_at")):
        transaction = list(group)
        day = book.clock.day_of(recorded_at)
        is_full = len(changes) + len(daily_breakers) >= CHANGES_A_PAGE
        if len(changes) >= MOST_CHANGES or rows_read >= MOST_ROWS or (is_full and day != previous_day):
            older = transaction[0].pk + 1
            break
        rows_read += len(transaction)
        previous_day = day
        for row in transaction:
            if isinstance(row, BreakerCount):
                daily_breakers[day, row.kind].append(row)
        for key, related in _by_subject([row for row in transaction if isinstance(row, Event)]).items():
            change = writer.change(f"{recorded_at.isoformat()} {key}", related)
            if change:
                changes.append(change)
    for (day, kind), counts in daily_breakers.items():
        latest = breakers.filter(kind=kind, pk__range=(counts[-1].first_pk, counts[0].pk))[:MOST_CLASSES]
        changes.append(writer.breakers(f"{day} {kind}", list(latest), sum(each.events for each in counts)))
    return ChangesPage(sorted(changes, key=attrgetter("at"), reverse=True), older)


def _counted(breakers: QuerySet[Event]) -> Iterator[BreakerCount]:
    counts = breakers.values_list("recorded_at", "kind").annotate(Count("pk"), Min("pk"), last=Max("pk"))
    return map(BreakerCount._make, counts.order_by("-last").iterator(100))


def _in_batches(newest_first: QuerySet[Event], size: int = 500) -> Iterator[Event]:
    """Reads events only as they are needed. Without server-side cursors, `iterator()` loads them all."""
    batch = list(newest_first[:size])
    yield from batch
    while len(batch) == size:
        batch = list(newest_first.filter(pk__lt=batch[-1].pk)[:size])
        yield from batch


def _window(before: int) -> tuple[int, int, int | None]:
    """The first and last id that a page may look at, and the `before` of what lies beyond them."""
    ids = Event.objects.order_by("-pk").values_list("pk", flat=True)
    high = ids.filter(pk__lt=before).first() or 0
    edge = Event.objects.filter(pk__lte=high - MOST_IDS).order_by("-pk").first()
    if edge is None:
        return 0, high, None
    low = ids.filter(pk__range=(edge.pk - OVERRUN, edge.pk), recorded_at=edge.recorded_at).last() or edge.pk
    older = low if ids.filter(pk__lt=low).exists() else None
    return low, high, older


def _by_subject(newest_first: list[Event]) -> dict[str, list[Event]]:
    """Groups one transaction's events into changes.

    A withdrawal, or a grant that nobody asked the desk for, goes with whatever came just before it.
    """
    changes: dict[str, list[Event]] = defaultdict(list)
    key = ""
    for event in reversed(newest_first):
        follows = event.kind == "relief.withdrawn" or is_derived_grant(event)
        if not (key and follows):
            key = " ".join(granter_of(event) or (event.kind, event.subject))
        changes[key].append(event)
    return changes
