"""Puts events into words, and leaves out what doesn't concern the classes asked about.

Events are kept for ever, so an old one may lack any field that was added since.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from core.exchanges import exchange_url
from core.models import Event
from lookup.pages.changes.sentences import RELIEF_KINDS, ChangeSentence, SentenceWriter
from lookup.pages.publications import Published, publications_by_time
from widthdesk.documents.parts import Document
from widthdesk.engine.citations import published_in
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.exchanges import CBOE
from widthdesk.values.text import listed

BREAKER_KINDS = {"breaker.triggered": "recorded", "breaker.rescinded": "rescinded"}
MOST_LINES = 12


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


def is_derived_grant(event: Event) -> bool:
    """Whether an event is of a grant that follows from a notice, or from a change to earlier relief."""
    return event.kind == "relief.approved" and bool(event.data.get("circular") or event.data.get("part_of"))


class ChangeWriter:
    """Words events as changes, for a page about `book`'s exchange. No `classes` means every class."""

    def __init__(self, book: Rulebook, classes: frozenset[str]) -> None:
        self.book = book
        self.sentences = SentenceWriter(book, classes)
        self.publications = publications_by_time(book)

    def change(self, key: str, events: list[Event]) -> PublicChange | None:
        """Words related events, oldest first, as one change. None if it concerns none of the classes."""
        first = events[0]
        published = self._published_with(first)
        if published and _is_about_the_document(first, published):
            return self._publication(key, events, published)
        if first.kind in RELIEF_KINDS:
            return self._relief_change(key, events, published.document if published else None)
        return self._other_change(key, first)

    def _published_with(self, event: Event) -> Published | None:
        """The document whose publication recorded the event, if one did."""
        for published in self.publications.get(event.recorded_at, ()):
            if event.kind in RELIEF_KINDS or granter_of(event) == published.document.key:
                return published
        return None

    def _publication(self, key: str, events: list[Event], published: Published) -> PublicChange | None:
        document = published.document
        lines = self.sentences.about_relief(events, document)
        concerns_classes = bool(lines) or self.sentences.concerns_document(document)
        # A full list can drop a class without naming it, and without any event for it.
        if document.list_action and not published.previous and (concerns_classes or document.is_full_list):
            lines = self.sentences.about_list(document, events)
            concerns_classes = concerns_classes or any(line.classes for line in lines)
        if not concerns_classes:
            return None
        if not document.retracted:
            lines = [*self.sentences.about_document(document), *lines]
        if published.retracts:
            lines.insert(0, ChangeSentence("It was published in error. Widths are as if it never had been."))
        return PublicChange(
            key=key,
            at=events[0].recorded_at,
            title=f"{document.name} is {published.verb}",
            url=exchange_url("circular", document.exchange, document.number),
            lines=lines,
            exchanges=_exchanges_of(events),
        )

    def _relief_change(
        self, key: str, events: list[Event], published: Document | None
    ) -> PublicChange | None:
        first = events[0]
        lines = self.sentences.about_relief(events, published)
        if not lines:
            return None
        book, grant = self.sentences.book_of(first), self.sentences.grant_of(first)
        document = published_in(book, grant, NEVER) if grant else None
        name = self.sentences.name_of(first)
        if document and grant and grant.circular:
            name = f"Relief in {document.name}"
        verb = "is updated" if is_derived_grant(first) and not published else RELIEF_KINDS[first.kind]
        url = exchange_url("relief-list", book.exchange.code)
        if document:
            url = exchange_url("circular", document.exchange, document.number)
        exchanges = _exchanges_of(events)
        return PublicChange(
            key, first.recorded_at, f"{name} {verb}", url=url, lines=lines, exchanges=exchanges
        )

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
                period = f"runs {clock.until(end)}" if end > start else "never applied"
                rest = f": it was triggered on {clock.long_moment(start)}, and {period}."
        symbols = self.sentences.linked(self.book, (each.subject for each in latest))
        return PublicChange(key, event.recorded_at, title, lines=[ChangeSentence("For ", symbols, rest)])

    def _other_change(self, key: str, event: Event) -> PublicChange | None:
        subject, data = event.subject, event.data
        url = text = ""
        match event.kind:
            case "class.changed" | "root.changed":
                owners = [root.symbol for root in self.book.roots.get(subject, ())]
                if not self.sentences.concerns([subject, *owners]):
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


def _is_about_the_document(event: Event, published: Published) -> bool:
    """Whether to tell of the document. If it only adds relief, other exchanges are told just of that."""
    return event.kind == "circular.published" or bool(published.document.list_action or published.previous)


def _exchanges_of(events: list[Event]) -> list[str]:
    return list(dict.fromkeys(event.exchange for event in events if event.exchange))
