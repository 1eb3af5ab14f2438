"""Checks the width that a notice says a class had. If ours differs, an earlier notice was missed."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from widthdesk.documents.parts import Document, PrintedRelief
from widthdesk.engine.lists_on_file import ListsOnFile
from widthdesk.engine.resolve import Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.money import width_words
from widthdesk.values.terms import ALL_PHASES
from widthdesk.values.text import listed, some_of

MOST_IN_WORDS = 6

# A class's widths, one for each phase in which they differ. None stands for a table by bid.
Widths = set[Decimal | None]


class Mismatch(NamedTuple):
    """A class that had other widths on file, before an entry's `first_day`, than the entry says."""

    exchange: str
    notice: Document
    entry: PrintedRelief
    first_day: date
    symbol: str
    on_file: Widths

    def in_words(self) -> str:
        assert self.entry.previous is not None
        figures = [width_words(width) for width in sorted(each for each in self.on_file if each is not None)]
        if None in self.on_file:
            figures.append("a width that goes by the bid")
        return (
            f"{self.notice.name} says that {self.symbol} had {width_words(self.entry.previous)} before "
            f"{long_date(self.first_day)}, but {self.exchange} has {listed(figures)} on file."
        )


def mismatches_in_words(mismatches: list[Mismatch]) -> str:
    """A sentence for each of the first few, and then the other classes by name."""
    sentences = [each.in_words() for each in mismatches[:MOST_IN_WORDS]]
    others = list(dict.fromkeys(each.symbol for each in mismatches[MOST_IN_WORDS:]))
    if others:
        sentences.append(f"The two also differ for {some_of(others, most=30)}.")
    return " ".join(sentences)


def mismatches_of(book: Rulebook, notice: Document) -> list[Mismatch]:
    """A notice's mismatches on all of its exchanges. `book` must have this version of it."""
    codes = [code for entry in notice.relief if entry.previous for code in notice.exchanges_of(entry)]
    found: list[Mismatch] = []
    for code in dict.fromkeys(codes):
        found += book.on(code).derived(PreviousWidths, NEVER).mismatches(notice)
    return found


class PreviousWidths:
    """Compares each “previously” with the width on file on one exchange."""

    def __init__(self, book: Rulebook, known_at: datetime) -> None:
        self._lists = book.derived(ListsOnFile, known_at)
        self._flat_widths: dict[Hashable, Decimal | None] = {}
        # The entries of the list that start on each day, in the order in which they count.
        self._by_day: dict[date, list[tuple[Document, PrintedRelief]]] = {}
        for document in sorted(self._lists.documents.values(), key=lambda each: each.issued):
            for entry in self._lists.entries(document):
                first_day = self._lists.first_day(document, entry.starts)
                self._by_day.setdefault(first_day, []).append((document, entry))

    def mismatches(self, notice: Document) -> Iterator[Mismatch]:
        if notice.key not in self._lists.documents:
            return
        given_earlier: dict[date, dict[str, Widths]] = {}
        for entry in self._lists.entries(notice):
            if entry.previous is None:
                continue
            day = self._lists.first_day(notice, entry.starts)
            if day not in given_earlier:
                given_earlier[day] = self._given_earlier(notice, day)
            for symbol in self._lists.classes_in(entry):
                on_file = given_earlier[day].get(symbol) or self._widths_before(symbol, day, entry)
                if on_file and entry.previous not in on_file:
                    yield Mismatch(self._lists.code, notice, entry, day, symbol, on_file)

    def _given_earlier(self, notice: Document, day: date) -> dict[str, Widths]:
        """The widths that earlier notices give from the same day. These may never have held."""
        widths = {}
        for document, entry in self._by_day[day]:
            if document.key == notice.key:
                break
            given = {term.width for term in entry.terms if term.phases}
            if given:
                widths.update(dict.fromkeys(self._lists.classes_in(entry), given))
        return widths

    def _widths_before(self, symbol: str, day: date, entry: PrintedRelief) -> Widths:
        """A class's widths just before a day, in the phases of an entry. Empty if no circular covers them."""
        lists = self._lists
        clock = lists.book.clock
        at = clock.start_of(day) - INSTANT
        if not lists.grants(symbol, at, at):
            # A weekend between two lists is no break in relief.
            at = clock.end_of(lists.edition.calendar.previous_trading_day(day)) - INSTANT
        phases = {phase for term in entry.terms for phase in term.phases} or set(ALL_PHASES)
        cases = []
        for phase in phases:
            with suppress(NoCircular):
                case = resolve(lists.book, symbol, at, lists.known_at, phase, leaps=False, breaker=False)
                # Relief for all classes is outside the list.
                cases.append(case.with_only(relief for relief in case.reliefs if relief.grant.classes))
        relieved = [case for case in cases if case.reliefs]
        return {self._flat_width(case) for case in relieved or cases}

    def _flat_width(self, case: Resolution) -> Decimal | None:
        """The one figure that a list would print: the limit if it is flat, or else the widest flat relief."""
        if case.table_key not in self._flat_widths:
            limits = {tier.width for tier in case.table().tiers}
            if len(limits) > 1:
                limits = {relief.term.width for relief in case.reliefs if relief.term.width}
            self._flat_widths[case.table_key] = max(limits, default=None)
        return self._flat_widths[case.table_key]
