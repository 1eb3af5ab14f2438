"""The one summary of a diff: which classes change alike, and how far they widen or narrow in all."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from widthdesk.engine.diff import Case, Difference, DiffSpan
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.comparison import NARROWS, UNLIMITED, WIDENS, Comparison
from widthdesk.values.exchanges import Exchange

# A narrowing this recent is as good as one from now.
GRACE = timedelta(minutes=15)

Value = TypeVar("Value", bound=Hashable)
# A start and an end.
Period = tuple[datetime, datetime]


class LargestChange(NamedTuple):
    """The change with the largest factor, and one of the classes that it applies to."""

    symbol: str
    case: Case
    comparison: Comparison
    of_breaker: bool

    @property
    def factor(self) -> Decimal:
        return self.comparison.factor


@dataclass
class Total:
    """All the changes in one direction. Only widening and narrowing have a `largest`."""

    classes: set[str] = field(default_factory=set)
    # When the first of them starts, by exchange.
    starts: dict[str, datetime] = field(default_factory=dict)
    largest: LargestChange | None = None

    @property
    def since(self) -> datetime:
        return min(self.starts.values())


@dataclass
class Group(Generic[Value]):
    """Symbols that have the same value on one exchange, throughout one period."""

    value: Value
    exchange: Exchange
    starts_at: datetime
    ends_at: datetime
    symbols: list[str]


class Summary:
    """Sums up differences. Headlines, warnings, previews and reviews are all read off one."""

    def __init__(self, differences: list[Difference]) -> None:
        self.differences = differences

    @cached_property
    def totals(self) -> dict[str, Total]:
        """The changes by direction: WIDENS, NARROWS, COVERS and UNCOVERS, where there are any."""
        totals: dict[str, Total] = defaultdict(Total)
        for difference in self.differences:
            if difference.changes:
                _add_to_totals(totals, difference)
        return dict(totals)

    @cached_property
    def compared(self) -> set[str]:
        """Every class that was compared, whether or not it changes."""
        classes: set[str] = set()
        for difference in self.differences:
            for span in difference.spans:
                classes.update(_classes_of(span, difference.book))
        return classes

    @property
    def since(self) -> datetime:
        """When the first change starts. NEVER if there is none."""
        return min((total.since for total in self.totals.values()), default=NEVER)

    def is_backdated(self, book: Rulebook, now: datetime) -> bool:
        """Whether it narrows a past answer, or changes one from before the previous trading day."""
        for direction, total in self.totals.items():
            for code, start in total.starts.items():
                earliest = now - GRACE if direction == NARROWS else start_of_recent(book.on(code), now)
                if start < earliest:
                    return True
        return False

    def group_by(self, read: Callable[[Difference], Value]) -> list[Group[Value]]:
        """Groups the symbols by what `read` makes of their difference, for as long as that stays the same."""
        periods: dict[tuple[Value, Exchange], dict[str, list[Period]]] = {}
        for difference in self.differences:
            by_symbol = periods.setdefault((read(difference), difference.book.exchange), defaultdict(list))
            for span in difference.spans:
                for symbol in span.symbols:
                    by_symbol[symbol].append((span.starts_at, span.ends_at))

        groups = []
        for (value, exchange), by_symbol in periods.items():
            by_period = defaultdict(list)
            for symbol in sorted(by_symbol):
                for period in _merged(by_symbol[symbol]):
                    by_period[period].append(symbol)
            for (start, end), symbols in by_period.items():
                groups.append(Group(value, exchange, starts_at=start, ends_at=end, symbols=symbols))
        return groups


def start_of_recent(book: Rulebook, now: datetime) -> datetime:
    """The start of the previous trading day.

    That is by this morning's calendar, or one person could move it back by closing day after day.
    """
    today = book.clock.day_of(now)
    calendar = book.edition(book.clock.start_of(today)).calendar
    return book.clock.start_of(calendar.previous_trading_day(today))


def _add_to_totals(totals: dict[str, Total], difference: Difference) -> None:
    book, spans = difference.book, difference.spans
    code = book.exchange.code
    start = min(span.starts_at for span in spans)
    for direction in dict.fromkeys(change.direction for change in difference.changes):
        total = totals[direction]
        total.starts[code] = min(start, total.starts.get(code, NEVER))
        for span in spans:
            total.classes.update(_classes_of(span, book))
        largest = _largest_change(difference, direction)
        if largest and (total.largest is None or largest.factor > total.largest.factor):
            total.largest = largest


def _largest_change(difference: Difference, direction: str) -> LargestChange | None:
    """A difference's first change with the largest factor, in one direction."""
    symbol = _classes_of(difference.spans[0], difference.book)[-1]
    changes = [
        LargestChange(symbol, change.case, change.comparison, change.of_breaker)
        for change in difference.changes
        if change.comparison and change.direction == direction
    ]
    largest = max(changes, key=lambda change: change.factor, default=None)
    if largest and largest.factor == UNLIMITED and direction == WIDENS:
        # A limit that is lifted is shown for its highest bids.
        return [each for each in changes if each.case == largest.case and each.factor == UNLIMITED][-1]
    return largest


def _classes_of(span: DiffSpan, book: Rulebook) -> list[str]:
    # Only a symbol that is compared alone can be a root.
    if len(span.symbols) > 1:
        return span.symbols
    return [book.class_on(span.symbols[0], book.clock.day_of(span.starts_at)).symbol]


def _merged(periods: Iterable[Period]) -> list[Period]:
    """The periods in order, with those that touch or overlap made one."""
    merged: list[Period] = []
    for start, end in sorted(periods):
        if merged and start <= merged[-1][1]:
            earlier_start, earlier_end = merged.pop()
            merged.append((earlier_start, max(earlier_end, end)))
        else:
            merged.append((start, end))
    return merged
