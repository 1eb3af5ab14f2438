"""What a grant does at one moment, as the tables of a preview."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import NamedTuple

from widthdesk.engine.diff import Difference, Limit, cases_of, diff
from widthdesk.engine.facts import Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.summary import Summary
from widthdesk.values.comparison import Comparison, changed_ranges, compare_limits, side_by_side
from widthdesk.values.terms import SCOPE_NAMES, SCOPES, Term
from widthdesk.values.tiers import Tier


class PreviewTable(NamedTuple):
    """A phase or a band, before and after, by range of bids.

    A phase's rows have two cells, near term and then LEAPS. A band's have one.
    """

    scope: str
    rows: tuple[tuple[Tier, tuple[Comparison, ...]], ...]

    @property
    def title(self) -> str:
        return SCOPE_NAMES[self.scope]


class GrantEffect(NamedTuple):
    """A table for each phase or band that a grant covers or changes, and its terms that widen nothing."""

    tables: tuple[PreviewTable, ...]
    within_circular: tuple[Term, ...]
    within_other_relief: tuple[Term, ...]
    # The circulars have no row or table for these.
    without_circular: tuple[Term, ...]


class PreviewGroup(NamedTuple):
    """Classes with the same figures. The effect is None if no circular covers them."""

    effect: GrantEffect | None
    classes: list[str]
    exchange: str


def preview_grant(
    before: Rulebook, after: Rulebook, grant_id: int, symbols: Sequence[str], at: datetime
) -> list[PreviewGroup]:
    """A grant's effect on the symbols, with the largest group first.

    Breakers are left out: they pass, and would hide what the grant does.
    """
    summary = Summary(diff(before, after, symbols, at, at))
    position = {symbol: index for index, symbol in enumerate(symbols)}
    groups = [
        PreviewGroup(group.value, sorted(group.symbols, key=position.__getitem__), group.exchange.code)
        for group in summary.group_by(partial(_effect, after.grants_by_id[grant_id]))
    ]
    return sorted(groups, key=lambda group: -len(group.classes))


def _effect(grant: Grant, difference: Difference) -> GrantEffect | None:
    before, after = difference.before, difference.after
    scopes = [scope for scope in SCOPES if all(case in before and case in after for case in cases_of(scope))]
    changed = {change.case.scope for change in difference.changes if not change.of_breaker}
    tables, limits = [], []
    for scope in scopes:
        cases = cases_of(scope)
        limits += [after[case] for case in cases]
        if scope in changed or any(after[case].reliefs_of(grant.id) for case in cases):
            columns = [compare_limits(before[case].scale, after[case].scale) for case in cases]
            tables.append(PreviewTable(scope, tuple(side_by_side(columns))))
    without_circular = tuple(term for term in grant.terms if set(scopes).isdisjoint(term.scopes))
    if without_circular == grant.terms and not tables:
        return None
    within_circular, within_other_relief = _terms_that_widen_nothing(grant, limits)
    return GrantEffect(tuple(tables), within_circular, within_other_relief, without_circular)


def _terms_that_widen_nothing(grant: Grant, limits: list[Limit]) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    """The terms that are nowhere wider than the circular, and those that only other relief is as wide as."""
    terms = []
    wider_than_circular, wider_than_others = set(), set()
    for limit in limits:
        others = [relief for relief in limit.resolution.reliefs if relief.grant.id != grant.id]
        for own in limit.reliefs_of(grant.id):
            terms.append(own.term)
            if changed_ranges(limit.scale_with([]), limit.scale_with([own])):
                wider_than_circular.add(own.term)
            if changed_ranges(limit.scale_with(others), limit.scale):
                wider_than_others.add(own.term)
    needless = [term for term in dict.fromkeys(terms) if term not in wider_than_others]
    return (
        tuple(term for term in needless if term not in wider_than_circular),
        tuple(term for term in needless if term in wider_than_circular),
    )
