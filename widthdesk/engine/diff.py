"""The one comparison of two rulebooks: whose limits differ, when, and by how much."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from widthdesk.documents.parts import WIDTH
from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.change_points import change_points
from widthdesk.engine.resolve import Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import NEVER
from widthdesk.values.listings import INDEX
from widthdesk.values.terms import BAND_TABLES
from widthdesk.values.tiers import TierTable


class Case(NamedTuple):
    """One of a class's tables. The APR and the OEPW have no phase and no LEAPS."""

    table: str
    phase: str = ""
    leaps: bool = False

    @property
    def scope(self) -> str:
        return self.phase or self.table


def cases_of(scope: str) -> tuple[Case, ...]:
    return (Case(scope),) if scope in BAND_TABLES else (Case(WIDTH, scope, False), Case(WIDTH, scope, True))


@dataclass(frozen=True)
class Limit:
    """A table with its relief. `breaker` is the further multiple that a breaker would bring."""

    tiers: TierTable
    breaker: Decimal
    workings: Resolution = field(compare=False)


# A case that no circular covers is left out.
Limits = dict[Case, Limit]


class Difference(NamedTuple):
    """The limits of some symbols in each rulebook, for a span in which neither changes. They may be equal."""

    symbols: list[str]
    starts_at: datetime
    ends_at: datetime
    before: Limits
    after: Limits


def diff(
    before: Rulebook,
    after: Rulebook,
    symbols: Iterable[str],
    start: datetime,
    end: datetime,
    breakers: bool = False,
) -> list[Difference]:
    """For each group of `alike` symbols, the spans from `start` to `end` in order.

    The tables leave out the breakers on record, unless `breakers` is set.
    """
    tables: dict[Hashable, TierTable] = {}
    special, known = _special(before, after), dict[Hashable, Limits]()

    def limits(book: Rulebook, symbol: str, at: datetime) -> Limits:
        if not breakers or _stands_alone(symbol, special):
            return _limits(book, symbol, at, tables, breakers)
        # Each of thousands of breakers is a group of its own, but at one moment most have the same limits.
        key = (
            book,
            book.clock.day_of(at),
            _what_decides(book, symbol, at, at),
            bool(_breakers(book, symbol, at, at)),
        )
        if key not in known:
            known[key] = _limits(book, symbol, at, tables, breakers)
        return known[key]

    differences: list[Difference] = []
    for group in alike(before, after, symbols, start, end, breakers):
        points = {at for book in (before, after) for at in change_points(book, group[0], start, end, NEVER)}
        for first, last in pairwise([start, *sorted(points), end]):
            old, new = (limits(book, group[0], first) for book in (before, after))
            differences.append(Difference(group, first, last, old, new))
    return differences


def alike(
    before: Rulebook,
    after: Rulebook,
    symbols: Iterable[str],
    start: datetime,
    end: datetime,
    breakers: bool = False,
) -> list[list[str]]:
    """Groups the symbols that neither rulebook tells apart, so that thousands need only a few comparisons."""
    special = _special(before, after)
    groups: dict[Hashable, list[str]] = defaultdict(list)
    for symbol in symbols:
        keys = (
            (_what_decides(book, symbol, start, end), breakers and _breakers(book, symbol, start, end))
            for book in (before, after)
        )
        groups[symbol if _stands_alone(symbol, special) else tuple(keys)].append(symbol)
    return list(groups.values())


def _special(*books: Rulebook) -> set[str]:
    return {symbol for book in books for symbol in (*book.editions.latest.named(), *book.roots)}


def _stands_alone(symbol: str, special: set[str]) -> bool:
    return symbol in special or symbol[-1].isdigit()


def _what_decides(book: Rulebook, symbol: str, start: datetime, end: datetime) -> Hashable:
    listings = tuple((each.group, each.kind == INDEX, each.starts) for each in book.classes.get(symbol, ()))
    return listings, *(
        (grant.id, ends_at) for grant, ends_at in grants_during(book, symbol, start, end, NEVER)
    )


def _breakers(book: Rulebook, symbol: str, start: datetime, end: datetime) -> Hashable:
    return tuple(
        (each.starts_at, ends_at) for each, ends_at in breakers_during(book, symbol, start, end, NEVER)
    )


def _limits(
    book: Rulebook, symbol: str, at: datetime, tables: dict[Hashable, TierTable], breakers: bool
) -> Limits:
    limits = {}
    for case in (case for scope in book.editions.latest.scopes for case in cases_of(scope)):
        with suppress(NoCircular):
            question = (book, symbol, at, NEVER, case.scope, case.leaps)
            found = resolve(*question, None if breakers else False)
            if found.table_key not in tables:
                tables[found.table_key] = found.table()
            column = None if breakers else resolve(*question, True).base_limit.breaker
            limits[case] = Limit(tables[found.table_key], column.multiple if column else Decimal(1), found)
    return limits
