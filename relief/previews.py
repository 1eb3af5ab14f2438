"""What a request would do to the tables, or what a grant does."""

from dataclasses import dataclass, field
from datetime import datetime

from core.models import User
from core.rulebooks import current_rulebook, present
from core.workflow import Caution
from relief.models import ReliefRequest
from relief.warnings import Plan, cautions_for
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.facts import Facts, Grant, OptionClass, Withdrawal
from widthdesk.engine.preview import Group, grant_effects
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ALWAYS, NEVER, day_of

# Stands for every class that is in no directory, circular or grant.
ANY_OTHER = "any other class"


@dataclass
class Preview:
    at: datetime
    classes: list[OptionClass]
    groups: list[Group]
    cautions: list[Caution] = field(default_factory=list)


def preview_request(viewer: User, request: ReliefRequest) -> Preview:
    """What a grant does; or what any other request, saved or not, would do if it were approved now."""
    book = current_rulebook()
    now = present(book)
    if request.granted:
        return _preview_grant(book, book.grants_by_id[request.pk], now)
    facts = request.facts(book, now)
    [grant] = facts.grants
    kept = [each for each in facts.withdrawals if each.taken_from]
    ends_at = book.calendar.period_end(grant.through)
    at = now if grant.starts_at <= now < ends_at else grant.starts_at
    symbols = grant.classes or _every_class(book, at)
    if request.amends:
        symbols = tuple(dict.fromkeys([*symbols, *(request.amends.classes or _every_class(book, at))]))
    groups = grant_effects(book, book.extended(facts), grant.id, symbols, at)
    classes = _described(book, grant.classes, at)
    rest = book.extended(Facts(withdrawals=[each for each in facts.withdrawals if not each.taken_from]))
    ends_at = min([ends_at, *(each.at for each in kept if not each.classes)])
    plan = Plan(rest, viewer, request, classes, groups, now, grant.starts_at, ends_at, kept)
    return Preview(at, classes, groups, cautions_for(plan))


def _preview_grant(book: Rulebook, grant: Grant, now: datetime) -> Preview:
    """What a grant does: now if it is in force, and else at its start."""
    symbols = grant.classes or _every_class(book, now)
    ends = {symbol: grant_end(book, book.edition(NEVER), grant, symbol, NEVER) for symbol in symbols}
    at = now if grant.starts_at <= now < max(ends.values()) else grant.starts_at
    covered = [symbol for symbol, end in ends.items() if at < end]
    without = book.extended(Facts(withdrawals=[Withdrawal(grant.id, ALWAYS, frozenset(), ALWAYS)]))
    return Preview(
        at, _described(book, grant.classes, at), grant_effects(without, book, grant.id, covered, at)
    )


def _every_class(book: Rulebook, at: datetime) -> tuple[str, ...]:
    return (ANY_OTHER, *sorted({each.symbol for each in _described(book, tuple(book.symbols(NEVER)), at)}))


def _described(book: Rulebook, symbols: tuple[str, ...], at: datetime) -> list[OptionClass]:
    return [book.class_on(symbol, day_of(at)) for symbol in symbols]
