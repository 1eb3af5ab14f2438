"""A draft's errors, which bar its publication, and the warnings for its approver."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import product
from typing import Any

from django.utils import timezone

from circulars.announcements import announcements, announcing
from circulars.list_review import list_mistakes, list_notes
from circulars.models import Draft
from circulars.page_words import mistakes_in_words
from circulars.published import published_documents
from core.exceptions import in_a_sentence
from core.models.proposals import PENDING
from core.rulebooks import current_rulebook
from relief.models.change_log import change_log
from widthdesk.documents.chain import Mistake, Published, ancestors, chain_mistakes, early_starts, predecessor
from widthdesk.documents.parts import TABLE_NAMES, CircularTable, Column, Document, PrintedRelief
from widthdesk.documents.read import read_document
from widthdesk.documents.write import Data
from widthdesk.engine.facts import CircularVersion, Facts
from widthdesk.engine.no_effect import uncovered_relief
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.class_lists import refuse_several, why_not_classes
from widthdesk.values.clock import NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.exchanges import CBOE, parse_exchange, shared_clock
from widthdesk.values.terms import PHASES, REOPENING
from widthdesk.values.text import MAX_WHOLE_NUMBER, listed
from widthdesk.values.trading_days import latest_day
from widthdesk.values.validation import Node

MOST_NAMED = 20


@dataclass
class Review:
    """A draft's errors and warnings. `document` is set if the data can be read, even if it fits no chain."""

    published: Published
    document: Document | None = None
    mistakes: dict[str, list[str]] = field(default_factory=dict)
    # Whether its only mistake is that it takes its end from a list that is not on file.
    lacks_only_its_list: bool = False

    def valid_document(self) -> Document:
        """The document. Raises BadInput if the draft has any mistake."""
        if self.mistakes or self.document is None:
            raise BadInput(self.mistakes)
        return self.document

    @property
    def baseline(self) -> Document | None:
        """The document to compare it with: the version that it corrects, or else its predecessor."""
        if self.document is None:
            return None
        return self.published.get(self.document.number) or predecessor(self.document, self.published)

    def warnings(self) -> list[str]:
        if self.document is None or self.document.retracted:
            return []
        return [
            *_about_the_chain(self.document, self.published),
            *_about_classes(self.document),
            *dict.fromkeys(_about_relief(self.document)),
            *dict.fromkeys(list_notes(self.document) if _has_its_exchanges(self.document) else ()),
            *early_starts(self.document),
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
    """Reads a draft's data, and checks it against what is published and granted."""
    review = Review({})
    try:
        review.published = published_documents(exchange_of(data))
        document = read_document(data)
    except BadInput as bad:
        review.mistakes = bad.errors
        return review
    review.document = document
    own_mistakes = [
        *chain_mistakes(document, review.published),
        *_exchange_mistakes(document),
        *_class_mistakes(document),
        *_joined_classes(Node(data)),
        *announcement_mistakes(document, review.published.get(document.number)),
        *_mistakes_against_announced(document),
    ]
    missing_ends = list(list_mistakes(document)) if _has_its_exchanges(document) else []
    for path, message in own_mistakes + missing_ends:
        review.mistakes.setdefault(path, []).append(message)
    review.lacks_only_its_list = bool(missing_ends) and not own_mistakes
    return review


def needs_clerk(draft: Draft) -> str:
    """Why a clerk has to work on a draft, or an empty string. Waiting for its list is no such reason."""
    for passage in draft.unread:
        if not passage["resolution"]:
            return f"Passages to resolve: {draft.open_unread}. The first: {passage['reason']}"
    review = review_data(draft.data)
    if review.mistakes and not review.lacks_only_its_list:
        return in_a_sentence(BadInput(mistakes_in_words(review.mistakes, draft.data)))
    return ""


def _exchange_mistakes(document: Document) -> Iterator[Mistake]:
    """Mistakes where relief names an exchange that is not on file, or is in another time zone."""
    book = current_rulebook(document.exchange)
    codes_by_path = {
        f"relief.{index}.exchanges": each.exchanges for index, each in enumerate(document.relief)
    }
    for path, codes in {"exchanges": document.exchanges, **codes_by_path}.items():
        try:
            shared_clock([book.exchange, *(book.on(code).exchange for code in codes)])
        except (BadInput, BadValue) as error:
            yield path, in_a_sentence(error)


def _has_its_exchanges(document: Document) -> bool:
    return not any(_exchange_mistakes(document))


def _class_mistakes(document: Document) -> Iterator[Mistake]:
    """Mistakes where a list of classes reads as words, and not as symbols."""
    symbols_by_path = {"removed": list(document.removed)}
    for index, relief in enumerate(document.relief):
        if not relief.grant:
            # Alone in its entry, ALL is in doubt unless it comes with its company's name.
            if len(relief.classes) == 1 and relief.classes[0].name:
                continue
            symbols_by_path[f"relief.{index}.classes"] = [each.symbol for each in relief.classes]
    for kind, table in document.tables.items():
        for index, column in enumerate(table.columns):
            symbols_by_path[f"tables.{kind}.columns.{index}.classes"] = [
                member.symbol for member in column.classes
            ]
    directory = current_rulebook().classes
    for path, symbols in symbols_by_path.items():
        mistake = why_not_classes(symbols, directory)
        if mistake:
            yield path, mistake


def _joined_classes(data: Node) -> Iterator[Mistake]:
    """Mistakes where one entry of a list holds two symbols, which the document has read as one."""
    lists = [data["removed"]]
    for relief in data["relief"].items(MAX_WHOLE_NUMBER):
        lists += [relief["classes"], relief["except_classes"]]
    for kind in TABLE_NAMES:
        lists += [column["classes"] for column in data["tables"][kind]["columns"].items(MAX_WHOLE_NUMBER)]
    book = current_rulebook()
    for each in lists:
        for entry in each.items(MAX_WHOLE_NUMBER):
            try:
                refuse_several(str(entry["symbol"].value or entry.value), book)
            except BadValue as error:
                yield entry.path, str(error)


def _today(document: Document) -> date:
    return current_rulebook(document.exchange).clock.day_of(timezone.now())


def _about_the_chain(document: Document, published: Published) -> Iterator[str]:
    """Warnings about its place among the other circulars, and about when it holds."""
    if document.replaces and document.replaces not in published:
        yield f"{document.replaces}, which it replaces, is not on file. The chain will show a missing link."
    if document.replaces:
        drafts = Draft.objects.filter(status=PENDING, exchange=document.exchange)
        rivals = drafts.filter(data__replaces=document.replaces).exclude(number=document.number)
        for number in rivals.values_list("number", flat=True):
            yield f"The draft of {number} also replaces {document.replaces}. Only one can be published."
    earlier = ancestors(document, published)
    for each in earlier:
        if each.number != document.number and each.effective >= document.effective:
            yield f"{each.number} would never be in force: this takes effect no later than it does."
    for other in published.values():
        if other.chain != document.chain or other.number == document.number:
            continue
        shared = set(other.days).intersection(document.days)
        if shared and other not in earlier:
            yield f"{other.number} also lists {long_date(min(shared))}. For a class in both, the later holds."
    if earlier and document.is_standing:
        replaced = earlier[0]
        for kind in replaced.tables.keys() - document.tables.keys():
            yield f"{TABLE_NAMES[kind]}: it has no such table, and that of {replaced.number} ends with it."
    if document.is_standing and document.through:
        yield f"After {long_date(document.through)} it covers nothing, and no earlier circular comes back."
    # One that waits for the running list to end has a note of its own.
    if document.first_day < _today(document) and not document.follows_list:
        yield (
            f"It takes effect in the past, on {long_date(document.first_day)}. "
            "Answers for the days since can change. Those given so far stay on record."
        )


def _about_relief(document: Document) -> Iterator[str]:
    """Warnings of relief that would do less than it seems to, by the exchange's rows and tables."""
    book = current_rulebook(document.exchange)
    book = book.extended(Facts(circulars=[CircularVersion(document, NEVER)]))
    yield from uncovered_relief(document, book)
    for relief in document.relief:
        for code, term in product(document.exchanges_of(relief), relief.terms):
            if code not in book.by_exchange:
                continue
            served = book.on(code).editions.latest.scopes
            if set(term.scopes).isdisjoint(served):
                yield f"“{term}” widens nothing on {code}: no circular on file sets that limit there."
            elif term.phases == PHASES and REOPENING in served:
                yield f"“{term}” leaves out reopenings, which have a width on {code}."
        takes_the_lists_end = document.list_action and relief.classes
        if relief.through is None and not (document.tables or takes_the_lists_end):
            yield f"The relief for {relief.scope} has no end: it goes on until someone withdraws it."


def _columns(document: Document) -> list[Column]:
    return [column for table in document.tables.values() for column in table.columns]


def unknown_classes(document: Document) -> list[str]:
    """The symbols that the document names and the directory doesn't have."""
    book = current_rulebook()
    day = max(document.effective, _today(document))
    named = [member.symbol for column in _columns(document) for member in column.classes]
    for relief in document.relief:
        named += [each.symbol for each in relief.classes]
        named += relief.except_classes
    return [name for name in dict.fromkeys(named) if not book.class_on(name, day).listed]


def _about_classes(document: Document) -> Iterator[str]:
    """Warnings of unknown classes and groups, and of a class that two columns name."""
    book = current_rulebook()
    day = max(document.effective, _today(document))
    unknown = unknown_classes(document)
    if unknown:
        shown = unknown[:MOST_NAMED]
        if len(unknown) > MOST_NAMED:
            shown.append(f"{len(unknown) - MOST_NAMED:,} more")
        yield f"Not in the class directory: {listed(shown)}. Check the spelling."
    groups_in_use = {book.class_on(symbol, day).group.casefold() for symbol in book.classes}
    for group in dict.fromkeys(group for column in _columns(document) for group in column.groups):
        if group.casefold() not in groups_in_use:
            yield f"No class in the directory is in the group “{group}”, so it applies to nothing."
    for table in document.tables.values():
        columns_naming: Counter[str] = Counter()
        for column in table.columns:
            columns_naming.update({member.symbol for member in column.classes if member.through is None})
        twice = [symbol for symbol, count in columns_naming.items() if count > 1]
        if twice:
            yield f"Named by more than one column, of which the widest applies: {listed(twice[:MOST_NAMED])}."


def _about_late_moves(document: Document, before: Document | None) -> Iterator[str]:
    """Warnings of a class that joins its column late, and waits in the default one, not where it was."""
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
    """The classes that the table's columns, other than the default one, name on that day."""
    named: set[str] = set()
    for column in table.columns:
        if not column.default:
            named.update(member.symbol for member in column.classes if member.holds_on(day))
    return named


def desk_grants(ids: Collection[int] | None = None) -> dict[int, PrintedRelief]:
    """The desk's own grants as a circular would print them, each for the classes that keep it longest.

    Without ids, those that have not ended.
    """
    return {grant: entries[0].relief for grant, entries in announcements(ids).items()}


def unannounced(exchange: str) -> list[PrintedRelief]:
    """The desk's live grants on an exchange that none of its circulars, and no notice, prints."""
    announced = announcing(exchange)
    return [
        relief
        for grant_id, relief in desk_grants().items()
        if grant_id not in announced and exchange in relief.exchanges
    ]


def announcement_mistakes(document: Document, earlier: Document | None) -> Iterator[Mistake]:
    """Mistakes where an entry that announces a grant doesn't say exactly what was granted.

    An entry that the `earlier` version of the document printed is not checked again.
    """
    already_printed = {_comparable(document, relief) for relief in earlier.relief} if earlier else set()
    new_entries = {
        index: relief
        for index, relief in enumerate(document.relief)
        if relief.grant and _comparable(document, relief) not in already_printed
    }
    if not new_entries:
        return
    granted = announcements([relief.grant for relief in new_entries.values() if relief.grant])
    correct = {_comparable(document, entry.relief) for entries in granted.values() for entry in entries}
    for index, relief in new_entries.items():
        if relief.grant not in granted:
            fault = "is not on file here, or is withdrawn"
        elif _comparable(document, relief) not in correct:
            fault = "has other classes, terms, dates or exchanges than these"
        else:
            continue
        yield (
            f"relief.{index}.grant",
            f"Grant {relief.grant} {fault}. Remove this entry and attach the grant again. "
            "To change what was granted, amend that relief first.",
        )


def _mistakes_against_announced(document: Document) -> Iterator[Mistake]:
    """Mistakes where a correction grants less than, or other than, the desk's grant that it once announced.

    That grant would go on, and lookups would differ from what is printed.
    """
    if document.retracted:
        return
    book = current_rulebook(document.exchange)
    announced: set[int] = set()
    for version in change_log(book).versions[document.key]:
        announced |= version.document.announced_grants
    for grant in (book.grants_by_id[pk] for pk in sorted(announced - document.announced_grants)):
        for index, relief in enumerate(document.relief):
            symbols = book.classes_of((each.symbol for each in relief.classes), relief.starts)
            if relief.grant or not (relief.all_classes or any(map(grant.covers, symbols))):
                continue
            starts_no_later = relief.starts <= book.clock.day_of(grant.starts_at)
            ends_no_sooner = latest_day(relief.through) >= latest_day(grant.through)
            if not (symbols and set(relief.terms) == set(grant.terms) and starts_no_later and ends_no_sooner):
                yield (
                    f"relief.{index}.terms",
                    f"This {document.noun} announced the desk's relief {grant.id} for these classes, and a "
                    f"correction can't change that. Amend or withdraw relief {grant.id}, and once that is "
                    "approved, attach the new grant here or issue a new notice.",
                )


def _about_announcements(document: Document) -> Iterator[str]:
    """Warnings that an announced grant starts or ends within a day, and no note says so."""
    printed = {_comparable(document, relief) for relief in document.relief if relief.grant}
    for entries in announcements(document.announced_grants).values():
        for relief, note in entries:
            if note and note not in document.notes and _comparable(document, relief) in printed:
                yield f"An entry gives only days. To give the time, add the note “{note}”"


def _comparable(document: Document, relief: PrintedRelief) -> tuple[object, ...]:
    """What an entry says, in a form that compares equal whatever the order of its lists."""
    symbols = [named.symbol for named in relief.classes]
    return (
        relief.grant,
        relief.starts,
        relief.through,
        frozenset(symbols),
        frozenset(relief.except_classes),
        frozenset(relief.terms),
        frozenset(document.exchanges_of(relief)),
    )
