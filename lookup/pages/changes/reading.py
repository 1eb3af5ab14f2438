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
from lookup.pages.changes.wording import BREAKER_KINDS, MOST_CLASSES, Change, Wording, granter_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.text import MAX_WHOLE_NUMBER

# A page ends with the day on which it has so many changes.
CHANGES_A_PAGE = 40
# It ends sooner once it has looked through so many ids, or has read so many rows.
MOST_IDS, MOST_ROWS = 100_000, 2_000
# How much further it looks for the start of its last transaction.
OVERRUN = 20_000


class Page(NamedTuple):
    changes: list[Change]
    # The `before` of the next page.
    older: int | None


class Breakers(NamedTuple):
    """One transaction's events of one kind. There can be thousands, so the database counts them."""

    recorded_at: datetime
    kind: str
    events: int
    first: int
    pk: int


def read_changes(
    events: QuerySet[Event], book: Rulebook, classes: frozenset[str], before: int | None = None
) -> Page:
    """The changes among the events with ids below `before` that concern the classes; with none, all."""
    low, high, older = _window(before or MAX_WHOLE_NUMBER)
    events = events.filter(pk__range=(low, high)).order_by("-pk")
    breakers = events.filter(kind__in=BREAKER_KINDS)
    if classes:
        breakers = breakers.filter(subject__in=classes)
    counted = breakers.values_list("recorded_at", "kind").annotate(Count("pk"), Min("pk"), last=Max("pk"))
    rows: Iterator[Event | Breakers] = merge(
        _as_needed(events.exclude(kind__in=BREAKER_KINDS)),
        map(Breakers._make, counted.order_by("-last").iterator(100)),
        key=lambda row: -row.pk,
    )
    wording, read, last_day = Wording(book, classes), 0, None
    changes: list[Change] = []
    daily: dict[tuple[date, str], list[Breakers]] = defaultdict(list)
    # The events of one transaction have one time.
    for recorded_at, together in groupby(rows, attrgetter("recorded_at")):
        day, transaction = book.clock.day_of(recorded_at), list(together)
        if read >= MOST_ROWS or (len(changes) + len(daily) >= CHANGES_A_PAGE and day != last_day):
            older = transaction[0].pk + 1
            break
        read, last_day = read + len(transaction), day
        for row in transaction:
            if isinstance(row, Breakers):
                daily[day, row.kind].append(row)
        for key, own in _by_subject([row for row in transaction if isinstance(row, Event)]).items():
            if change := wording.change(f"{recorded_at.isoformat()} {key}", own):
                changes.append(change)
    for (day, kind), counts in daily.items():
        latest = breakers.filter(kind=kind, pk__range=(counts[-1].first, counts[0].pk))[:MOST_CLASSES]
        changes.append(wording.breakers(f"{day} {kind}", list(latest), sum(each.events for each in counts)))
    return Page(sorted(changes, key=attrgetter("at"), reverse=True), older)


def _as_needed(newest_first: QuerySet[Event], size: int = 500) -> Iterator[Event]:
    """Not `iterator()`, which loads every row where there are no server-side cursors."""
    yield from (batch := list(newest_first[:size]))
    while len(batch) == size:
        yield from (batch := list(newest_first.filter(pk__lt=batch[-1].pk)[:size]))


def _window(before: int) -> tuple[int, int, int | None]:
    """The first and last id that a page may look at, and the `before` of what lies beyond them."""
    ids = Event.objects.order_by("-pk").values_list("pk", flat=True)
    high = ids.filter(pk__lt=before).first() or 0
    edge = Event.objects.filter(pk__lte=high - MOST_IDS).order_by("-pk").first()
    if edge is None:
        return 0, high, None
    low = ids.filter(pk__range=(edge.pk - OVERRUN, edge.pk), recorded_at=edge.recorded_at).last() or edge.pk
    return low, high, low if ids.filter(pk__lt=low).exists() else None


def _by_subject(newest_first: list[Event]) -> dict[str, list[Event]]:
    """One transaction's events, as changes. A notice has its grants, and either has what it withdraws."""
    changes: dict[str, list[Event]] = defaultdict(list)
    key = ""
    for event in reversed(newest_first):
        if not (key and event.kind == "relief.withdrawn"):
            key = " ".join(granter_of(event) or (event.kind, event.subject))
        changes[key].append(event)
    return changes
