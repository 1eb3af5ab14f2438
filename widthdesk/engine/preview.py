"""The diff at one moment, as the reviews of relief and of classes show it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple, cast

from widthdesk.documents.compare.cells import differences
from widthdesk.documents.parts import ROW_NAMES, TABLE_NAMES, WIDTH
from widthdesk.engine.diff import Case, Difference, Limits, diff
from widthdesk.engine.facts import OptionClass
from widthdesk.engine.leaps import leaps_months
from widthdesk.engine.resolve import Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import start_of
from widthdesk.values.listings import INDEX
from widthdesk.values.money import dollars
from widthdesk.values.terms import PHASE_NAMES, PHASES, Term
from widthdesk.values.tiers import Tier, line_up


class Cell(NamedTuple):
    before: Decimal
    after: Decimal


class Table(NamedTuple):
    """One phase. Each row has two cells: near term, then LEAPS."""

    phase: str
    rows: tuple[tuple[Tier, tuple[Cell, Cell]], ...]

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
    """Classes with the same figures. The effect is None if no circular covers them."""

    effect: Effect | None
    classes: list[str]


def grant_effects(
    before: Rulebook, after: Rulebook, grant_id: int, symbols: Sequence[str], at: datetime
) -> list[Group]:
    """The largest group first. Breakers are left out: they pass, and would hide what the grant does."""
    by_effect: dict[Effect | None, list[str]] = defaultdict(list)
    for difference in diff(before, after, symbols, at, at):
        by_effect[_effect(difference, grant_id)] += difference.symbols
    place = {symbol: index for index, symbol in enumerate(symbols)}
    groups = (Group(effect, sorted(group, key=place.__getitem__)) for effect, group in by_effect.items())
    return sorted(groups, key=lambda group: -len(group.classes))


def _effect(difference: Difference, grant_id: int) -> Effect | None:
    tables, terms, past_circular, past_others = [], [], set(), set()
    for phase in PHASES:
        cases = [Case(WIDTH, phase, leaps) for leaps in (False, True)]
        limits = [side.get(case) for case in cases for side in (difference.before, difference.after)]
        if not all(limits):
            return None
        rows = line_up([limit.tiers for limit in limits if limit], join=True)
        cells = tuple((bids, (Cell(*widths[:2]), Cell(*widths[2:]))) for bids, widths in rows)
        shown = any(cell.before != cell.after for _, pair in cells for cell in pair)
        for new in (cast(Resolution, difference.after[case].workings) for case in cases):
            others = [relief for relief in new.reliefs if relief.grant.id != grant_id]
            for own in (relief for relief in new.reliefs if relief.grant.id == grant_id):
                shown = True
                terms.append(own.term)
                if differences(new.without_relief().table(), replace(new, reliefs=[own]).table()):
                    past_circular.add(own.term)
                if differences(replace(new, reliefs=others).table(), new.table()):
                    past_others.add(own.term)
        if shown:
            tables.append(Table(phase, cells))
    weak = [term for term in dict.fromkeys(terms) if term not in past_others]
    idle = tuple(term for term in weak if term not in past_circular)
    return Effect(tuple(tables), idle, tuple(term for term in weak if term in past_circular))


def limits_in_words(before: Rulebook, after: Rulebook, symbol: str, day: date) -> list[tuple[str, str, str]]:
    """Each of a class's limits on a day, in words: its label, and what it is before and after a change."""
    at = start_of(day)
    [difference] = diff(before.without_relief(), after.without_relief(), [symbol], at, at)
    old = _in_words(before.class_on(symbol, day), difference.before)
    new = _in_words(after.class_on(symbol, day), difference.after)
    return [(label, old.get(label, "No circular"), new.get(label, "No circular")) for label in old | new]


def _in_words(option_class: OptionClass, limits: Limits) -> dict[str, str]:
    words, threshold = {"Its class": option_class.symbol}, {}
    for case, limit in limits.items():
        standard = limit.workings.standard
        columns = (
            f"column {match.column.number}: {', '.join(dollars(tier.width) for tier in match.tiers.tiers)}"
            for match in standard.matches
        )
        if not case.leaps:
            label = ROW_NAMES.get(standard.row, TABLE_NAMES[case.table])
            words[label] = f"{standard.circular.number} {'; or if wider, '.join(columns)}"
        if case.table == WIDTH:
            threshold["LEAPS threshold"] = (
                f"{leaps_months(limit.workings.in_force.document, option_class)} months"
            )
    return words | threshold | {"Breakers": "Never apply" if option_class.kind == INDEX else "Apply"}
