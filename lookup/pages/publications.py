"""Which circular or notice was published when. All that one change records has the same time."""

from datetime import datetime
from typing import NamedTuple

from widthdesk.documents.parts import Document
from widthdesk.engine.rulebook import Rulebook


class Published(NamedTuple):
    """A version of a document, and the one that it corrects."""

    document: Document
    previous: Document | None

    @property
    def retracts(self) -> bool:
        return self.document.retracted and not (self.previous and self.previous.retracted)

    @property
    def verb(self) -> str:
        if self.previous is None:
            return "published"
        if self.retracts:
            return "retracted"
        return "reinstated" if self.previous.retracted and not self.document.retracted else "corrected"


def publications_by_time(book: Rulebook) -> dict[datetime, list[Published]]:
    """Every version of every exchange's documents, by its recorded time."""
    found: dict[datetime, list[Published]] = {}
    for exchange_book in book.by_exchange.values():
        latest: dict[str, Document] = {}
        for version in exchange_book.editions.circulars:
            document = version.document
            published = Published(document, latest.get(document.number))
            found.setdefault(version.recorded_at, []).append(published)
            latest[document.number] = document
    return found
