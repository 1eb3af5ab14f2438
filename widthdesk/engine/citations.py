"""The circular or notice in which a grant was published, and the rule that it was granted under."""

from datetime import datetime

from widthdesk.documents.parts import Document
from widthdesk.engine.facts import Grant
from widthdesk.engine.resolve import Resolution
from widthdesk.engine.rulebook import Rulebook


def published_in(book: Rulebook, grant: Grant, known_at: datetime) -> Document | None:
    """The circular or notice that made a grant, or else a notice that announces it."""
    if grant.circular:
        return book.on(grant.circular_exchange).edition(known_at).documents.get(grant.circular)
    # This exchange's own notice wins over another's.
    for exchange_book in (book, *book.by_exchange.values()):
        notice = exchange_book.edition(known_at).announcing.get(grant.relief_id)
        if notice:
            return notice
    return None


def citation(document: Document, book: Rulebook) -> str:
    """A document's name as answers on `book`'s exchange cite it: “RG13-018”, “Notice 2026-07 of MIAX”."""
    if document.exchange == book.exchange.code:
        return document.name
    return f"{document.name} of {document.exchange}"


def relief_rule(case: Resolution, grant: Grant) -> str:
    """The rule that this exchange grants relief under, from any of its documents that names one."""
    grants_document = published_in(case.book, grant, case.known_at)
    newest_first = reversed(case.edition.documents.values())
    for document in (grants_document, case.in_force.document, *newest_first):
        if document and document.exchange == case.book.exchange.code and document.relief_rule:
            return document.relief_rule
    return ""
