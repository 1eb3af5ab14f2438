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
from widthdesk.engine.columns import BaseLimit, InForce, base_limit_for
from widthdesk.engine.edition import Chain, Edition
from widthdesk.engine.facts import Breaker, ClassMatch, Grant
from widthdesk.engine.leaps import first_leaps_day
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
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

    def multiplies(self, bid: Decimal) -> Decimal:
        width = self.base.width(bid)
        return max(width, *(other.width(bid) for other in self.under)) if self.under else width

    def width(self, bid: Decimal) -> Decimal:
        term = self.term
        if term.multiple is not None:
            return multiplied(self.multiplies(bid), term.multiple)
        if term.tiers is not None:
            return term.tiers.tier_for(bid).width
        assert term.width is not None
        return term.width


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

    def limit(self, bid: Decimal) -> tuple[Decimal, Relief | None]:
        """The limit for a bid, and the relief that sets it.

        Grants never narrow, and only a multiple that stacks builds on others: the widest counts.
        """
        width, source = self.base_limit.width(bid), None
        for relief in self.reliefs:
            if (relieved := relief.width(bid)) > width:
                width, source = relieved, relief
        return width, source

    def source_tables(self) -> list[TierTable]:
        """The tier tables behind the limit: the circular's, each grant's base, and each grant's own."""
        bases = [self.base_limit, *(relief.base for relief in self.reliefs)]
        own = [relief.term.tiers for relief in self.reliefs if relief.term.tiers]
        return [match.tiers for base in bases for match in base.matches] + own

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
        """As if these were all of its relief."""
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
    kind, chain = (phase, edition.chains[BANDS]) if phase in BAND_TABLES else (WIDTH, edition.chains[WIDTHS])
    in_force = chain.on(day)
    found = book.find_class(symbol, day, known_at)
    option_class = found.option_class
    if leaps is None:
        leaps = expiration is not None and expiration >= first_leaps_day(in_force.document, option_class, day)
    grants, recorded = running_at(book, edition, option_class.symbol, at, day, known_at)
    breaker_on = bool(recorded) if breaker is None else breaker
    breaker_counts = breaker_on and option_class.kind != INDEX
    for listing_the_day in chain.by_day.get(day, ()):
        with suppress(NoCircular):
            base_limit = base_limit_for(listing_the_day, kind, phase, found, day, leaps, breaker_counts)
            break
    else:
        base_limit = base_limit_for(in_force, kind, phase, found, day, leaps, breaker_counts)

    reliefs = []
    for grant, ends_at in grants:
        for term in grant.terms:
            if term.covers(phase, leaps):
                base = base_limit
                if (
                    not term.stacks
                    and (own := _own_circular(book, chain, in_force, grant, day)) is not in_force
                ):
                    with suppress(NoCircular):
                        base = base_limit_for(own, kind, phase, found, day, leaps, breaker_counts)
                reliefs.append(Relief(grant, term, ends_at, base))
    if len(reliefs) > 1:
        reliefs = _stacked(reliefs)
    return Resolution(
        book,
        edition,
        found,
        at,
        known_at,
        day,
        phase,
        leaps,
        in_force,
        base_limit,
        breaker_on,
        recorded,
        grants,
        reliefs,
    )


def _own_circular(book: Rulebook, chain: Chain, in_force: InForce, grant: Grant, day: date) -> InForce:
    """The one that granted it, once that is in force; else the one in force when it starts, or the next."""
    granter = chain.by_number.get(grant.circular)
    if granter and grant.granted_by(granter.document) and granter.document.effective <= day:
        return granter
    if grant.starts_at >= in_force.starts_at and in_force.document.is_standing:
        return in_force
    own = chain.from_day(book.clock.day_of(grant.starts_at))
    return own if own and own.document.effective <= day else in_force
