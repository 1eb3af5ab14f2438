"""Stored breakers with the ends that the engine gives them, for the desk's pages and the API.

All exchanges share a breaker, and it ends at each one's own midnight.
"""

from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from core.guards import ReviewWarning
from core.typed_classes import about_unknown
from relief.models import Breaker
from widthdesk.engine import facts
from widthdesk.engine.active_relief import breaker_end, breakers_during, rescinded_from
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.dates import long_date
from widthdesk.values.text import some_of
from widthdesk.values.trading_days import EASTERN, TradingCalendar

STATUSES = ("upcoming", "in_force", "ended", "rescinded")
# No stored breaker has this id, so no rescission is found for it.
_UNSAVED_ID = 0


class BreakerPeriod(NamedTuple):
    """A breaker and its end, on the exchange whose rules `book` has."""

    breaker: Breaker
    ends_at: datetime
    rescinded_at: datetime | None
    book: Rulebook

    @property
    def warnings(self) -> list[ReviewWarning]:
        trigger = (self.breaker.symbol, self.breaker.triggered_at)
        return [*unknown_classes([trigger], self.book), *outside_hours([trigger], self.book.calendar)]

    @property
    def listed(self) -> bool:
        """Whether the directory has its class."""
        return not unknown_classes([(self.breaker.symbol, self.breaker.triggered_at)], self.book)

    @property
    def never_applied(self) -> bool:
        return self.ends_at <= self.breaker.triggered_at

    @property
    def status(self) -> str:
        """Which of STATUSES it has now."""
        now = timezone.now()
        if self.never_applied or self.ends_at <= now:
            return "rescinded" if self.rescinded_at else "ended"
        return "in_force" if self.breaker.triggered_at <= now else "upcoming"


def period_of(breaker: Breaker, book: Rulebook) -> BreakerPeriod:
    """When a breaker runs, by the book's calendar and rescissions. It need not be saved."""
    fact = facts.Breaker(breaker.pk or _UNSAVED_ID, breaker.symbol, breaker.triggered_at, NEVER)
    rescinded_at = rescinded_from(book.rescissions.get(fact.id, ()), NEVER)
    return BreakerPeriod(
        breaker=breaker,
        ends_at=breaker_end(book, book.edition(NEVER), fact, NEVER),
        rescinded_at=None if rescinded_at == NEVER else rescinded_at,
        book=book,
    )


def unknown_classes(triggers: Iterable[tuple[str, datetime]], book: Rulebook) -> list[ReviewWarning]:
    """A warning that names the triggered classes which the directory lacks, or no warning."""
    return about_unknown(book.class_on(symbol, book.clock.day_of(at)) for symbol, at in triggers)


def outside_hours(triggers: Iterable[tuple[str, datetime]], calendar: TradingCalendar) -> list[ReviewWarning]:
    """A warning that names the classes triggered while the market was shut, or no warning."""
    outside = [(symbol, at) for symbol, at in triggers if not calendar.in_regular_hours(at)]
    if not outside:
        return []
    symbols = list(dict.fromkeys(symbol for symbol, _ in outside))
    days = sorted({EASTERN.day_of(at) for _, at in outside})
    hours = some_of([_hours_in_words(day, calendar) for day in days], 5)
    advice = "As far as we know, only those hours can trigger a breaker. Check the time and its zone."
    message = (
        f"The trigger of {some_of(symbols, 10)} is outside regular trading hours. "
        f"In New York, the market was {hours}. {advice}"
    )
    return [ReviewWarning("outside_hours", message)]


def _hours_in_words(day: date, calendar: TradingCalendar) -> str:
    if not calendar.is_open(day):
        return f"closed on {long_date(day)}"
    opens_at, closes_at = map(EASTERN.local, calendar.hours(day))
    return f"open from {opens_at:%H:%M} to {closes_at:%H:%M} on {long_date(day)}"


def find_breakers(book: Rulebook, sought: list[str], day: date | None) -> QuerySet[Breaker]:
    """Breakers, latest first. `sought` keeps those of its classes, and `day` those that run during it."""
    breakers = Breaker.objects.order_by("-triggered_at", "-id")
    symbols: Iterable[str] = book.breakers
    if sought:
        symbols = book.classes_of(sought, day or timezone.localdate())
        breakers = breakers.filter(symbol__in=symbols)
    if day:
        breakers = breakers.filter(pk__in=_ids_running_on(book, symbols, day))
    return breakers


def _ids_running_on(book: Rulebook, symbols: Iterable[str], day: date) -> list[int]:
    start = book.clock.start_of(day)
    end = book.clock.end_of(day) - INSTANT
    ids = []
    for symbol in symbols:
        ids += [breaker.id for breaker, _ in breakers_during(book, symbol, start, end, NEVER)]
    return ids
