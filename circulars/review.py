"""A draft's errors, which bar its publication, and the warnings for its approver."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import product
from typing import Any

from django.utils import timezone

from circulars.announcements import announcements, announcing
from circulars.models import Draft
from circulars.published import published_documents
from core.exceptions import in_a_sentence
from core.models.proposals import PENDING
from core.rulebooks import current_rulebook
from widthdesk.documents.chain import Mistake, Published, ancestors, chain_mistakes, predecessor
from widthdesk.documents.parts import TABLE_NAMES, CircularTable, Document, PrintedRelief
from widthdesk.documents.read import read_document
from widthdesk.documents.write import Data
from widthdesk.engine.facts import CircularVersion, Facts
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.class_lists import why_not_classes
from widthdesk.values.clock import NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.exchanges import CBOE, parse_exchange, shared_clock
from widthdesk.values.terms import PHASES, REOPENING
from widthdesk.values.text import listed
from widthdesk.values.validation import Node

MOST_NAMED = 20


@dataclass
class Review:
    """A draft's errors and warnings. `document` is set if the data can be read, even if it fits no chain."""

    published: Published
    document: Document | None = None
    mistakes: dict[str, list[str]] = field(default_factory=dict)

    def valid_document(self) -> Document:
        if self.mistakes or self.document is None:
            raise BadInput(self.mistakes)
        return self.document

    @property
    def baseline(self) -> Document | None:
        """What it corrects, or else what it takes over from."""
        if self.document is None:
            return None
        return self.published.get(self.document.number) or predecessor(self.document, self.published)

    def warnings(self) -> list[str]:
        if self.document is None:
            return []
        return [
            *_about_the_chain(self.document, self.published),
            *_about_classes(self.document),
            *dict.fromkeys(_about_relief(self.document)),
            *_about_announcements(self.document),
            *_about_late_moves(self.document, predecessor(self.document, self.published)),
        ]


def exchange_of(data: Data) -> str:
    """The code of the exchange that a draft's data is for. Raises BadInput unless that is on file."""
    node = Node(data)
    code = node["exchange"].optional(parse_exchange) or CBOE
    node.raise_errors()
    return current_rulebook(code).exchange.code


def review_data(data: Any) -> Review:
    review = Review({})
    try:
        review.published = published_documents(exchange_of(data))
        document = review.document = read_document(data)
    except BadInput as bad:
        review.mistakes = bad.errors
        return review
    for path, message in [
        *chain_mistakes(document, review.published),
        *_exchange_mistakes(document),
        *_class_mistakes(document),
        *announcement_mistakes(document, review.published.get(document.number)),
    ]:
        review.mistakes.setdefault(path, []).append(message)
    return review


def _exchange_mistakes(document: Document) -> Iterator[Mistake]:
    book = current_rulebook(document.exchange)
    for at, relief in enumerate(document.relief):
        try:
            shared_clock([book.exchange, *(book.on(code).exchange for code in relief.exchanges)])
        except (BadInput, BadValue) as error:
            yield f"relief.{at}.exchanges", in_a_sentence(error)


def _class_mistakes(document: Document) -> Iterator[Mistake]:
    lists = {
        f"relief.{at}": [each.symbol for each in r.classes]
        for at, r in enumerate(document.relief)
        if not r.grant
    }
    for kind, table in document.tables.items():
        lists |= {
            f"tables.{kind}.columns.{at}": [m.symbol for m in c.classes] for at, c in enumerate(table.columns)
        }
    directory = current_rulebook().classes
    for path, symbols in lists.items():
        if why := why_not_classes(symbols, directory):
            yield f"{path}.classes", why


def _today(document: Document) -> date:
    return current_rulebook(document.exchange).clock.day_of(timezone.now())


def _about_the_chain(document: Document, published: Published) -> Iterator[str]:
    if document.replaces and document.replaces not in published:
        yield f"{document.replaces}, which it replaces, is not on file. The chain will show a missing link."
    rivals = Draft.objects.filter(
        status=PENDING, exchange=document.exchange, data__replaces=document.replaces
    )
    for number in rivals.exclude(number=document.number).values_list("number", flat=True):
        if document.replaces:
            yield f"The draft of {number} also replaces {document.replaces}. Only one can be published."
    earlier = ancestors(document, published)
    for each in earlier:
        if each.number != document.number and each.effective >= document.effective:
            yield f"{each.number} would never be in force: this takes effect no later than it does."
    for other in published.values():
        shared = other.chain == document.chain and sorted({*other.days} & {*document.days})
        if shared and other.number != document.number and other not in earlier:
            yield f"{other.number} also lists {long_date(shared[0])}. For a class in both, the later holds."
    for kind in earlier[0].tables.keys() - document.tables.keys() if earlier and document.is_standing else ():
        yield f"{TABLE_NAMES[kind]}: it has no such table, and that of {earlier[0].number} ends with it."
    if document.is_standing and document.through:
        yield f"After {long_date(document.through)} it covers nothing, and no earlier circular comes back."
    if document.first_day < _today(document):
        yield (
            f"It takes effect in the past, on {long_date(document.first_day)}. "
            "Answers for the days since can change; known_at keeps the old ones."
        )


def _about_relief(document: Document) -> Iterator[str]:
    """Relief that would do less than it seems to, by the rows and tables that the exchange has."""
    book = current_rulebook(document.exchange)
    book = book.extended(Facts(circulars=[CircularVersion(document, NEVER)]))
    for relief in document.relief:
        for code, term in product(document.exchanges_of(relief), relief.terms):
            if code not in book.by_exchange:
                continue
            served = book.on(code).editions.latest.scopes
            if not {*term.scopes} & {*served}:
                yield f"“{term}” widens nothing on {code}: no circular on file sets that limit there."
            elif term.phases == PHASES and REOPENING in served:
                yield f"“{term}” leaves out reopenings, which have a width on {code}."
        if relief.through is None and not document.tables:
            yield f"The relief for {relief.scope} has no end: it goes on until someone withdraws it."


def unknown_classes(document: Document) -> list[str]:
    """The symbols that it names and the directory doesn't have."""
    book, day = current_rulebook(), max(document.effective, _today(document))
    named = [
        m.symbol for table in document.tables.values() for column in table.columns for m in column.classes
    ]
    for relief in document.relief:
        named += [*(each.symbol for each in relief.classes), *relief.except_classes]
    return [name for name in dict.fromkeys(named) if not book.class_on(name, day).listed]


def _about_classes(document: Document) -> Iterator[str]:
    book, day = current_rulebook(), max(document.effective, _today(document))
    columns = [column for table in document.tables.values() for column in table.columns]
    if unknown := unknown_classes(document):
        more = [f"{len(unknown) - MOST_NAMED:,} more"] * (len(unknown) > MOST_NAMED)
        yield f"Not in the class directory: {listed(unknown[:MOST_NAMED] + more)}. Check the spelling."
    groups = {book.class_on(symbol, day).group.casefold() for symbol in book.classes}
    for group in dict.fromkeys(group for column in columns for group in column.groups):
        if group.casefold() not in groups:
            yield f"No class in the directory is in the group “{group}”, so it applies to nothing."
    for table in document.tables.values():
        homes = Counter(s for c in table.columns for s in {m.symbol for m in c.classes if m.through is None})
        if twice := [symbol for symbol, count in homes.items() if count > 1]:
            yield f"Named by more than one column, of which the widest applies: {listed(twice[:MOST_NAMED])}."


def _about_late_moves(document: Document, before: Document | None) -> Iterator[str]:
    """A class that joins its column late waits in the default one, and not where it was."""
    if before is None:
        return
    for kind, table in document.tables.items():
        if kind not in before.tables:
            continue
        dropped = _named_on(before.tables[kind], document.effective) - _named_on(table, document.effective)
        for column in table.columns:
            for member in column.classes:
                if member.symbol in dropped and member.starts and not column.default:
                    yield (
                        f"{member.symbol} falls to the default column until {long_date(member.starts)}, "
                        f"though {before.number} names it. To keep its widths, name it for those days too."
                    )


def _named_on(table: CircularTable, day: date) -> set[str]:
    return {m.symbol for c in table.columns if not c.default for m in c.classes if m.holds_on(day)}


def desk_grants(ids: Collection[int] | None = None) -> dict[int, PrintedRelief]:
    """The desk's own grants as a circular would print them, each for the classes that keep it longest.

    Without ids, those that have not ended.
    """
    return {grant: entries[0].relief for grant, entries in announcements(ids).items()}


def unannounced(exchange: str) -> list[PrintedRelief]:
    """The desk's live grants on an exchange that none of its circulars, and no notice, prints."""
    announced = announcing(exchange)
    return [r for grant, r in desk_grants().items() if grant not in announced and exchange in r.exchanges]


def announcement_mistakes(document: Document, earlier: Document | None) -> Iterator[Mistake]:
    """An announcement makes no grant, so it must say exactly what was granted."""
    settled = {_substance(document, relief) for relief in earlier.relief} if earlier else set()
    fresh = {
        at: r for at, r in enumerate(document.relief) if r.grant and _substance(document, r) not in settled
    }
    granted = announcements([relief.grant or 0 for relief in fresh.values()]) if fresh else {}
    true = {_substance(document, entry.relief) for entries in granted.values() for entry in entries}
    for at, relief in fresh.items():
        if relief.grant not in granted:
            fault = "is not on file here, or is withdrawn"
        elif _substance(document, relief) not in true:
            fault = "has other classes, terms, dates or exchanges than these"
        else:
            continue
        yield (
            f"relief.{at}.grant",
            f"Grant {relief.grant} {fault}. Remove this entry and attach the grant again, "
            f"or clear the grant's number to have this {document.noun} grant the relief.",
        )


def _about_announcements(document: Document) -> Iterator[str]:
    printed = {_substance(document, relief) for relief in document.relief if relief.grant}
    for entries in announcements(document.announced_grants).values():
        for relief, note in entries:
            if note and note not in document.notes and _substance(document, relief) in printed:
                yield f"An entry gives only days. To give the time, add the note “{note}”"


def _substance(document: Document, relief: PrintedRelief) -> tuple[object, ...]:
    symbols = [named.symbol for named in relief.classes]
    lists = (symbols, relief.except_classes, relief.terms, document.exchanges_of(relief))
    return relief.grant, relief.starts, relief.through, *map(frozenset, lists)
