"""When a grant runs as a whole, by everything on record. `active_relief` answers for one class."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from widthdesk.engine.active_relief import withdrawn_from
from widthdesk.engine.facts import UNLISTED, Grant, Withdrawal
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.trading_days import TradingCalendar


@dataclass(frozen=True)
class GrantPeriod:
    """A grant with its withdrawals and its exchange's calendar. An end that never comes is NEVER."""

    grant: Grant
    withdrawals: tuple[Withdrawal, ...]
    calendar: TradingCalendar

    def with_withdrawal(self, withdrawal: Withdrawal) -> "GrantPeriod":
        return replace(self, withdrawals=(withdrawal, *self.withdrawals))

    @property
    def expires_at(self) -> datetime:
        """The first moment after the period that was granted, whatever is withdrawn."""
        return self.calendar.period_end(self.grant.through)

    @cached_property
    def withdrawn_at(self) -> datetime:
        """The moment from which its withdrawals leave no class covered. It can lie after `expires_at`."""
        if not self.withdrawals:
            return NEVER
        symbols = self.grant.classes or [UNLISTED]
        return max(withdrawn_from(self.withdrawals, symbol, NEVER) for symbol in symbols)

    @cached_property
    def withdrawn_classes(self) -> dict[str, datetime]:
        """Each class that a withdrawal names, with the time of the earliest one that does."""
        by_name = [withdrawal for withdrawal in self.withdrawals if withdrawal.classes]
        symbols = {symbol for withdrawal in by_name for symbol in withdrawal.classes}
        return {symbol: withdrawn_from(by_name, symbol, NEVER) for symbol in sorted(symbols)}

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


def grant_period(book: Rulebook, grant: Grant) -> GrantPeriod:
    """The period of a grant, which need not be in the book yet. Any exchange's book will do."""
    calendar = book.on(grant.exchanges[0]).calendar
    return GrantPeriod(grant, book.withdrawals.get(grant.id, ()), calendar)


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
