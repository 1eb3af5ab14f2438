"""The released functions that work out a proposal from a rulebook alone. See `core/released_names.py`."""

from collections.abc import Iterable
from datetime import datetime

from widthdesk.documents.parts import Document
from widthdesk.engine.facts import UNLISTED, Facts, Grant, Withdrawal
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay import proposals
from widthdesk.replay.breakers import breaker_facts as breaker_facts
from widthdesk.replay.breakers import reconcile_breakers
from widthdesk.replay.changes import TRIAL_GRANT, Approval, Undoing
from widthdesk.replay.families import handover as handover
from widthdesk.replay.log import ChangeLog
from widthdesk.values.clock import ALWAYS
from widthdesk.values.terms import Term
from widthdesk.values.trading_days import Through


def circular_facts(book: Rulebook, document: Document, now: datetime) -> Facts:
    return proposals.circular_facts(book, ChangeLog(), document, now)


def with_circular(book: Rulebook, document: Document, now: datetime) -> Rulebook:
    return book.extended(circular_facts(book, document, now))


def with_grant(
    book: Rulebook, classes: tuple[str, ...], terms: tuple[Term, ...], starts_at: datetime, through: Through
) -> Rulebook:
    grant = Grant(TRIAL_GRANT, classes, terms, starts_at, through, circular="", recorded_at=ALWAYS)
    return book.extended(Facts(grants=[grant]))


def relief_facts(
    book: Rulebook, grant: Grant, written_at: datetime, amends: int | None = None, renews: int | None = None
) -> Facts:
    dropped = frozenset([UNLISTED] if amends else [])
    approval = Approval(grant, amends or grant.id, written_at, dropped, renews=renews or 0)
    return proposals.change_facts(book, ChangeLog(), approval)


def restoring_facts(book: Rulebook, undone: Withdrawal, now: datetime) -> Facts:
    return proposals.change_facts(book, ChangeLog(), Undoing(undone.grant_id, undone.recorded_at, now))


def breaker_undoing_facts(
    book: Rulebook, triggers: Iterable[tuple[str, datetime]], recorded_at: datetime, now: datetime
) -> Facts:
    return reconcile_breakers(book, triggers, {recorded_at}, now)
