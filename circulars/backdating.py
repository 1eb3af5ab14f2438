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
    """Its data has the `day`, the `reason` and `closed`."""

    def title(self, proposal: BackdatedChange) -> str:
        day = long_date(date.fromisoformat(proposal.data["day"]))
        return f"A backdated {'closure' if proposal.data['closed'] else 'reopening'} of {day}"

    def describe(self, proposal: BackdatedChange) -> list[str]:
        day, state = date.fromisoformat(proposal.data["day"]), "closed" if proposal.data["closed"] else "open"
        return [self.title(proposal), f"The market is {state} on {day:%A}, {long_date(day)}"]

    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        return Facts(closures=[Closure(date.fromisoformat(data["day"]), data["reason"], data["closed"], now)])

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        day = date.fromisoformat(proposal.data["day"])
        if (day in book.calendar.closures) != proposal.data["closed"]:
            return Facts()
        earlier = book.edition(proposal.created_at - INSTANT).calendar.closures
        return Facts(closures=[Closure(day, earlier.get(day, ""), day in earlier, now)])

    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        for each in facts.closures:
            day, old_reason = each.day, book.calendar.closures.get(each.day)
            models.Closure.objects.create(day=day, reason=each.reason, closed=each.closed, **change.stamp())
            action = "closure.added" if each.closed else "closure.removed"
            after = {"closed": each.closed, "reason": each.reason}
            change.audit(action, day, {"closed": old_reason is not None, "reason": old_reason}, after)
            change.announce(action, day, after if each.closed else {"closed": False})

    write_undoing = write


CLOSURES = ClosureWorkflow("closure")
