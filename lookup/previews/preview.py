"""What a request would do to the tables, or what a grant does."""

from dataclasses import dataclass, field
from datetime import datetime

from circulars.clock import ALWAYS, NEVER, day_of
from core.models import User
from lookup.engine.facts import Facts, OptionClass, Withdrawal
from lookup.engine.rulebook import Rulebook
from lookup.engine.temporary import grant_end
from lookup.engine.trial import TRIAL_GRANT, with_grant
from lookup.previews.cautions import Caution, Plan, cautions_for
from lookup.previews.tables import Group, compare
from lookup.rulebooks import current_rulebook, present
from relief.content import Relief
from relief.models import ReliefRequest
from relief.succession import handover, kept_withdrawals
from relief.visibility import requests_for

# Stands for every class that is in no directory, circular or grant.
ANY_OTHER = "any other class"


@dataclass
class Preview:
    at: datetime
    classes: list[OptionClass]
    groups: list[Group]
    cautions: list[Caution] = field(default_factory=list)


def preview_relief(
    viewer: User,
    relief: Relief,
    amends: ReliefRequest | None = None,
    renews: ReliefRequest | None = None,
    pk: int | None = None,
) -> Preview:
    """As if it were approved now. `pk` is the request itself, if it has been filed."""
    book = current_rulebook()
    now = present(book)
    starts_at = relief.starts_at or now
    ends_at = book.edition(NEVER).calendar.period_end(relief.through)
    at = now if starts_at <= now < ends_at else starts_at
    rest, symbols = book, list(relief.classes or _every_class(book, at))
    if amends:
        rest = _without(book, amends.pk, handover(amends, relief.starts_at, now))
        symbols = list(dict.fromkeys([*symbols, *(amends.classes or _every_class(book, at))]))
    kept = []
    if old := amends or renews:
        filed = requests_for(viewer).filter(pk=pk).first() if pk else None
        kept = kept_withdrawals(
            old, relief.classes, filed.created_at if filed else now, amending=bool(amends)
        )
        ends_at = min([ends_at, *(each.at for each in kept if not each.classes)])
    after = with_grant(rest, relief.classes, relief.terms, starts_at, relief.through, kept)
    groups = compare(book, after, TRIAL_GRANT, symbols, at)
    classes = _described(book, relief.classes, at)
    plan = Plan(rest, viewer, relief, classes, groups, now, starts_at, ends_at, amends, renews, kept, pk)
    return Preview(at, classes, groups, cautions_for(plan))


def preview_request(viewer: User, request: ReliefRequest) -> Preview:
    if request.granted:
        return _preview_grant(request.pk)
    return preview_relief(viewer, Relief.of(request), request.amends, request.renews, request.pk)


def _preview_grant(pk: int) -> Preview:
    """Now if it is in force, and else at its start."""
    book = current_rulebook()
    grant, edition, now = book.grants_by_id[pk], book.edition(NEVER), present(book)
    symbols = grant.classes or _every_class(book, now)
    ends = {symbol: grant_end(book, edition, grant, symbol, NEVER) for symbol in symbols}
    at = now if grant.starts_at <= now < max(ends.values()) else grant.starts_at
    covered = [symbol for symbol, end in ends.items() if at < end]
    groups = compare(_without(book, pk, ALWAYS), book, pk, covered, at)
    return Preview(at, _described(book, grant.classes, at), groups)


def _without(book: Rulebook, grant_id: int, at: datetime) -> Rulebook:
    return book.extended(Facts(withdrawals=[Withdrawal(grant_id, at, frozenset(), ALWAYS)]))


def _every_class(book: Rulebook, at: datetime) -> tuple[str, ...]:
    return (ANY_OTHER, *sorted({each.symbol for each in _described(book, tuple(book.symbols(NEVER)), at)}))


def _described(book: Rulebook, symbols: tuple[str, ...], at: datetime) -> list[OptionClass]:
    day = day_of(at)
    return [book.find_class(symbol, day, NEVER).option_class for symbol in symbols]
