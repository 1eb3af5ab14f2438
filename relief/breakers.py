"""Stores breakers and rescissions, in bulk. The caller has had them approved, where they need that."""

from core.changes import ROWS_AT_ONCE, Change
from core.rulebooks import current_calendar
from relief.breaker_periods import Period, full_course, period_of
from relief.models import Breaker, Rescission
from widthdesk.engine.facts import Facts


def record_breaker_facts(change: Change, facts: Facts, reason: str) -> None:
    """`reason` is that of the rescissions."""
    calendar = current_calendar()
    new = {
        each.id: Breaker(symbol=each.symbol, triggered_at=each.starts_at, **change.stamp())
        for each in facts.breakers
    }
    Breaker.objects.bulk_create(new.values(), ROWS_AT_ONCE)
    periods = {key: full_course(breaker, calendar) for key, breaker in new.items()}
    change.audit_each(
        ("breaker.recorded", each.breaker.pk, None, {"symbol": each.breaker.symbol, **_times(each)})
        for each in periods.values()
    )
    change.announce_each("breaker.triggered", map(_event, periods.values()))

    on_file = Breaker.objects.prefetch_related("rescissions").in_bulk(
        {r.breaker_id for r in facts.rescissions}
    )
    periods |= {pk: period_of(breaker, calendar) for pk, breaker in on_file.items()}
    cut = [(periods[r.breaker_id], periods[r.breaker_id]._replace(ends_at=r.at)) for r in facts.rescissions]
    rows = (
        Rescission(breaker=now.breaker, at=now.ends_at, reason=reason, **change.stamp()) for _, now in cut
    )
    Rescission.objects.bulk_create(rows, ROWS_AT_ONCE)
    change.audit_each(
        ("breaker.rescinded", now.breaker.pk, _end(was), _end(now) | {"reason": reason}) for was, now in cut
    )
    change.announce_each("breaker.rescinded", (_event(now) for _, now in cut))


def _times(period: Period) -> dict[str, str]:
    iso = period.calendar.clock.iso
    return {"triggered_at": iso(period.breaker.triggered_at), "ends_at": iso(period.ends_at)}


def _end(period: Period) -> dict[str, str]:
    return {"symbol": period.breaker.symbol, "ends_at": _times(period)["ends_at"]}


def _event(period: Period) -> tuple[str, dict[str, object]]:
    return period.breaker.symbol, {"id": period.breaker.pk, **_times(period)}
