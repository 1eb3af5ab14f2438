"""A rulebook as it would be if something pending were approved. Never stored."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from circulars.clock import ALWAYS, NEVER
from circulars.document.parts import Document, PrintedRelief
from circulars.terms import Term
from circulars.trading_days import Through
from lookup.engine.facts import CircularVersion, Facts, Grant, Withdrawal
from lookup.engine.rulebook import Rulebook
from relief.corrections import EarlierGrant, GrantChanges, grant_changes

# Trial grants have ids of zero and below.
TRIAL_GRANT = 0


def with_circular(book: Rulebook, document: Document, now: datetime) -> Rulebook:
    """With the document's tables, and with what publishing it does to grants."""
    return with_grant_changes(with_tables(book, document, now), grant_changes_in(book, document, now), now)


def with_tables(book: Rulebook, document: Document, now: datetime) -> Rulebook:
    """With the document, but with every grant as it was."""
    return book.extended(Facts(circulars=[CircularVersion(document, now)]))


def with_grant_changes(book: Rulebook, changes: GrantChanges, now: datetime) -> Rulebook:
    withdrawals = [replace(each, grant_id=grant.id) for grant, kept in changes.added for each in kept]
    withdrawals += (Withdrawal(grant.id, grant.starts_at, frozenset(), now) for grant in changes.voided)
    return book.extended(Facts(grants=[grant for grant, _ in changes.added], withdrawals=withdrawals))


def grant_changes_in(book: Rulebook, document: Document, now: datetime) -> GrantChanges:
    """The grants that publishing the document would add to the rulebook, and those that it would void."""

    def classes_of(printed: PrintedRelief) -> tuple[str, ...]:
        found = (book.find_class(named.symbol, printed.starts, NEVER) for named in printed.classes)
        return tuple(dict.fromkeys(each.option_class.symbol for each in found))

    versions = [each for each in book.editions.circulars if each.document.number == document.number]
    published_at = {version.recorded_at for version in versions}
    announced = versions[-1].document.announced_grants if versions else set()
    earlier = [
        EarlierGrant.of(grant, book.withdrawals.get(grant.id, ()), published_at)
        for grant in book.grants_by_id.values()
        if grant.circular == document.number or grant.id in announced
    ]
    return grant_changes(document, earlier, classes_of, now)


def with_grant(
    book: Rulebook,
    classes: tuple[str, ...],
    terms: tuple[Term, ...],
    starts_at: datetime,
    through: Through,
    taken_over: Iterable[Withdrawal] = (),
) -> Rulebook:
    grant = Grant(TRIAL_GRANT, classes, terms, starts_at, through, "", ALWAYS)
    withdrawals = [replace(each, grant_id=TRIAL_GRANT) for each in taken_over]
    return book.extended(Facts(grants=[grant], withdrawals=withdrawals))
