"""When grants and breakers run for a class. An end is the first moment that is not covered."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import TypeVar

from widthdesk.engine.busy_days import BREAKER, GRANT, NO_DAYS
from widthdesk.engine.edition import Edition
from widthdesk.engine.facts import Breaker, Grant, Rescission, Withdrawal
from widthdesk.engine.rulebook import EVERY_CLASS, Rulebook
from widthdesk.values.clock import NEVER

T = TypeVar("T")
# Grants or breakers, each paired with its end.
Running = list[tuple[T, datetime]]


def grant_end(book: Rulebook, edition: Edition, grant: Grant, symbol: str, known_at: datetime) -> datetime:
    """The first moment at which the grant no longer covers the class."""
    if symbol in grant.except_classes:
        return grant.starts_at
    end = edition.calendar.period_end(grant.through)
    if grant.id in book.withdrawals:
        return min(end, withdrawn_from(book.withdrawals[grant.id], symbol, known_at))
    return end


def withdrawn_from(withdrawals: Iterable[Withdrawal], symbol: str, known_at: datetime) -> datetime:
    """The time of the earliest of a grant's withdrawals that takes in the class, or NEVER."""
    earliest = NEVER
    for withdrawal in withdrawals:
        takes_in_class = not withdrawal.classes or symbol in withdrawal.classes
        if takes_in_class and withdrawal.recorded_at <= known_at and withdrawal.at < earliest:
            earliest = withdrawal.at
    return earliest


def breaker_end(book: Rulebook, edition: Edition, breaker: Breaker, known_at: datetime) -> datetime:
    """The end of the trading day after the breaker's trigger, or an earlier rescission."""
    end = edition.calendar.breaker_end(book.clock.day_of(breaker.starts_at))
    if breaker.id in book.rescissions:
        return min(end, rescinded_from(book.rescissions[breaker.id], known_at))
    return end


def rescinded_from(rescissions: Iterable[Rescission], known_at: datetime) -> datetime:
    """The time of the earliest of a breaker's rescissions, or NEVER."""
    earliest = NEVER
    for rescission in rescissions:
        if rescission.recorded_at <= known_at and rescission.at < earliest:
            earliest = rescission.at
    return earliest


def running_at(
    book: Rulebook, edition: Edition, symbol: str, at: datetime, day: date, known_at: datetime
) -> tuple[Running[Grant], Running[Breaker]]:
    """The grants and the breakers that cover a class at a moment, which falls on `day`.

    It agrees with `grants_during` and `breakers_during`, but searches only if `busy_days` marks the day.
    """
    today = edition.day(day)
    index, shift = today.ring_index, today.ring_shift
    ring = book.busy_days.get(symbol, NO_DAYS)
    own_marks = ring[index] >> shift
    all_classes_mark = book.busy_days[EVERY_CLASS][index] >> shift & GRANT
    for index, shift in today.carried_over:
        own_marks |= ring[index] >> shift & BREAKER
    if not (all_classes_mark or own_marks & (GRANT | BREAKER)):
        return [], []

    now = at.timestamp()
    grants = book.grants[symbol].near(now, now) if own_marks & GRANT and symbol else []
    if all_classes_mark:
        grants += book.grants[EVERY_CLASS].near(now, now)
    breakers = book.breakers[symbol].near(today.earliest_trigger, now) if own_marks & BREAKER else None
    return (
        _grants_among(grants, book, edition, symbol, start=at, end=at, known_at=known_at) if grants else [],
        _breakers_among(breakers, book, edition, start=at, end=at, known_at=known_at) if breakers else [],
    )


def grants_during(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> Running[Grant]:
    """Each grant that covers the class at some moment from `start` to `end` inclusive, with its end."""
    near = []
    for name in dict.fromkeys([symbol, EVERY_CLASS]):
        if name in book.grants:
            near += book.grants[name].near(start.timestamp(), end.timestamp())
    return _grants_among(near, book, book.edition(known_at), symbol, start, end, known_at)


def breakers_during(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> Running[Breaker]:
    """Each breaker that runs at some moment from `start` to `end`, with its end; latest trigger first."""
    if symbol not in book.breakers:
        return []
    edition = book.edition(known_at)
    earliest_trigger = edition.day(book.clock.day_of(start)).earliest_trigger
    near = book.breakers[symbol].near(earliest_trigger, end.timestamp())
    return _breakers_among(near, book, edition, start, end, known_at)


def _grants_among(
    grants: list[Grant],
    book: Rulebook,
    edition: Edition,
    symbol: str,
    start: datetime,
    end: datetime,
    known_at: datetime,
) -> Running[Grant]:
    """Keeps the grants that cover the class at some moment from `start` to `end`, and adds their ends."""
    found = []
    for grant in grants:
        if grant.recorded_at <= known_at and grant.starts_at <= end:
            ends_at = grant_end(book, edition, grant, symbol, known_at)
            if ends_at > start and ends_at > grant.starts_at:
                found.append((grant, ends_at))
    return found


def _breakers_among(
    breakers: list[Breaker],
    book: Rulebook,
    edition: Edition,
    start: datetime,
    end: datetime,
    known_at: datetime,
) -> Running[Breaker]:
    """Keeps the breakers that run at some moment from `start` to `end`, and adds their ends."""
    found = []
    for breaker in breakers:
        if breaker.recorded_at <= known_at and breaker.starts_at <= end:
            ends_at = breaker_end(book, edition, breaker, known_at)
            if ends_at > start and ends_at > breaker.starts_at:
                found.append((breaker, ends_at))
    return found
