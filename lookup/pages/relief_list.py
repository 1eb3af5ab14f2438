"""The rows of the public relief page: the list as it stands, and the relief to come or ended."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from urllib.parse import urlencode

from core.exchanges import exchange_query
from widthdesk.documents.parts import Document
from widthdesk.engine.active_relief import grants_during
from widthdesk.engine.citations import citation, published_in
from widthdesk.engine.facts import Grant, OptionClass
from widthdesk.engine.relief_list import flat_width, list_on
from widthdesk.engine.relief_spans import spans_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.terms import Term

CURRENT, UPCOMING, ENDED = "current", "upcoming", "ended"
STATUSES = (CURRENT, UPCOMING, ENDED)


@dataclass(frozen=True)
class Asked:
    """What the page is asked about. No `classes` means all."""

    books: list[Rulebook]
    at: datetime
    day: date
    known_at: datetime
    classes: Collection[str] | None


@dataclass
class ReliefRow:
    """Some classes with the same terms and period. No `classes` means all of them."""

    asked: Asked
    # The first of the exchanges asked about that it is on.
    book: Rulebook
    status: str
    classes: list[str]
    terms: tuple[Term, ...]
    # Those that the terms come from, latest start first.
    grants: tuple[Grant, ...]
    ends_at: datetime

    @property
    def grant(self) -> Grant:
        return self.grants[0]

    @cached_property
    def width(self) -> Decimal | None:
        return flat_width(self.terms, self.book.edition(self.asked.known_at).scopes)

    @property
    def last_day(self) -> date | None:
        return None if self.ends_at == NEVER else self.book.clock.day_of(self.ends_at - INSTANT)

    @cached_property
    def withdrawn(self) -> bool:
        calendar = self.book.edition(self.asked.known_at).calendar
        return all(self.ends_at < calendar.period_end(grant.through) for grant in self.grants)

    @property
    def replaced(self) -> bool:
        """Whether other relief starts for each of its classes just as this ends."""
        for symbol in self.classes:
            running = grants_during(self.book, symbol, self.ends_at, self.ends_at, self.asked.known_at)
            if not any(grant.classes and grant.starts_at == self.ends_at for grant, _ in running):
                return False
        return bool(self.classes)

    @cached_property
    def notice(self) -> Document | None:
        return published_in(self.book, self.grant, self.asked.known_at)

    @property
    def citation(self) -> str:
        return citation(self.notice, self.book) if self.notice else ""

    @cached_property
    def option_class(self) -> OptionClass:
        """What the directory says of its first class."""
        symbol = self.classes[0] if self.classes else ""
        return self.book.find_class(symbol, self.asked.day, self.asked.known_at).option_class

    @cached_property
    def class_query(self) -> str:
        """The query that opens a class's page on a day of this relief."""
        day = self.asked.day if self.status == CURRENT else self.book.clock.day_of(self.grant.starts_at)
        return urlencode({"at": day, **exchange_query(self.book.exchange.code)})

    @property
    def exceptions(self) -> list[str]:
        """The classes that relief for all classes leaves out, or that it ends early for, in words."""
        exceptions = []
        if self.grant.except_classes:
            exceptions.append(f"except {', '.join(sorted(self.grant.except_classes))}")
        if self.classes:
            return exceptions
        for withdrawal in self.book.withdrawals.get(self.grant.id, ()):
            is_known = withdrawal.recorded_at <= self.asked.known_at
            if withdrawal.classes and is_known and withdrawal.at < self.ends_at:
                classes = ", ".join(sorted(withdrawal.classes))
                exceptions.append(f"{classes} only {self.book.clock.until(withdrawal.at)}")
        return exceptions


def page_rows(asked: Asked) -> list[ReliefRow]:
    """The page's rows, in order. A class on the list has one; other relief has one for many classes."""
    rows = [row for row in grant_rows(asked) if row.status != CURRENT or not row.classes]
    return in_order([*_list_rows(asked), *rows])


def _list_rows(asked: Asked) -> list[ReliefRow]:
    """A row for each class on the list. Exchanges on which it has the same relief share the row."""
    found: dict[object, ReliefRow] = {}
    for book in asked.books:
        for listed in list_on(book, asked.at, asked.known_at, asked.classes):
            row = ReliefRow(
                asked=asked,
                book=book,
                status=CURRENT,
                classes=[listed.symbol],
                terms=listed.terms,
                grants=listed.grants,
                ends_at=listed.ends_at,
            )
            found.setdefault((listed.symbol, *(grant.id for grant in listed.grants)), row)
    return list(found.values())


def grant_rows(asked: Asked, whole_day: date | None = None) -> list[ReliefRow]:
    """A row for the classes of each grant that end together, however many of the exchanges it is on.

    With `whole_day`, relief is current if it runs in any part of that day.
    """
    rows = []
    seen = set()
    for book in asked.books:
        start = end = asked.at
        if whole_day:
            start, end = book.clock.start_of(whole_day), book.clock.end_of(whole_day) - INSTANT
        for grant in book.own_grants():
            if grant.id in seen:
                continue
            seen.add(grant.id)
            for span in spans_of(book, grant, asked.known_at, asked.classes):
                if grant.starts_at > end:
                    status = UPCOMING
                elif span.ends_at <= start:
                    status = ENDED
                else:
                    status = CURRENT
                row = ReliefRow(
                    asked=asked,
                    book=book,
                    status=status,
                    classes=sorted(span.classes),
                    terms=grant.terms,
                    grants=(grant,),
                    ends_at=span.ends_at,
                )
                rows.append(row)
    return rows


def in_order(rows: list[ReliefRow]) -> list[ReliefRow]:
    """The current rows by class, then the upcoming from the soonest, then the ended from the latest."""
    by_status: dict[str, list[ReliefRow]] = {status: [] for status in STATUSES}
    for row in sorted(rows, key=lambda row: (row.classes[:1], row.grant.starts_at)):
        by_status[row.status].append(row)
    by_status[UPCOMING].sort(key=lambda row: row.grant.starts_at)
    by_status[ENDED].sort(key=lambda row: row.ends_at, reverse=True)
    return by_status[CURRENT] + by_status[UPCOMING] + by_status[ENDED]
