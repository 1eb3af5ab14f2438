"""Recording, importing and rescinding breakers. Unless they are backdated, one person is enough."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from core.actors import Actor, require_role
from core.changes import Change, changing
from core.exceptions import Conflict
from core.models import Role
from core.rulebooks import current_rulebook
from relief.api.serializers.breakers import WHY_RESCINDED
from relief.backdating import BREAKERS
from relief.breaker_periods import BreakerPeriod, outside_hours, period_of
from relief.models import Breaker
from widthdesk.exceptions import BadInput
from widthdesk.importing.short_sale_list import LATEST_TRIGGER, BreakerList, Trigger
from widthdesk.values.clock import CENTRAL, NEVER
from widthdesk.values.listings import INDEX


def same_trigger(symbol: str, triggered_at: datetime) -> tuple[str, datetime]:
    """A trigger's identity: its class and minute. A list that a spreadsheet has saved loses its seconds."""
    return symbol, triggered_at.replace(second=0, microsecond=0)


def record_breaker(actor: Actor, symbol: str, triggered_at: datetime) -> tuple[Breaker, bool]:
    """The breaker, and whether it is new. It is unsaved if it is held back. A root stands for its class."""
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        book = current_rulebook()
        if triggered_at > change.now + LATEST_TRIGGER:
            message = f"{book.clock.long_moment(triggered_at)} is yet to come. Check the date."
            raise BadInput({"triggered_at": [message]})
        option_class = book.class_on(symbol, book.clock.day_of(triggered_at))
        symbol = option_class.symbol
        if option_class.kind == INDEX:
            raise BadInput(
                {"symbol": [f"{symbol} is an index, which has no breaker. Give a stock or an ETF."]}
            )
        standing = Breaker.objects.filter(symbol=symbol, triggered_at=triggered_at, rescissions=None)
        if breaker := standing.first():
            return breaker, False
        breaker = Breaker(symbol=symbol, triggered_at=triggered_at)
        _apply_or_hold(change, [breaker], [])
        return standing.first() or breaker, True


def rescind_breaker(actor: Actor, breaker_id: int, reason: str, at: datetime | None = None) -> None:
    """Ends a breaker at `at`, or now. At or before its trigger, it never applied."""
    require_role(actor, Role.CLERK)
    if not reason.strip():
        raise BadInput({"reason": [WHY_RESCINDED]})
    with changing(actor) as change:
        book = current_rulebook()
        period = period_of(Breaker.objects.get(pk=breaker_id), book)
        if period.never_applied:
            raise Conflict("This breaker is already rescinded altogether.")
        if (at or change.now) >= period.ends_at:
            raise Conflict(
                f"This breaker is over by then: its end is {book.clock.long_moment(period.ends_at)}. "
                "Give an earlier time, or its trigger's if it never applied."
            )
        _apply_or_hold(change, [], [(period, at or change.now)], reason)


def _apply_or_hold(
    change: Change,
    new: Sequence[Breaker],
    rescinded: Sequence[tuple[BreakerPeriod, datetime]],
    reason: str = "",
) -> bool:
    def trigger(breaker: Breaker) -> list[str]:
        return [breaker.symbol, CENTRAL.iso(breaker.triggered_at)]

    ends = dict.fromkeys((*trigger(period.breaker), CENTRAL.iso(at)) for period, at in rescinded)
    data = {"recorded": list(map(trigger, new)), "rescinded": list(map(list, ends))}
    return BREAKERS.apply_or_hold(change, data, reason)


RESCINDED_BY_LIST = "The exchange's list says so."


@dataclass
class ImportPlan:
    new: list[Breaker] = field(default_factory=list)
    rescinded: list[tuple[BreakerPeriod, datetime]] = field(default_factory=list)
    known: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        new, rescinded = len(self.new), len(self.rescinded)
        return f"Breakers: {new:,} new, {rescinded:,} rescinded, {self.known:,} already on file."


def plan_import(listed: BreakerList) -> ImportPlan:
    plan = ImportPlan(notes=list(listed.notes))
    book = current_rulebook()
    triggers = _by_class(listed.triggers, plan.notes)
    on_file = _on_file(list(triggers.values()))
    for key, trigger in triggers.items():
        if breakers := on_file.get(key):
            plan.known += 1
            periods = [period_of(breaker, book) for breaker in breakers]
        else:
            plan.new.append(Breaker(symbol=trigger.symbol, triggered_at=trigger.triggered_at))
            periods = [period_of(plan.new[-1], book)]
        if at := trigger.rescinded_at:
            plan.rescinded += [(p, at) for p in periods if not p.never_applied and _is_earlier(at, p)]
    new = ((each.symbol, each.triggered_at) for each in plan.new)
    plan.notes += [each.message for each in outside_hours(new, book.calendar)]
    return plan


def import_breakers(actor: Actor, listed: BreakerList) -> ImportPlan:
    require_role(actor, Role.CLERK)
    # A command loads the rules here, and not while it holds up all other changes.
    current_rulebook()
    with changing(actor) as change:
        plan = plan_import(listed)
        reason = RESCINDED_BY_LIST * bool(plan.rescinded)
        if (plan.new or plan.rescinded) and _apply_or_hold(change, plan.new, plan.rescinded, reason):
            change.audit("import.breakers_imported", "breakers", after={"result": plan.summary})
    return plan


def _is_earlier(at: datetime, period: BreakerPeriod) -> bool:
    return at < period.ends_at.replace(second=0, microsecond=0)


def _by_class(triggers: list[Trigger], notes: list[str]) -> dict[tuple[str, datetime], Trigger]:
    """Each trigger once, under its class, with its earliest rescission."""
    book = current_rulebook()
    found: dict[tuple[str, datetime], Trigger] = {}
    for trigger in sorted(triggers, key=lambda trigger: trigger.triggered_at):
        option_class = book.class_on(trigger.symbol, book.clock.day_of(trigger.triggered_at))
        if option_class.kind == INDEX:
            notes.append(f"{trigger.symbol} is left out: as a class it is an index, which has no breaker.")
            continue
        key = same_trigger(option_class.symbol, trigger.triggered_at)
        first = found.get(key, trigger)
        rescinded_at = min(first.rescinded_at, trigger.rescinded_at, key=lambda at: at or NEVER)
        found[key] = Trigger(option_class.symbol, first.triggered_at, rescinded_at)
    return found


def _on_file(triggers: list[Trigger]) -> dict[tuple[str, datetime], list[Breaker]]:
    found = defaultdict(list)
    if triggers:
        minute = timedelta(minutes=1)
        span = (triggers[0].triggered_at - minute, triggers[-1].triggered_at + minute)
        near = Breaker.objects.filter(triggered_at__range=span, symbol__in={t.symbol for t in triggers})
        for breaker in near.iterator(2000):
            found[same_trigger(breaker.symbol, breaker.triggered_at)].append(breaker)
    return found
