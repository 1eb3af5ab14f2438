"""When a grant can be amended or renewed, and when such a request can be approved."""

from datetime import datetime

from core.models.proposals import PENDING
from relief.models import ReliefRequest
from relief.models.requests import GRANTED, WITHDRAWN
from relief.standing import ENDED, end_of_grant, how_it_ends, standing_of
from widthdesk.engine.proposals import handover
from widthdesk.exceptions import BadInput
from widthdesk.values.dates import long_date
from widthdesk.values.text import some_of
from widthdesk.values.trading_days import Through, TradingCalendar


def why_not_amend(old: ReliefRequest, calendar: TradingCalendar, now: datetime) -> str:
    if not old.granted:
        return f"Relief {old.pk} is {old.status}, and only a grant can be amended."
    if successor := old.amendments.filter(status__in=GRANTED).first():
        return f"Relief {old.pk} has been replaced by relief {successor.pk}. Amend that one."
    if standing_of(old, calendar, now) == ENDED:
        how = "been withdrawn" if how_it_ends(old, calendar) == WITHDRAWN else "expired"
        return f"Relief {old.pk} has {how}, so there is nothing to replace. Enter a new request."
    return ""


def gap_before(
    old: ReliefRequest, starts_at: datetime | None, calendar: TradingCalendar, now: datetime
) -> str:
    end = end_of_grant(old, calendar)
    if handover(old.grant.starts_at, starts_at, now) <= end:
        return ""
    when = old.clock.long_moment(end)
    return f"Relief {old.pk} ends on {when}, which leaves a gap. Start the amendment by then."


def why_not_renew(old: ReliefRequest) -> str:
    if not old.granted:
        return f"Relief {old.pk} is {old.status}, and only a grant can be renewed."
    if old.withdrawn_at:
        return f"Relief {old.pk} is withdrawn or replaced. Enter a new request."
    if not old.through:
        return f"Relief {old.pk} has no end, so it needs no renewal."
    if renewal := live_renewal(old):
        return f"Relief {old.pk} already has a renewal, relief {renewal.pk}."
    return ""


def live_renewal(old: ReliefRequest) -> ReliefRequest | None:
    live = (PENDING, *GRANTED)
    return next((new for new in old.renewals.all() if new.status in live and new.status != WITHDRAWN), None)


def renewal_period(
    old: ReliefRequest, calendar: TradingCalendar, now: datetime, asked: Through | str = None
) -> tuple[datetime | None, Through]:
    """A renewal's start and end: from the grant's end, or from approval if it has lapsed.

    It runs through what is `asked`, or else the next cycle; a word asks for no end. Raises BadInput.
    """
    start = max(old.period_end(calendar), now)
    through = None if isinstance(asked, str) else asked or calendar.cycle_on(old.clock.day_of(start))
    if through and calendar.last_day(through) < old.clock.day_of(start):
        period, first = calendar.describe(through), long_date(old.clock.day_of(start))
        message = (
            f"A renewal of relief {old.pk} {period} would end before its start, {first}. Give a later end."
        )
        raise BadInput({"through": [message]})
    return start if start > now else None, through


def why_not_approve(request: ReliefRequest, calendar: TradingCalendar, now: datetime) -> str:
    """What has happened since a pending request was written that stands in its way."""
    if request.period_end(calendar) <= (request.starts_at or now):
        period = calendar.describe(request.parsed_through)
        return f"Relief {period} would now end before it starts. Edit the period, or cancel the request."
    old = request.amends
    obstacle = old and (
        why_not_amend(old, calendar, now) or gap_before(old, request.starts_at, calendar, now)
    )
    return obstacle or _overtaken(request)


def _overtaken(request: ReliefRequest) -> str:
    """A withdrawal must not be undone by a request whose writer couldn't know of it."""
    old = request.amends or request.renews
    if old is None:
        return ""
    for withdrawal in old.grant.withdrawals.filter(revision__gt=request.seen_revision):
        restored = [each for each in withdrawal.classes if request.all_classes or each in request.classes]
        if restored or not withdrawal.classes:
            what = f"withdrawn for {some_of(restored)}" if restored else "withdrawn or replaced"
            return (
                f"Relief {old.pk} was {what} after this request was written. "
                "Edit the request, if only to confirm it, or cancel it."
            )
    return ""
