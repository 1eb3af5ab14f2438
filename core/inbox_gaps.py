"""The inbox's rows for what is missing from the exchanges' lists, each with the way to fill it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple

from django.urls import reverse

from widthdesk.engine.gaps import LAPSED, UNLISTED_RELIEF, UNSTATED, Gap, Gaps, Missing, gaps_in
from widthdesk.engine.lists_on_file import ListsOnFile
from widthdesk.engine.previous_widths import PreviousWidths, mismatches_in_words
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import CLASSES_NAMED, gap_in_words, list_name
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.text import some_of

TRADING_DAYS_OF_NOTICE = 5
LABELS = {UNSTATED: "Figure not on file", UNLISTED_RELIEF: "List not on file", LAPSED: "List lapsed"}


class Link(NamedTuple):
    """A way to fill a gap: a page's words and URL name, with the exchange and the notice that it is for."""

    words: str
    name: str
    exchange: str
    number: str = ""

    @property
    def url(self) -> str:
        args = [self.number] if self.number else []
        return reverse(self.name, args=args, query={"exchange": self.exchange})


class GapRow(NamedTuple):
    """One gap, for all of its classes. Its `last_day` is `date.max` if it has no end."""

    exchange: str
    label: str
    text: str
    first_day: date
    last_day: date
    links: tuple[Link, ...]
    # If it is a lapse: the list's last day, and what to say until that is over.
    list_ends: date = date.min
    text_ahead: str = ""

    @property
    def period(self) -> str:
        if self.last_day == date.max:
            return f"From {long_date(self.first_day)}"
        if self.last_day == self.first_day:
            return long_date(self.first_day)
        return f"{long_date(self.first_day)} through {long_date(self.last_day)}"


class InboxGaps(NamedTuple):
    """The gaps that bear on today or later, and those that are over. Each has the latest first."""

    current: list[GapRow]
    past: list[GapRow]


def inbox_gaps(books: Iterable[Rulebook], now: datetime) -> InboxGaps:
    """The gaps on these exchanges. It takes no query."""
    current = []
    past = []
    for book in books:
        today = book.clock.day_of(now)
        # A list that ends within the days of notice lapses by the trading day after them.
        soon = book.calendar.next_trading_day(today)
        for _ in range(TRADING_DAYS_OF_NOTICE):
            soon = book.calendar.next_trading_day(soon)
        for row in book.derived(_rows, NEVER):
            if row.last_day < today:
                past.append(row)
            elif row.list_ends < today:
                current.append(row)
            elif row.first_day <= soon:
                current.append(row._replace(label="List ends soon", text=row.text_ahead))
    current.sort(key=lambda row: row.first_day, reverse=True)
    past.sort(key=lambda row: row.last_day, reverse=True)
    return InboxGaps(current, past)


def _rows(book: Rulebook, known_at: datetime) -> tuple[GapRow, ...]:
    """Every gap on one exchange, whatever the day."""
    return (*_missing_rows(book, gaps_in(book, known_at)), *_mismatch_rows(book, known_at))


def _missing_rows(book: Rulebook, gaps: Gaps) -> Iterator[GapRow]:
    """A row for each thing that is missing. Classes whose gaps last for different times get separate rows."""
    classes: dict[Gap, list[str]] = defaultdict(list)
    for symbol in gaps.classes():
        for gap in _joined(gaps.of_class(symbol)):
            classes[gap].append(symbol)
    for gap in _joined(gaps.of_every_class):
        yield _missing_row(book, gap, [])
    for gap, symbols in classes.items():
        yield _missing_row(book, gap, symbols)


def _joined(gaps: Iterable[Gap]) -> list[Gap]:
    """One gap for each thing that is missing, from its first start to its last end."""
    joined: dict[Missing, Gap] = {}
    for gap in gaps:
        other = joined.get(gap.missing, gap)
        joined[gap.missing] = Gap(
            gap.missing, min(gap.starts_at, other.starts_at), max(gap.ends_at, other.ends_at)
        )
    return list(joined.values())


def _missing_row(book: Rulebook, gap: Gap, classes: list[str]) -> GapRow:
    code = book.exchange.code
    missing = gap.missing
    row = GapRow(
        exchange=code,
        label=LABELS[missing.kind],
        text=gap_in_words(missing, classes, book),
        first_day=book.clock.day_of(gap.starts_at),
        last_day=_last_day(book, gap.ends_at),
        links=(Link("Import the full list", "desk-import-circular", code),),
    )
    if missing.kind == UNSTATED and missing.notice:
        correct = Link("Enter the figures", "desk-correct-circular", *missing.notice)
        return row._replace(links=(correct, Link("Import a notice with them", "desk-import-circular", code)))
    if missing.kind == LAPSED and missing.last_day:
        text_ahead = (
            f"The {list_name(missing.table)} ends on {long_date(missing.last_day)} with "
            f"{some_of(classes, CLASSES_NAMED)} on it, and no list is on file for the next trading day."
        )
        links = (Link("Draft the next list", "desk-list", code), *row.links)
        return row._replace(links=links, list_ends=missing.last_day, text_ahead=text_ahead)
    return row


def _mismatch_rows(book: Rulebook, known_at: datetime) -> Iterator[GapRow]:
    """A row for each notice whose “previously” differs. It is current for as long as those entries run."""
    code = book.exchange.code
    lists = book.derived(ListsOnFile, known_at)
    previous_widths = book.derived(PreviousWidths, known_at)
    for notice in lists.documents.values():
        mismatches = list(previous_widths.mismatches(notice))
        if not mismatches:
            continue
        yield GapRow(
            exchange=code,
            label="Previous differs",
            text=f"{mismatches_in_words(mismatches)} An earlier notice was probably missed.",
            first_day=min(each.first_day for each in mismatches),
            last_day=_last_day(book, max(lists.end_of(notice, each.entry) for each in mismatches)),
            links=(
                Link("Import the missed notice", "desk-import-circular", code),
                Link("Correct this one", "desk-correct-circular", notice.exchange, notice.number),
            ),
        )


def _last_day(book: Rulebook, ends_at: datetime) -> date:
    return date.max if ends_at == NEVER else book.clock.day_of(ends_at - INSTANT)
