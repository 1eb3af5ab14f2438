"""Two relief lists, compared: which classes are added, raised, lowered, removed or otherwise changed."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from widthdesk.documents.printing.wording import UNSTATED
from widthdesk.engine.relief_list import ListRow, list_on
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.amounts.base import Scale
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.comparison import NARROWS, SAME, WIDENS, compare_figures, compare_limits
from widthdesk.values.dates import long_date
from widthdesk.values.money import width_words
from widthdesk.values.terms import SCOPES, WIDTH, Term
from widthdesk.values.text import listed

ADDED, RAISED, LOWERED, CHANGED, REMOVED = "added", "raised", "lowered", "changed", "removed"
CHANGE_KINDS = (ADDED, RAISED, LOWERED, CHANGED, REMOVED)
# A class that is both wider and narrower, or whose amounts can't be compared.
_BOTH_WAYS = {WIDENS, NARROWS}


class Listed(NamedTuple):
    """What a list gives a class. With no terms, its figure is not on file."""

    terms: tuple[Term, ...]
    words: str
    through: date | None = None


WITHOUT_FIGURE = Listed((), UNSTATED)


class ListChange(NamedTuple):
    """Classes that change alike. `before` is empty if they are added, and `after` if they are removed."""

    kind: str
    before: str
    after: str
    symbols: tuple[str, ...]

    @property
    def words(self) -> str:
        """The change without its classes, like “Raised from $10.00 to $20.00”."""
        if self.kind == ADDED:
            return f"Added, {self.after}"
        if self.kind == REMOVED:
            return f"Removed, previously {self.before}"
        return f"{self.kind.capitalize()} from {self.before} to {self.after}"


@dataclass(frozen=True)
class ListComparison:
    """How the list on `after_day` differs from the one on `before_day`, alike on each of `exchanges`."""

    exchanges: tuple[str, ...]
    before_day: date
    after_day: date
    changes: tuple[ListChange, ...]
    unchanged: int
    # The classes that don't get what the notice says, since other relief counts over it.
    overruled: tuple[str, ...] = ()

    def count(self, kind: str) -> int:
        return sum(len(change.symbols) for change in self.changes if change.kind == kind)

    @property
    def is_first(self) -> bool:
        """Whether the list was empty before."""
        if self.unchanged or self.overruled:
            return False
        return {each.kind for each in self.changes} == {ADDED}

    @property
    def counts(self) -> str:
        """The totals as a phrase, like “2 added, 1 raised and 217 unchanged”."""
        if not (self.changes or self.unchanged or self.overruled):
            return "no class is on the list"
        if not (self.changes or self.overruled):
            return f"no differences, {self.unchanged:,} unchanged"
        totals = []
        for kind in CHANGE_KINDS:
            if self.count(kind):
                totals.append(f"{self.count(kind):,} {'otherwise changed' if kind == CHANGED else kind}")
        if self.overruled:
            totals.append(f"{len(self.overruled):,} overruled")
        if self.unchanged:
            totals.append(f"{self.unchanged:,} unchanged")
        return listed(totals)

    @property
    def summary(self) -> str:
        """The totals and what they are counted against, in a sentence."""
        where = f"the list of {listed(self.exchanges)} on {long_date(self.before_day)}"
        if self.is_first:
            return f"No class was on {where}: {self.counts}."
        return f"Compared with {where}: {self.counts}."

    @property
    def shown_changes(self) -> tuple[ListChange, ...]:
        """The changes worth printing. Those of a first list would only repeat its notice."""
        return () if self.is_first else self.changes


def paragraphs_of(comparisons: Iterable[ListComparison]) -> list[str]:
    """Comparisons as text: each one's summary, and then a paragraph for each change."""
    paragraphs = []
    for comparison in comparisons:
        paragraphs.append(comparison.summary)
        paragraphs += [f"{each.words}: {', '.join(each.symbols)}." for each in comparison.shown_changes]
        if comparison.overruled:
            paragraphs.append(
                f"Overruled by other relief or a later notice: {', '.join(comparison.overruled)}."
            )
    return paragraphs


def rows_at_end_of(
    book: Rulebook, day: date, known_at: datetime = NEVER, symbols: Iterable[str] | None = None
) -> list[ListRow]:
    """The list as a day leaves it, after any grant or withdrawal within the day."""
    return list_on(book, book.clock.end_of(day) - INSTANT, known_at, symbols)


def listed_classes(rows: Iterable[ListRow], tables: Collection[str] = (WIDTH,)) -> dict[str, Listed]:
    """The classes that are on the list of widths, or on those of other tables."""
    found = {}
    for row in rows:
        terms = tuple(term for term in row.terms if term.table in tables)
        if terms:
            words = width_words(row.width) if row.width else "; ".join(map(str, terms))
            found[row.symbol] = Listed(terms, words, row.through)
    return found


def compare_lists(
    before: dict[str, Listed], after: dict[str, Listed], scopes: Collection[str], *, with_ends: bool
) -> tuple[tuple[ListChange, ...], int]:
    """The changes, and the number of unchanged classes.

    Only the `scopes` that the exchange has count. A different last day is a change only `with_ends`.
    """
    symbols_of: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    unchanged = 0
    for symbol in sorted(before.keys() | after.keys()):
        old, new = before.get(symbol), after.get(symbol)
        if old and new:
            kind = kind_of_change(old.terms, new.terms, frozenset(scopes))
            if kind:
                symbols_of[kind, old.words, new.words].append(symbol)
            elif with_ends and old.through != new.through:
                symbols_of[CHANGED, _with_end(old), _with_end(new)].append(symbol)
            else:
                unchanged += 1
        elif new:
            symbols_of[ADDED, "", new.words].append(symbol)
        elif old:
            symbols_of[REMOVED, old.words, ""].append(symbol)
    changes = [ListChange(*key, symbols=tuple(symbols)) for key, symbols in symbols_of.items()]
    return tuple(sorted(changes, key=_place)), unchanged


def _place(change: ListChange) -> tuple[object, ...]:
    """Sorts changes by kind, and then by figure: the shorter words go first, so $5.00 is before $10.00."""
    return CHANGE_KINDS.index(change.kind), len(change.after), change.after, len(change.before), change.before


def _with_end(listed_class: Listed) -> str:
    end = f"through {long_date(listed_class.through)}" if listed_class.through else "with no end"
    return f"{listed_class.words} {end}"


@lru_cache(maxsize=1024)
def kind_of_change(before: tuple[Term, ...], after: tuple[Term, ...], scopes: frozenset[str]) -> str:
    """RAISED, LOWERED or CHANGED, or an empty string if the terms come to the same in these scopes."""
    if not (before and after):
        return CHANGED
    directions: set[str] = set()
    for scope, leaps in product(scopes or SCOPES, (False, True)):
        old = [term for term in before if term.covers(scope, leaps)]
        new = [term for term in after if term.covers(scope, leaps)]
        directions |= _directions(old, new) - {SAME}
    if not directions:
        return ""
    if directions == _BOTH_WAYS:
        return CHANGED
    return RAISED if WIDENS in directions else LOWERED


def _directions(before: list[Term], after: list[Term]) -> set[str]:
    """How the terms for one phase and series change."""
    if {(term.value, term.stacks) for term in before} == {(term.value, term.stacks) for term in after}:
        return set()
    if not (before and after):
        return {WIDENS if after else NARROWS}
    if len(before) == len(after) == 1:
        old, new = before[0], after[0]
        if isinstance(old.value, Scale) and isinstance(new.value, Scale):
            return {each.direction for each in compare_limits(old.value, new.value)}
        if old.multiple and new.multiple and old.stacks == new.stacks:
            return {compare_figures(old.multiple, new.multiple).direction}
    return _BOTH_WAYS
