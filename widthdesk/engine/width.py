"""The widest quote for one bid."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from widthdesk.engine.resolve import Relief, Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.money import EXACT, NO_LIMIT
from widthdesk.values.series import CALL
from widthdesk.values.terms import ELECTRONIC


@dataclass(slots=True)
class WidthQuestion:
    symbol: str
    bid: Decimal
    at: datetime
    known_at: datetime = NEVER
    phase: str = ELECTRONIC
    ask: Decimal | None = None
    expiration: date | None = None
    leaps: bool | None = None
    breaker: bool | None = None
    type: str | None = None
    strike: Decimal | None = None
    underlying_bid: Decimal | None = None
    underlying_ask: Decimal | None = None
    underlying_last: Decimal | None = None


@dataclass(slots=True)
class Underlying:
    """The underlying's quote as it bears on a series.

    `reference` is the price that decides whether the series is in the money.
    """

    width: Decimal
    reference: Decimal
    at_or_in_the_money: bool


@dataclass(slots=True)
class WidthAnswer:
    """A width with its workings. `table_width` is the limit before the underlying's width counts."""

    question: WidthQuestion
    resolution: Resolution
    table_width: Decimal
    relief: Relief | None
    underlying: Underlying | None
    max_width: Decimal

    @property
    def max_ask(self) -> Decimal:
        # An answer may be read outside `exact`.
        return EXACT.add(self.question.bid, self.max_width)

    @property
    def crossed(self) -> bool:
        ask = self.question.ask
        return ask is not None and 0 < ask < self.question.bid

    @property
    def complies(self) -> bool | None:
        """Whether the quote is within the limit.

        False if crossed. None without an ask, or with an ask of zero, unless there is no limit.
        """
        ask = self.question.ask
        if ask:
            return self.question.bid <= ask <= self.max_ask
        return True if self.max_width == NO_LIMIT else None


def look_up_width(book: Rulebook, question: WidthQuestion) -> WidthAnswer:
    """Finds the widest quote that a question allows. Raises NoCircular."""
    q = question
    resolution = resolve(book, q.symbol, q.at, q.known_at, q.phase, q.leaps, q.breaker, q.expiration)
    table_width, relief = resolution.limit(q.bid)
    max_width = table_width
    underlying = None
    if q.underlying_bid and resolution.underlying_exception:
        underlying = _underlying(q)
    if underlying and underlying.at_or_in_the_money and underlying.width > table_width:
        max_width = underlying.width
    return WidthAnswer(q, resolution, table_width, relief, underlying, max_width)


def _underlying(q: WidthQuestion) -> Underlying | None:
    """The underlying's quote, if the question has all that it takes to use it."""
    bid, ask, last = q.underlying_bid, q.underlying_ask, q.underlying_last
    if not bid or not ask or q.type is None or q.strike is None:
        return None
    if q.type == CALL:
        reference = max(ask, last or ask)
        return Underlying(ask - bid, reference, q.strike <= reference)
    reference = min(bid, last or bid)
    return Underlying(ask - bid, reference, q.strike >= reference)
