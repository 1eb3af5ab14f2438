"""Breakers in the workflow of backdated changes."""

from datetime import datetime
from typing import Any

from core.backdating import BackdatedWorkflow, days_closed_by_one_person, lasts_longer
from core.changes import Change
from core.guards import ReviewWarning
from core.models import BackdatedChange
from core.rulebooks import current_rulebook
from relief.breaker_periods import outside_hours, unknown_classes
from relief.breakers import record_breaker_facts
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.summary import start_of_recent
from widthdesk.replay.breakers import breaker_facts, reconcile_breakers
from widthdesk.values.dates import long_date
from widthdesk.values.text import some_of

MOST_LINES = 20


def _recorded(data: dict[str, Any]) -> list[tuple[str, datetime]]:
    """The class and the trigger of each breaker that a change records."""
    return [(symbol, datetime.fromisoformat(trigger)) for symbol, trigger in data["recorded"]]


def _rescinded(data: dict[str, Any]) -> list[tuple[str, datetime, datetime]]:
    """The class, the trigger and the new end of each breaker that a change rescinds."""
    return [
        (symbol, datetime.fromisoformat(trigger), datetime.fromisoformat(end))
        for symbol, trigger, end in data["rescinded"]
    ]


def _lengthened_by_one_person(facts: Facts, book: Rulebook) -> list[ReviewWarning]:
    """A warning if new breakers outlast a day that one person closed alone, or no warning.

    That closure needed no second person only because it came first.
    """
    closed_days = days_closed_by_one_person(book)
    symbols = []
    last_days = []
    for breaker in facts.breakers:
        first_day = book.clock.day_of(breaker.starts_at)
        last_day = book.calendar.next_trading_day(first_day)
        if any(first_day < day < last_day for day in closed_days):
            symbols.append(breaker.symbol)
            last_days.append(last_day)
    if not symbols:
        return []
    breakers = f"the breaker on {some_of(list(dict.fromkeys(symbols)))}"
    through = long_date(max(last_days))
    return [
        lasts_longer(f"A closure that no second person has seen makes {breakers} last through {through}.")
    ]


class BreakerWorkflow(BackdatedWorkflow):
    """Records and rescinds breakers, one or a whole list. A change's data has `recorded` and `rescinded`."""

    def title(self, proposal: BackdatedChange) -> str:
        rows = proposal.data["recorded"] + proposal.data["rescinded"]
        symbols = list(dict.fromkeys(symbol for symbol, *_ in rows))
        if len(symbols) > 1:
            return f"A list of breakers on {some_of(symbols)}"
        if proposal.data["recorded"]:
            return f"A backdated breaker on {symbols[0]}"
        return f"A backdated rescission of the breaker on {symbols[0]}"

    def describe(self, proposal: BackdatedChange) -> list[str]:
        clock = current_rulebook().clock
        lines = []
        for symbol, trigger in _recorded(proposal.data):
            lines.append(f"{symbol} is triggered on {clock.long_moment(trigger)}")
        for symbol, trigger, end in _rescinded(proposal.data):
            result = "never applied" if end <= trigger else f"runs only {clock.until(end)}"
            lines.append(f"The breaker on {symbol} from {clock.long_moment(trigger)} {result}")
        if len(lines) > MOST_LINES:
            shown = lines[: MOST_LINES - 1]
            lines = [*shown, f"And {len(lines) - len(shown):,} more"]
        return [self.title(proposal), *lines]

    def added(self, data: Any, book: Rulebook, now: datetime) -> Facts:
        return breaker_facts(book, _recorded(data), _rescinded(data), now)

    def is_recent(self, facts: Facts, book: Rulebook, now: datetime) -> bool:
        # A day's list can have thousands of rows, and is imported minutes before the open.
        recent = max(start_of_recent(each, now) for each in book.by_exchange.values())
        if facts.rescissions or _lengthened_by_one_person(facts, book):
            return False
        return all(each.starts_at >= recent for each in facts.breakers)

    def cautions(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> list[ReviewWarning]:
        return [
            *_lengthened_by_one_person(self.added(proposal.data, book, now), book),
            *unknown_classes(_recorded(proposal.data), book),
            *outside_hours(_recorded(proposal.data), book.calendar),
        ]

    def undoing(self, proposal: BackdatedChange, book: Rulebook, now: datetime) -> Facts:
        triggers = set(_recorded(proposal.data))
        triggers.update((symbol, trigger) for symbol, trigger, _ in _rescinded(proposal.data))
        return reconcile_breakers(book, triggers, {proposal.created_at, *self.undone_times()}, now)

    def write(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        record_breaker_facts(change, facts, proposal.explanation)

    def write_undoing(self, change: Change, proposal: BackdatedChange, book: Rulebook, facts: Facts) -> None:
        record_breaker_facts(change, facts, f"Undoes {proposal}: {proposal.reason}")


BREAKERS = BreakerWorkflow("breaker")
