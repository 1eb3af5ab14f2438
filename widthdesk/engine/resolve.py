"""From (class, moment, phase, LEAPS) to everything that bears on the width but the bid."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from widthdesk.documents.parts import ROW_OF_PHASE, WIDTH, WIDTHS
from widthdesk.engine.active_relief import running_at
from widthdesk.engine.columns import BaseLimit, InForce, standard_for
from widthdesk.engine.edition import Chain, Edition
from widthdesk.engine.facts import Breaker, ClassMatch, Grant
from widthdesk.engine.leaps import first_leaps_day
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import EXCHANGE_ZONE, NEVER, day_of
from widthdesk.values.listings import INDEX
from widthdesk.values.terms import Term
from widthdesk.values.tiers import Tier, TierTable, line_up


class Relief(NamedTuple):
    """A grant's term for this phase and series. `base` is what a multiple multiplies."""

    grant: Grant
    term: Term
    ends_at: datetime
    base: BaseLimit

    def width(self, bid: Decimal) -> Decimal:
        term = self.term
        if term.multiple is not None:
            return self.base.width(bid) * term.multiple
        if term.tiers is not None:
            return term.tiers.tier_for(bid).width
        assert term.width is not None
        return term.width


class EffectiveTier(NamedTuple):
    """A tier of the effective table.

    `relief` is the grant that sets the width, or None if the circular does.
    """

    tier: Tier
    relief: Relief | None


@dataclass(slots=True)
class Resolution:
    book: Rulebook
    edition: Edition
    found: ClassMatch
    at: datetime
    known_at: datetime
    day: date
    phase: str
    leaps: bool
    in_force: InForce
    standard: BaseLimit
    # Whether a breaker runs, by the record or the caller's word. `standard.breaker` says if it counts.
    breaker_on: bool
    recorded_breakers: list[tuple[Breaker, datetime]]
    # Every grant that covers the class now, and the terms among them for this phase and series.
    grants: list[tuple[Grant, datetime]]
    reliefs: list[Relief]

    def limit(self, bid: Decimal) -> tuple[Decimal, Relief | None]:
        """The limit for a bid, and the relief that sets it.

        Grants never compound or narrow: the widest counts.
        """
        width, source = self.standard.width(bid), None
        for relief in self.reliefs:
            if (relieved := relief.width(bid)) > width:
                width, source = relieved, relief
        return width, source

    def source_tables(self) -> list[TierTable]:
        """The tier tables behind the limit: the circular's, each grant's base, and each grant's own."""
        bases = [self.standard, *(relief.base for relief in self.reliefs)]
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
        return self.standard, *((relief.term, relief.base) for relief in self.reliefs)

    def without_relief(self) -> "Resolution":
        return replace(self, grants=[], reliefs=[])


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
    """Finds all that bears on a class's width at a moment.

    `leaps` overrides the expiration, and `breaker` the record. Raises NoCircular.
    """
    day = at.astimezone(EXCHANGE_ZONE).date()
    edition = book.editions.latest if known_at is NEVER else book.edition(known_at)
    chain = edition.chains[WIDTHS]
    in_force = chain.on(day)
    found = book.find_class(symbol, day, known_at)
    option_class = found.option_class
    if leaps is None:
        leaps = expiration is not None and expiration >= first_leaps_day(in_force.document, option_class, day)
    grants, recorded = running_at(book, edition, option_class.symbol, at, day, known_at)
    breaker_on = bool(recorded) if breaker is None else breaker
    breaker_counts = breaker_on and option_class.kind != INDEX
    row = ROW_OF_PHASE[phase]
    standard = standard_for(in_force, WIDTH, row, found, day, leaps, breaker_counts)
    reliefs = []
    for grant, ends_at in grants:
        for term in grant.terms:
            if term.covers(phase, leaps):
                base = standard
                if (own := _own_circular(chain, in_force, grant, day)) is not in_force:
                    with suppress(NoCircular):
                        base = standard_for(own, WIDTH, row, found, day, leaps, breaker_counts)
                reliefs.append(Relief(grant, term, ends_at, base))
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
        standard,
        breaker_on,
        recorded,
        grants,
        reliefs,
    )


def _own_circular(chain: Chain, in_force: InForce, grant: Grant, day: date) -> InForce:
    """The one that granted it, once that is in force; else the one in force when it starts, or the first."""
    granter = chain.by_number.get(grant.circular)
    if granter and granter.document.effective <= day:
        return granter
    if grant.starts_at >= in_force.starts_at:
        return in_force
    return chain.on(max(day_of(grant.starts_at), chain.circulars[0].document.effective))
