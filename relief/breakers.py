"""Stores breakers and rescissions, in bulk. The caller has had them approved, where they need that."""

from dataclasses import replace

from core.changes import ROWS_AT_ONCE, Change
from core.rulebooks import current_rulebook
from relief.breaker_periods import BreakerPeriod, period_of
from relief.models import Breaker, Rescission
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook


def record_breaker_facts(change: Change, facts: Facts, reason: str) -> None:
    """Stores the breakers and rescissions among the facts. `reason` is why they are rescinded."""
    book = current_rulebook()
    # A new breaker has a stand-in id in the facts, by which a rescission can refer to it.
    breakers = _record_breakers(change, book, facts)
    breakers |= Breaker.objects.in_bulk({each.breaker_id for each in facts.rescissions})
    _record_rescissions(change, book, facts, breakers, reason)


def _record_breakers(change: Change, book: Rulebook, facts: Facts) -> dict[int, Breaker]:
    """Stores the new breakers, and returns them by their ids in the facts."""
    breakers = {
        each.id: Breaker(symbol=each.symbol, triggered_at=each.starts_at, **change.stamp())
        for each in facts.breakers
    }
    Breaker.objects.bulk_create(breakers.values(), ROWS_AT_ONCE)
    periods = [period_of(breaker, book) for breaker in breakers.values()]
    change.audit_each(
        ("breaker.recorded", each.breaker.pk, None, {"symbol": each.breaker.symbol, **_times(each)})
        for each in periods
    )
    change.announce_each("breaker.triggered", map(_event, periods))
    return breakers


def _record_rescissions(
    change: Change, book: Rulebook, facts: Facts, breakers: dict[int, Breaker], reason: str
) -> None:
    """Stores the rescissions. `breakers` has their breakers, by their ids in the facts."""
    if not facts.rescissions:
        return
    rescissions = [replace(each, breaker_id=breakers[each.breaker_id].pk) for each in facts.rescissions]
    rows = (
        Rescission(breaker_id=each.breaker_id, at=each.at, reason=reason, **change.stamp())
        for each in rescissions
    )
    Rescission.objects.bulk_create(rows, ROWS_AT_ONCE)

    book_after = book.extended(Facts(rescissions=rescissions))
    audit_entries = []
    events = []
    for rescission in facts.rescissions:
        breaker = breakers[rescission.breaker_id]
        before = period_of(breaker, book)
        after = period_of(breaker, book_after)
        audit_entries.append(
            ("breaker.rescinded", breaker.pk, _end(before), _end(after) | {"reason": reason})
        )
        events.append(_event(after))
    change.audit_each(audit_entries)
    change.announce_each("breaker.rescinded", events)


def _times(period: BreakerPeriod) -> dict[str, str]:
    clock = period.book.clock
    return {"triggered_at": clock.iso(period.breaker.triggered_at), "ends_at": clock.iso(period.ends_at)}


def _end(period: BreakerPeriod) -> dict[str, str]:
    return {"symbol": period.breaker.symbol, "ends_at": period.book.clock.iso(period.ends_at)}


def _event(period: BreakerPeriod) -> tuple[str, dict[str, object]]:
    """The subject and the data of an event about a breaker."""
    return period.breaker.symbol, {"id": period.breaker.pk, **_times(period)}
