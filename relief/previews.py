"""What a request would do to the tables, or what a grant does."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from core.guards import Assessment, ReviewWarning
from core.models import User
from core.rulebooks import current_rulebook, present
from relief.models import ReliefRequest
from relief.standing import period_of_grant
from relief.warnings import RequestContext, assess_request, cautions_for
from widthdesk.documents.parts import BANDS, WIDTHS
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.facts import Facts, Grant, OptionClass, Withdrawal
from widthdesk.engine.grant_periods import GrantPeriod
from widthdesk.engine.grant_preview import GrantEffect, PreviewGroup, PreviewTable, preview_grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import old_circular_warning
from widthdesk.values.clock import ALWAYS, NEVER, Clock
from widthdesk.values.terms import BAND_TABLES
from widthdesk.values.text import listed

# Stands for every class that is in no directory, circular or grant.
ANY_OTHER = "any other class"


class TableBlock(NamedTuple):
    """Tables that some classes share, on some exchanges."""

    tables: tuple[PreviewTable, ...]
    classes: tuple[str, ...]
    # The exchanges in words. Empty if the preview is of one exchange.
    exchanges: str
    # Whether the preview has other classes too.
    partial: bool


@dataclass
class Preview:
    """A request's or a grant's tables at one moment, with the classes that it names and its warnings."""

    at: datetime
    clock: Clock
    classes: list[OptionClass]
    excepted: list[OptionClass]
    groups: list[PreviewGroup]
    cautions: list[ReviewWarning] = field(default_factory=list)

    @cached_property
    def blocks(self) -> list[TableBlock]:
        """The groups as a page shows them: exchanges with the same figures share a block."""
        exchanges_of = defaultdict(list)
        symbols = {each.symbol for each in self.classes}
        for group in self.groups:
            symbols.update(group.classes)
            if group.effect and group.effect.tables:
                exchanges_of[group.effect.tables, tuple(group.classes)].append(group.exchange)
        several_exchanges = len({group.exchange for group in self.groups}) > 1
        return [
            TableBlock(
                tables=tables,
                classes=classes,
                exchanges=listed(codes) if several_exchanges else "",
                partial=len(classes) < len(symbols),
            )
            for (tables, classes), codes in exchanges_of.items()
        ]

    @property
    def old_circulars(self) -> list[str]:
        """A warning for each circular behind the tables that is too old to be relied on."""
        chains = set()
        for group in self.groups:
            for table in group.effect.tables if group.effect else ():
                chains.add((group.exchange, BANDS if table.scope in BAND_TABLES else WIDTHS))
        day = self.clock.day_of(self.at)
        warnings = []
        for code, chain in sorted(chains):
            circular = current_rulebook(code).edition(NEVER).chains[chain].on(day)
            warnings.append(old_circular_warning(circular, day))
        return [each for each in warnings if each]

    @property
    def has_bands(self) -> bool:
        return any(table.scope in BAND_TABLES for block in self.blocks for table in block.tables)


def preview_request(viewer: User, request: ReliefRequest) -> Preview:
    """What a grant does; or what any other request, saved or not, would do if it were approved now."""
    book = current_rulebook(request.exchanges[0])
    now = present(book)
    if request.granted:
        return _preview_granted(book, period_of_grant(request, book), now)
    facts = request.facts(book, now)
    grant = facts.grants[0]
    now = grant.recorded_at
    own = tuple(each for each in facts.withdrawals if each.grant_id == grant.id)
    kept = [each for each in own if each.taken_from]
    period = GrantPeriod(grant, withdrawals=own, calendar=book.calendar)
    at = now if grant.starts_at <= now < period.expires_at else grant.starts_at
    amended = [each for each in facts.withdrawals if each.grant_id in book.grants_by_id]
    without_amended = book.extended(Facts(withdrawals=amended))

    preview = _empty_preview(book, grant, at)
    books, symbols = _what_it_changes(request, book.extended(facts), at)
    contexts = []
    for after in books:
        code = after.exchange.code
        groups = preview_grant(book.on(code), after, grant.id, symbols, at)
        preview.groups += groups
        if code in grant.exchanges:
            context = RequestContext(
                book=without_amended.on(code),
                viewer=viewer,
                request=request,
                classes=preview.classes,
                groups=groups,
                now=now,
                starts_at=grant.starts_at,
                ends_at=period.ends_at,
                kept_withdrawals=kept,
                dropped=facts.changes[-1].dropped,
            )
            contexts.append(context)
    preview.cautions = cautions_for(contexts)
    return preview


def _what_it_changes(
    request: ReliefRequest, after: Rulebook, at: datetime
) -> tuple[list[Rulebook], list[str]]:
    """The exchanges' rulebooks and the classes that a request changes, with any that an amendment drops."""
    requests = [request, request.amends] if request.amends else [request]
    codes: list[str] = []
    excepted: list[str] = []
    for each in requests:
        codes += each.exchanges
        excepted += each.except_classes
    books = [after.on(code) for code in dict.fromkeys(codes)]
    symbols: list[str] = []
    for each in requests:
        symbols += _covered(each, books, at, also=excepted)
    return books, list(dict.fromkeys(symbols))


def assess_preview(request: ReliefRequest, preview: Preview) -> Assessment:
    """The preview's warnings with the headline and the serious ones, unless the request is decided."""
    if not request.pending:
        return Assessment("", preview.cautions)
    book = current_rulebook(request.exchanges[0])
    now = present(book)
    return assess_request(request, book, request.facts(book, now), now).plus(*preview.cautions)


def _preview_granted(book: Rulebook, period: GrantPeriod, now: datetime) -> Preview:
    """What relief does, through all its grants: now if it is in force, and else at its start."""
    starts_at = period.grant.starts_at
    at = now if starts_at <= now < period.ends_at else starts_at
    edition = book.edition(NEVER)
    classes_of: dict[tuple[GrantEffect | None, str], list[str]] = defaultdict(list)
    for grant in period.applying:
        books = [book.on(code) for code in grant.exchanges]
        symbols = _covered(grant, books, now)
        covered = [symbol for symbol in symbols if at < grant_end(book, edition, grant, symbol, NEVER)]
        without = book.extended(Facts(withdrawals=[Withdrawal(grant.id, ALWAYS, frozenset(), ALWAYS)]))
        for each in books:
            for group in preview_grant(without.on(each.exchange.code), each, grant.id, covered, at):
                classes_of[group.effect, group.exchange] += group.classes
    preview = _empty_preview(book, replace(period.grant, classes=tuple(period.classes)), at)
    preview.groups = [PreviewGroup(effect, classes, code) for (effect, code), classes in classes_of.items()]
    return preview


def _empty_preview(book: Rulebook, grant: Grant, at: datetime) -> Preview:
    return Preview(
        at=at,
        clock=book.clock,
        classes=_classes_of(book, grant.classes, at),
        excepted=_classes_of(book, sorted(grant.except_classes), at),
        groups=[],
    )


def _covered(
    relief: ReliefRequest | Grant, books: list[Rulebook], at: datetime, also: Iterable[str] = ()
) -> Sequence[str]:
    """The classes that a request or a grant covers.

    If that is all classes, one list serves every exchange, so that their groups can be compared.
    """
    if relief.classes:
        return relief.classes
    symbols = {symbol for book in books for symbol in book.symbols(NEVER)}.union(also)
    classes = {each.symbol for each in _classes_of(books[0], symbols, at)}
    return (ANY_OTHER, *sorted(classes.difference(relief.except_classes)))


def _classes_of(book: Rulebook, symbols: Iterable[str], at: datetime) -> list[OptionClass]:
    return [book.class_on(symbol, book.clock.day_of(at)) for symbol in symbols]
