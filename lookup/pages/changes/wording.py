"""Puts events into words, and leaves out what doesn't concern the classes asked about.

Events are kept for ever, so an old one may lack any field that was added since.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from core.exchanges import exchange_url
from core.models import Event
from widthdesk.documents.parts import Document
from widthdesk.engine.citations import published_in
from widthdesk.engine.facts import Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.common import until
from widthdesk.values.clock import NEVER
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.exchanges import CBOE
from widthdesk.values.terms import Term, parse_terms
from widthdesk.values.text import listed, whole_number_or_none
from widthdesk.values.trading_days import parse_through

BREAKER_KINDS = {"breaker.triggered": "recorded", "breaker.rescinded": "rescinded"}
RELIEF_KINDS = {
    "relief.approved": "is granted",
    "relief.withdrawn": "is withdrawn",
    "relief.expired": "has expired",
}
MOST_CLASSES = 12
MOST_LINES = 12


class ChangeSentence(NamedTuple):
    """A sentence around some classes, each with its page, and perhaps the terms that follow it."""

    lead: str
    classes: Sequence[tuple[str, str]] = ()
    rest: str = ""
    terms: Sequence[Term] = ()


@dataclass
class PublicChange:
    """One entry of the page or the feed."""

    # The same on every reading, and under every filter.
    key: str
    at: datetime
    title: str
    url: str = ""
    lines: Sequence[ChangeSentence] = ()
    exchanges: Sequence[str] = ()

    def __post_init__(self) -> None:
        if len(self.lines) > MOST_LINES:
            left_off = len(self.lines) - MOST_LINES + 1
            self.lines = [*self.lines[: MOST_LINES - 1], ChangeSentence(f"And {left_off:,} more.")]


def granter_of(event: Event) -> tuple[str, str] | None:
    """The exchange and number of the circular or notice that an event publishes, or whose relief it is."""
    if event.kind == "circular.published":
        return event.exchange or CBOE, event.subject
    if event.kind in RELIEF_KINDS and event.data.get("circular"):
        return event.data.get("circular_exchange") or CBOE, event.data["circular"]
    return None


@dataclass
class ChangeWriter:
    """Words events as changes, for a page about `book`'s exchange. No `classes` means every class."""

    book: Rulebook
    classes: frozenset[str]

    def change(self, key: str, events: list[Event]) -> PublicChange | None:
        """Words related events, oldest first, as one change. None if it concerns none of the classes."""
        first = events[0]
        if not (first.kind in RELIEF_KINDS or first.kind == "circular.published"):
            return self._other_change(key, first)
        exchanges = list(dict.fromkeys(event.exchange for event in events if event.exchange))
        lines = self._relief_lines(events, exchanges)
        book, document = self._source_of(first)
        if first.kind == "circular.published":
            name = document.name if document else first.subject
            verb = "corrected" if first.data.get("version", 1) > 1 else "published"
            title = f"{name} is {verb}"
            if document:
                if not (lines or self._concerns_document(document)):
                    return None
                lines = [*self._document_lines(book, document), *lines]
        elif not lines:
            return None
        elif document and granter_of(first):
            title = f"Relief in {document.name} {RELIEF_KINDS[first.kind]}"
        else:
            title = f"Relief {first.subject} {RELIEF_KINDS[first.kind]}"
        if document:
            url = exchange_url("circular", document.exchange, document.number)
        else:
            url = exchange_url("relief-list", book.exchange.code)
        return PublicChange(key, first.recorded_at, title, url=url, lines=lines, exchanges=exchanges)

    def breakers(self, key: str, latest: list[Event], count: int) -> PublicChange:
        """Words a day's `count` breaker events of one kind, naming the classes of the latest few."""
        event, clock = latest[0], self.book.clock
        rest = "."
        if count > 1:
            title = f"{count:,} short sale breakers are {BREAKER_KINDS[event.kind]}"
            if count > len(latest):
                rest = f" and {count - len(latest):,} more."
        else:
            title = f"A short sale breaker is {BREAKER_KINDS[event.kind]}"
            if "triggered_at" in event.data and "ends_at" in event.data:
                start = clock.parse_moment(event.data["triggered_at"])
                end = clock.parse_moment(event.data["ends_at"])
                period = f"runs {until(end, clock)}" if end > start else "never applied"
                rest = f": it was triggered on {clock.long_moment(start)}, and {period}."
        symbols = self._linked(self.book, (each.subject for each in latest))
        return PublicChange(key, event.recorded_at, title, lines=[ChangeSentence("For ", symbols, rest)])

    def _source_of(self, event: Event) -> tuple[Rulebook, Document | None]:
        """The rulebook that an event is about, and the circular or notice that has it, if any."""
        book = self._book_of(event)
        granter = granter_of(event)
        if granter:
            exchange, number = granter
            book = book.by_default(exchange)
            return book, book.edition(event.recorded_at).documents.get(number)
        grant = self._grant(event)
        return book, published_in(book, grant, NEVER) if grant else None

    def _other_change(self, key: str, event: Event) -> PublicChange | None:
        subject, data = event.subject, event.data
        url = text = ""
        match event.kind:
            case "class.changed" | "root.changed":
                owners = [root.symbol for root in self.book.roots.get(subject, ())]
                if not self._concerns([subject, *owners]):
                    return None
                title = f"{subject} changes in the class directory"
                url = exchange_url("class", self.book.exchange.code, subject)
                if data.get("is"):
                    text = f"{data.get('name') or subject} is now {data['is']}."
            case "closure.added":
                title = f"The market is closed on {long_date(parse_date(subject))}"
                text = data.get("reason", "")
            case "closure.removed":
                title = f"The market is open on {long_date(parse_date(subject))} after all"
            case "exchange.added":
                title = f"{data.get('name', subject)} is added"
                url = exchange_url("circulars", subject)
            case "reference.changed":
                title = "The class directory changes"
                counts = [f"{count:,} of its {name}" for name, count in data.items() if count]
                if counts:
                    text = f"The change covers {listed(counts)}."
            case "database.restored":
                title = "The records are restored from a backup"
                text = "Any answer may have changed."
            case _:
                title = f"Another change: {event.kind} {subject}"
        lines = [ChangeSentence(text)] if text else []
        exchanges = [event.exchange] if event.exchange else []
        return PublicChange(key, event.recorded_at, title, url=url, lines=lines, exchanges=exchanges)

    def _document_lines(self, book: Rulebook, document: Document) -> Iterator[ChangeSentence]:
        """What a circular says beyond the grants that it makes, which have events of their own."""
        if document.tables:
            tables = ["widths" if kind == "width" else f"the {kind.upper()}" for kind in document.tables]
            replaces = f", and replaces {document.replaces}" if document.replaces else ""
            yield ChangeSentence(f"It sets {listed(tables)} {document.when}{replaces}.")
        for relief in document.relief:
            symbols = [named.symbol for named in relief.classes]
            if relief.grant is not None and self._concerns(symbols, relief.except_classes):
                yield self._line(
                    book,
                    lead=f"It announces relief {relief.grant} for ",
                    symbols=symbols,
                    excepted=relief.except_classes,
                    rest=f", from {long_date(relief.starts)} {book.calendar.describe(relief.through)}:",
                    terms=relief.terms,
                )

    def _relief_lines(self, events: list[Event], exchanges: list[str]) -> list[ChangeSentence]:
        # A grant on several exchanges has the same event for each.
        distinct: dict[tuple[str, str, str], Event] = {}
        for event in events:
            if event.kind in RELIEF_KINDS:
                distinct.setdefault((event.kind, event.subject, str(event.data)), event)
        lines = [self._relief_line(event, exchanges) for event in distinct.values()]
        return [line for line in lines if line]

    def _relief_line(self, event: Event, exchanges: list[str]) -> ChangeSentence | None:
        """A grant's approval, withdrawal or expiry in words. None if it concerns none of the classes."""
        data = event.data
        book, grant = self._book_of(event), self._grant(event)
        symbols = data.get("classes") or []
        excepted = set(data.get("except_classes") or (grant.except_classes if grant else ()))
        withdraws_by_name = event.kind == "relief.withdrawn" and symbols
        withdrawn: set[str] = set()
        if grant and not withdraws_by_name:
            for withdrawal in book.withdrawals.get(grant.id, ()):
                if withdrawal.recorded_at <= event.recorded_at:
                    withdrawn |= withdrawal.classes
        if not self._concerns(symbols, excepted | withdrawn):
            return None
        if event.kind != "relief.approved":
            symbols = [each for each in symbols if each not in withdrawn] or symbols
            excepted |= withdrawn

        lead, rest = _words_around_classes(event, book)
        if data.get("exchanges") and len({*data["exchanges"], *exchanges}) > 1:
            rest = f" on {listed(data['exchanges'])}{rest}"
        terms = parse_terms(data["terms"]) if data.get("terms") else ()
        return self._line(book, lead=lead, symbols=symbols, excepted=excepted, rest=rest, terms=terms)

    def _line(
        self,
        book: Rulebook,
        *,
        lead: str,
        symbols: Collection[str],
        excepted: Collection[str],
        rest: str,
        terms: Sequence[Term],
    ) -> ChangeSentence:
        """A line that lists the symbols, those asked about first. No symbols means all but the excepted."""
        if not symbols:
            lead += "all classes except " if excepted else "all classes"
            symbols = sorted(excepted)
        shown = sorted(symbols, key=lambda symbol: symbol not in self.classes)[:MOST_CLASSES]
        if len(symbols) > len(shown):
            rest = f" and {len(symbols) - len(shown):,} more{rest}"
        return ChangeSentence(lead, self._linked(book, shown), rest, terms)

    def _linked(self, book: Rulebook, symbols: Iterable[str]) -> list[tuple[str, str]]:
        return [(each, exchange_url("class", book.exchange.code, each)) for each in dict.fromkeys(symbols)]

    def _concerns(self, symbols: Collection[str], excepted: Iterable[str] = ()) -> bool:
        """Whether the symbols include a class asked about. No symbols means all but the excepted."""
        if not self.classes:
            return True
        asked = self.classes.difference(excepted)
        if symbols:
            return not asked.isdisjoint(symbols)
        return bool(asked)

    def _concerns_document(self, document: Document) -> bool:
        """Whether a circular's tables or relief may apply to a class that was asked about."""
        if not self.classes:
            return True
        for table in document.tables.values():
            for column in table.columns:
                # A column that isn't just a list of classes may be any class's.
                if column.default or column.leaps or column.groups:
                    return True
                if self._concerns([member.symbol for member in column.classes]):
                    return True
        return any(
            self._concerns([named.symbol for named in relief.classes], relief.except_classes)
            for relief in document.relief
        )

    def _book_of(self, event: Event) -> Rulebook:
        return self.book.by_exchange.get(event.exchange, self.book)

    def _grant(self, event: Event) -> Grant | None:
        return self.book.grants_by_id.get(whole_number_or_none(event.subject) or 0)


def _words_around_classes(event: Event, book: Rulebook) -> tuple[str, str]:
    """The words that come before and after the classes, in the sentence for an event of relief."""
    data, clock = event.data, book.clock
    at = data.get("at") or data.get("starts")
    moment = clock.parse_moment(at) if at else event.recorded_at
    if event.kind == "relief.withdrawn":
        successor = f", when relief {data['replaced_by']} replaces it" if data.get("replaced_by") else ""
        return f"Relief {event.subject} ends for ", f" from {clock.long_moment(moment)}{successor}."
    if event.kind == "relief.expired":
        return "For ", f", it ran {until(moment, clock)}:"
    through = parse_through(data["through"]) if data.get("through") else None
    return "For ", f", from {clock.long_moment(moment)} {book.calendar.describe(through)}:"
