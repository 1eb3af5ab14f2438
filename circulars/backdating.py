"""Closures in the workflow of backdated changes."""

from datetime import date, datetime
from typing import Any

from circulars import models
from core.backdating import BackdatedWorkflow
from core.changes import Change
from core.models import BackdatedChange
from widthdesk.engine.facts import Closure, Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT
from widthdesk.values.dates import long_date


class ClosureWorkflow(BackdatedWorkflow):
    """Closes the market on a day, or opens it again. A change's data has `day`, `reason` and `closed`."""

    def title(self, proposal: BackdatedChange) -> str:
        day = long_date(date.fromisoformat(proposal.data["day"]))
        noun = "closure" if proposal.data["closed"] else "reopening"
        return f"A backdated {noun} of {day}"

    def describe(self, proposal: BackdatedChange) -> list[str]:
        day = date.fromisoformat(proposal.data["day"])
        state = "closed" if proposal.data["closed"] else "open"
        return [self.title(proposal), f"The market is {state} on {day:%A}, {long_date(day)}"]

    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        day = date.fromisoformat(data["day"])
        return Facts(closures=[Closure(day, reason=data["reason"], closed=data["closed"], recorded_at=now)])

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        day = date.fromisoformat(proposal.data["day"])
        is_closed = day in book.calendar.closures
        if is_closed != proposal.data["closed"]:
            # A later change has taken it back already.
            return Facts()
        earlier = book.edition(proposal.created_at - INSTANT).calendar.closures
        restored = Closure(day, reason=earlier.get(day, ""), closed=day in earlier, recorded_at=now)
        return Facts(closures=[restored])

    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        for closure in facts.closures:
            day = closure.day
            old_reason = book.calendar.closures.get(day)
            before = {"closed": old_reason is not None, "reason": old_reason}
            after = {"closed": closure.closed, "reason": closure.reason}
            models.Closure.objects.create(day=day, **after, **change.stamp())
            if closure.closed:
                change.audit("closure.added", day, before, after)
                change.announce("closure.added", day, after)
            else:
                change.audit("closure.removed", day, before, after)
                change.announce("closure.removed", day, {"closed": False})

    write_undoing = write


CLOSURES = ClosureWorkflow("closure")
