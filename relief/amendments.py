"""When a grant can be amended or renewed, and when such a request can be approved."""

from datetime import datetime

from core.models.proposals import APPROVED, PENDING
from relief.models import ReliefRequest
from relief.models.change_log import change_log
from relief.models.requests import EXPIRED, WITHDRAWN
from relief.standing import period_of_grant
from widthdesk.engine.grant_periods import grant_period
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.replay.families import handover
from widthdesk.values.dates import long_date
from widthdesk.values.text import some_of
from widthdesk.values.trading_days import Through, TradingCalendar


def why_not_amend(old: ReliefRequest, book: Rulebook, now: datetime) -> str:
    """Why the relief can't be amended, or an empty string."""
    if not old.granted:
        return f"Relief {old.pk} is {old.status}, and only a grant can be amended."
    successor = old.replaced_by
    if successor:
        return f"Relief {old.pk} has been replaced by relief {successor.pk}. Amend that one."
    period = period_of_grant(old, book)
    if period.is_over(now):
        how = "been withdrawn" if period.cut_short else "expired"
        return f"Relief {old.pk} has {how}, so there is nothing to replace. Enter a new request."
    return ""


def gap_before(old: ReliefRequest, starts_at: datetime | None, book: Rulebook, now: datetime) -> str:
    """The error for an amendment that would start after the grant has ended, or an empty string."""
    period = period_of_grant(old, book)
    if handover(period.grant.starts_at, starts_at, now) <= period.ends_at:
        return ""
    runs = old.clock.until(period.ends_at)
    latest = old.clock.long_moment(period.ends_at)
    return f"Relief {old.pk} runs {runs}, which leaves a gap. Start the amendment by {latest}."


def why_not_renew(old: ReliefRequest, book: Rulebook) -> str:
    """Why the relief can't be renewed, or an empty string."""
    if not old.granted:
        return f"Relief {old.pk} is {old.status}, and only a grant can be renewed."
    if old.withdrawn_at:
        return f"Relief {old.pk} is withdrawn or replaced. Enter a new request."
    successor = old.replaced_by
    if successor:
        return f"Relief {old.pk} is amended by relief {successor.pk}. Renew that one, which renews both."
    if not old.through:
        return f"Relief {old.pk} has no end, so it needs no renewal."
    renewal = live_renewal(old)
    renewal_id = renewal.pk if renewal else _renewal_before_a_correction(old, book)
    if renewal_id:
        return f"Relief {old.pk} already has a renewal, relief {renewal_id}."
    return ""


def _renewal_before_a_correction(relief: ReliefRequest, book: Rulebook) -> int | None:
    """The renewal of what an earlier version of its notice granted. That follows the correction."""
    grant = period_of_grant(relief, book).grant
    log = change_log(book)
    for earlier in log.printed_alongside(grant):
        if earlier.shares_a_case_with(grant) and grant_period(book, earlier).never_applies:
            for renewal in log.renewals[earlier.id]:
                if not grant_period(book, renewal.grant).never_applies:
                    return renewal.grant.id
    return None


def live_renewal(relief: ReliefRequest) -> ReliefRequest | None:
    """The renewal of the relief, or of one that it amends, if it is pending or goes on."""
    for renewal in relief.renewals.all():
        # One that was amended goes on as its amendment.
        if renewal.status in (PENDING, APPROVED, EXPIRED) or (renewal.granted and _goes_on(renewal)):
            return renewal
    return live_renewal(relief.amends) if relief.amends else None


def _goes_on(relief: ReliefRequest) -> bool:
    successor = relief.replaced_by
    return successor is not None and (successor.status != WITHDRAWN or _goes_on(successor))


def changes_the_terms(renewal: ReliefRequest, edited: ReliefRequest) -> bool:
    """Whether an edit of a renewal does more than leave classes out, or change its end or its words."""
    return (
        _by_case(edited) != _by_case(renewal)
        or set(edited.exchanges) != set(renewal.exchanges)
        or edited.starts_at != renewal.starts_at
        or edited.all_classes != renewal.all_classes
        or not set(edited.classes) <= set(renewal.classes)
        or not set(edited.except_classes) >= set(renewal.except_classes)
    )


def _by_case(request: ReliefRequest) -> dict[tuple[str, bool], object]:
    """A request's terms, in a form that doesn't depend on how they are grouped."""
    return {case: (term.value, term.stacks) for term in request.parsed_terms for case in term.cases}


def renewal_period(
    old: ReliefRequest, calendar: TradingCalendar, now: datetime, asked: Through | str = None
) -> tuple[datetime | None, Through]:
    """A renewal's start and end. Raises BadInput if it would end before it starts.

    It starts when the grant expires, or at approval (None) if the grant has lapsed. It runs through what
    is `asked`, or else the next cycle. A string, such as "none", asks for no end.
    """
    start = max(old.period_end(calendar), now)
    first_day = old.clock.day_of(start)
    through: Through = None
    if not isinstance(asked, str):
        through = asked or calendar.cycle_on(first_day)
    if through and calendar.last_day(through) < first_day:
        message = (
            f"A renewal of relief {old.pk} {calendar.describe(through)} would end before its start, "
            f"{long_date(first_day)}. Give a later end."
        )
        raise BadInput({"through": [message]})
    starts_at = start if start > now else None
    return starts_at, through


def why_not_approve(request: ReliefRequest, book: Rulebook, now: datetime) -> str:
    """Why a pending request can't be approved after what has happened since, or an empty string."""
    if request.period_end(book.calendar) <= (request.starts_at or now):
        period = book.calendar.describe(request.parsed_through)
        return f"Relief {period} would now end before it starts. Edit the period, or cancel the request."
    old = request.amends
    if old:
        obstacle = why_not_amend(old, book, now) or gap_before(old, request.starts_at, book, now)
        if obstacle:
            return obstacle
    return _withdrawn_since_written(request, book)


def _withdrawn_since_written(request: ReliefRequest, book: Rulebook) -> str:
    """The error for a request that would undo a withdrawal unknown to its writer, or an empty string."""
    old = request.amends or request.renews
    if old is None:
        return ""
    log = change_log(book)
    for ending in log.endings(log.family_of(old.pk)):
        restored = sorted(each for each in ending.classes if request.all_classes or each in request.classes)
        if ending.families and (restored or not ending.classes) and ending.recorded_at > request.last_seen_at:
            what = f"withdrawn for {some_of(restored)}" if restored else "withdrawn"
            return (
                f"Relief {ending.relief} was {what} after this request was written. "
                "Edit the request, if only to confirm it, or cancel it."
            )
    return ""
