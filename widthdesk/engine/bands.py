"""The acceptable price range for market orders (APR), and the opening band (OEPW)."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from widthdesk.documents.parts import APR, OEPW
from widthdesk.engine.resolve import Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.money import NO_LIMIT
from widthdesk.values.tiers import ZERO

PAR, BOOTH = "par", "booth"


# A band is resolved as a width is, with no LEAPS and no breaker.
Band = Resolution


def resolve_band(book: Rulebook, kind: str, symbol: str, at: datetime, known_at: datetime) -> Band:
    """Finds all that bears on a class's APR or OEPW at a moment. Raises NoCircular."""
    return resolve(book, symbol, at, known_at, kind, leaps=False, breaker=False)


@dataclass(slots=True)
class AprQuestion:
    symbol: str
    bid: Decimal
    at: datetime
    known_at: datetime = NEVER
    ask: Decimal | None = None
    booth: bool = False


@dataclass(slots=True)
class AprAnswer:
    question: AprQuestion
    band: Band
    apr: Decimal
    within: bool | None
    routes_to: str | None


def look_up_apr(book: Rulebook, question: AprQuestion) -> AprAnswer:
    band = resolve_band(book, APR, question.symbol, question.at, question.known_at)
    apr, _ = band.limit(question.bid, question.ask)
    within = question.ask - question.bid <= apr if question.ask else None
    routes_to = None
    if within is False:
        usual_route = book.exchange.out_of_range_route.lower() or None
        routes_to = BOOTH if question.booth else usual_route
    return AprAnswer(question, band, apr, within, routes_to)


@dataclass(slots=True)
class OepwQuestion:
    symbol: str
    bid: Decimal
    ask: Decimal
    at: datetime
    known_at: datetime = NEVER
    price: Decimal | None = None
    halo: bool = False
    nbbo_bid: Decimal | None = None
    nbbo_ask: Decimal | None = None


@dataclass(slots=True)
class OepwAnswer:
    """An opening band. `bid` and `ask` are the prices that the band is built on, after HAL-O."""

    question: OepwQuestion
    band: Band
    bid: Decimal
    ask: Decimal
    oepw: Decimal
    midpoint: Decimal
    low: Decimal
    high: Decimal
    opens: bool | None


def look_up_oepw(book: Rulebook, question: OepwQuestion) -> OepwAnswer:
    band = resolve_band(book, OEPW, question.symbol, question.at, question.known_at)
    bid, ask = question.bid, question.ask
    if question.halo:
        bid = max(bid, question.nbbo_bid or ZERO)
        # An offer of zero is no offer, and so never the better one.
        ask = min((offer for offer in (ask, question.nbbo_ask) if offer), default=ZERO)
    oepw, _ = band.limit(bid)
    midpoint = (bid + ask) / 2
    if oepw == NO_LIMIT:
        low, high = ZERO, NO_LIMIT
    else:
        low, high = max(midpoint - oepw / 2, ZERO), midpoint + oepw / 2
    opens = None if question.price is None else low <= question.price <= high
    return OepwAnswer(
        question, band, bid=bid, ask=ask, oepw=oepw, midpoint=midpoint, low=low, high=high, opens=opens
    )
