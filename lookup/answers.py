"""Answers as plain data: what the API returns, the commands print and the page shows."""

from collections.abc import Callable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from circulars.clock import NEVER, iso
from core.values import dollars, money
from lookup import parameters
from lookup.engine.bands import AprQuestion, Band, OepwQuestion, look_up_apr, look_up_oepw
from lookup.engine.resolve import Resolution
from lookup.engine.rulebook import Rulebook
from lookup.engine.steps.bands import apr_steps, oepw_steps
from lookup.engine.steps.width import width_steps
from lookup.engine.warnings import Caution, record_warnings
from lookup.engine.width import WidthAnswer, WidthQuestion, look_up_width
from lookup.parameters import Parameters, read_parameters
from lookup.questions import Values, apr_question, known_at_of, oepw_question, width_question
from lookup.rulebooks import present, rulebook_for

Data = dict[str, Any]


def width_data(book: Rulebook, values: Values, now: datetime) -> Data:
    question = width_question(values, now)
    answer = look_up_width(book, question)
    case = answer.resolution
    return {
        "option_class": case.found.option_class.symbol,
        "max_width": money(answer.max_width),
        "max_ask": money(answer.max_ask),
        "complies": answer.complies,
        "set_by": _set_by(answer),
        "phase": question.phase,
        "leaps": case.leaps,
        "breaker": case.standard.breaker is not None,
        **_common(book, question, case),
        "steps": width_steps(answer),
        "warnings": _quote_warnings(question.bid, question.ask) + record_warnings(case),
    }


def _set_by(answer: WidthAnswer) -> str:
    if answer.max_width > answer.table_width:
        return "underlying"
    if answer.relief:
        return "relief"
    return "breaker" if answer.resolution.standard.breaker else "table"


def apr_data(book: Rulebook, values: Values, now: datetime) -> Data:
    question = apr_question(values, now)
    answer = look_up_apr(book, question)
    return {
        "option_class": answer.band.found.option_class.symbol,
        "apr": money(answer.apr),
        "within": answer.within,
        "routes_to": answer.routes_to,
        **_common(book, question, answer.band),
        "steps": apr_steps(answer),
        "warnings": _quote_warnings(question.bid, question.ask) + record_warnings(answer.band),
    }


def oepw_data(book: Rulebook, values: Values, now: datetime) -> Data:
    question = oepw_question(values, now)
    answer = look_up_oepw(book, question)
    return {
        "option_class": answer.band.found.option_class.symbol,
        "oepw": money(answer.oepw),
        "low": money(answer.low),
        "high": money(answer.high),
        "opens": answer.opens,
        **_common(book, question, answer.band),
        "steps": oepw_steps(answer),
        "warnings": _quote_warnings(answer.bid, answer.ask) + record_warnings(answer.band),
    }


def _common(
    book: Rulebook, question: WidthQuestion | AprQuestion | OepwQuestion, case: Resolution | Band
) -> Data:
    document = case.standard.circular.document
    return {
        "bid": money(question.bid),
        "ask": None if question.ask is None else money(question.ask),
        "at": iso(question.at),
        "known_at": None if question.known_at is NEVER else iso(question.known_at),
        "circular": document.number,
        "circular_issued": document.issued.isoformat(),
        "revision": book.revision,
    }


def _quote_warnings(bid: Decimal, ask: Decimal | None) -> list[Caution]:
    if ask == 0:
        return [Caution(code="no_quote", message="An ask of 0 means that there is no offer.")]
    if ask is not None and ask < bid:
        message = f"The market is crossed: the ask, {dollars(ask)}, is below the bid, {dollars(bid)}."
        return [Caution(code="crossed", message=message)]
    return []


class Lookup(NamedTuple):
    parameters: Parameters
    data: Callable[[Rulebook, Values, datetime], Data]

    def answer(self, given: Mapping[str, Any]) -> Data:
        """Raises BadInput or NoCircular."""
        values = read_parameters(self.parameters, given)
        book = rulebook_for(known_at_of(values))
        return self.data(book, values, present(book))


WIDTH = Lookup(parameters.WIDTH, width_data)
APR = Lookup(parameters.APR, apr_data)
OEPW = Lookup(parameters.OEPW, oepw_data)
