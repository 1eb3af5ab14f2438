"""What stands between a draft and its publication, and what its approver should know."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.utils import timezone

from circulars.directory import class_symbols, classes_on
from circulars.document.parts import Document, Table
from circulars.document.read import read_document
from circulars.drafts.announcing import announcement_mistakes
from circulars.drafts.chain import Published, ancestors, chain_mistakes
from circulars.models import Draft
from circulars.printing.wording import listed
from circulars.stored import as_document, latest_versions
from core.approval import PENDING
from core.dates import long_date
from core.values import BadInput

MOST_NAMED = 20


def published_documents() -> Published:
    """In the order in which they take effect."""
    return {circular.number: as_document(circular) for circular in latest_versions()}


@dataclass
class Review:
    """There is a `document` once the data has no mistake of its own, even if it doesn't fit its chain."""

    published: Published
    document: Document | None = None
    mistakes: dict[str, list[str]] = field(default_factory=dict)

    def sound_document(self) -> Document:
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


def predecessor(document: Document, published: Published) -> Document | None:
    """The circular that it replaces or, where that is not on file, the last one before it."""
    chain = {
        n: each for n, each in published.items() if each.chain == document.chain and n != document.number
    }
    earlier = [each for each in chain.values() if each.effective < document.effective]
    return chain.get(document.replaces) or (earlier[-1] if earlier else None)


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
            f"It takes effect in the past, on {long_date(document.effective)}. Answers for "
            "the days since can "
            "change; known_at keeps the old ones."
        )


def _about_classes(document: Document) -> Iterator[str]:
    day = max(document.effective, timezone.localdate())
    directory = classes_on(day)
    columns = [column for table in document.tables.values() for column in table.columns]
    named = [m.symbol for c in columns for m in c.classes] + [
        c.symbol for r in document.relief for c in r.classes
    ]
    if unknown := [name for name, symbol in class_symbols(named, day).items() if symbol not in directory]:
        more = [f"{len(unknown) - MOST_NAMED:,} more"] * (len(unknown) > MOST_NAMED)
        yield f"Not in the class directory: {listed(unknown[:MOST_NAMED] + more)}. Check the spelling."
    groups = {record.group.casefold() for record in directory.values()}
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
