"""Answers from the server's current rules: to one question, or to a batch."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from core.rulebooks import current_rulebook, present, rulebook_for
from widthdesk import parameters
from widthdesk.answers import Data, apr_data, oepw_data, width_data
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue, NoCircular
from widthdesk.parameters import (
    LONGEST_VALUE,
    Parameter,
    Parameters,
    Values,
    known_at_of,
    read_parameters,
)
from widthdesk.values.text import parse_yes_no, quoted


def settled_rulebook(questions: list[Values], exchange: str | None = None) -> Rulebook:
    """An exchange's current rules, with every change recorded by the questions' `known_at`."""
    book = current_rulebook(exchange)
    known_ats = []
    for values in questions:
        if "known_at" in values:
            # The question fails again, with its message, when it is answered.
            with suppress(BadInput):
                known_ats.append(known_at_of(values, book.on(values.get("exchange")).clock))
    return rulebook_for(*known_ats).on(exchange) if known_ats else book


STEPS = Parameter(parse_yes_no, "False leaves the steps out, which is quicker. Default: true.", "false")


class Lookup(NamedTuple):
    """One kind of question: its parameters, and the function that answers it."""

    parameters: Parameters
    # Takes a rulebook, the values, the time now and whether to give the steps.
    data: Callable[..., Data]

    @property
    def api_parameters(self) -> Parameters:
        return {**self.parameters, "steps": STEPS}

    def answer(self, given: Mapping[str, Any]) -> Data:
        """Answers one question from the current rules. Raises BadInput or NoCircular."""
        values = read_parameters(self.api_parameters, given)
        steps = values.pop("steps", True)
        book = settled_rulebook([values])
        return self.data(book, values, present(book), steps)


WIDTH = Lookup(parameters.WIDTH, width_data)
APR = Lookup(parameters.APR, apr_data)
OEPW = Lookup(parameters.OEPW, oepw_data)


def _is_id(value: object) -> bool:
    # A whole number past 64 bits has been read as a float, and would come back as another number.
    if isinstance(value, float):
        return abs(value) < 2**53
    if isinstance(value, str):
        return len(value) <= LONGEST_VALUE
    return type(value) is int


def _parse_id(value: object) -> object:
    if not _is_id(value):
        raise BadValue(f"{quoted(value)} won't do as an id. Give text, or a number of up to 18 digits.")
    return value


ID = Parameter(_parse_id, "Any short text or number. It is given back with the answer or the error.", "q1")
MAX_QUESTIONS = 10_000
BATCH_PARAMETERS = {
    "exchange": parameters.EXCHANGE._replace(help="For the questions that name none."),
    "steps": STEPS,
}


def answer_batch(
    lookup: Lookup, questions: Any, exchange: str | None = None, steps: bool = True
) -> list[Data]:
    """Answers a list of questions, each with its answer or its error.

    `exchange` and `steps` are for the questions that don't give their own.
    """
    if not isinstance(questions, list):
        raise BadInput({"body": ['Send a JSON list of questions, like [{"symbol": "IBM", "bid": "1.50"}].']})
    if len(questions) > MAX_QUESTIONS:
        message = f"{len(questions):,} questions are too many. Send at most {MAX_QUESTIONS:,} a request."
        raise BadInput({"body": [message]})
    known = {**lookup.api_parameters, "id": ID}
    items = [_read(known, question) for question in questions]
    book = settled_rulebook([item for item in items if isinstance(item, dict)], exchange)
    now = present(book)
    answers: list[Data] = []
    for question, item in zip(questions, items, strict=True):
        try:
            if isinstance(item, BadInput):
                raise item
            item.pop("id", None)
            answer = lookup.data(book, item, now, item.pop("steps", steps))
        except BadInput as bad:
            answer = {"error": {"code": "bad_input", "detail": str(bad), "fields": bad.errors}}
        except NoCircular as uncovered:
            answer = {"error": {"code": uncovered.code, "detail": str(uncovered), "fields": {}}}
        if isinstance(question, dict) and _is_id(question.get("id")):
            answer["id"] = question["id"]
        answers.append(answer)
    return answers


def _read(known: Parameters, question: Any) -> Data | BadInput:
    """A question's values or, so that the rest of the batch goes on, its error."""
    if not isinstance(question, dict):
        message = f"{quoted(question)} is not a question. Give an object with a symbol and a bid."
        return BadInput({"question": [message]})
    try:
        return read_parameters(known, question)
    except BadInput as mistakes:
        return mistakes
