"""Which widths a draft would change through the relief that it grants, corrects or drops."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from circulars.clock import NEVER
from circulars.compare.cells import difference_in_words, differences
from circulars.terms import PHASE_NAMES, PHASES
from circulars.trading_days import latest_end
from lookup.drafts.impact import UNLISTED, Classes, Lines, by_series
from lookup.engine.change_points import change_points
from lookup.engine.edition import NoCircular
from lookup.engine.facts import Grant
from lookup.engine.resolve import resolve
from lookup.engine.rulebook import Rulebook
from lookup.engine.temporary import grants_during
from lookup.previews.tables import named_in_circulars

# From, until and the changes in between.
Stretch = tuple[datetime, datetime, Lines]


@dataclass
class ReliefChange(Classes):
    """Classes whose widths change alike, from one moment until another or, with None, for good."""

    starts_at: datetime
    ends_at: datetime | None
    lines: Lines


def relief_changes(before: Rulebook, after: Rulebook, grants: list[Grant]) -> list[ReliefChange]:
    """The two rulebooks differ only in these grants. Breakers are left out."""
    if not grants:
        return []
    start, end = min(grant.starts_at for grant in grants), max(latest_end(grant.through) for grant in grants)
    symbols = {symbol for grant in grants for symbol in grant.classes}
    if not all(grant.classes for grant in grants):
        symbols = {UNLISTED, *after.symbols(NEVER)}
    named = {*after.roots, *named_in_circulars(after)}
    alike: dict[Hashable, list[str]] = defaultdict(list)
    for symbol in sorted(symbols):
        # All that the figures depend on, so that thousands of classes need only a few comparisons.
        groups = tuple((record.group, record.starts) for record in after.classes.get(symbol, ()))
        running = (
            tuple((grant.id, ends_at) for grant, ends_at in grants_during(book, symbol, start, end, NEVER))
            for book in (before, after)
        )
        alike[symbol if symbol in named else "", groups, *running].append(symbol)
    found: dict[Stretch, list[str]] = defaultdict(list)
    for group in alike.values():
        for stretch in _stretches(before, after, group[0], start, end):
            found[stretch] += group
    return [
        ReliefChange(sorted(group), first, None if last == NEVER else last, lines)
        for (first, last, lines), group in sorted(found.items())
    ]


def _stretches(
    before: Rulebook, after: Rulebook, symbol: str, start: datetime, end: datetime
) -> list[Stretch]:
    points = {point for book in (before, after) for point in change_points(book, symbol, start, end, NEVER)}
    stretches: list[Stretch] = []
    for first, last in pairwise([start, *sorted(points), end]):
        lines = _lines(before, after, symbol, first)
        if stretches and stretches[-1][2] == lines:
            first = stretches.pop()[0]
        stretches.append((first, last, lines))
    return [stretch for stretch in stretches if stretch[2]]


def _lines(before: Rulebook, after: Rulebook, symbol: str, at: datetime) -> Lines:
    def change(phase: str, leaps: bool) -> str:
        try:
            old, new = (resolve(book, symbol, at, NEVER, phase, leaps, False) for book in (before, after))
        except NoCircular:
            return ""
        if not (old.reliefs or new.reliefs):
            return ""
        return "; ".join(difference_in_words(*found) for found in differences(old.table(), new.table()))

    return tuple(
        line
        for phase in PHASES
        for line in by_series(PHASE_NAMES[phase], change(phase, False), change(phase, True))
    )
