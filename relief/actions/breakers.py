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
from relief.breaker_periods import BreakerPeriod, outside_hours, period_of
from relief.breaker_workflow import BREAKERS
from relief.models import Breaker
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.importing.short_sale_list import LATEST_TRIGGER, ShortSaleList, Trigger
from widthdesk.values.clock import CENTRAL, NEVER
from widthdesk.values.listings import INDEX


def same_trigger(symbol: str, triggered_at: datetime) -> tuple[str, datetime]:
    """A trigger's identity: its class and minute. A list that a spreadsheet has saved loses its seconds."""
    return symbol, triggered_at.replace(second=0, microsecond=0)


def record_breaker(actor: Actor, symbol: str, triggered_at: datetime) -> tuple[Breaker, bool]:
    """Records a breaker. Returns it, and whether it is new.

    A root stands for its class. The breaker is unsaved if it is held back for a second person.
    """
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        book = current_rulebook()
        if triggered_at > change.now + LATEST_TRIGGER:
            message = f"{book.clock.long_moment(triggered_at)} is yet to come. Check the date."
            raise BadInput({"triggered_at": [message]})
        option_class = book.class_on(symbol, book.clock.day_of(triggered_at))
        symbol = option_class.symbol
        if option_class.kind == INDEX:
            message = f"{symbol} is an index, which has no breaker. Give a stock or an ETF."
            raise BadInput({"symbol": [message]})
        unrescinded = Breaker.objects.filter(symbol=symbol, triggered_at=triggered_at, rescissions=None)
        on_file = unrescinded.first()
        if on_file:
            return on_file, False
        unsaved = Breaker(symbol=symbol, triggered_at=triggered_at)
        _apply_or_hold(change, new=[unsaved], rescinded=[])
        return unrescinded.first() or unsaved, True


def rescind_breaker(actor: Actor, breaker_id: int, reason: str, at: datetime | None = None) -> None:
    """Ends a breaker at `at`, or now. At or before its trigger, it never applied."""
    require_role(actor, Role.CLERK)
    if not reason.strip():
        raise BadInput({"reason": [WHY_RESCINDED]})
    with changing(actor) as change:
        book = current_rulebook()
        period = _longest_period(Breaker.objects.get(pk=breaker_id), book)
        if period.never_applied:
            raise Conflict("This breaker is already rescinded altogether.")
        at = at or change.now
        if at >= period.ends_at:
            raise Conflict(
                f"This breaker is over by then: it runs {book.clock.until(period.ends_at)}. "
                "Give an earlier time, or its trigger's if it never applied."
            )
        _apply_or_hold(change, new=[], rescinded=[(period, at)], reason=reason)


def _longest_period(breaker: Breaker, book: Rulebook) -> BreakerPeriod:
    """How a breaker runs. Undoing its rescission records it again, so it may have several rows."""
    rows = Breaker.objects.filter(symbol=breaker.symbol, triggered_at=breaker.triggered_at)
    return max((period_of(row, book) for row in rows), key=lambda period: period.ends_at)


def _apply_or_hold(
    change: Change,
    new: Sequence[Breaker],
    rescinded: Sequence[tuple[BreakerPeriod, datetime]],
    reason: str = "",
) -> bool:
    """Hands new breakers and rescissions to the workflow as one change. Returns whether it is made."""
    triggers = [[breaker.symbol, CENTRAL.iso(breaker.triggered_at)] for breaker in new]
    ends = [
        (period.breaker.symbol, CENTRAL.iso(period.breaker.triggered_at), CENTRAL.iso(at))
        for period, at in rescinded
    ]
    # Two breakers on file can have one class and trigger, and one row then rescinds both.
    data = {"recorded": triggers, "rescinded": [list(end) for end in dict.fromkeys(ends)]}
    return BREAKERS.apply_or_hold(change, data, reason)


RESCINDED_BY_LIST = "The exchange's list says so."


@dataclass
class ImportPlan:
    """What importing a short sale list would change. `known` counts its triggers that are on file."""

    new: list[Breaker] = field(default_factory=list)
    rescinded: list[tuple[BreakerPeriod, datetime]] = field(default_factory=list)
    known: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        return (
            f"Breakers: {len(self.new):,} new, {len(self.rescinded):,} rescinded, "
            f"{self.known:,} already on file."
        )


def plan_import(listed: ShortSaleList) -> ImportPlan:
    """Compares a short sale list with the breakers on file, and changes nothing."""
    plan = ImportPlan(notes=list(listed.notes))
    book = current_rulebook()
    triggers = _by_class(listed.triggers, plan.notes)
    on_file = _on_file(list(triggers.values()))
    for key, trigger in triggers.items():
        if key in on_file:
            plan.known += 1
            breakers = on_file[key]
        else:
            breakers = [Breaker(symbol=trigger.symbol, triggered_at=trigger.triggered_at)]
            plan.new += breakers
        if trigger.rescinded_at:
            for breaker in breakers:
                period = period_of(breaker, book)
                if _shortens(trigger.rescinded_at, period):
                    plan.rescinded.append((period, trigger.rescinded_at))
    new = ((each.symbol, each.triggered_at) for each in plan.new)
    plan.notes += [each.message for each in outside_hours(new, book.calendar)]
    return plan


def import_breakers(actor: Actor, listed: ShortSaleList) -> ImportPlan:
    """Records a list's new breakers and rescissions as one change, and returns the plan that it followed."""
    require_role(actor, Role.CLERK)
    # A command loads the rules here, and not while it holds up all other changes.
    current_rulebook()
    with changing(actor) as change:
        plan = plan_import(listed)
        if not (plan.new or plan.rescinded):
            return plan
        reason = RESCINDED_BY_LIST if plan.rescinded else ""
        applied = _apply_or_hold(change, plan.new, plan.rescinded, reason)
        if applied:
            change.audit("import.breakers_imported", "breakers", after={"result": plan.summary})
    return plan


def _shortens(rescinded_at: datetime, period: BreakerPeriod) -> bool:
    """Whether a list's rescission ends the breaker in an earlier minute than it would end otherwise."""
    return not period.never_applied and rescinded_at < period.ends_at.replace(second=0, microsecond=0)


def _by_class(triggers: list[Trigger], notes: list[str]) -> dict[tuple[str, datetime], Trigger]:
    """A list's triggers by `same_trigger`, oldest first, each with its class and its earliest rescission.

    An index is left out, and `notes` gets a line that says so.
    """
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
    """The stored breakers that may be among these triggers, which are in order, by `same_trigger`.

    One whose recording was undone is left out, as if it had never been made.
    """
    if not triggers:
        return {}
    minute = timedelta(minutes=1)
    span = (triggers[0].triggered_at - minute, triggers[-1].triggered_at + minute)
    symbols = {trigger.symbol for trigger in triggers}
    found = defaultdict(list)
    for breaker in Breaker.objects.filter(triggered_at__range=span, symbol__in=symbols).iterator(2000):
        found[same_trigger(breaker.symbol, breaker.triggered_at)].append(breaker)
    undone = BREAKERS.undone_times()
    return {key: rows for key, rows in found.items() if any(row.recorded_at not in undone for row in rows)}
