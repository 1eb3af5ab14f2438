"""The one comparison of two rulebooks: whose limits differ, when, and how."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from widthdesk.documents.parts import WIDTH
from widthdesk.engine.active_relief import breakers_during, grants_during, running_at
from widthdesk.engine.change_points import change_points, circular_points
from widthdesk.engine.resolve import Relief, Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.amounts.base import Scale
from widthdesk.values.clock import NEVER
from widthdesk.values.comparison import Comparison, changed_ranges, compare_figures
from widthdesk.values.listings import INDEX
from widthdesk.values.terms import BAND_TABLES

# The directions of a change that has nothing to compare: a circular answers only after it, or only before.
COVERS, UNCOVERS = "covers", "uncovers"


class Case(NamedTuple):
    """One of a class's limits: the width for a phase and kind of series, the APR, or the OEPW."""

    table: str
    phase: str = ""
    leaps: bool = False

    @property
    def scope(self) -> str:
        return self.phase or self.table


def cases_of(scope: str) -> tuple[Case, ...]:
    """A band's one case, or a phase's two: near term, then LEAPS."""
    if scope in BAND_TABLES:
        return (Case(scope),)
    return Case(WIDTH, scope, leaps=False), Case(WIDTH, scope, leaps=True)


# Symbols to compare, by the start and end of the period in which to compare them.
Windows = dict[tuple[datetime, datetime], set[str]]

# Effective limits by `Resolution.table_key`. Each takes a while to work out, and most classes share a few.
ScaleCache = dict[Hashable, Scale]


@dataclass(eq=False)
class Limit:
    """A class's limit in one case."""

    resolution: Resolution
    cache: ScaleCache = field(repr=False)

    @cached_property
    def scale(self) -> Scale:
        """The limit for every quote, with all its relief."""
        return self._scale_of(self.resolution)

    @cached_property
    def breaker_multiple(self) -> Decimal:
        """The multiple that a breaker brings, whether or not one runs."""
        own = self.resolution
        in_breaker = resolve(
            own.book, own.found.typed, own.at, NEVER, own.phase, leaps=own.leaps, breaker=True
        )
        column = in_breaker.base_limit.breaker
        return column.multiple if column else Decimal(1)

    def scale_with(self, reliefs: Iterable[Relief]) -> Scale:
        """What the limit would be if these were all of its relief."""
        return self._scale_of(self.resolution.with_only(reliefs))

    def reliefs_of(self, grant_id: int) -> list[Relief]:
        return [relief for relief in self.resolution.reliefs if relief.grant.id == grant_id]

    def _scale_of(self, resolution: Resolution) -> Scale:
        key = resolution.table_key
        if key not in self.cache:
            self.cache[key] = resolution.scale()
        return self.cache[key]


# A case that no circular covers is left out.
Limits = dict[Case, Limit]


class LimitChange(NamedTuple):
    """One way in which a case changes. COVERS and UNCOVERS have no `comparison`.

    With `of_breaker`, the comparison is of a breaker's multiples, and not of widths.
    """

    case: Case
    direction: str
    comparison: Comparison | None = None
    of_breaker: bool = False


class DiffSpan(NamedTuple):
    """Some symbols, for a time in which their limits stay as they are in both rulebooks."""

    symbols: list[str]
    starts_at: datetime
    ends_at: datetime


@dataclass(eq=False)
class Difference:
    """The limits in each rulebook, which may be equal, and the spans that have them. `book` is the later."""

    book: Rulebook
    before: Limits
    after: Limits
    spans: list[DiffSpan] = field(default_factory=list)

    @cached_property
    def changes(self) -> list[LimitChange]:
        changes = []
        for case in self.before | self.after:
            changes += _changes(case, self.before.get(case), self.after.get(case))
        return changes


def _changes(case: Case, old: Limit | None, new: Limit | None) -> list[LimitChange]:
    if old is None:
        return [LimitChange(case, COVERS)]
    if new is None:
        return [LimitChange(case, UNCOVERS)]
    changes = [LimitChange(case, each.direction, each) for each in changed_ranges(old.scale, new.scale)]
    if old.breaker_multiple != new.breaker_multiple:
        multiples = compare_figures(old.breaker_multiple, new.breaker_multiple)
        changes.append(LimitChange(case, multiples.direction, multiples, of_breaker=True))
    return changes


def diff(
    before: Rulebook,
    after: Rulebook,
    symbols: Iterable[str],
    start: datetime,
    end: datetime,
    *,
    breakers: bool = False,
) -> list[Difference]:
    """Compares the symbols' limits from `start` to `end`, or at one moment if these are the same.

    The limits leave out the breakers on record, unless `breakers` is set.
    """
    finder = _LimitFinder(before, after, breakers)
    return finder.differences(finder.spans(symbols, start, end))


def diff_windows(
    before: Rulebook, after: Rulebook, windows: Windows, *, breakers: bool = False
) -> list[Difference]:
    """`diff` for many periods. Limits that recur in them, as over years of breakers, are compared once."""
    finder = _LimitFinder(before, after, breakers)
    spans: list[DiffSpan] = []
    for (start, end), symbols in windows.items():
        spans += finder.spans(sorted(symbols), start, end)
    return finder.differences(spans)


class _LimitFinder:
    """Finds limits in two rulebooks, and tells which are bound to be the same without finding them."""

    def __init__(self, before: Rulebook, after: Rulebook, breakers: bool) -> None:
        self.books = (before, after)
        self.breakers = breakers
        self.scales: ScaleCache = {}
        self.named = {*before.editions.latest.named(), *after.editions.latest.named()}
        # The circulars are the same from each of these moments until the next.
        self.points = sorted(circular_points(before.editions.latest) | circular_points(after.editions.latest))

    def spans(self, symbols: Iterable[str], start: datetime, end: datetime) -> Iterator[DiffSpan]:
        """Splits a period, for each group of symbols, wherever either rulebook's limits may change."""
        before, after = self.books
        for group in self.group_symbols(symbols, start, end):
            moments = {
                *change_points(before, group[0], start, end, NEVER),
                *change_points(after, group[0], start, end, NEVER),
            }
            for starts_at, ends_at in pairwise([start, *sorted(moments), end]):
                yield DiffSpan(group, starts_at, ends_at)

    def differences(self, spans: Iterable[DiffSpan]) -> list[Difference]:
        """Finds the limits in each span, once for all the spans that are bound to have the same."""
        before, after = self.books
        found: dict[Hashable, Difference] = {}
        for span in spans:
            symbol = span.symbols[0]
            key = self.key_at(symbol, span.starts_at)
            if key not in found:
                old = self.limits(before, symbol, span.starts_at)
                new = self.limits(after, symbol, span.starts_at)
                found[key] = Difference(after, old, new)
            found[key].spans.append(span)
        return list(found.values())

    def group_symbols(self, symbols: Iterable[str], start: datetime, end: datetime) -> list[list[str]]:
        """Groups the symbols that neither rulebook tells apart, so that thousands need few comparisons."""
        groups: dict[Hashable, list[str]] = defaultdict(list)
        for symbol in symbols:
            if self._is_special(symbol):
                groups[symbol].append(symbol)
                continue
            facts = tuple(_listings_and_grants(book, symbol, start, end) for book in self.books)
            breakers = tuple(self._breaker_periods(book, symbol, start, end) for book in self.books)
            groups[facts, breakers].append(symbol)
        return list(groups.values())

    def key_at(self, symbol: str, at: datetime) -> Hashable:
        """A key that is equal only for symbols and moments with the same limits.

        Each of thousands of breakers is a group of its own, but most have the same limits.
        """
        before, after = self.books
        return bisect_right(self.points, at), self._state(before, symbol, at), self._state(after, symbol, at)

    def _state(self, book: Rulebook, symbol: str, at: datetime) -> Hashable:
        """All that decides a symbol's limits at a moment, apart from the circulars."""
        day = book.clock.day_of(at)
        found = book.find_class(symbol, day, NEVER)
        option_class = found.option_class
        listing = found if self._is_special(symbol) else (option_class.group, option_class.kind == INDEX)
        grants, breakers = running_at(book, book.editions.latest, option_class.symbol, at, day, NEVER)
        in_breaker = self.breakers and bool(breakers)
        return listing, tuple((grant.id, ends_at) for grant, ends_at in grants), in_breaker

    def limits(self, book: Rulebook, symbol: str, at: datetime) -> Limits:
        # With None, the breakers on record count.
        breaker = None if self.breakers else False
        limits = {}
        for scope in book.editions.latest.scopes:
            for case in cases_of(scope):
                try:
                    resolution = resolve(book, symbol, at, NEVER, scope, leaps=case.leaps, breaker=breaker)
                except NoCircular:
                    continue
                limits[case] = Limit(resolution, self.scales)
        return limits

    def _is_special(self, symbol: str) -> bool:
        """Whether the symbol itself can decide its limits: a column names it, or it is a root."""
        before, after = self.books
        return symbol in self.named or symbol in before.roots or symbol in after.roots or symbol[-1].isdigit()

    def _breaker_periods(self, book: Rulebook, symbol: str, start: datetime, end: datetime) -> Hashable:
        if not self.breakers:
            return ()
        running = breakers_during(book, symbol, start, end, NEVER)
        return tuple((breaker.starts_at, ends_at) for breaker, ends_at in running)


def _listings_and_grants(book: Rulebook, symbol: str, start: datetime, end: datetime) -> Hashable:
    """All that decides an ordinary symbol's limits in a period, apart from breakers."""
    listings = tuple((each.group, each.kind == INDEX, each.starts) for each in book.classes.get(symbol, ()))
    grants = tuple((grant.id, ends_at) for grant, ends_at in grants_during(book, symbol, start, end, NEVER))
    return listings, grants
