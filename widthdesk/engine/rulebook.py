"""Every fact on record, indexed for lookups. One Rulebook serves every `known_at` of one exchange."""

import copy
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from functools import cache, cached_property, lru_cache
from typing import Any, TypeVar

from widthdesk.engine.busy_days import NO_DAYS, bits_of, marked, merged, ring_of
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
from widthdesk.exceptions import BadInput
from widthdesk.values.clock import ALWAYS, CENTRAL, NEVER, Clock
from widthdesk.values.exchanges import BUNDLED_EXCHANGE, CBOE, Exchange
from widthdesk.values.text import quoted
from widthdesk.values.trading_days import TradingCalendar, latest_end

K = TypeVar("K")
V = TypeVar("V")
S = TypeVar("S", bound=Starting)

EVERY_CLASS = ""


class Editions:
    """The Edition for each `known_at`. Circulars and closures change seldom, so each is compiled once."""

    def __init__(
        self, circulars: list[CircularVersion], closures: list[Closure], clock: Clock = CENTRAL
    ) -> None:
        self.circulars = circulars
        self.closures = closures
        self.clock = clock
        self.numbered = lru_cache(maxsize=256)(self._compile)
        self.latest = Edition(circulars, closures, clock)

    @cached_property
    def times(self) -> list[datetime]:
        """When each edition was recorded. A preview's rulebook never needs them."""
        circular_times = {version.recorded_at for version in self.circulars}
        closure_times = {closure.recorded_at for closure in self.closures}
        return sorted(circular_times | closure_times)

    def _compile(self, count: int) -> Edition:
        """The edition that holds what was recorded at the first `count` of `times`."""
        known_at = self.times[count - 1] if count else ALWAYS
        return Edition(
            (version for version in self.circulars if version.recorded_at <= known_at),
            (closure for closure in self.closures if closure.recorded_at <= known_at),
            self.clock,
            # Hundreds of past editions can be held at once.
            days_kept=128,
        )


class Rulebook:
    """The rules at one revision, as they hold on one exchange. `on` gives those of another.

    It never changes: `extended` gives a new one, which shares what it can.
    """

    def __init__(self) -> None:
        # What all exchanges share.
        self.revision = 0
        # The same in every rulebook that extends this one.
        self.lineage = object()
        self.recorded_at = ALWAYS
        # In these four, each key's records are newest first.
        self.classes: dict[str, tuple[OptionClass, ...]] = {}
        self.roots: dict[str, tuple[Root, ...]] = {}
        self.withdrawals: dict[int, tuple[Withdrawal, ...]] = {}
        self.rescissions: dict[int, tuple[Rescission, ...]] = {}
        # Most classes are the same on every day and are no root, so `find_class` has their answer ready.
        self._fixed_matches: dict[str, ClassMatch] = {}
        self.breakers: dict[str, Periods[Breaker]] = {}
        self.grants_by_id: dict[int, Grant] = {}
        # The grants that are part of another's relief, by its id.
        self.parts: dict[int, tuple[Grant, ...]] = {}
        self.by_exchange = {CBOE: self}

        # What belongs to this exchange alone.
        self.exchange = BUNDLED_EXCHANGE
        self.clock = BUNDLED_EXCHANGE.clock
        self.editions = Editions([], [], self.clock)
        # By class; grants for all classes are under EVERY_CLASS.
        self.grants: dict[str, Periods[Grant]] = {}
        self.busy_days: dict[str, bytes] = {EVERY_CLASS: NO_DAYS}
        self._forget_derived()

    def derived(self, work_out: Callable[["Rulebook", datetime], V], known_at: datetime) -> V:
        """What `work_out` gives for this rulebook and `known_at`. It is cached, and threads share it.

        It outlasts a change to breakers alone, so `work_out` must not depend on those.
        """
        return self._derived(work_out, known_at)

    def _forget_derived(self) -> None:
        """Starts the cache of `derived` afresh."""
        self._derived: Callable[..., Any] = lru_cache(64)(lambda work_out, known_at: work_out(self, known_at))

    def on(self, code: str | None, field: str = "exchange") -> "Rulebook":
        """The same revision on the exchange of that code; with none, on this one. Raises BadInput."""
        try:
            return self.by_exchange[code] if code else self
        except KeyError:
            remedy = f"Use one of: {', '.join(self.by_exchange)}."
            raise BadInput({field: [f"{quoted(code)} is not an exchange on file. {remedy}"]}) from None

    def by_default(self, code: str) -> "Rulebook":
        """The same revision on the default exchange. If that is not on file yet, its rulebook is empty."""
        if code in self.by_exchange:
            return self.by_exchange[code]
        placeholder = Exchange(code=code, name=code, time_zone=self.exchange.time_zone, recorded_at=NEVER)
        return self._for_new_exchange(placeholder)

    @property
    def exchanges(self) -> list[Exchange]:
        return [book.exchange for book in self.by_exchange.values()]

    def extended(
        self, facts: Facts, revision: int | None = None, recorded_at: datetime | None = None
    ) -> "Rulebook":
        """A new rulebook with the facts added, on every exchange."""
        shared = copy.copy(self)
        shared.revision = self.revision if revision is None else revision
        shared.recorded_at = recorded_at or self.recorded_at
        shared.classes = _with_records(self.classes, facts.classes, key="symbol")
        shared.roots = _with_records(self.roots, facts.roots, key="root")
        if facts.classes or facts.roots:
            shared._fixed_matches = _fixed_matches(shared)
        shared.withdrawals = _with_records(self.withdrawals, facts.withdrawals, key="grant_id")
        shared.rescissions = _with_records(self.rescissions, facts.rescissions, key="breaker_id")
        breakers = _grouped(facts.breakers, key="symbol")
        shared.breakers = _with_periods(self.breakers, breakers, _trigger_time)
        if facts.grants:
            shared.grants_by_id = self.grants_by_id | {grant.id: grant for grant in facts.grants}
            parts = [grant for grant in facts.grants if grant.part_of]
            shared.parts = _with_records(self.parts, parts, key="part_of")

        # Years of breakers take a while to mark, so exchanges in one time zone share the work.
        breaker_days = cache(lambda clock: _busy_days_of(breakers, clock))
        old_books = [*self.by_exchange.values(), *map(self._for_new_exchange, facts.exchanges)]
        # Each copy below refers to this one dict, and so finds all the others.
        shared.by_exchange = {}
        for old in old_books:
            book = copy.copy(shared)
            book._set_own_facts(old, facts, breaker_days(old.clock))
            shared.by_exchange[old.exchange.code] = book
        return book.by_default(self.exchange.code)

    def _for_new_exchange(self, exchange: Exchange) -> "Rulebook":
        """A new exchange's rulebook: no circulars or grants, but the closures and breakers so far."""
        book = copy.copy(self)
        book.exchange = exchange
        book.clock = exchange.clock
        book.grants = {}
        book._forget_derived()
        book.editions = Editions([], self.editions.closures, book.clock)
        breakers = {symbol: periods.items for symbol, periods in self.breakers.items()}
        book.busy_days = {EVERY_CLASS: NO_DAYS, **_busy_days_of(breakers, book.clock)}
        return book

    def _set_own_facts(self, old: "Rulebook", facts: Facts, breaker_days: dict[str, bytes]) -> None:
        """Sets what belongs to one exchange alone: what `old` had, and the new facts for that exchange."""
        code = old.exchange.code
        clock = old.clock
        self.exchange = old.exchange
        self.clock = clock
        if facts == Facts(breakers=facts.breakers, rescissions=facts.rescissions):
            self._derived = old._derived
        else:
            self._forget_derived()

        self.editions = old.editions
        circulars = [version for version in facts.circulars if version.document.exchange == code]
        if circulars or facts.closures:
            self.editions = Editions(
                old.editions.circulars + circulars, old.editions.closures + facts.closures, clock
            )

        # A list's grant has hundreds of classes, so its days and its end are worked out once for them all.
        grants: dict[str, list[Grant]] = defaultdict(list)
        bits: dict[str, int] = defaultdict(int)
        for grant in facts.grants:
            if code in grant.exchanges:
                own_bits = bits_of(grant, clock)
                for symbol in grant.classes or [EVERY_CLASS]:
                    grants[symbol].append(grant)
                    bits[symbol] |= own_bits
        end_of = cache(lambda through: latest_end(through, clock).timestamp())
        self.grants = _with_periods(old.grants, grants, lambda grant: end_of(grant.through))
        grant_days = {symbol: ring_of(each) for symbol, each in bits.items()}
        self.busy_days = _with_busy_days(_with_busy_days(old.busy_days, breaker_days), grant_days)

    def without_relief(self) -> "Rulebook":
        """A rulebook with this exchange's circulars, classes and calendar, but no grant or breaker."""
        book = Rulebook()
        book.exchange = self.exchange
        book.clock = self.clock
        book.by_exchange = {self.exchange.code: book}
        book.editions = self.editions
        book.classes = self.classes
        book.roots = self.roots
        return book

    def left_out_of(self, grant: Grant) -> set[str]:
        """The classes that a grant leaves out by name, from its start or later."""
        symbols = set(grant.except_classes)
        for withdrawal in self.withdrawals.get(grant.id, ()):
            symbols.update(withdrawal.classes)
        return symbols

    def own_grants(self) -> list[Grant]:
        """The grants on this exchange, oldest first."""
        return [grant for grant in self.grants_by_id.values() if self.exchange.code in grant.exchanges]

    @property
    def calendar(self) -> TradingCalendar:
        return self.editions.latest.calendar

    def class_on(self, symbol: str, day: date) -> OptionClass:
        """The class that a symbol belongs to on a day, by everything on record."""
        return self.find_class(symbol, day, NEVER).option_class

    def classes_of(self, symbols: Iterable[str], day: date) -> tuple[str, ...]:
        """The classes that some symbols belong to on a day, each named once."""
        return tuple(dict.fromkeys(self.class_on(symbol, day).symbol for symbol in symbols))

    def edition(self, known_at: datetime) -> Edition:
        """The circulars and the calendar as they were known at a time."""
        editions = self.editions
        if known_at is NEVER:
            return editions.latest
        count = bisect_right(editions.times, known_at)
        return editions.latest if count == len(editions.times) else editions.numbered(count)

    def symbols(self, known_at: datetime) -> set[str]:
        """Every class and root that a fact names. All other symbols get the same answers."""
        named = self.edition(known_at).named()
        for symbol, listings in self.classes.items():
            if any(listing.recorded_at <= known_at for listing in listings):
                named.add(symbol)
        for symbol, grants in self.grants.items():
            if any(grant.recorded_at <= known_at for grant in grants.items):
                named.add(symbol)
        for symbol, breakers in self.breakers.items():
            if any(breaker.recorded_at <= known_at for breaker in breakers.items):
                named.add(symbol)
        for roots in self.roots.values():
            for root in roots:
                if root.recorded_at <= known_at:
                    named.update((root.root, root.symbol))
        for grant in self.own_grants():
            if grant.recorded_at <= known_at:
                named.update(grant.except_classes)
            for withdrawal in self.withdrawals.get(grant.id, ()):
                if withdrawal.recorded_at <= known_at:
                    named.update(withdrawal.classes)
        return named - {EVERY_CLASS}

    def find_class(self, symbol: str, day: date, known_at: datetime) -> ClassMatch:
        """The class that a symbol belongs to on a day.

        `symbol` must be spelt as `parse_symbol` gives it.
        """
        fixed = self._fixed_matches.get(symbol)
        if fixed and (known_at is NEVER or fixed.option_class.recorded_at <= known_at):
            return fixed
        root = symbol.rstrip("0123456789")
        via = None
        if symbol in self.roots or root in self.roots:
            via = self._root(symbol, day, known_at) or self._root(root, day, known_at)
        name = via.symbol if via else root
        for option_class in self.classes.get(name, ()):
            if (known_at is NEVER or option_class.recorded_at <= known_at) and option_class.starts <= day:
                return ClassMatch(symbol, root, option_class, via)
        return ClassMatch(symbol, root, OptionClass(name, ALWAYS, listed=False), via)

    def roots_of(self, symbol: str, known_at: datetime) -> list[Root]:
        """The records that may put a symbol in a class on some day."""
        names = dict.fromkeys([symbol, symbol.rstrip("0123456789")])
        return [root for name in names for root in self.roots.get(name, ()) if root.recorded_at <= known_at]

    def possible_classes(self, symbol: str, known_at: datetime) -> set[str]:
        """Every class that `find_class` may give for a symbol, on any day and by then or earlier."""
        by_roots = {root.symbol for root in self.roots_of(symbol, known_at) if root.symbol}
        return {symbol.rstrip("0123456789"), *by_roots}

    def _root(self, name: str, day: date, known_at: datetime) -> Root | None:
        """The newest record of a root that holds on a day, unless it puts the root in no class."""
        for root in self.roots.get(name, ()):
            if root.recorded_at <= known_at and root.starts <= day <= root.through:
                return root if root.symbol else None
        return None


def _fixed_matches(book: Rulebook) -> dict[str, ClassMatch]:
    """The answer of `find_class` for each class that is the same on every day and is no root."""
    matches = {}
    for symbol, listings in book.classes.items():
        latest = listings[0]
        if latest.starts == date.min and symbol not in book.roots and not symbol[-1].isdigit():
            matches[symbol] = ClassMatch(symbol, symbol, latest, None)
    return matches


def _grouped(records: Iterable[V], key: str) -> dict[Any, list[V]]:
    """Groups records by the attribute that `key` names."""
    groups = defaultdict(list)
    for record in records:
        groups[getattr(record, key)].append(record)
    return groups


def _with_records(old: dict[K, tuple[V, ...]], records: list[V], key: str) -> dict[K, tuple[V, ...]]:
    """An index with more records, newest first. With none to add, it is `old` itself."""
    if not records:
        return old
    new = dict(old)
    for value, added in _grouped(records, key).items():
        new[value] = (*reversed(added), *old.get(value, ()))
    return new


def _with_periods(
    old: dict[str, Periods[S]], groups: dict[str, list[S]], end: Callable[[S], float]
) -> dict[str, Periods[S]]:
    """Each class's periods, with more grants or breakers. With none to add, it is `old` itself."""
    if not groups:
        return old
    new = dict(old)
    for symbol, added in groups.items():
        items = [*old[symbol].items, *added] if symbol in old else added
        new[symbol] = Periods(items, end)
    return new


def _busy_days_of(groups: Mapping[str, Iterable[Breaker]], clock: Clock) -> dict[str, bytes]:
    """Each class's ring of the days on which its breakers may be running."""
    return {symbol: marked(NO_DAYS, breakers, clock) for symbol, breakers in groups.items()}


def _with_busy_days(old: dict[str, bytes], rings: dict[str, bytes]) -> dict[str, bytes]:
    """Each class's ring, with more days marked. With none to add, it is `old` itself."""
    if not rings:
        return old
    new = dict(old)
    for symbol, ring in rings.items():
        new[symbol] = merged(old[symbol], ring) if symbol in old else ring
    return new


def _trigger_time(breaker: Breaker) -> float:
    """When a breaker was triggered, which the index takes as its end.

    Its real end depends on the calendar, so lookups reach back to `Day.earliest_trigger`.
    """
    return breaker.starts_at.timestamp()
