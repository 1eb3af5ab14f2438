"""A rulebook as it would be if something pending were approved. Never stored."""

from datetime import datetime

from circulars.clock import ALWAYS, start_of
from circulars.document.parts import Document
from circulars.terms import Term
from circulars.trading_days import Through
from lookup.engine.facts import CircularVersion, Facts, Grant, Withdrawal
from lookup.engine.rulebook import Rulebook

# Trial grants have ids of zero and below.
TRIAL_GRANT = 0


def with_circular(book: Rulebook, document: Document, now: datetime) -> Rulebook:
    """As a correction, the document voids what its earlier version granted and it no longer prints."""
    previous = book.editions.latest.documents.get(document.number)
    printed = _printed_grants(book, document, now)
    on_file = [grant for grant in book.grants_by_id.values() if grant.circular == document.number]
    printed_before = _printed_grants(book, previous, now) if previous else {}
    kept = printed.keys() & printed_before.keys() & {_substance(grant) for grant in on_file}
    voided = [
        Withdrawal(grant.id, ALWAYS, frozenset(), now) for grant in on_file if _substance(grant) not in kept
    ]
    added = [grant for substance, grant in printed.items() if substance not in kept]
    return book.extended(Facts(circulars=[CircularVersion(document, now)], grants=added, withdrawals=voided))


def _printed_grants(book: Rulebook, document: Document, now: datetime) -> dict[tuple[object, ...], Grant]:
    grants = []
    for index, printed in enumerate(document.relief, 1):
        if printed.grant is None:
            found = (book.find_class(named.symbol, printed.starts, now) for named in printed.classes)
            classes = tuple(dict.fromkeys(each.option_class.symbol for each in found))
            starts_at = start_of(printed.starts)
            grants.append(
                Grant(-index, classes, printed.terms, starts_at, printed.through, document.number, now)
            )
    return {_substance(grant): grant for grant in grants}


def _substance(grant: Grant) -> tuple[object, ...]:
    return frozenset(grant.classes), grant.terms, grant.starts_at, grant.through


def with_grant(
    book: Rulebook, classes: tuple[str, ...], terms: tuple[Term, ...], starts_at: datetime, through: Through
) -> Rulebook:
    return book.extended(Facts(grants=[Grant(TRIAL_GRANT, classes, terms, starts_at, through, "", ALWAYS)]))
