"""The diff of any proposal, summed up: which classes it widens or narrows, by how much, and from when."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from widthdesk.documents.compare.cells import differences
from widthdesk.engine.diff import Case, Difference, diff
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ALWAYS, NEVER, ONE_DAY
from widthdesk.values.money import NO_LIMIT
from widthdesk.values.tiers import Tier, TierTable
from widthdesk.values.trading_days import latest_end

WIDENS, NARROWS, COVERS, UNCOVERS = "widens", "narrows", "covers", "uncovers"
UNLIMITED = Decimal("Infinity")
# A narrowing this recent is as good as one from now.
GRACE = timedelta(minutes=15)

# Symbols to compare, by the span in which to compare them.
Windows = dict[tuple[datetime, datetime], set[str]]


class WidthMove(NamedTuple):
    """One tier's width before and after. Without `bids`, the two are the multiples of a breaker."""

    symbol: str
    case: Case
    bids: Tier | None
    before: Decimal
    after: Decimal

    @property
    def factor(self) -> Decimal:
        narrower, wider = sorted([self.before, self.after])
        return UNLIMITED if wider >= NO_LIMIT else wider / narrower


@dataclass
class Shift:
    """All the changes in one direction. Only widening and narrowing have a `largest`."""

    classes: set[str] = field(default_factory=set)
    since: datetime = NEVER
    largest: WidthMove | None = None


@dataclass
class Consequences:
    """What some facts would change, on every exchange."""

    # By direction. COVERS and UNCOVERS are where a circular answers only after, or only before.
    shifts: dict[str, Shift] = field(default_factory=dict)
    compared: set[str] = field(default_factory=set)
    # The largest widening of a table itself, before any relief.
    widest_in_tables: WidthMove | None = None
    backdated: bool = False

    @property
    def since(self) -> datetime:
        return min((shift.since for shift in self.shifts.values()), default=NEVER)


def consequences(before: Rulebook, facts: Facts, now: datetime) -> Consequences:
    """Compares the tables alone, and then the relief and breakers over the new tables."""
    found, after = Consequences(), before.extended(facts)
    tables = Facts(classes=facts.classes, roots=facts.roots, circulars=facts.circulars)
    between = before.extended(tables) if tables != Facts() else before
    # Under a grant alone they would only split the classes into more groups.
    breakers = bool(facts.breakers or facts.rescissions or facts.closures or facts.withdrawals)
    pairs = [(before.on(code), new) for code, new in after.by_exchange.items()]
    for old, new in pairs:
        for window, symbols in _table_windows(old, new, facts).items():
            _add(
                found,
                diff(old.without_relief(), new.without_relief(), sorted(symbols), *window),
                old,
                new,
                now,
            )
    found.widest_in_tables = found.shifts.get(WIDENS, Shift()).largest
    for old, new in pairs:
        for window, symbols in _relief_windows(new, facts).items():
            _add(
                found,
                diff(between.on(new.exchange.code), new, sorted(symbols), *window, breakers),
                old,
                new,
                now,
            )
    return found


def start_of_recent(book: Rulebook, now: datetime) -> datetime:
    """The start of the previous trading day.

    That is by this morning's calendar, or one person could move it back by closing day after day.
    """
    today = book.clock.day_of(now)
    calendar = book.edition(book.clock.start_of(today)).calendar
    return book.clock.start_of(calendar.previous_trading_day(today))


def _add(
    found: Consequences, spans: list[Difference], before: Rulebook, after: Rulebook, now: datetime
) -> None:
    recent = start_of_recent(before, now)
    # Many spans share their limits, which stay alive in `spans`.
    directions: dict[tuple[int, int], set[str]] = {}
    for span in spans:
        symbols = span.symbols
        # Only a symbol that is compared alone can be a root.
        classes = symbols if symbols[1:] else after.classes_of(symbols, after.clock.day_of(span.starts_at))
        found.compared.update(classes)
        pair = id(span.before), id(span.after)
        if pair not in directions:
            directions[pair] = set()
            for direction, move in _changes(span, classes[-1]):
                directions[pair].add(direction)
                shift = found.shifts.setdefault(direction, Shift())
                if move and (not shift.largest or move.factor > shift.largest.factor):
                    shift.largest = move
        for direction in directions[pair]:
            shift = found.shifts[direction]
            shift.classes.update(classes)
            shift.since = min(shift.since, span.starts_at)
            found.backdated |= span.starts_at < (now - GRACE if direction == NARROWS else recent)


def _changes(span: Difference, symbol: str) -> Iterator[tuple[str, WidthMove | None]]:
    for case in span.before | span.after:
        old, new = span.before.get(case), span.after.get(case)
        if old is None or new is None:
            yield UNCOVERS if old else COVERS, None
        elif old != new:
            for bids, was, width in [
                *_largest_each_way(old.tiers, new.tiers),
                (None, old.breaker, new.breaker),
            ]:
                if was != width:
                    yield WIDENS if was < width else NARROWS, WidthMove(symbol, case, bids, was, width)


@lru_cache(maxsize=256)
def _largest_each_way(old: TierTable, new: TierTable) -> tuple[tuple[Tier, Decimal, Decimal], ...]:
    changed = differences(old, new)
    return tuple(pick(changed, key=lambda each: each[2] / each[1]) for pick in (min, max) if changed)


def _table_windows(before: Rulebook, after: Rulebook, facts: Facts) -> Windows:
    windows: Windows = defaultdict(set)
    editions = before.editions.latest, after.editions.latest
    numbers = {
        each.document.number for each in facts.circulars if each.document.exchange == after.exchange.code
    }
    versions = [each for edition in editions for each in edition.circulars if each.number in numbers]
    if versions:
        named = (symbol for edition in editions for symbol in edition.named())
        windows[min(each.starts_at for each in versions), NEVER] = {UNLISTED, *after.classes, *named}
    changed = [(each.symbol, each.starts) for each in facts.classes]
    for symbol, day in changed + [(each.root, each.starts) for each in facts.roots]:
        windows[after.clock.start_of(day) if day > date.min else ALWAYS, NEVER].add(symbol)
    return windows


def _relief_windows(after: Rulebook, facts: Facts) -> Windows:
    windows: Windows = defaultdict(set)
    clock, calendar = after.clock, after.calendar

    def every_symbol() -> set[str]:
        return {UNLISTED, *after.symbols(NEVER)}

    def add_grant(grant: Grant, since: datetime, classes: frozenset[str]) -> None:
        start, end = max(since, grant.starts_at), latest_end(grant.through, clock)
        if after.exchange.code in grant.exchanges and start < end:
            windows[start, end].update(classes or grant.classes or every_symbol())

    for grant in facts.grants:
        add_grant(grant, ALWAYS, frozenset())
    for each in facts.withdrawals:
        if each.taken_from is None:
            add_grant(after.grants_by_id[each.grant_id], each.at, each.classes)
    rescinded = {each.breaker_id for each in facts.rescissions}
    on_file = (each for periods in after.breakers.values() for each in periods.items) if rescinded else ()
    for breaker in [*facts.breakers, *(each for each in on_file if each.id in rescinded)]:
        day = clock.day_of(breaker.starts_at)
        windows[clock.start_of(day), calendar.breaker_end(day)].add(breaker.symbol)
    for closure in facts.closures:
        # It moves the end of a cycle or of a breaker, at most to the trading day before or after it.
        first = calendar.previous_trading_day(closure.day) + ONE_DAY
        windows[clock.start_of(first), calendar.breaker_end(closure.day)].update(every_symbol())
    return windows
