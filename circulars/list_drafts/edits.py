"""Turns a clerk's edits of a list into a notice's relief and removed classes."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date

from circulars.list_drafts.typed import Typed
from widthdesk.documents.parts import CHANGE, REPLACE
from widthdesk.documents.write import Data
from widthdesk.engine.list_comparison import Listed, kind_of_change, listed_classes, rows_at_end_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.terms import ALL, ALL_PHASES, PHASES, Term, terms_to_data

Terms = tuple[Term, ...]
# The phases and series of each of a class's terms.
Coverage = tuple[tuple[tuple[str, ...], str], ...]


@dataclass
class Edits:
    """What a clerk did to a list. With a `sheet`, the rest is done to that, and not to the list on file."""

    sheet: dict[str, Typed] | None = None
    typed: dict[str, Typed] = field(default_factory=dict)
    removed: set[str] = field(default_factory=set)


def edited_list(action: str, edits: Edits, books: list[Rulebook], day: date) -> Data:
    """The `relief` and `removed` of a notice that makes these edits to the exchanges' lists on a day.

    A full list prints every class. A change or a rollover prints only what differs on some exchange.
    """
    lists = [listed_classes(rows_at_end_of(book, day)) for book in books]
    own = lists[0]
    usual = _usual_coverage(own, books[0])
    given = (edits.sheet or {}) | edits.typed
    wanted = {symbol: _terms(typed, own.get(symbol), usual) for symbol, typed in given.items()}
    if action == REPLACE and edits.sheet is None:
        wanted = {symbol: each.terms for symbol, each in own.items()} | wanted
    for symbol in edits.removed:
        wanted.pop(symbol, None)

    removed = set(edits.removed)
    if edits.sheet is not None:
        removed.update(symbol for listed in lists for symbol in listed if symbol not in wanted)
    if action != REPLACE:
        # A change may give a class the same width for other days, so it prints all that was typed.
        kept = edits.typed if action == CHANGE else {}
        wanted = {
            symbol: terms
            for symbol, terms in wanted.items()
            if symbol in kept or _differs(symbol, terms, lists, books)
        }
    names = {}
    for symbol in wanted:
        pasted_name = given[symbol].name if symbol in given else ""
        names[symbol] = books[0].class_on(symbol, day).name or pasted_name
    return {"relief": _entries(wanted, names), "removed": [] if action == REPLACE else sorted(removed)}


def _differs(symbol: str, terms: Terms, lists: list[dict[str, Listed]], books: list[Rulebook]) -> bool:
    for listed, book in zip(lists, books, strict=True):
        scopes = frozenset(book.editions.latest.scopes)
        if symbol not in listed or kind_of_change(listed[symbol].terms, terms, scopes):
            return True
    return False


def _coverage(listed: Listed) -> Coverage | None:
    """What a class's relief covers, if it has one amount throughout."""
    if len({(term.value, term.stacks) for term in listed.terms}) > 1:
        return None
    return tuple((term.phases, term.series) for term in listed.terms)


def _usual_coverage(listed: dict[str, Listed], book: Rulebook) -> Coverage:
    """What most of the list's relief covers or, in an empty list, every phase that the exchange has."""
    counts = Counter(_coverage(each) for each in listed.values())
    for coverage, _ in counts.most_common():
        if coverage:
            return coverage
    served = book.editions.latest.scopes
    return ((tuple(phase for phase in ALL_PHASES if phase in PHASES or phase in served), ALL),)


def _terms(typed: Typed, listed: Listed | None, usual: Coverage) -> Terms:
    """A class's new terms. A bare amount covers what its old one did."""
    if typed.amount is None:
        return typed.terms
    if listed and all(term.value == typed.amount for term in listed.terms):
        return listed.terms
    coverage = _coverage(listed) if listed else None
    return tuple(Term(phases, series, value=typed.amount) for phases, series in coverage or usual)


def _entries(wanted: dict[str, Terms], names: dict[str, str]) -> list[Data]:
    """An entry for each set of terms."""
    symbols_of: dict[Terms, list[str]] = defaultdict(list)
    for symbol, terms in sorted(wanted.items()):
        cases = [case for term in terms for case in term.cases]
        if len(cases) == len(set(cases)):
            symbols_of[terms].append(symbol)
        else:
            # Two grants' terms cover the same case, which one entry can't hold.
            for term in terms:
                symbols_of[term,].append(symbol)
    entries = []
    for terms in sorted(symbols_of, key=lambda terms: terms[0].width or terms[0].multiple or 0):
        classes = [{"symbol": symbol, "name": names[symbol]} for symbol in symbols_of[terms]]
        entries.append({"classes": classes, "terms": terms_to_data(terms)})
    return entries
