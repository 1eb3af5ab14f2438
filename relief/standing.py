"""Whether granted relief is upcoming, in force or ended, as the engine has it.

Nothing here waits for Celery to record an end.
"""

from datetime import datetime

from django.db.models import Q

from core.exceptions import Conflict
from core.models.proposals import APPROVED
from core.rulebooks import current_rulebook
from relief.models import ReliefRequest
from relief.models.change_log import change_log
from relief.models.requests import EXPIRED, GRANTED, WITHDRAWN
from widthdesk.engine.grant_periods import GrantPeriod, grant_period, live_periods
from widthdesk.engine.lists_on_file import list_periods_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.lists import ListKey
from widthdesk.values.clock import NEVER
from widthdesk.values.text import classes_in_words, some_of
from widthdesk.values.trading_days import TradingCalendar

UPCOMING, IN_FORCE, ENDED = "upcoming", "in_force", "ended"
STANDINGS = (UPCOMING, IN_FORCE, ENDED)
NOTICE_TRADING_DAYS = 3


def period_of_grant(request: ReliefRequest, book: Rulebook) -> GrantPeriod:
    """When a granted request runs."""
    if request.pk not in book.grants_by_id:
        # A list reads the rules before its rows, and this one was approved in between.
        book = current_rulebook()
    return grant_period(book, book.grants_by_id[request.pk])


def family_periods(request: ReliefRequest, book: Rulebook, with_renewals: bool = False) -> list[GrantPeriod]:
    """When each of a relief and its amendments runs, the first of them first; and perhaps their renewals."""
    log = change_log(book)
    ids = []
    for family in families_of(request, book, with_renewals):
        ids += [family, *(each.grant.id for each in log.amendments[family])]
    return [grant_period(book, book.grants_by_id[pk]) for pk in ids]


def families_of(request: ReliefRequest, book: Rulebook, with_renewals: bool = False) -> list[int]:
    """The id of the relief's own family, and perhaps those of its approved renewals and theirs."""
    log = change_log(book)
    family = log.family_of(request.part_of_id or request.pk)
    if not with_renewals:
        return [family]
    families = [family, *log.renewal_families(family)]
    for sibling in log.printed_alongside(book.grants_by_id[family]):
        families += log.renewal_families(sibling.id)
    return families


def standing_of(period: GrantPeriod, now: datetime) -> str:
    """UPCOMING, IN_FORCE or ENDED."""
    if period.is_over(now):
        return ENDED
    return UPCOMING if now < period.grant.starts_at else IN_FORCE


def final_status(period: GrantPeriod) -> str:
    """The status that its request has once the grant has ended."""
    return WITHDRAWN if period.cut_short else EXPIRED


def next_list_is_on_file(period: GrantPeriod, book: Rulebook) -> bool:
    """Whether a rollover or a full list takes over when relief on the list ends, on all its exchanges."""
    if not (period.grant.classes and period.grant.through):
        return False
    last_day = period.calendar.last_day(period.grant.through)
    for key in ListKey.of_grant(period.grant):
        periods = list_periods_of(book.on(key.exchange), NEVER, key.table)
        if not any(
            last_day < each.first_day <= period.calendar.next_trading_day(last_day) for each in periods.full
        ):
            return False
    return True


def remaining_classes(request: ReliefRequest, book: Rulebook, at: datetime = NEVER) -> list[str]:
    """A grant's classes, less those that are withdrawn by name by then, or that it has come to lack."""
    period = period_of_grant(request, book)
    remaining = {symbol for grant in period.applying for symbol in grant.classes} - _withdrawn_by(period, at)
    return [symbol for symbol in period.classes if symbol in remaining]


def remaining_scope(request: ReliefRequest, book: Rulebook, at: datetime = NEVER, most: int = 4) -> str:
    """What a grant still covers by then, in words that name at most `most` classes."""
    if request.all_classes:
        withdrawn = _withdrawn_by(period_of_grant(request, book), at)
        return classes_in_words((), withdrawn.union(request.except_classes), most)
    return some_of(remaining_classes(request, book, at), most)


def _withdrawn_by(period: GrantPeriod, at: datetime) -> set[str]:
    return {symbol for symbol, since in period.withdrawn_classes.items() if since <= at}


def require_withdrawable(
    request: ReliefRequest, book: Rulebook, at: datetime, symbols: list[str], with_renewals: bool = False
) -> None:
    """Raises Conflict unless withdrawing these classes, or with none all, would end something."""
    periods = [each for each in family_periods(request, book, with_renewals) if not each.never_applies]
    if not periods:
        raise Conflict(f"Relief {request.pk} is already withdrawn for the whole of its period.")
    ends_at = max(period.ends_at for period in periods)
    if ends_at <= at:
        raise Conflict(
            f"Relief {request.pk} already has its end: it runs {request.clock.until(ends_at)}. "
            "To withdraw it sooner, give an earlier time."
        )
    repeated = [
        symbol for symbol in symbols if not any(period.covers_after(symbol, at) for period in periods)
    ]
    if repeated:
        raise Conflict(f"By then, relief {request.pk} is already withdrawn for {some_of(repeated)}.")


def with_standing(standing: str, book: Rulebook, now: datetime) -> Q:
    """A filter for the granted requests that have this standing."""
    live = live_periods(book, now)
    if standing == ENDED:
        # A grant that is newer than the book is not among the live ones, and yet has not ended.
        return Q(status__in=GRANTED, grant__revision__lte=book.revision) & ~_among(live)
    return _among([period for period in live if standing_of(period, now) == standing])


def with_status(status: str, book: Rulebook, now: datetime) -> Q:
    """A filter for the requests that have this status, counting a withdrawal from when it comes due."""
    if status not in (APPROVED, WITHDRAWN):
        return Q(status=status)
    periods = (grant_period(book, book.grants_by_id[pk]) for pk in book.withdrawals)
    expired_first = [period for period in periods if period.expires_at <= period.withdrawn_at <= now]
    due = Q(status=APPROVED, withdrawn_at__isnull=False, withdrawn_at__lte=now) & ~_among(expired_first)
    if status == WITHDRAWN:
        return Q(status=WITHDRAWN) | due
    return Q(status=APPROVED) & ~due


def ending_soon(book: Rulebook, now: datetime) -> Q:
    """A filter for grants that run out, or are to be withdrawn, within three trading days."""
    deadlines = {each.calendar: _end_of_notice(each.calendar, now) for each in book.by_exchange.values()}
    live = live_periods(book, now)
    return _among([period for period in live if period.ends_at <= deadlines[period.calendar]])


def _end_of_notice(calendar: TradingCalendar, now: datetime) -> datetime:
    """The end of the third trading day from now, or of the weekend or holiday that follows it."""
    day = calendar.clock.day_of(now)
    for _ in range(NOTICE_TRADING_DAYS):
        day = calendar.next_trading_day(day)
    return calendar.clock.start_of(calendar.next_trading_day(day))


def _among(periods: list[GrantPeriod]) -> Q:
    return Q(pk__in=[period.grant.id for period in periods])
