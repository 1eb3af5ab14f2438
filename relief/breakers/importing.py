"""Imports a short sale list. What is on file stays, rescinded or not, so a repeat changes nothing."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from circulars.clock import NEVER, day_of
from circulars.directory import class_symbols, classes_on, current_calendar
from circulars.models import ClassRecord, Kind
from core.actors import Actor, require_role
from core.changes import changing
from core.models import Role
from relief.breakers.actions import same_trigger, write_breakers, write_rescission
from relief.breakers.periods import Period, period_of
from relief.breakers.reading import BreakerList, Trigger
from relief.models import Breaker

RESCINDED_BY_LIST = "The exchange's list says so."


@dataclass
class Outcome:
    new: list[Breaker] = field(default_factory=list)
    rescinded: list[tuple[Period, datetime]] = field(default_factory=list)
    known: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        new, rescinded = len(self.new), len(self.rescinded)
        return f"Breakers: {new:,} new, {rescinded:,} rescinded, {self.known:,} already on file."


def plan_import(listed: BreakerList) -> Outcome:
    outcome, calendar = Outcome(notes=list(listed.notes)), current_calendar()
    triggers = _by_class(listed.triggers, outcome.notes)
    on_file = _on_file(list(triggers.values()))
    for key, trigger in triggers.items():
        if breakers := on_file.get(key):
            outcome.known += 1
            periods = [period_of(breaker, calendar) for breaker in breakers]
        else:
            outcome.new.append(Breaker(symbol=trigger.symbol, triggered_at=trigger.triggered_at))
            periods = [Period(outcome.new[-1], calendar.breaker_end(day_of(trigger.triggered_at)), None)]
        if at := trigger.rescinded_at:
            outcome.rescinded += [(p, at) for p in periods if not p.never_applied and _is_earlier(at, p)]
    return outcome


def import_breakers(actor: Actor, listed: BreakerList) -> Outcome:
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        outcome = plan_import(listed)
        write_breakers(change, outcome.new)
        for period, at in outcome.rescinded:
            write_rescission(change, period, at, RESCINDED_BY_LIST)
        if outcome.new or outcome.rescinded:
            change.audit("import.breakers_imported", "breakers", after={"result": outcome.summary})
    return outcome


def _is_earlier(at: datetime, period: Period) -> bool:
    return at < period.ends_at.replace(second=0, microsecond=0)


def _by_class(triggers: list[Trigger], notes: list[str]) -> dict[tuple[str, datetime], Trigger]:
    """Each trigger once, under its class, with its earliest rescission."""
    by_day: dict[date, list[Trigger]] = defaultdict(list)
    for trigger in sorted(triggers, key=lambda trigger: trigger.triggered_at):
        by_day[day_of(trigger.triggered_at)].append(trigger)
    ever_indexes = set(ClassRecord.objects.filter(kind=Kind.INDEX).values_list("symbol", flat=True))
    found: dict[tuple[str, datetime], Trigger] = {}
    for day, of_day in by_day.items():
        classes = class_symbols([trigger.symbol for trigger in of_day], day)
        listed = classes_on(day, ever_indexes & set(classes.values()))
        for trigger in of_day:
            symbol = classes[trigger.symbol]
            if symbol in listed and listed[symbol].kind == Kind.INDEX:
                notes.append(
                    f"{trigger.symbol} is left out: as a class it is an index, which has no breaker."
                )
                continue
            key = same_trigger(symbol, trigger.triggered_at)
            first = found.get(key, trigger)
            rescinded_at = min(first.rescinded_at, trigger.rescinded_at, key=lambda at: at or NEVER)
            found[key] = Trigger(symbol, first.triggered_at, rescinded_at)
    return found


def _on_file(triggers: list[Trigger]) -> dict[tuple[str, datetime], list[Breaker]]:
    found = defaultdict(list)
    if triggers:
        minute = timedelta(minutes=1)
        span = (triggers[0].triggered_at - minute, triggers[-1].triggered_at + minute)
        near = Breaker.objects.filter(triggered_at__range=span, symbol__in={t.symbol for t in triggers})
        for breaker in near.prefetch_related("rescissions").iterator(2000):
            found[same_trigger(breaker.symbol, breaker.triggered_at)].append(breaker)
    return found
