"""Every fact on record, indexed for lookups. One Rulebook serves every `known_at`."""

import copy
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import TypeVar

from widthdesk.engine.busy_days import NO_DAYS, marked
from widthdesk.engine.edition import Edition
from widthdesk.engine.facts import (
    Breaker,
    CircularVersion,
    ClassMatch,
    Closure,
    Facts,
    Grant,
    OptionClass,
    Rescission,
    Root,
    Withdrawal,
)
from widthdesk.engine.periods import Periods, Starting
from widthdesk.values.clock import ALWAYS, NEVER
from widthdesk.values.trading_days import TradingCalendar, latest_end

K = TypeVar("K")
V = TypeVar("V")
S = TypeVar("S", bound=Starting)

EVERY_CLASS = ""


class Editions:
    """The Edition for each `known_at`. Circulars and closures change seldom, so each is compiled once."""

    def __init__(self, circulars: list[CircularVersion], closures: list[Closure]) -> None:
        self.circulars, self.closures = circulars, closures
        self.times = sorted({c.recorded_at for c in circulars} | {c.recorded_at for c in closures})
        self.numbered = lru_cache(maxsize=256)(self._compile)
        self.latest = self._compile(len(self.times))

    def _compile(self, count: int) -> Edition:
        known_at = self.times[count - 1] if count else ALWAYS
        return Edition(
            (c for c in self.circulars if c.recorded_at <= known_at),
            (c for c in self.closures if c.recorded_at <= known_at),
        )


class Rulebook:
    """The rules at one revision. It never changes: `extended` gives a new one, which shares what it can."""

    def __init__(self) -> None:
        self.revision = 0
        self.recorded_at = ALWAYS
        self.editions = Editions([], [])
        # Newest first.
        self.classes: dict[str, tuple[OptionClass, ...]] = {}
        self.roots: dict[str, tuple[Root, ...]] = {}
        self.withdrawals: dict[int, tuple[Withdrawal, ...]] = {}
        self.rescissions: dict[int, tuple[Rescission, ...]] = {}
        # Most classes are the same on every day and are no root, so `find_class` has their answer ready.
        self._steady: dict[str, ClassMatch] = {}
        # By class; grants for all classes are under EVERY_CLASS.
        self.grants: dict[str, Periods[Grant]] = {}
        self.breakers: dict[str, Periods[Breaker]] = {}
        self.busy_days: dict[str, bytes] = {EVERY_CLASS: NO_DAYS}
        self.grants_by_id: dict[int, Grant] = {}

    def extended(
        self, facts: Facts, revision: int | None = None, recorded_at: datetime | None = None
    ) -> "Rulebook":
        book = copy.copy(self)
        book.revision = self.revision if revision is None else revision
        book.recorded_at = recorded_at or self.recorded_at
        if facts.circulars or facts.closures:
            old = self.editions
            book.editions = Editions(old.circulars + facts.circulars, old.closures + facts.closures)
        book.classes = _stacked(self.classes, ((c.symbol, c) for c in facts.classes))
        book.roots = _stacked(self.roots, ((r.root, r) for r in facts.roots))
        if facts.classes or facts.roots:
            book._steady = _steady_classes(book)
        book.withdrawals = _stacked(self.withdrawals, ((w.grant_id, w) for w in facts.withdrawals))
        book.rescissions = _stacked(self.rescissions, ((r.breaker_id, r) for r in facts.rescissions))
        grants = _grouped(
            (symbol, grant) for grant in facts.grants for symbol in grant.classes or [EVERY_CLASS]
        )
        breakers = _grouped((breaker.symbol, breaker) for breaker in facts.breakers)
        book.grants = _indexed(self.grants, grants, _latest_end)
        book.breakers = _indexed(self.breakers, breakers, _trigger_time)
        book.busy_days = self.busy_days | {
            symbol: marked(
                self.busy_days.get(symbol, NO_DAYS), [*grants.get(symbol, ()), *breakers.get(symbol, ())]
            )
            for symbol in {*grants, *breakers}
        }
        if facts.grants:
            book.grants_by_id = self.grants_by_id | {grant.id: grant for grant in facts.grants}
        return book

    def without_relief(self) -> "Rulebook":
        """The same circulars, classes and calendar, with no grant and no breaker."""
        book = Rulebook()
        book.editions, book.classes, book.roots = self.editions, self.classes, self.roots
        return book

    @property
    def calendar(self) -> TradingCalendar:
        return self.editions.latest.calendar

    def class_on(self, symbol: str, day: date) -> OptionClass:
        """The class that a symbol belongs to on a day, by everything on record."""
        return self.find_class(symbol, day, NEVER).option_class

    def classes_of(self, symbols: Iterable[str], day: date) -> tuple[str, ...]:
        """The symbols of their classes, each once."""
        return tuple(dict.fromkeys(self.class_on(symbol, day).symbol for symbol in symbols))

    def edition(self, known_at: datetime) -> Edition:
        editions = self.editions
        if known_at is NEVER:
            return editions.latest
        count = bisect_right(editions.times, known_at)
        return editions.latest if count == len(editions.times) else editions.numbered(count)

    def symbols(self, known_at: datetime) -> set[str]:
        """Every class and root that a fact names. All other symbols get the same answers."""
        named = self.edition(known_at).named()
        own_facts: Iterable[tuple[str, Iterable[OptionClass | Grant | Breaker]]] = (
            *self.classes.items(),
            *((symbol, periods.items) for symbol, periods in self.grants.items()),
            *((symbol, periods.items) for symbol, periods in self.breakers.items()),
        )
        named.update(
            symbol for symbol, facts in own_facts if any(fact.recorded_at <= known_at for fact in facts)
        )
        for roots in self.roots.values():
            named.update(*((root.root, root.symbol) for root in roots if root.recorded_at <= known_at))
        for withdrawals in self.withdrawals.values():
            named.update(*(each.classes for each in withdrawals if each.recorded_at <= known_at))
        return named - {EVERY_CLASS}

    def find_class(self, symbol: str, day: date, known_at: datetime) -> ClassMatch:
        """The class that a symbol belongs to on a day.

        `symbol` is in its one spelling; see `parse_symbol`.
        """
        steady = self._steady.get(symbol)
        if steady and (known_at is NEVER or steady.option_class.recorded_at <= known_at):
            return steady
        root = symbol.rstrip("0123456789")
        via = None
        if symbol in self.roots or root in self.roots:
            via = self._root(symbol, day, known_at) or self._root(root, day, known_at)
        name = via.symbol if via else root
        for option_class in self.classes.get(name, ()):
            if (known_at is NEVER or option_class.recorded_at <= known_at) and option_class.starts <= day:
                return ClassMatch(symbol, root, option_class, via)
        return ClassMatch(symbol, root, OptionClass(name, ALWAYS, listed=False), via)

    def _root(self, name: str, day: date, known_at: datetime) -> Root | None:
        for root in self.roots.get(name, ()):
            if root.recorded_at <= known_at and root.starts <= day <= root.through:
                return root if root.symbol else None
        return None


def _steady_classes(book: Rulebook) -> dict[str, ClassMatch]:
    return {
        symbol: ClassMatch(symbol, symbol, latest, None)
        for symbol, (latest, *_) in book.classes.items()
        if latest.starts == date.min and symbol not in book.roots and not symbol[-1].isdigit()
    }


def _grouped(pairs: Iterable[tuple[K, V]]) -> dict[K, list[V]]:
    groups = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    return groups


def _stacked(old: dict[K, tuple[V, ...]], pairs: Iterable[tuple[K, V]]) -> dict[K, tuple[V, ...]]:
    new = {key: (*reversed(added), *old.get(key, ())) for key, added in _grouped(pairs).items()}
    return old | new if new else old


def _indexed(
    old: dict[str, Periods[S]], groups: dict[str, list[S]], end: Callable[[S], float]
) -> dict[str, Periods[S]]:
    new = {
        symbol: Periods([*old[symbol].items, *added] if symbol in old else added, end)
        for symbol, added in groups.items()
    }
    return old | new if new else old


def _latest_end(grant: Grant) -> float:
    return latest_end(grant.through).timestamp()


def _trigger_time(breaker: Breaker) -> float:
    """Its end depends on the calendar, so lookups reach back to `Day.earliest_trigger`."""
    return breaker.starts_at.timestamp()
