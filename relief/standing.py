"""Where a request stands, by its dates. This never waits for Celery to record an end."""

from collections.abc import Callable
from datetime import date, datetime

from django.db.models import Q

from core.exceptions import Conflict
from relief.models import ReliefRequest
from relief.models.requests import EXPIRED, GRANTED, WITHDRAWN
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER, ONE_DAY, Clock, clock_in
from widthdesk.values.text import classes_in_words, some_of
from widthdesk.values.trading_days import Cycle, TradingCalendar

UPCOMING, IN_FORCE, ENDED = "upcoming", "in_force", "ended"
STANDINGS = (UPCOMING, IN_FORCE, ENDED)
NOTICE_TRADING_DAYS = 3


def end_of_grant(request: ReliefRequest, calendar: TradingCalendar) -> datetime:
    """The first moment at which it covers no class. NEVER if there is none."""
    return min(request.period_end(calendar), request.withdrawn_at or NEVER)


def standing_of(request: ReliefRequest, calendar: TradingCalendar, now: datetime) -> str | None:
    if not request.granted:
        return None
    starts_at = request.grant.starts_at
    if end_of_grant(request, calendar) <= max(now, starts_at):
        return ENDED
    return UPCOMING if now < starts_at else IN_FORCE


def how_it_ends(request: ReliefRequest, calendar: TradingCalendar) -> str:
    cut_short = end_of_grant(request, calendar) < request.period_end(calendar)
    return WITHDRAWN if cut_short else EXPIRED


def withdrawn_classes(request: ReliefRequest) -> dict[str, datetime]:
    """The classes that were withdrawn by name, each with the time from which it is not covered."""
    latest_first = sorted(request.grant.withdrawals.all(), key=lambda each: each.at, reverse=True)
    return {symbol: withdrawal.at for withdrawal in latest_first for symbol in withdrawal.classes}


def remaining_classes(request: ReliefRequest, at: datetime = NEVER) -> list[str]:
    """The grant's classes, less those that are withdrawn by name by then."""
    withdrawn = withdrawn_classes(request)
    return [symbol for symbol in request.classes if symbol not in withdrawn or at < withdrawn[symbol]]


def remaining_scope(request: ReliefRequest, at: datetime = NEVER, most: int = 4) -> str:
    """`remaining_classes` in words, for a grant for all classes too."""
    if not request.all_classes:
        return some_of(remaining_classes(request, at), most)
    gone = [symbol for symbol, since in withdrawn_classes(request).items() if since <= at]
    return classes_in_words((), {*gone, *request.except_classes}, most)


def require_withdrawable(
    request: ReliefRequest, calendar: TradingCalendar, at: datetime, symbols: list[str]
) -> None:
    """Raises Conflict unless withdrawing these classes, or with none the whole grant, would end something."""
    first_moment = max(at, request.grant.starts_at)
    end = end_of_grant(request, calendar)
    if end <= request.grant.starts_at:
        raise Conflict(f"Relief {request.pk} is already withdrawn for the whole of its period.")
    if end <= first_moment:
        raise Conflict(
            f"Relief {request.pk} already has its end on {request.clock.long_moment(end)}. "
            "To withdraw it sooner, give an earlier time."
        )
    withdrawn = withdrawn_classes(request)
    if gone := [symbol for symbol in symbols if withdrawn.get(symbol, NEVER) <= first_moment]:
        raise Conflict(f"By then, relief {request.pk} is already withdrawn for {some_of(gone)}.")


def with_standing(standing: str, book: Rulebook, now: datetime) -> Q:
    """A filter for the requests to which `standing_of` gives this standing."""
    ended = (
        Q(status=WITHDRAWN)
        | Q(withdrawn_at__isnull=False, withdrawn_at__lte=now)
        | _in_own_zone(book, lambda clock: _last_day_by(clock.day_of(now) - ONE_DAY, book.calendar))
    )
    started = Q(grant__starts_at__lte=now)
    by_standing = {UPCOMING: ~ended & ~started, IN_FORCE: ~ended & started, ENDED: ended}
    return Q(status__in=GRANTED) & by_standing[standing]


def ending_soon(book: Rulebook, now: datetime) -> Q:
    """A filter for grants that run out, or are to be withdrawn, within three trading days."""

    def due(clock: Clock) -> Q:
        day = clock.day_of(now)
        for _ in range(NOTICE_TRADING_DAYS):
            day = book.calendar.next_trading_day(day)
        # A last day on the weekend that follows leaves no further trading day.
        day = book.calendar.next_trading_day(day) - ONE_DAY
        return _last_day_by(day, book.calendar) | Q(withdrawn_at__lte=clock.end_of(day))

    return Q(status__in=GRANTED) & ~with_standing(ENDED, book, now) & _in_own_zone(book, due)


def _in_own_zone(book: Rulebook, condition: Callable[[Clock], Q]) -> Q:
    """A filter that tests each request by its own clock."""
    zones = sorted({exchange.time_zone for exchange in book.exchanges})
    return Q(*(Q(condition(clock_in(zone)), time_zone=zone) for zone in zones), _connector=Q.OR)


def _last_day_by(day: date, calendar: TradingCalendar) -> Q:
    """A filter for periods whose last day is no later than this.

    Cycles and dates sort as text, but for the cycle of the day's own month.
    """
    by_then = Q(through__lte=str(day)) & ~Q(through="")
    cycle = Cycle(day.year, day.month)
    return by_then if calendar.last_day(cycle) <= day else by_then & ~Q(through=str(cycle))
