"""From (class, moment, phase, LEAPS) to everything that bears on the width but the bid."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from widthdesk.deprecation import RenamedAttribute
from widthdesk.documents.parts import BANDS, WIDTH, WIDTHS
from widthdesk.engine.active_relief import running_at
from widthdesk.engine.columns import BaseLimit, InForce, Match, base_limit_for
from widthdesk.engine.edition import Chain, Edition
from widthdesk.engine.facts import Breaker, ClassMatch, Grant
from widthdesk.engine.leaps import first_leaps_day
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.amounts.base import Scale
from widthdesk.values.amounts.by_bid import Tiers
from widthdesk.values.amounts.combining import times, widest_of
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.clock import NEVER
from widthdesk.values.listings import INDEX
from widthdesk.values.money import multiplied
from widthdesk.values.terms import BAND_TABLES, Term
from widthdesk.values.tiers import Tier, TierTable, line_up


class Relief(NamedTuple):
    """A grant's term for this phase and series.

    A multiple multiplies `base` or, if it stacks, the widest of that and of the relief `under` it.
    """

    grant: Grant
    term: Term
    ends_at: datetime
    base: BaseLimit
    under: tuple["Relief", ...] = ()

    def multiplies(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        """The width that its multiple multiplies."""
        width = self.base.width(bid, ask)
        for other in self.under:
            width = max(width, other.width(bid, ask))
        return width

    def width(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        amount = self.term.value
        if isinstance(amount, Multiple):
            return multiplied(self.multiplies(bid, ask), amount.factor)
        return amount.width_for(bid, ask)

    def scale(self) -> Scale:
        """`width` for every quote, as one amount."""
        amount = self.term.value
        if isinstance(amount, Multiple):
            multiplies = widest_of([self.base.scale(), *(other.scale() for other in self.under)])
            return times(multiplies, amount.factor)
        return amount


def _stacked(reliefs: list[Relief]) -> list[Relief]:
    """Puts each multiple that stacks over all the relief that doesn't, and after it."""
    under = tuple(relief for relief in reliefs if not relief.term.stacks)
    return [*under, *(relief._replace(under=under) for relief in reliefs if relief.term.stacks)]


class EffectiveTier(NamedTuple):
    """A tier of the effective table.

    `relief` is the grant that sets the width, or None if the circular does.
    """

    tier: Tier
    relief: Relief | None


@dataclass(slots=True)
class Resolution:
    """Everything that decides one class's limit at one moment: its table, breakers and relief.

    `phase` is any of SCOPES. `in_force` is the standing circular; `base_limit` has the one that answers.
    """

    book: Rulebook
    edition: Edition
    found: ClassMatch
    at: datetime
    known_at: datetime
    day: date
    phase: str
    leaps: bool
    in_force: InForce
    base_limit: BaseLimit
    # Whether a breaker runs, by the record or the caller's word. `base_limit.breaker` says if it counts.
    breaker_on: bool
    recorded_breakers: list[tuple[Breaker, datetime]]
    # Every grant that covers the class now, and the terms among them for this phase and series.
    grants: list[tuple[Grant, datetime]]
    reliefs: list[Relief]

    standard = RenamedAttribute("base_limit")

    def limit(self, bid: Decimal, ask: Decimal | None = None) -> tuple[Decimal, Relief | None]:
        """The limit for a quote, and the relief that sets it. Only an APR can depend on the ask.

        Grants never narrow, and only a multiple that stacks builds on others: the widest counts.
        """
        width = self.base_limit.width(bid, ask)
        source = None
        for relief in self.reliefs:
            relieved = relief.width(bid, ask)
            if relieved > width:
                width, source = relieved, relief
        return width, source

    @property
    def is_by_bid(self) -> bool:
        """Whether every amount behind the limit is a table by bid. `tiers` and `table` need that."""
        return all(match.scale.table for match in self._matches())

    def scale(self) -> Scale:
        """`limit` for every quote, as one amount."""
        if self.is_by_bid:
            return Tiers(self.table())
        return widest_of([self.base_limit.scale(), *(relief.scale() for relief in self.reliefs)])

    def _matches(self) -> list[Match]:
        """The columns behind the limit: the circular's, and those that each grant multiplies."""
        bases = [self.base_limit, *(relief.base for relief in self.reliefs)]
        return [match for base in bases for match in base.matches]

    def source_tables(self) -> list[TierTable]:
        """The tier tables behind the limit: the circular's, each grant's base, and each grant's own."""
        own = [relief.term.tiers for relief in self.reliefs if relief.term.tiers]
        return [match.tiers for match in self._matches()] + own

    def tiers(self) -> list[EffectiveTier]:
        """The effective table: `limit` for every bid."""
        rows = line_up(self.source_tables(), self.limit, join=True)
        return [EffectiveTier(replace(bids, width=width), source) for bids, (width, source) in rows]

    def table(self) -> TierTable:
        return TierTable(tuple(effective.tier for effective in self.tiers()))

    @property
    def table_key(self) -> Hashable:
        """A key that is equal for resolutions with the same table, and far quicker to work out."""
        return self.base_limit, *((relief.term, relief.base) for relief in self.reliefs)

    def without_relief(self) -> "Resolution":
        return replace(self, grants=[], reliefs=[])

    def with_only(self, reliefs: Iterable[Relief]) -> "Resolution":
        """The same resolution, as if these were all of its relief."""
        return replace(self, reliefs=_stacked(list(reliefs)))

    @property
    def governing(self) -> InForce:
        """The circular for this day that names the class, or else the standing one."""
        return self.base_limit.circular if self.base_limit.circular.document.days else self.in_force

    @property
    def underlying_exception(self) -> bool:
        """Whether a series in the money may be quoted as wide as its underlying."""
        return self.in_force.document.underlying_exception and self.governing.document.underlying_exception


def resolve(
    book: Rulebook,
    symbol: str,
    at: datetime,
    known_at: datetime,
    phase: str,
    leaps: bool | None = None,
    breaker: bool | None = None,
    expiration: date | None = None,
) -> Resolution:
    """Finds all that bears on a class's width at a moment or, with a band as `phase`, on that band.

    `leaps` overrides the expiration, and `breaker` the record. Raises NoCircular.
    """
    day = at.astimezone(book.clock.zone).date()
    edition = book.editions.latest if known_at is NEVER else book.edition(known_at)
    if phase in BAND_TABLES:
        kind, chain = phase, edition.chains[BANDS]
    else:
        kind, chain = WIDTH, edition.chains[WIDTHS]
    in_force = chain.on(day)
    found = book.find_class(symbol, day, known_at)
    option_class = found.option_class
    if leaps is None:
        leaps = expiration is not None and expiration >= first_leaps_day(in_force.document, option_class, day)
    grants, recorded_breakers = running_at(book, edition, option_class.symbol, at, day, known_at)
    breaker_on = bool(recorded_breakers) if breaker is None else breaker
    breaker_counts = breaker_on and option_class.kind != INDEX

    base_limit = None
    if chain.by_day and day in chain.by_day:
        base_limit = _first_to_cover(chain.by_day[day], kind, phase, found, day, leaps, breaker_counts)
    if base_limit is None:
        base_limit = base_limit_for(in_force, kind, phase, found, day, leaps, breaker_counts)

    reliefs = []
    for grant, ends_at in grants:
        for term in grant.terms:
            if not term.covers(phase, leaps):
                continue
            own = in_force if term.stacks else _own_circular(book, chain, in_force, grant, day)
            own_base = None
            if own is not in_force:
                own_base = _first_to_cover([own], kind, phase, found, day, leaps, breaker_counts)
            reliefs.append(Relief(grant, term, ends_at, own_base or base_limit))
    if len(reliefs) > 1:
        reliefs = _stacked(reliefs)
    # Calling the class would first pack the keywords into a dict, and make every lookup a sixth slower.
    resolution = object.__new__(Resolution)
    Resolution.__init__(
        resolution,
        book=book,
        edition=edition,
        found=found,
        at=at,
        known_at=known_at,
        day=day,
        phase=phase,
        leaps=leaps,
        in_force=in_force,
        base_limit=base_limit,
        breaker_on=breaker_on,
        recorded_breakers=recorded_breakers,
        grants=grants,
        reliefs=reliefs,
    )
    return resolution


def _first_to_cover(
    circulars: list[InForce], kind: str, phase: str, found: ClassMatch, day: date, leaps: bool, breaker: bool
) -> BaseLimit | None:
    """The base limit from the first of these circulars that has one for the class."""
    for circular in circulars:
        with suppress(NoCircular):
            return base_limit_for(circular, kind, phase, found, day, leaps=leaps, breaker=breaker)
    return None


def _own_circular(book: Rulebook, chain: Chain, in_force: InForce, grant: Grant, day: date) -> InForce:
    """The circular whose table a grant's multiple multiplies.

    That is the one that granted it, once it is in force; else the one in force when it starts, or the next.
    """
    granter = chain.by_number.get(grant.circular)
    if granter and grant.granted_by(granter.document) and granter.document.effective <= day:
        return granter
    if grant.starts_at >= in_force.starts_at and in_force.document.is_standing:
        return in_force
    own = chain.from_day(book.clock.day_of(grant.starts_at))
    return own if own and own.document.effective <= day else in_force
