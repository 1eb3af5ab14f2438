"""Widths before and after one grant, for any number of classes."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from circulars.clock import NEVER, day_of
from circulars.document.parts import WIDTHS
from circulars.terms import LEAPS, NEAR, PHASE_NAMES, PHASES, SERIES_WORDS, Term
from circulars.tiers import Tier, TierTable, common_tiers
from lookup.engine.edition import NoCircular
from lookup.engine.resolve import resolve
from lookup.engine.rulebook import Rulebook
from lookup.engine.temporary import grants_during


class Case(NamedTuple):
    phase: str
    series: str

    @property
    def phase_name(self) -> str:
        return PHASE_NAMES[self.phase]

    @property
    def series_name(self) -> str:
        return SERIES_WORDS[self.series]


class Cell(NamedTuple):
    before: Decimal
    after: Decimal


class Table(NamedTuple):
    """Only the cases that the grant covers or that change. `idle` are its terms that widen nothing."""

    cases: tuple[Case, ...]
    rows: tuple[tuple[Tier, tuple[Cell, ...]], ...]
    idle: tuple[Term, ...]


@dataclass
class Group:
    """Classes with the same figures. No table: no circular covers them."""

    table: Table | None
    classes: list[str] = field(default_factory=list)


def compare(
    before: Rulebook, after: Rulebook, grant_id: int, symbols: Iterable[str], at: datetime
) -> list[Group]:
    """The largest group first. Breakers are left out: they pass, and would hide what the grant does."""
    day = day_of(at)
    named = {name for circular in after.edition(NEVER).chains[WIDTHS].circulars for name in circular.named}
    tables: dict[Hashable, Table | None] = {}
    groups: dict[Table | None, Group] = {}
    for symbol in symbols:
        option_class = after.find_class(symbol, day, NEVER).option_class
        running = [
            tuple(grant.id for grant, _ in grants_during(book, option_class.symbol, at, at, NEVER))
            for book in (before, after)
        ]
        # All that a table depends on, so that thousands of classes need only a few.
        kind = (frozenset(named & {symbol, option_class.symbol}), option_class.group, *running)
        if kind not in tables:
            try:
                tables[kind] = _table(before, after, grant_id, symbol, at)
            except NoCircular:
                tables[kind] = None
        groups.setdefault(tables[kind], Group(tables[kind])).classes.append(symbol)
    return sorted(groups.values(), key=lambda group: -len(group.classes))


def _table(before: Rulebook, after: Rulebook, grant_id: int, symbol: str, at: datetime) -> Table:
    columns: dict[Case, tuple[TierTable, TierTable]] = {}
    widens: dict[Term, bool] = {}
    for case in (Case(phase, series) for phase in PHASES for series in (NEAR, LEAPS)):
        old, new = (
            resolve(b, symbol, at, NEVER, case.phase, case.series == LEAPS, False) for b in (before, after)
        )
        own = [relief for relief in new.reliefs if relief.grant.id == grant_id]
        without = replace(new, reliefs=[relief for relief in new.reliefs if relief.grant.id != grant_id])
        for relief in own:
            widens[relief.term] = widens.get(relief.term, False) or _differ(without.table(), new.table())
        if own or _differ(old.table(), new.table()):
            columns[case] = (old.table(), new.table())
    rows: list[tuple[Tier, tuple[Cell, ...]]] = []
    for bids in common_tiers(table for pair in columns.values() for table in pair):
        cells = tuple(Cell(*(t.tier_for(bids.first_bid).width for t in pair)) for pair in columns.values())
        if rows and rows[-1][1] == cells:
            bids = replace(rows.pop()[0], high=bids.high, high_included=bids.high_included)
        rows.append((bids, cells))
    return Table(tuple(columns), tuple(rows), tuple(term for term, does in widens.items() if not does))


def _differ(one: TierTable, other: TierTable) -> bool:
    bids = {*one.first_bids, *other.first_bids}
    return any(one.tier_for(bid).width != other.tier_for(bid).width for bid in bids)
