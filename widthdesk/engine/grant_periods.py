"""When a grant runs as a whole, by everything on record. `active_relief` answers for one class."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from widthdesk.engine.active_relief import withdrawn_from
from widthdesk.engine.facts import UNLISTED, Grant, Withdrawal
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ALWAYS, NEVER
from widthdesk.values.trading_days import TradingCalendar


@dataclass(frozen=True)
class GrantPeriod:
    """A grant with its withdrawals and its exchange's calendar. An end that never comes is NEVER.

    Its `parts` have the same start and expiry, and a class is covered for as long as any of them covers it.
    """

    grant: Grant
    withdrawals: tuple[Withdrawal, ...]
    calendar: TradingCalendar
    parts: tuple["GrantPeriod", ...] = ()

    @property
    def expires_at(self) -> datetime:
        """The first moment after the period that was granted, whatever is withdrawn."""
        return self.calendar.period_end(self.grant.through)

    @cached_property
    def withdrawn_at(self) -> datetime:
        """The moment from which its withdrawals leave no class covered. It can lie after `expires_at`."""
        if not self.withdrawals:
            return NEVER
        own = max(
            withdrawn_from(self.withdrawals, symbol, NEVER) for symbol in self.grant.classes or [UNLISTED]
        )
        return max([own, *(part.withdrawn_at for part in self.parts)])

    @cached_property
    def withdrawn_classes(self) -> dict[str, datetime]:
        """Each class that a withdrawal names, and that has not come back, with its end."""
        named = {
            symbol
            for each in self._with_parts
            for withdrawal in each.withdrawals
            for symbol in withdrawal.classes
        }
        ends = {symbol: self.withdrawn_from(symbol) for symbol in sorted(named)}
        return {symbol: at for symbol, at in ends.items() if at < NEVER}

    def withdrawn_from(self, symbol: str) -> datetime:
        """The moment from which withdrawals leave a class uncovered. ALWAYS if it never was granted."""
        covering = [each for each in self._with_parts if each.grant_covers(symbol)]
        ends = [withdrawn_from(each.withdrawals, symbol, NEVER) for each in covering] or [ALWAYS]
        # A part that gave way was withdrawn from its start, which says nothing of when the class was.
        return max(ends) if max(ends) > self.grant.starts_at else ends[-1]

    def was_granted(self, symbol: str) -> bool:
        return any(each.grant_covers(symbol) for each in self._with_parts)

    def covers_after(self, symbol: str, at: datetime) -> bool:
        """Whether it covers a class at any time from this moment on."""
        return max(at, self.grant.starts_at) < min(self.expires_at, self.withdrawn_from(symbol))

    @cached_property
    def applying(self) -> list[Grant]:
        """The grant and its parts, but for those that never apply, unless none does. The largest is first."""
        alone = [replace(each, parts=()) for each in self._with_parts]
        grants = [each.grant for each in alone if not each.never_applies] or [self.grant]
        return sorted(grants, key=lambda grant: -(len(grant.classes) or math.inf))

    @property
    def classes(self) -> list[str]:
        """The classes of the grant and its parts. None means all."""
        if not self.grant.classes:
            return []
        return list(dict.fromkeys(symbol for each in self._with_parts for symbol in each.grant.classes))

    @property
    def _with_parts(self) -> tuple["GrantPeriod", ...]:
        return (self, *self.parts)

    @cached_property
    def _class_set(self) -> frozenset[str]:
        return frozenset(self.grant.classes)

    def grant_covers(self, symbol: str) -> bool:
        """`Grant.covers`, in constant time."""
        return symbol in self._class_set if self._class_set else self.grant.covers(symbol)

    @property
    def ends_at(self) -> datetime:
        """The first moment at which it covers no class."""
        return min(self.expires_at, self.withdrawn_at)

    @property
    def cut_short(self) -> bool:
        """Whether withdrawals end it before it expires."""
        return self.withdrawn_at < self.expires_at

    @property
    def never_applies(self) -> bool:
        return self.ends_at <= self.grant.starts_at

    def is_over(self, now: datetime) -> bool:
        """Whether it covers no class from this moment on, as one that never applies does."""
        return self.never_applies or self.ends_at <= now


def grant_period(book: Rulebook, grant: Grant, known_at: datetime = NEVER) -> GrantPeriod:
    """The period of a grant, which need not be in the book yet. Any exchange's book will do."""
    calendar = book.on(grant.exchanges[0]).calendar
    withdrawals = tuple(each for each in book.withdrawals.get(grant.id, ()) if each.recorded_at <= known_at)
    parts = [each for each in reversed(book.parts.get(grant.id, ())) if each.recorded_at <= known_at]
    return GrantPeriod(
        grant, withdrawals, calendar, tuple(grant_period(book, each, known_at) for each in parts)
    )


def live_periods(book: Rulebook, now: datetime) -> list[GrantPeriod]:
    """The periods of the grants, on every exchange, that are in force or yet to start."""
    candidates = {grant.id: grant for grant in _grants_that_may_outlast(book, now.timestamp())}
    periods = (grant_period(book, grant) for grant in candidates.values())
    return [period for period in periods if not period.is_over(now)]


def _grants_that_may_outlast(book: Rulebook, timestamp: float) -> Iterable[Grant]:
    """Searches the indexes, so that a long history costs nothing. A grant comes once for each class."""
    for exchange_book in book.by_exchange.values():
        for index in exchange_book.grants.values():
            yield from index.near(timestamp, math.inf)
