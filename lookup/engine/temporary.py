"""When grants and breakers run."""

from datetime import datetime

from circulars.clock import day_of
from lookup.engine.busy_days import NO_DAYS
from lookup.engine.edition import Day, Edition
from lookup.engine.facts import Breaker, Grant
from lookup.engine.rulebook import EVERY_CLASS, Rulebook


def grant_end(book: Rulebook, edition: Edition, grant: Grant, symbol: str, known_at: datetime) -> datetime:
    """The first moment at which the grant no longer covers the class."""
    end = edition.calendar.period_end(grant.through)
    for withdrawal in book.withdrawals.get(grant.id, ()):
        if withdrawal.recorded_at <= known_at and (not withdrawal.classes or symbol in withdrawal.classes):
            end = min(end, withdrawal.at)
    return end


def breaker_end(book: Rulebook, edition: Edition, breaker: Breaker, known_at: datetime) -> datetime:
    end = edition.calendar.breaker_end(day_of(breaker.starts_at))
    for rescission in book.rescissions.get(breaker.id, ()):
        if rescission.recorded_at <= known_at:
            end = min(end, rescission.at)
    return end


def may_be_busy(book: Rulebook, symbol: str, day: Day) -> int:
    """The GRANT and BREAKER bits: a clear one means that none touches the class on that day."""
    _, unvouched, index, shift = day
    rings = book.busy_days
    return (rings.get(symbol, NO_DAYS)[index] | rings[EVERY_CLASS][index]) >> shift | unvouched


def grants_during(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> list[tuple[Grant, datetime]]:
    """Each grant that covers the class at some moment from `start` to `end` inclusive, with its end."""
    found, first = [], start.timestamp()
    last = first if end is start else end.timestamp()
    for name in (symbol, EVERY_CLASS) if symbol else (EVERY_CLASS,):
        for grant in book.grants[name].near(first, last) if name in book.grants else ():
            if grant.recorded_at <= known_at and grant.starts_at <= end:
                ends_at = grant_end(book, book.edition(known_at), grant, symbol, known_at)
                if ends_at > start and ends_at > grant.starts_at:
                    found.append((grant, ends_at))
    return found


def breakers_during(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> list[tuple[Breaker, datetime]]:
    """As `grants_during`, latest trigger first."""
    if symbol not in book.breakers:
        return []
    found, edition = [], book.edition(known_at)
    for breaker in book.breakers[symbol].near(edition.day(day_of(start)).earliest_trigger, end.timestamp()):
        if breaker.recorded_at <= known_at and breaker.starts_at <= end:
            ends_at = breaker_end(book, edition, breaker, known_at)
            if ends_at > start and ends_at > breaker.starts_at:
                found.append((breaker, ends_at))
    return found
