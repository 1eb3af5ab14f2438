"""The diff at one moment, as the reviews of relief and of classes show it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from widthdesk.documents.compare.cells import differences
from widthdesk.documents.parts import TABLE_NAMES, WIDTH
from widthdesk.engine.diff import Difference, Limits, cases_of, diff
from widthdesk.engine.facts import Grant, OptionClass
from widthdesk.engine.leaps import leaps_months
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.listings import INDEX
from widthdesk.values.money import width_words
from widthdesk.values.terms import SCOPE_NAMES, SCOPES, Term
from widthdesk.values.tiers import Tier, line_up


class Cell(NamedTuple):
    before: Decimal
    after: Decimal


class Table(NamedTuple):
    """One phase, whose rows have two cells, near term and then LEAPS; or a band, whose rows have one."""

    phase: str
    rows: tuple[tuple[Tier, tuple[Cell, ...]], ...]

    @property
    def phase_name(self) -> str:
        return SCOPE_NAMES[self.phase]


class Effect(NamedTuple):
    """A table for each phase that the grant covers or that changes."""

    tables: tuple[Table, ...]
    # The grant's terms that are no wider than the circular, and those no wider than other relief.
    idle: tuple[Term, ...]
    masked: tuple[Term, ...]
    # Its terms for which the circulars have no row or table.
    unserved: tuple[Term, ...]


class Group(NamedTuple):
    """Classes with the same figures. The effect is None if no circular covers them."""

    effect: Effect | None
    classes: list[str]
    exchange: str


def grant_effects(
    before: Rulebook, after: Rulebook, grant_id: int, symbols: Sequence[str], at: datetime
) -> list[Group]:
    """The largest group first. Breakers are left out: they pass, and would hide what the grant does."""
    by_effect: dict[Effect | None, list[str]] = defaultdict(list)
    for difference in diff(before, after, symbols, at, at):
        by_effect[_effect(difference, after.grants_by_id[grant_id])] += difference.symbols
    place = {symbol: index for index, symbol in enumerate(symbols)}
    groups = (
        Group(effect, sorted(group, key=place.__getitem__), after.exchange.code)
        for effect, group in by_effect.items()
    )
    return sorted(groups, key=lambda group: -len(group.classes))


def _effect(difference: Difference, grant: Grant) -> Effect | None:
    tables, terms, past_circular, past_others, served = [], [], set(), set(), set()
    for scope in SCOPES:
        cases = cases_of(scope)
        limits = [side.get(case) for case in cases for side in (difference.before, difference.after)]
        if not all(limits):
            continue
        served.add(scope)
        rows = line_up([limit.tiers for limit in limits if limit], join=True)
        cells = tuple((bids, tuple(map(Cell, widths[::2], widths[1::2]))) for bids, widths in rows)
        shown = any(cell.before != cell.after for _, pair in cells for cell in pair)
        for new in (difference.after[case].workings for case in cases):
            others = [relief for relief in new.reliefs if relief.grant.id != grant.id]
            for own in (relief for relief in new.reliefs if relief.grant.id == grant.id):
                shown = True
                terms.append(own.term)
                if differences(new.without_relief().table(), new.with_only([own]).table()):
                    past_circular.add(own.term)
                if differences(new.with_only(others).table(), new.table()):
                    past_others.add(own.term)
        if shown:
            tables.append(Table(scope, cells))
    unserved = tuple(term for term in grant.terms if served.isdisjoint(term.scopes))
    if unserved == grant.terms and not tables:
        return None
    weak = [term for term in dict.fromkeys(terms) if term not in past_others]
    idle = tuple(term for term in weak if term not in past_circular)
    return Effect(tuple(tables), idle, tuple(term for term in weak if term in past_circular), unserved)


def limits_in_words(before: Rulebook, after: Rulebook, symbol: str, day: date) -> list[tuple[str, str, str]]:
    """Each of a class's limits on a day, in words: its label, and what it is before and after a change."""
    at = before.clock.start_of(day)
    [difference] = diff(before.without_relief(), after.without_relief(), [symbol], at, at)
    old = _in_words(before.class_on(symbol, day), difference.before)
    new = _in_words(after.class_on(symbol, day), difference.after)
    return [(label, old.get(label, "No circular"), new.get(label, "No circular")) for label in old | new]


def _in_words(option_class: OptionClass, limits: Limits) -> dict[str, str]:
    words, threshold = {"Its class": option_class.symbol}, {}
    for case, limit in limits.items():
        base_limit = limit.workings.base_limit
        columns = (
            f"column {each.column.number}: " + ", ".join(width_words(t.width) for t in each.tiers.tiers)
            for each in base_limit.matches
        )
        if not case.leaps:
            label = base_limit.table.row_names.get(base_limit.row, TABLE_NAMES[case.table])
            words[label] = f"{base_limit.circular.number} {'; or if wider, '.join(columns)}"
        if case.table == WIDTH:
            threshold["LEAPS threshold"] = (
                f"{leaps_months(limit.workings.in_force.document, option_class)} months"
            )
    return words | threshold | {"Breakers": "Never apply" if option_class.kind == INDEX else "Apply"}
