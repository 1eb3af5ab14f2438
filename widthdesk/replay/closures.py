"""The facts that undo the closing or the reopening of a day."""

from collections.abc import Collection
from datetime import date, datetime

from widthdesk.engine.facts import Closure, Facts
from widthdesk.engine.rulebook import Rulebook


def reconcile_closure(book: Rulebook, day: date, undone: Collection[datetime], now: datetime) -> Facts:
    """The facts that leave a day as it would be without what was recorded at the `undone` times."""
    rows = [each for each in book.editions.closures if each.day == day]
    reason = _replay(rows, undone)
    if reason == book.calendar.closures.get(day):
        return Facts()
    return Facts(closures=[Closure(day, reason=reason or "", closed=reason is not None, recorded_at=now)])


def _replay(rows: list[Closure], undone: Collection[datetime]) -> str | None:
    """Why people have closed a day, given its rows, oldest first. None if it is open."""
    reason = None
    was_closed = False
    for row in rows:
        # A new reason changes no width, so nobody countersigns it, and it must not keep the day closed.
        only_rewords = row.closed and was_closed
        was_closed = row.closed
        if row.recorded_at in undone or (only_rewords and reason is None):
            continue
        reason = row.reason if row.closed else None
    return reason
