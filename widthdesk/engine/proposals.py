"""For each kind of proposal, the one function that gives the facts it would add.

Approval stores those facts. A preview adds the same facts to a copy of the rulebook: `book.extended(facts)`.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime

from widthdesk.documents.parts import Document
from widthdesk.engine.active_relief import rescinded_from
from widthdesk.engine.corrections import printed_relief_facts
from widthdesk.engine.facts import (
    Breaker,
    CircularVersion,
    Facts,
    Grant,
    OptionClass,
    Rescission,
    Root,
    Withdrawal,
)
from widthdesk.engine.grant_periods import grant_period
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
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


def breaker_facts(
    book: Rulebook,
    triggers: Iterable[tuple[str, datetime]],
    rescissions: Iterable[tuple[str, datetime, datetime]],
    now: datetime,
) -> Facts:
    """New breakers, with ids below zero, and the ends of breakers. A class and a trigger name a breaker.

    Any that is on file already is left out.
    """
    new = {}
    for index, (symbol, triggered_at) in enumerate(triggers, 1):
        if all(each.id in book.rescissions for each in _on_file(book, symbol, triggered_at)):
            new[symbol, triggered_at] = Breaker(-index, symbol, triggered_at, now)
    ends = []
    for symbol, triggered_at, at in rescissions:
        breakers = _on_file(book, symbol, triggered_at)
        if (symbol, triggered_at) in new:
            breakers.append(new[symbol, triggered_at])
        ends_at = max(at, triggered_at)
        for breaker in breakers:
            if ends_at < _rescinded_at(book.rescissions.get(breaker.id, ())):
                ends.append(Rescission(breaker.id, ends_at, now))
    return Facts(breakers=list(new.values()), rescissions=ends)


def breaker_undoing_facts(
    book: Rulebook, triggers: Iterable[tuple[str, datetime]], recorded_at: datetime, now: datetime
) -> Facts:
    """Takes back what was recorded of these breakers at one time.

    A new breaker is rescinded from its trigger. A rescinded one is recorded again, with any other end.
    """
    facts = Facts()
    for symbol, triggered_at in sorted(triggers):
        for breaker in _on_file(book, symbol, triggered_at):
            rescissions = book.rescissions.get(breaker.id, ())
            other_end = _rescinded_at(each for each in rescissions if each.recorded_at != recorded_at)
            if breaker.recorded_at == recorded_at:
                if breaker.starts_at < _rescinded_at(rescissions):
                    facts.rescissions.append(Rescission(breaker.id, breaker.starts_at, now))
            elif _rescinded_at(rescissions) < other_end:
                again = replace(breaker, id=-1 - len(facts.breakers), recorded_at=now)
                facts.breakers.append(again)
                if other_end < NEVER:
                    facts.rescissions.append(Rescission(again.id, other_end, now))
    return facts


def _on_file(book: Rulebook, symbol: str, at: datetime) -> list[Breaker]:
    """The class's breakers that were triggered at exactly this moment."""
    if symbol not in book.breakers:
        return []
    near = book.breakers[symbol].near(at.timestamp(), at.timestamp())
    return [each for each in near if each.starts_at == at]


def _rescinded_at(rescissions: Iterable[Rescission]) -> datetime:
    return rescinded_from(rescissions, known_at=NEVER)
