"""The serious warnings of a correction.

A file, a mail or a program need not say which version it was made from, so these go by what it says.
"""

from collections.abc import Iterator

from core.guards import ReviewWarning
from widthdesk.documents.compare.corrections import taken_back, voided_as_by_another
from widthdesk.documents.parts import Document
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.text import some_of

MOST_SHOWN = 5


def versions_of(number: str, book: Rulebook) -> list[Document]:
    """The published versions of a number on `book`'s exchange, oldest first."""
    return [each.document for each in book.editions.circulars if each.document.number == number]


def correction_warnings(document: Document, book: Rulebook) -> Iterator[ReviewWarning]:
    versions = versions_of(document.number, book)
    if not versions or document.retracted:
        return
    *earlier, latest = versions
    voided = voided_as_by_another(latest, document)
    if voided:
        message = (
            f"It takes the place of {latest.name}, and voids what that says of {some_of(voided)}. "
            "If this is another notice, give it its own number."
        )
        yield ReviewWarning("voids", message, serious=True)
    for version, old in reversed(list(enumerate(earlier, 1))):
        changes = taken_back(old, latest, document)
        if changes:
            message = (
                f"It brings back what version {version} of {latest.number} said, which was corrected since. "
                f"{' '.join(changes[:MOST_SHOWN])} Check that it was not written from that version."
            )
            yield ReviewWarning("reverts", message, serious=True)
            return
