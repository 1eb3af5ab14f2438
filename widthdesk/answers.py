"""The answers to lookups. Their attributes have the API's names, and `as_dict` is what the API sends."""

from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from widthdesk.engine.bands import (
    AprAnswer,
    OepwAnswer,
    look_up_apr,
    look_up_oepw,
)
from widthdesk.engine.resolve import Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.bands import apr_steps, oepw_steps
from widthdesk.engine.steps.common import Step
from widthdesk.engine.steps.width import width_steps
from widthdesk.engine.warnings import Caution, record_warnings
from widthdesk.engine.width import WidthAnswer, WidthQuestion, look_up_width
from widthdesk.parameters import Values, apr_question, oepw_question, require_one_symbol, width_question
from widthdesk.values.clock import NEVER
from widthdesk.values.money import NO_LIMIT, dollars, exact, money, width_as_money

Data = dict[str, Any]

_iso_date = lru_cache(maxsize=256)(date.isoformat)


class Answer:
    """What every answer has. Steps and warnings are put into words when they are read."""

    __slots__ = ("_case", "_result", "revision")
    _result: WidthAnswer | AprAnswer | OepwAnswer
    _case: Resolution
    revision: int

    def __repr__(self) -> str:
        fields = ("option_class", *self._own_fields(), "circular")
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in fields)})"

    def as_dict(self, steps: bool = True) -> Data:
        """The answer as the API sends it, with money and times as text."""
        return self.as_dict_with(self.steps if steps else None)

    def as_dict_with(self, steps: list[Step] | None) -> Data:
        """`as_dict`, with steps that are already in words, or with none."""
        question = self._result.question
        case = self._case
        document = case.base_limit.circular.document
        iso = case.book.clock.iso
        data = {
            "option_class": case.found.option_class.symbol,
            **self._own_fields(),
            "no_limit": self.no_limit,
            "exchange": case.book.exchange.code,
            "bid": money(question.bid),
            "ask": None if question.ask is None else money(question.ask),
            "at": iso(question.at),
            "known_at": None if question.known_at is NEVER else iso(question.known_at),
            "circular": document.number,
            "circular_issued": _iso_date(document.issued),
            "revision": self.revision,
        }
        if steps is not None:
            data["steps"] = steps
        data["warnings"] = self.warnings
        return data

    def _own_fields(self) -> Data:
        raise NotImplementedError

    def _steps(self) -> list[Step]:
        raise NotImplementedError

    @property
    def no_limit(self) -> bool:
        """Whether there is no limit. The answer's figure is then the highest price accepted."""
        raise NotImplementedError

    @property
    def exchange(self) -> str:
        return self._case.book.exchange.code

    @property
    @exact
    def steps(self) -> list[Step]:
        return self._steps()

    @property
    def option_class(self) -> str:
        return self._case.found.option_class.symbol

    @property
    def bid(self) -> Decimal:
        return _shown(self._result.question.bid)

    @property
    def ask(self) -> Decimal | None:
        return None if self._result.question.ask is None else _shown(self._result.question.ask)

    @property
    def at(self) -> datetime:
        return self._case.book.clock.local(self._result.question.at)

    @property
    def known_at(self) -> datetime | None:
        known_at = self._result.question.known_at
        return None if known_at is NEVER else self._case.book.clock.local(known_at)

    @property
    def circular(self) -> str:
        return self._case.base_limit.circular.number

    @property
    def circular_issued(self) -> date:
        return self._case.base_limit.circular.document.issued

    @property
    def warnings(self) -> list[Caution]:
        question = self._result.question
        return _quote_warnings(question.bid, question.ask) + record_warnings(self._case)


class Width(Answer):
    """The widest quote allowed."""

    __slots__ = ()
    _result: WidthAnswer

    def __init__(self, book: Rulebook, question: WidthQuestion) -> None:
        self._result = look_up_width(book, question)
        self._case = self._result.resolution
        self.revision = book.revision

    @property
    def max_width(self) -> Decimal:
        return _shown(self._result.max_width)

    @property
    def no_limit(self) -> bool:
        return self._result.max_width == NO_LIMIT

    @property
    def max_ask(self) -> Decimal:
        return _shown(self._result.max_ask)

    @property
    def complies(self) -> bool | None:
        """Whether the quote is within the limit. None without an ask, and False for a crossed quote."""
        return self._result.complies

    @property
    def set_by(self) -> str:
        """What sets the limit: table, breaker, relief or underlying."""
        result = self._result
        if result.max_width > result.table_width:
            return "underlying"
        if result.relief:
            return "relief"
        return "breaker" if self.breaker else "table"

    @property
    def phase(self) -> str:
        return self._result.question.phase

    @property
    def leaps(self) -> bool:
        return self._result.resolution.leaps

    @property
    def breaker(self) -> bool:
        return self._result.resolution.base_limit.breaker is not None

    def _own_fields(self) -> Data:
        result = self._result
        return {
            "max_width": width_as_money(result.max_width),
            "max_ask": money(result.max_ask),
            "complies": result.complies,
            "set_by": self.set_by,
            "phase": result.question.phase,
            "leaps": result.resolution.leaps,
            "breaker": self.breaker,
        }

    def _steps(self) -> list[Step]:
        return width_steps(self._result)


class Apr(Answer):
    """The acceptable price range for market orders."""

    __slots__ = ("apr", "routes_to", "within")
    _result: AprAnswer

    def __init__(self, book: Rulebook, values: Values, now: datetime) -> None:
        book = book.on(values.get("exchange"))
        require_one_symbol(values, book)
        self._result = result = look_up_apr(book, apr_question(values, book.clock, now))
        self._case = result.band
        self.revision = book.revision
        self.apr = _shown(result.apr)
        self.within = result.within
        self.routes_to = result.routes_to

    @property
    def no_limit(self) -> bool:
        return self.apr == NO_LIMIT

    def _own_fields(self) -> Data:
        return {"apr": money(self.apr), "within": self.within, "routes_to": self.routes_to}

    def _steps(self) -> list[Step]:
        return apr_steps(self._result)


class Oepw(Answer):
    """The band in which a series may open."""

    __slots__ = ("high", "low", "oepw", "opens")
    _result: OepwAnswer

    def __init__(self, book: Rulebook, values: Values, now: datetime) -> None:
        book = book.on(values.get("exchange"))
        require_one_symbol(values, book)
        self._result = result = look_up_oepw(book, oepw_question(values, book.clock, now))
        self._case = result.band
        self.revision = book.revision
        self.oepw = _shown(result.oepw)
        self.low = _shown(result.low)
        self.high = _shown(result.high)
        self.opens = result.opens

    @property
    def no_limit(self) -> bool:
        return self.oepw == NO_LIMIT

    def _own_fields(self) -> Data:
        return {
            "oepw": money(self.oepw),
            "low": money(self.low),
            "high": money(self.high),
            "opens": self.opens,
        }

    def _steps(self) -> list[Step]:
        return oepw_steps(self._result)

    @property
    def warnings(self) -> list[Caution]:
        return _quote_warnings(self._result.bid, self._result.ask) + record_warnings(self._case)


def width_answer(book: Rulebook, values: Values, now: datetime) -> Width:
    book = book.on(values.get("exchange"))
    require_one_symbol(values, book)
    return Width(book, width_question(values, book.clock, now))


def width_data(book: Rulebook, values: Values, now: datetime, steps: bool = True) -> Data:
    return width_answer(book, values, now).as_dict(steps)


def apr_data(book: Rulebook, values: Values, now: datetime, steps: bool = True) -> Data:
    return Apr(book, values, now).as_dict(steps)


def oepw_data(book: Rulebook, values: Values, now: datetime, steps: bool = True) -> Data:
    return Oepw(book, values, now).as_dict(steps)


@lru_cache(maxsize=16_384)
def _shown(amount: Decimal) -> Decimal:
    """An amount with the API's decimal places: 1.00, and not 1.0000."""
    return Decimal(money(amount))


def _quote_warnings(bid: Decimal, ask: Decimal | None) -> list[Caution]:
    if ask == 0:
        return [Caution(code="no_quote", message="An ask of 0 means that there is no offer.")]
    if ask is not None and ask < bid:
        message = f"The market is crossed: the ask, {dollars(ask)}, is below the bid, {dollars(bid)}."
        return [Caution(code="crossed", message=message)]
    return []
