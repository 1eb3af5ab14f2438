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
    """As a correction, the document replaces the relief that its earlier version printed differently."""
    earlier = [grant for grant in book.grants_by_id.values() if grant.circular == document.number]
    previous = book.editions.latest.documents.get(document.number)
    facts = Facts(circulars=[CircularVersion(document, now)])
    kept = set()
    for index, printed in enumerate(document.relief, 1):
        found = (book.find_class(named.symbol, printed.starts, now) for named in printed.classes)
        classes = tuple(dict.fromkeys(each.option_class.symbol for each in found))
        grant = Grant(
            -index, classes, printed.terms, start_of(printed.starts), printed.through, document.number, now
        )
        if previous and printed in previous.relief:
            kept.add(_substance(grant))
        elif printed.grant is None:
            facts.grants.append(grant)
    facts.withdrawals = [
        Withdrawal(g.id, ALWAYS, frozenset(), now) for g in earlier if _substance(g) not in kept
    ]
    return book.extended(facts)


def _substance(grant: Grant) -> tuple[object, ...]:
    return frozenset(grant.classes), grant.terms, grant.starts_at, grant.through


def with_grant(
    book: Rulebook, classes: tuple[str, ...], terms: tuple[Term, ...], starts_at: datetime, through: Through
) -> Rulebook:
    return book.extended(Facts(grants=[Grant(TRIAL_GRANT, classes, terms, starts_at, through, "", ALWAYS)]))
