"""Mail about relief. It is queued in the change's transaction, and never names staff."""

from collections.abc import Iterable

from django.conf import settings

from circulars.clock import long_moment
from circulars.directory import current_calendar
from circulars.trading_days import TradingCalendar
from core.changes import Change
from core.mail import queue_mail
from core.models import Role, User
from relief.models import ReliefRequest
from relief.models.requests import some_of
from relief.standing import remaining_scope


def tell_of_requests(change: Change, requests: list[ReliefRequest]) -> None:
    first, calendar = requests[0], current_calendar()
    subject = (
        f"Relief {first.pk} for {first.scope} awaits a decision"
        if len(requests) == 1
        else f"{len(requests):,} relief requests await a decision"
    )
    body = "\n\n".join(_summary(each, calendar, f"Explanation: {each.explanation}") for each in requests)
    _send(User.objects.filter(role=Role.APPROVER), change, subject, body)


def tell_of_decision(change: Change, request: ReliefRequest, outcome: str, *details: str) -> None:
    writers = [*filter(None, [request.created_by]), *request.editors.filter(role__in=_STAFF)]
    body = _summary(request, current_calendar(), *details)
    _send(writers, change, f"Relief {request.pk} for {request.scope} is {outcome}", body)


def tell_of_endings(change: Change, requests: list[ReliefRequest], calendar: TradingCalendar) -> None:
    subject = f"Relief ends soon for {some_of([remaining_scope(each, change.now) for each in requests], 3)}"
    summaries = [_summary(each, calendar, scope=remaining_scope(each, change.now, 50)) for each in requests]
    advice = f"Renew what is still needed: {settings.WIDTHDESK_URL}/desk/?show=ending"
    _send(User.objects.filter(role__in=_STAFF), change, subject, "\n\n".join([*summaries, advice]))


_STAFF = (Role.CLERK, Role.APPROVER)


def _summary(request: ReliefRequest, calendar: TradingCalendar, *details: str, scope: str = "") -> str:
    starts_at = request.grant.starts_at if request.granted else request.starts_at
    start = long_moment(starts_at) if starts_at else "approval"
    lines = [
        f"Relief {request.pk}: {scope or some_of(request.classes, 50) or 'all classes'}",
        *map(str, request.parsed_terms),
        f"From {start} {calendar.describe(request.parsed_through)}",
        *details,
        settings.WIDTHDESK_URL + request.get_absolute_url(),
    ]
    return "\n".join(lines)


def _send(users: Iterable[User], change: Change, subject: str, body: str) -> None:
    addresses = [user.email for user in users if user.is_active and user != change.actor]
    queue_mail([*addresses, settings.WIDTHDESK_DESK_EMAIL], subject, body)
