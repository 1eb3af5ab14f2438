"""When recorded breakers run, for the desk's lists. All exchanges share them; each has its own midnight."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from core.guards import Caution
from relief.models import Breaker
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER, ONE_DAY
from widthdesk.values.text import some_of
from widthdesk.values.trading_days import TradingCalendar

STATUSES = ("upcoming", "in_force", "ended", "rescinded")


class Period(NamedTuple):
    breaker: Breaker
    ends_at: datetime
    rescinded_at: datetime | None
    calendar: TradingCalendar

    @property
    def warnings(self) -> list[Caution]:
        trigger = (self.breaker.symbol, self.breaker.triggered_at)
        return outside_hours([trigger], self.calendar)

    @property
    def never_applied(self) -> bool:
        return self.ends_at <= self.breaker.triggered_at

    @property
    def last_day(self) -> date:
        """The last day of a breaker that runs its full course, and so ends at midnight."""
        return self.calendar.clock.day_of(self.ends_at) - ONE_DAY

    @property
    def status(self) -> str:
        now = timezone.now()
        if self.never_applied or self.ends_at <= now:
            return "rescinded" if self.rescinded_at else "ended"
        return "in_force" if self.breaker.triggered_at <= now else "upcoming"


def full_course(breaker: Breaker, calendar: TradingCalendar) -> Period:
    clock = calendar.clock
    return Period(breaker, calendar.breaker_end(clock.day_of(breaker.triggered_at)), None, calendar)


def period_of(breaker: Breaker, calendar: TradingCalendar) -> Period:
    period = full_course(breaker, calendar)
    rescinded_at = min((rescission.at for rescission in breaker.rescissions.all()), default=None)
    return period._replace(ends_at=min(period.ends_at, rescinded_at or NEVER), rescinded_at=rescinded_at)


def outside_hours(triggers: Iterable[tuple[str, datetime]], calendar: TradingCalendar) -> list[Caution]:
    """The warning, if one is due, that some of these classes were triggered while the market was shut."""
    symbols = list(dict.fromkeys(symbol for symbol, at in triggers if not calendar.in_regular_hours(at)))
    advice = "As far as we know, only those hours can trigger a breaker. Check the time and its zone."
    message = f"The trigger of {some_of(symbols, 10)} is outside regular trading hours. {advice}"
    return [Caution("outside_hours", message)] if symbols else []


def find_breakers(book: Rulebook, symbol: str | None, day: date | None) -> QuerySet[Breaker]:
    """Breakers, latest first. With `day`, those that run at some moment of it."""
    breakers = Breaker.objects.order_by("-triggered_at", "-id")
    if symbol:
        breakers = breakers.filter(symbol=book.class_on(symbol, day or timezone.localdate()).symbol)
    if day:
        first, start_of, end_of = (
            book.calendar.previous_trading_day(day),
            book.clock.start_of,
            book.clock.end_of,
        )
        breakers = breakers.filter(triggered_at__gte=start_of(first), triggered_at__lt=end_of(day))
        over = Q(rescissions__at__lte=start_of(day)) | Q(rescissions__at__lte=F("triggered_at"))
        breakers = breakers.exclude(over)
    return breakers.prefetch_related("rescissions")
