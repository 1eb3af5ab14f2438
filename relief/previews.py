"""What a request would do to the tables, or what a grant does."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from core.guards import Assessment, Caution
from core.models import User
from core.rulebooks import current_rulebook, present
from relief.models import ReliefRequest
from relief.warnings import Plan, assess_request, cautions_for
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.facts import Facts, Grant, OptionClass, Withdrawal
from widthdesk.engine.grant_preview import PreviewGroup, PreviewTable, preview_grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ALWAYS, NEVER, Clock
from widthdesk.values.terms import BAND_TABLES
from widthdesk.values.text import listed

# Stands for every class that is in no directory, circular or grant.
ANY_OTHER = "any other class"


class Block(NamedTuple):
    """Tables that some classes share, on some exchanges."""

    tables: tuple[PreviewTable, ...]
    classes: tuple[str, ...]
    # In words. Empty if the preview is of one exchange.
    exchanges: str
    # Whether the preview has other classes too.
    partial: bool


@dataclass
class Preview:
    at: datetime
    clock: Clock
    classes: list[OptionClass]
    excepted: list[OptionClass]
    groups: list[PreviewGroup]
    cautions: list[Caution] = field(default_factory=list)

    @cached_property
    def blocks(self) -> list[Block]:
        """The groups as a page shows them: exchanges with the same figures stand together."""
        found = defaultdict(list)
        for effect, classes, exchange in self.groups:
            if effect and effect.tables:
                found[effect.tables, tuple(classes)].append(exchange)
        several = len({group.exchange for group in self.groups}) > 1
        count = len(
            {symbol for group in self.groups for symbol in group.classes}
            | {each.symbol for each in self.classes}
        )
        return [
            Block(tables, classes, listed(codes) if several else "", len(classes) < count)
            for (tables, classes), codes in found.items()
        ]

    @property
    def has_bands(self) -> bool:
        return any(table.scope in BAND_TABLES for block in self.blocks for table in block.tables)


def preview_request(viewer: User, request: ReliefRequest) -> Preview:
    """What a grant does; or what any other request, saved or not, would do if it were approved now."""
    book = current_rulebook(request.exchanges[0])
    now = present(book)
    if request.granted:
        return _preview_granted(book, book.grants_by_id[request.pk], now)
    facts = request.facts(book, now)
    [grant] = facts.grants
    kept = [each for each in facts.withdrawals if each.taken_from]
    ends_at = book.calendar.period_end(grant.through)
    at = now if grant.starts_at <= now < ends_at else grant.starts_at
    # An amendment also changes the classes and the exchanges that it drops.
    changed = [request, *filter(None, [request.amends])]
    after = book.extended(facts)
    rest = book.extended(Facts(withdrawals=[each for each in facts.withdrawals if not each.taken_from]))
    ends_at = min([ends_at, *(each.at for each in kept if not each.classes)])
    books = [after.on(code) for code in dict.fromkeys(code for each in changed for code in each.exchanges)]
    excepted = [symbol for each in changed for symbol in each.except_classes]
    symbols = list(dict.fromkeys(s for each in changed for s in _covered(each, books, at, excepted)))
    preview, plans = _empty_preview(book, grant, at), []
    for each in books:
        code = each.exchange.code
        own = preview_grant(book.on(code), each, grant.id, symbols, at)
        preview.groups += own
        if code in grant.exchanges:
            plans.append(
                Plan(
                    rest.on(code), viewer, request, preview.classes, own, now, grant.starts_at, ends_at, kept
                )
            )
    preview.cautions = cautions_for(plans)
    return preview


def assess_preview(request: ReliefRequest, preview: Preview) -> Assessment:
    """The preview's warnings with the headline and the serious ones, unless the request is decided."""
    if not request.pending:
        return Assessment("", preview.cautions)
    book = current_rulebook(request.exchanges[0])
    now = present(book)
    return assess_request(request, book, request.facts(book, now), now).plus(*preview.cautions)


def _preview_granted(book: Rulebook, grant: Grant, now: datetime) -> Preview:
    """What a grant does: now if it is in force, and else at its start."""
    books = [book.on(code) for code in grant.exchanges]
    symbols = _covered(grant, books, now)
    ends = {symbol: grant_end(book, book.edition(NEVER), grant, symbol, NEVER) for symbol in symbols}
    at = now if grant.starts_at <= now < max(ends.values()) else grant.starts_at
    covered = [symbol for symbol, end in ends.items() if at < end]
    without = book.extended(Facts(withdrawals=[Withdrawal(grant.id, ALWAYS, frozenset(), ALWAYS)]))
    preview = _empty_preview(book, grant, at)
    for each in books:
        preview.groups += preview_grant(without.on(each.exchange.code), each, grant.id, covered, at)
    return preview


def _empty_preview(book: Rulebook, grant: Grant, at: datetime) -> Preview:
    classes, excepted = (_described(book, each, at) for each in (grant.classes, sorted(grant.except_classes)))
    return Preview(at, book.clock, classes, excepted, [])


def _covered(
    relief: ReliefRequest | Grant, books: list[Rulebook], at: datetime, also: Iterable[str] = ()
) -> Sequence[str]:
    """Its classes. For all classes, one list serves every exchange, so that their groups can be compared."""
    if relief.classes:
        return relief.classes
    symbols = {symbol for book in books for symbol in book.symbols(NEVER)}.union(also)
    classes = {each.symbol for each in _described(books[0], symbols, at)}
    return (ANY_OTHER, *sorted(classes.difference(relief.except_classes)))


def _described(book: Rulebook, symbols: Iterable[str], at: datetime) -> list[OptionClass]:
    return [book.class_on(symbol, book.clock.day_of(at)) for symbol in symbols]
