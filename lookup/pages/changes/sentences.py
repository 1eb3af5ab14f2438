"""The sentences under a change's title: what a document says, and what happens to relief.

Events are kept for ever, so an old one may lack any field that was added since.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from circulars.list_changes import list_headline
from core.exchanges import exchange_url
from core.models import Event
from widthdesk.documents.parts import Document
from widthdesk.documents.printing.wording import UNSTATED
from widthdesk.engine.active_relief import grants_during
from widthdesk.engine.citations import published_in
from widthdesk.engine.facts import Grant
from widthdesk.engine.notice_comparison import Known, compare_notice
from widthdesk.engine.relief_spans import spans_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.relief import relief_name
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.terms import Term, parse_terms
from widthdesk.values.text import listed, whole_number_or_none
from widthdesk.values.trading_days import parse_through

RELIEF_KINDS = {
    "relief.approved": "is granted",
    "relief.withdrawn": "is withdrawn",
    "relief.expired": "has expired",
}
MOST_CLASSES = 12


class ChangeSentence(NamedTuple):
    """A sentence around some classes, each with its page, and perhaps the terms that follow it."""

    lead: str
    classes: Sequence[tuple[str, str]] = ()
    rest: str = ""
    terms: Sequence[Term] = ()


@dataclass
class SentenceWriter:
    """Writes the sentences that concern some classes. No `classes` means every class."""

    book: Rulebook
    classes: frozenset[str]

    def about_document(self, document: Document) -> Iterator[ChangeSentence]:
        """What a circular says beyond the grants that it makes, which have events of their own."""
        book = self.book.by_default(document.exchange)
        if document.tables:
            tables = ["widths" if kind == "width" else f"the {kind.upper()}" for kind in document.tables]
            replaces = f", and replaces {document.replaces}" if document.replaces else ""
            yield ChangeSentence(f"It sets {listed(tables)} {document.when}{replaces}.")
        elif document.unlisted_relief_through:
            period = book.calendar.describe(document.unlisted_relief_through)
            yield ChangeSentence(f"It widens classes that it doesn't name, {period}.")
        for relief in document.relief:
            symbols = [named.symbol for named in relief.classes]
            if not self.concerns(symbols, relief.except_classes):
                continue
            if relief.grant is not None:
                yield self._line(
                    book,
                    lead=f"It announces relief {relief.grant} for ",
                    symbols=symbols,
                    excepted=relief.except_classes,
                    rest=f", from {long_date(relief.starts)} {book.calendar.describe(relief.through)}:",
                    terms=relief.terms,
                )
            elif relief.unstated and not document.list_action:
                rest = f", from {long_date(relief.starts)}: {UNSTATED}."
                yield self._line(book, lead="For ", symbols=symbols, rest=rest)

    def about_list(self, notice: Document, events: list[Event]) -> list[ChangeSentence]:
        """What a new list notice adds, raises, lowers and removes, by what was known when it was recorded."""
        book = self.book.by_default(notice.exchange)
        recorded_at = events[0].recorded_at
        after, before = Known(book, recorded_at), Known(book, recorded_at - INSTANT)
        comparisons = compare_notice(notice, after, before, only_named=True)
        lines = []
        for comparison in comparisons:
            where = f"On {listed(comparison.exchanges)}: " if len(comparisons) > 1 else ""
            for change in comparison.changes:
                if self.concerns(change.symbols):
                    lead = f"{where}{change.words}: "
                    lines.append(self._line(book, lead=lead, symbols=change.symbols, rest="."))
        for event in _distinct(events):
            if event.kind == "relief.approved" and not self._is_in_comparison(event, notice):
                lines += self._event_lines(event, events, notice)
        headline = f"Changes the list from {long_date(comparisons[0].after_day)}."
        if notice.is_full_list:
            headline = list_headline(notice, comparisons)
        elif not lines:
            headline += " No width differs."
        return [ChangeSentence(headline), *lines]

    def _is_in_comparison(self, event: Event, notice: Document) -> bool:
        """Whether the comparison of lists says enough of a grant that a notice's publication made."""
        grant = self.grant_of(event)
        if not (grant and grant.classes and grant.granted_by(notice)):
            return False
        # Someone who follows a class should see that it is carried on.
        return not (self.classes and notice.is_full_list)

    def about_relief(self, events: list[Event], document: Document | None = None) -> list[ChangeSentence]:
        """What one change's events do to relief. `document` is the one that it published, if any."""
        return [line for event in _distinct(events) for line in self._event_lines(event, events, document)]

    def _event_lines(
        self, event: Event, events: list[Event], document: Document | None
    ) -> list[ChangeSentence]:
        grant = self.grant_of(event)
        if grant and grant.classes and _is_restated(grant, event, document):
            # Its lines give its real ends, so the withdrawals that came with it need none.
            return self._restated_lines(event, grant) if event.kind == "relief.approved" else []
        line = self._relief_line(event, grant, {each.exchange for each in events if each.exchange})
        return [line] if line else []

    def _restated_lines(self, event: Event, grant: Grant) -> list[ChangeSentence]:
        book = self.book_of(event)
        where = f" on {listed(grant.exchanges)}" if len(book.by_exchange) > 1 else ""
        lines = []
        for span in spans_of(book, grant, event.recorded_at):
            if self.concerns(span.classes):
                end = "until withdrawn" if span.ends_at == NEVER else book.clock.until(span.ends_at)
                lead = f"{self.name_of(event)} holds for "
                rest = f"{where}, from {book.clock.long_moment(grant.starts_at)} {end}:"
                lines.append(self._line(book, lead=lead, symbols=span.classes, rest=rest, terms=grant.terms))
        return lines

    def _relief_line(self, event: Event, grant: Grant | None, exchanges: set[str]) -> ChangeSentence | None:
        """A grant's approval, withdrawal or expiry in words. None if it concerns none of the classes."""
        data = event.data
        book = self.book_of(event)
        symbols = data.get("classes") or []
        if grant and symbols and event.kind != "relief.approved":
            symbols = [symbol for symbol in symbols if not _goes_on(book, grant, symbol, event)]
            if not symbols:
                return None
        excepted = set(data.get("except_classes") or (grant.except_classes if grant else ()))
        withdrawn: set[str] = set()
        if grant and not (event.kind == "relief.withdrawn" and symbols):
            for withdrawal in book.withdrawals.get(grant.id, ()):
                if withdrawal.recorded_at <= event.recorded_at:
                    withdrawn |= withdrawal.classes
        if not self.concerns(symbols, excepted | withdrawn):
            return None
        if event.kind != "relief.approved":
            symbols = [each for each in symbols if each not in withdrawn] or symbols
            excepted |= withdrawn

        lead, rest = self._words_around_classes(event, book)
        if data.get("exchanges") and len({*data["exchanges"], *exchanges}) > 1:
            rest = f" on {listed(data['exchanges'])}{rest}"
        terms = parse_terms(data["terms"]) if data.get("terms") else ()
        return self._line(book, lead=lead, symbols=symbols, excepted=excepted, rest=rest, terms=terms)

    def _words_around_classes(self, event: Event, book: Rulebook) -> tuple[str, str]:
        """The words that come before and after the classes, in the sentence for an event of relief."""
        data, clock = event.data, book.clock
        moment = _moment_of(event, book)
        if event.kind == "relief.withdrawn":
            grant = self.grant_of(event)
            period = "never applies" if grant and moment <= grant.starts_at else f"runs {clock.until(moment)}"
            successor = f", and relief {data['replaced_by']} replaces it" if data.get("replaced_by") else ""
            return f"{self.name_of(event)} ends for ", f": it {period}{successor}."
        if event.kind == "relief.expired":
            return "For ", f", it ran {clock.until(moment)}:"
        through = parse_through(data["through"]) if data.get("through") else None
        return "For ", f", from {clock.long_moment(moment)} {book.calendar.describe(through)}:"

    def name_of(self, event: Event) -> str:
        """The relief that an event is about, as people know it: by its notice, or else by its id."""
        grant = self.grant_of(event)
        if grant and grant.circular:
            return relief_name(self.book_of(event), grant, NEVER)
        return f"Relief {grant.relief_id if grant else event.subject}"

    def _line(
        self,
        book: Rulebook,
        *,
        lead: str,
        symbols: Collection[str],
        excepted: Collection[str] = (),
        rest: str,
        terms: Sequence[Term] = (),
    ) -> ChangeSentence:
        """A line that lists the symbols, those asked about first. No symbols means all but the excepted."""
        if not symbols:
            lead += "all classes except " if excepted else "all classes"
            symbols = sorted(excepted)
        shown = sorted(symbols, key=lambda symbol: symbol not in self.classes)[:MOST_CLASSES]
        if len(symbols) > len(shown):
            rest = f" and {len(symbols) - len(shown):,} more{rest}"
        return ChangeSentence(lead, self.linked(book, shown), rest, terms)

    def linked(self, book: Rulebook, symbols: Iterable[str]) -> list[tuple[str, str]]:
        return [(each, exchange_url("class", book.exchange.code, each)) for each in dict.fromkeys(symbols)]

    def concerns(self, symbols: Collection[str], excepted: Iterable[str] = ()) -> bool:
        """Whether the symbols include a class asked about. No symbols means all but the excepted."""
        if not self.classes:
            return True
        asked = self.classes.difference(excepted)
        if symbols:
            return not asked.isdisjoint(symbols)
        return bool(asked)

    def concerns_document(self, document: Document) -> bool:
        """Whether a circular's tables or relief may apply to a class that was asked about."""
        if not self.classes:
            return True
        for table in document.tables.values():
            for column in table.columns:
                # A column that isn't just a list of classes may be any class's.
                if column.default or column.leaps or column.groups:
                    return True
                if self.concerns([member.symbol for member in column.classes]):
                    return True
        if document.removed and self.concerns(document.removed):
            return True
        return any(
            self.concerns([named.symbol for named in relief.classes], relief.except_classes)
            for relief in document.relief
        )

    def book_of(self, event: Event) -> Rulebook:
        return self.book.by_exchange.get(event.exchange, self.book)

    def grant_of(self, event: Event) -> Grant | None:
        return self.book.grants_by_id.get(whole_number_or_none(event.subject) or 0)


def _distinct(events: list[Event]) -> Iterable[Event]:
    """The events of relief. A grant on several exchanges has the same event for each, and one is kept."""
    distinct: dict[tuple[str, str, str], Event] = {}
    for event in events:
        if event.kind in RELIEF_KINDS:
            distinct.setdefault((event.kind, event.subject, str(event.data)), event)
    return distinct.values()


def _moment_of(event: Event, book: Rulebook) -> datetime:
    at = event.data.get("at") or event.data.get("starts")
    return book.clock.parse_moment(at) if at else event.recorded_at


def _is_restated(grant: Grant, event: Event, published: Document | None) -> bool:
    """Whether the event's change made the grant only to restate earlier relief."""
    if grant.recorded_at != event.recorded_at:
        return False
    return bool(grant.part_of or (grant.circular and not (published and grant.granted_by(published))))


def _goes_on(book: Rulebook, grant: Grant, symbol: str, event: Event) -> bool:
    """Whether a withdrawal or an expiry is no end for a class, because another grant takes its place."""
    at = _moment_of(event, book)
    if event.kind == "relief.withdrawn":
        for other, _ in grants_during(book, symbol, grant.starts_at, grant.starts_at, event.recorded_at):
            is_same_change = other.recorded_at == event.recorded_at and other.id != grant.id
            is_derived = other.part_of or other.circular
            if at <= grant.starts_at == other.starts_at and is_same_change and is_derived:
                return True
        return False
    next_day = book.calendar.trading_day_on_or_after(book.clock.day_of(at))
    next_start = book.clock.start_of(next_day)
    for other, _ in grants_during(book, symbol, next_start, next_start, event.recorded_at):
        notice = published_in(book, other, NEVER)
        if notice and notice.is_full_list:
            return True
    return False
