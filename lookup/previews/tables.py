"""Widths before and after one grant, for any number of classes."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from circulars.clock import NEVER, day_of
from circulars.document.parts import WIDTHS
from circulars.terms import LEAPS, NEAR, PHASE_NAMES, PHASES, Term
from circulars.tiers import Tier, TierTable, common_tiers
from lookup.engine.edition import NoCircular
from lookup.engine.resolve import Resolution, resolve
from lookup.engine.rulebook import Rulebook
from lookup.engine.temporary import grants_during

COLUMNS = (NEAR, LEAPS)


class Cell(NamedTuple):
    before: Decimal
    after: Decimal


class Table(NamedTuple):
    """Each row has a cell for each of COLUMNS."""

    phase: str
    rows: tuple[tuple[Tier, tuple[Cell, ...]], ...]

    @property
    def phase_name(self) -> str:
        return PHASE_NAMES[self.phase]


class Effect(NamedTuple):
    """A table for each phase that the grant covers or that changes."""

    tables: tuple[Table, ...]
    # The grant's terms that are no wider than the circular, and those no wider than other relief.
    idle: tuple[Term, ...]
    masked: tuple[Term, ...]


class Group(NamedTuple):
    """Classes with the same figures. No effect: no circular covers them."""

    effect: Effect | None
    classes: list[str]


def named_in_circulars(book: Rulebook) -> set[str]:
    return {name for circular in book.edition(NEVER).chains[WIDTHS].circulars for name in circular.named}


def compare(
    before: Rulebook, after: Rulebook, grant_id: int, symbols: Iterable[str], at: datetime
) -> list[Group]:
    """The largest group first. Breakers are left out: they pass, and would hide what the grant does."""
    day, named = day_of(at), named_in_circulars(after)
    by_effect: dict[Effect | None, Group] = {}
    by_kind: dict[Hashable, Group] = {}
    for symbol in symbols:
        option_class = after.find_class(symbol, day, NEVER).option_class
        running = [
            tuple(grant.id for grant, _ in grants_during(book, option_class.symbol, at, at, NEVER))
            for book in (before, after)
        ]
        # All that the figures depend on, so that thousands of classes need only a few tables.
        kind = (frozenset(named & {symbol, option_class.symbol}), option_class.group, *running)
        if kind not in by_kind:
            try:
                effect = _effect(before, after, grant_id, symbol, at)
            except NoCircular:
                effect = None
            by_kind[kind] = by_effect.setdefault(effect, Group(effect, []))
        by_kind[kind].classes.append(symbol)
    return sorted(by_effect.values(), key=lambda group: -len(group.classes))


def _effect(before: Rulebook, after: Rulebook, grant_id: int, symbol: str, at: datetime) -> Effect:
    tables: list[Table] = []
    terms: list[Term] = []
    past_circular, past_others = set(), set()
    for phase in PHASES:
        columns, touched = [], False
        for series in COLUMNS:
            old, new = (
                resolve(book, symbol, at, NEVER, phase, series == LEAPS, False) for book in (before, after)
            )
            columns.append((old.table(), new.table()))
            touched |= _differ(old, new)
            others = [relief for relief in new.reliefs if relief.grant.id != grant_id]
            for own in (relief for relief in new.reliefs if relief.grant.id == grant_id):
                touched = True
                terms.append(own.term)
                if _differ(new.without_relief(), replace(new, reliefs=[own])):
                    past_circular.add(own.term)
                if _differ(replace(new, reliefs=others), new):
                    past_others.add(own.term)
        if touched:
            tables.append(_table(phase, columns))
    weak = [term for term in dict.fromkeys(terms) if term not in past_others]
    idle = tuple(term for term in weak if term not in past_circular)
    return Effect(tuple(tables), idle, tuple(term for term in weak if term in past_circular))


def _table(phase: str, columns: list[tuple[TierTable, TierTable]]) -> Table:
    rows: list[tuple[Tier, tuple[Cell, ...]]] = []
    for bids in common_tiers(table for pair in columns for table in pair):
        cells = tuple(Cell(*(table.tier_for(bids.first_bid).width for table in pair)) for pair in columns)
        if rows and rows[-1][1] == cells:
            bids = replace(rows.pop()[0], high=bids.high, high_included=bids.high_included)
        rows.append((bids, cells))
    return Table(phase, tuple(rows))


def _differ(one: Resolution, other: Resolution) -> bool:
    bids = {*one.table().first_bids, *other.table().first_bids}
    return any(one.limit(bid)[0] != other.limit(bid)[0] for bid in bids)
