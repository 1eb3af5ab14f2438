"""Recording and rescinding breakers. They are facts of the market, so one person is enough."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from circulars.clock import day_of, iso, long_moment, parse_day_or_moment
from circulars.directory import class_symbols, classes_on, current_calendar
from circulars.models import Kind
from core.actors import Actor, require_role
from core.changes import Change, changing
from core.models import Role
from core.refusals import Conflict
from core.values import BadInput, BadValue, quoted
from relief.breakers.periods import Period, period_of
from relief.models import Breaker, Rescission

# Allows for any mix-up of time zones, and catches a wrong month or year.
LATEST_TRIGGER = timedelta(days=1)


def parse_time(value: object) -> datetime:
    moment = parse_day_or_moment(value)
    if not isinstance(moment, datetime):
        raise BadValue(f"{quoted(value)} has no time of day. Write it like 2013-02-04 08:34.")
    return moment


def same_trigger(symbol: str, triggered_at: datetime) -> tuple[str, datetime]:
    """To the minute, because a list that a spreadsheet has saved again loses its seconds."""
    return symbol, triggered_at.replace(second=0, microsecond=0)


def record_breaker(actor: Actor, symbol: str, triggered_at: datetime) -> tuple[Breaker, bool]:
    """The breaker, and whether it is new. A root stands for its class."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        if triggered_at > change.now + LATEST_TRIGGER:
            raise BadInput({"triggered_at": [f"{long_moment(triggered_at)} is yet to come. Check the date."]})
        day = day_of(triggered_at)
        symbol = class_symbols([symbol], day)[symbol]
        if any(listed.kind == Kind.INDEX for listed in classes_on(day, [symbol]).values()):
            raise BadInput(
                {"symbol": [f"{symbol} is an index, which has no breaker. Give a stock or an ETF."]}
            )
        standing = Breaker.objects.filter(symbol=symbol, triggered_at=triggered_at, rescissions=None)
        if breaker := standing.first():
            return breaker, False
        breaker = Breaker(symbol=symbol, triggered_at=triggered_at)
        write_breakers(change, [breaker])
    return breaker, True


def rescind_breaker(actor: Actor, breaker_id: int, reason: str, at: datetime | None = None) -> None:
    """From `at`, or now. At or before the trigger, the breaker never applied."""
    require_role(actor, Role.CLERK)
    if not reason.strip():
        raise BadInput({"reason": ["Say why it is rescinded."]})
    with changing(actor) as change:
        period = period_of(Breaker.objects.get(pk=breaker_id), current_calendar())
        if period.never_applied:
            raise Conflict("This breaker is already rescinded altogether.")
        if (at or change.now) >= period.ends_at:
            raise Conflict(
                f"This breaker is over by then: its end is {long_moment(period.ends_at)}. "
                "Give an earlier time, or its trigger's if it never applied."
            )
        write_rescission(change, period, at or change.now, reason)


def write_breakers(change: Change, breakers: Sequence[Breaker]) -> None:
    calendar = current_calendar()
    for breaker in breakers:
        vars(breaker).update(change.stamp())
    periods = {
        b: {"triggered_at": iso(b.triggered_at), "ends_at": iso(calendar.breaker_end(day_of(b.triggered_at)))}
        for b in Breaker.objects.bulk_create(breakers, batch_size=1000)
    }
    change.audit_each(("breaker.recorded", b.pk, None, {"symbol": b.symbol, **periods[b]}) for b in breakers)
    change.announce_each("breaker.triggered", ((b.symbol, {"id": b.pk, **periods[b]}) for b in breakers))


def write_rescission(change: Change, period: Period, at: datetime, reason: str) -> None:
    breaker = period.breaker
    at = max(at, breaker.triggered_at)
    Rescission.objects.create(breaker=breaker, at=at, reason=reason, **change.stamp())
    before = {"symbol": breaker.symbol, "ends_at": iso(period.ends_at)}
    change.audit("breaker.rescinded", breaker.pk, before, before | {"ends_at": iso(at), "reason": reason})
    facts = {"id": breaker.pk, "triggered_at": iso(breaker.triggered_at), "ends_at": iso(at)}
    change.announce("breaker.rescinded", breaker.symbol, facts)
