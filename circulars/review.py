"""A draft's errors, which bar its publication, and the warnings for its approver."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.utils import timezone

from circulars.models import Draft
from circulars.published import published_documents
from core.models.proposals import PENDING
from core.rulebooks import current_rulebook, present
from widthdesk.documents.chain import Mistake, Published, ancestors, chain_mistakes, predecessor
from widthdesk.documents.parts import Document, PrintedRelief, ReliefClass, Table
from widthdesk.documents.read import read_document
from widthdesk.exceptions import BadInput
from widthdesk.values.clock import day_of
from widthdesk.values.dates import long_date
from widthdesk.values.text import listed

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
            *_about_late_moves(self.document, predecessor(self.document, self.published)),
        ]


def review_data(data: Any, published: Published | None = None) -> Review:
    review = Review(published_documents() if published is None else published)
    try:
        document = review.document = read_document(data)
    except BadInput as bad:
        review.mistakes = bad.errors
        return review
    earlier = review.published.get(document.number)
    for path, message in [
        *chain_mistakes(document, review.published),
        *announcement_mistakes(document, earlier),
    ]:
        review.mistakes.setdefault(path, []).append(message)
    return review


def _about_the_chain(document: Document, published: Published) -> Iterator[str]:
    if document.replaces and document.replaces not in published:
        yield f"{document.replaces}, which it replaces, is not on file. The chain will show a missing link."
    rivals = Draft.objects.filter(status=PENDING, data__replaces=document.replaces).exclude(
        number=document.number
    )
    for number in rivals.values_list("number", flat=True):
        yield f"The draft of {number} also replaces {document.replaces}. Only one can be published."
    for earlier in ancestors(document, published):
        if earlier.number != document.number and earlier.effective >= document.effective:
            yield f"{earlier.number} would never be in force: this takes effect no later than it does."
    if document.effective < timezone.localdate():
        yield (
            f"It takes effect in the past, on {long_date(document.effective)}. "
            "Answers for the days since can change; known_at keeps the old ones."
        )


def _about_classes(document: Document) -> Iterator[str]:
    day = max(document.effective, timezone.localdate())
    book = current_rulebook()
    columns = [column for table in document.tables.values() for column in table.columns]
    named = [m.symbol for c in columns for m in c.classes] + [
        c.symbol for r in document.relief for c in r.classes
    ]
    if unknown := [name for name in dict.fromkeys(named) if not book.class_on(name, day).listed]:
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
        dropped = _named_on(before.tables[kind], document.effective) - _named_on(table, document.effective)
        for column in table.columns:
            for member in column.classes:
                if member.symbol in dropped and member.starts and not column.default:
                    yield (
                        f"{member.symbol} falls to the default column until {long_date(member.starts)}, "
                        f"though {before.number} names it. To keep its widths, name it for those days too."
                    )


def _named_on(table: Table, day: date) -> set[str]:
    return {m.symbol for c in table.columns if not c.default for m in c.classes if m.holds_on(day)}


def desk_grants(ids: Collection[int] | None = None) -> dict[int, PrintedRelief]:
    """The desk's own grants as a circular would print them, less what is withdrawn.

    Without ids, those that have not ended.
    """
    book = current_rulebook()
    now, printed = present(book), {}
    for grant in filter(None, map(book.grants_by_id.get, book.grants_by_id if ids is None else ids)):
        if grant.circular or (ids is None and book.calendar.period_end(grant.through) <= now):
            continue
        withdrawals = book.withdrawals.get(grant.id, ())
        symbols = [s for s in grant.classes if not any(s in withdrawal.classes for withdrawal in withdrawals)]
        if any(not withdrawal.classes for withdrawal in withdrawals) or (grant.classes and not symbols):
            continue
        starts = day_of(grant.starts_at)
        records = [book.class_on(symbol, starts) for symbol in symbols]
        classes = tuple(ReliefClass(s, r.name, r.dpm) for s, r in zip(symbols, records, strict=True))
        printed[grant.id] = PrintedRelief(classes, grant.terms, starts, grant.through, not classes, grant.id)
    return printed


def unannounced(published: Published) -> list[PrintedRelief]:
    announced = {grant for document in published.values() for grant in document.announced_grants}
    return [relief for grant, relief in desk_grants().items() if grant not in announced]


def announcement_mistakes(document: Document, earlier: Document | None) -> Iterator[Mistake]:
    """An announcement makes no grant, so it must say exactly what was granted."""
    settled = {_substance(relief) for relief in earlier.relief} if earlier else set()
    fresh = {at: r for at, r in enumerate(document.relief) if r.grant and _substance(r) not in settled}
    granted = desk_grants([relief.grant or 0 for relief in fresh.values()]) if fresh else {}
    for at, relief in fresh.items():
        if relief.grant not in granted:
            fault = "is not on file here, or is withdrawn"
        elif _substance(granted[relief.grant]) != _substance(relief):
            fault = "has other classes, terms or dates than these"
        else:
            continue
        yield (
            f"relief.{at}.grant",
            f"Grant {relief.grant} {fault}. Remove this entry and attach the grant again, "
            "or clear the grant's number to have this circular grant the relief.",
        )


def _substance(relief: PrintedRelief) -> tuple[object, ...]:
    symbols = frozenset(named.symbol for named in relief.classes)
    return relief.grant, symbols, frozenset(relief.terms), relief.starts, relief.through
