"""Closures in the workflow of backdated changes."""

from datetime import date, datetime
from typing import Any

from circulars import models
from core.backdating import BackdatedWorkflow, lasts_longer
from core.changes import Change
from core.guards import ReviewWarning
from core.models import BackdatedChange
from widthdesk.engine.facts import Closure, Facts
from widthdesk.engine.lengthening import lasting_longer
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.closures import reconcile_closure
from widthdesk.values.clock import INSTANT
from widthdesk.values.dates import long_date
from widthdesk.values.text import some_of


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

    def cautions(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> list[ReviewWarning]:
        after = book.extended(self.added(proposal.data, book, now))
        longer = lasting_longer(book, after, date.fromisoformat(proposal.data["day"]))
        if not longer:
            return []
        classes = some_of(sorted({each.symbol or "all classes" for each in longer}))
        last_day = long_date(book.clock.day_of(max(longer.values()) - INSTANT))
        # A closure can lengthen only breakers, and a reopening only relief through a cycle.
        what = "the breaker on" if proposal.data["closed"] else "the relief for"
        return [lasts_longer(f"It makes {what} {classes} last through {last_day}.")]

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        day = date.fromisoformat(proposal.data["day"])
        return reconcile_closure(book, day, {proposal.created_at, *self.undone_times()}, now)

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
