"""For each kind of proposal, the one function that gives the facts it would add.

Approval stores those facts. A preview adds the same facts to a copy of the rulebook: `book.extended(facts)`.
"""

from dataclasses import replace
from datetime import date, datetime

from widthdesk.documents.parts import Document
from widthdesk.engine.corrections import printed_relief_facts
from widthdesk.engine.facts import (
    CircularVersion,
    Facts,
    Grant,
    OptionClass,
    Root,
    Withdrawal,
)
from widthdesk.engine.grant_periods import grant_period
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.listings import Listing, RootAssignment, assignment_rows

# The id of a grant whose request is not filed yet. Those that a draft circular prints have ids below it.
TRIAL_GRANT = 0


def relief_facts(
    book: Rulebook, grant: Grant, written_at: datetime, amends: int | None = None, renews: int | None = None
) -> Facts:
    """A grant, the withdrawals that it takes over, and the end of the grant that it amends."""
    earlier_id = amends or renews
    if not earlier_id:
        return Facts(grants=[grant])
    old = book.grants_by_id[earlier_id]
    withdrawals = _kept_withdrawals(book, old, grant, written_at, amending=bool(amends))
    if amends:
        now = grant.recorded_at
        at = handover(old.starts_at, grant.starts_at, now)
        if at < grant_period(book, old).ends_at:
            withdrawals.append(Withdrawal(old.id, at, frozenset(), now))
    return Facts(grants=[grant], withdrawals=withdrawals)


def handover(old_start: datetime, new_start: datetime | None, now: datetime) -> datetime:
    """When an amendment approved now ends the old grant: as it takes over, and never in the past."""
    return now if now < old_start else max(now, new_start or now)


def _kept_withdrawals(
    book: Rulebook, old: Grant, new: Grant, written_at: datetime, *, amending: bool
) -> list[Withdrawal]:
    """The old grant's withdrawals that its amendment or renewal takes over.

    An amendment keeps those that lie ahead, and one that comes due while it waits for approval. A request
    for all classes has no other way to leave a class out, so it keeps every withdrawal of a named class.
    """
    kept = []
    oldest_first = reversed(book.withdrawals.get(old.id, ()))
    for withdrawal in sorted(oldest_first, key=lambda each: each.at):
        ahead = amending and withdrawal.at > max(withdrawal.recorded_at, written_at)
        if not new.classes or not withdrawal.classes:
            if ahead or withdrawal.classes:
                kept.append(withdrawal.taken_over_by(new, withdrawal.classes))
        elif ahead:
            shared = withdrawal.classes.intersection(new.classes)
            if shared:
                kept.append(withdrawal.taken_over_by(new, shared))
    return kept


def restoring_facts(book: Rulebook, undone: Withdrawal, now: datetime) -> Facts:
    """A new grant that gives back just what one withdrawal took. The old grant's other withdrawals stand.

    It has the old one's start and circular, since those decide which table a multiple multiplies.
    """
    old = book.grants_by_id[undone.grant_id]
    new = replace(old, id=TRIAL_GRANT, recorded_at=now)
    if undone.classes:
        new = replace(new, classes=tuple(sorted(undone.classes)), except_classes=frozenset())
    kept = []
    for each in reversed(book.withdrawals.get(old.id, ())):
        shared = each.classes.intersection(new.classes) if new.classes else each.classes
        if each != undone and (shared or not each.classes):
            kept.append(each.taken_over_by(new, shared))
    return Facts(grants=[new], withdrawals=kept)


def circular_facts(book: Rulebook, document: Document, now: datetime) -> Facts:
    """A version of a circular, with what it does to grants."""
    printed = printed_relief_facts(book.on(document.exchange), document, now)
    return Facts(circulars=[CircularVersion(document, now)]) + printed


def class_facts(book: Rulebook, symbol: str, listing: Listing, now: datetime) -> Facts:
    """A class's kind and group from a day on. One that is listed already keeps its name and DPM."""
    on_file = book.classes.get(symbol)
    named = on_file[0] if on_file else listing
    option_class = OptionClass(
        symbol=symbol,
        recorded_at=now,
        name=named.name,
        kind=listing.kind,
        group=listing.group,
        dpm=named.dpm,
        starts=listing.starts or date.min,
    )
    return Facts(classes=[option_class])


def root_facts(root: str, assignment: RootAssignment, now: datetime) -> Facts:
    """A root's class for a period."""
    roots = [
        Root(
            root=root,
            symbol=row.symbol,
            recorded_at=now,
            starts=row.starts or date.min,
            through=row.through or date.max,
            assumed=row.assumed,
        )
        for row in assignment_rows(assignment)
    ]
    return Facts(roots=roots)
