"""Answers from the server's current rules: to one question, or to a batch."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from itertools import chain
from typing import Any, NamedTuple

from core.rulebooks import current_rulebook, present, rulebook_for
from widthdesk import parameters
from widthdesk.answers import Answer, Apr, Data, Oepw, apr_data, oepw_data, width_answer, width_data
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue, NoCircular
from widthdesk.parameters import (
    LONGEST_VALUE,
    Parameter,
    ParameterReader,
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
    # The first half of `data`, which finds the answer. It makes batches quicker.
    find: Callable[[Rulebook, Values, datetime], Answer] | None = None

    @property
    def api_parameters(self) -> Parameters:
        return {**self.parameters, "steps": STEPS}

    def answer(self, given: Mapping[str, Any]) -> Data:
        """Answers one question from the current rules. Raises BadInput or NoCircular."""
        values = read_parameters(self.api_parameters, given)
        steps = values.pop("steps", True)
        book = settled_rulebook([values])
        return self.data(book, values, present(book), steps)


WIDTH = Lookup(parameters.WIDTH, width_data, width_answer)
APR = Lookup(parameters.APR, apr_data, Apr)
OEPW = Lookup(parameters.OEPW, oepw_data, Oepw)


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
# Few enough that their objects stay in the processor's cache, and don't wake the garbage collector.
QUESTIONS_AT_ONCE = 50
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
    return list(chain.from_iterable(answer_in_parts(lookup, questions, exchange, steps)))


def answer_in_parts(
    lookup: Lookup, questions: Any, exchange: str | None = None, steps: bool = True
) -> Iterator[list[Data]]:
    """Gives the answers of `answer_batch` a few at a time, so that they need not all be held at once."""
    if not isinstance(questions, list):
        raise BadInput({"body": ['Send a JSON list of questions, like [{"symbol": "IBM", "bid": "1.50"}].']})
    if len(questions) > MAX_QUESTIONS:
        message = f"{len(questions):,} questions are too many. Send at most {MAX_QUESTIONS:,} a request."
        raise BadInput({"body": [message]})
    reader = ParameterReader({**lookup.api_parameters, "id": ID})
    book = settled_rulebook(_with_known_at(reader, questions), exchange)
    now = present(book)
    for start in range(0, len(questions), QUESTIONS_AT_ONCE):
        yield _answer_part(lookup, reader, questions[start : start + QUESTIONS_AT_ONCE], book, now, steps)


def _answer_part(
    lookup: Lookup, reader: ParameterReader, questions: list[Any], book: Rulebook, now: datetime, steps: bool
) -> list[Data]:
    """Reads all the questions, finds all the answers, words all the steps, and then fills in the rest.

    That is a fifth quicker than taking each question through all four.
    """
    answers: dict[int, Data] = {}
    read = []
    for index, question in enumerate(questions):
        try:
            read.append((index, _read(reader, question)))
        except BadInput as error:
            answers[index] = _error_data(error)
    found = []
    for index, values in read:
        values.pop("id", None)
        with_steps = values.pop("steps", steps)
        try:
            if lookup.find:
                found.append((index, lookup.find(book, values, now), with_steps))
            else:
                answers[index] = lookup.data(book, values, now, with_steps)
        except (BadInput, NoCircular) as error:
            answers[index] = _error_data(error)
    worded = {index: answer.steps for index, answer, with_steps in found if with_steps}
    for index, answer, _ in found:
        answers[index] = answer.as_dict_with(worded.get(index))
    for index, question in enumerate(questions):
        if isinstance(question, dict) and "id" in question and _is_id(question["id"]):
            answers[index]["id"] = question["id"]
    return [answers[index] for index in range(len(questions))]


def _error_data(error: BadInput | NoCircular) -> Data:
    if isinstance(error, BadInput):
        return {"error": {"code": "bad_input", "detail": str(error), "fields": error.errors}}
    return {"error": {"code": error.code, "detail": str(error), "fields": {}}}


def _with_known_at(reader: ParameterReader, questions: list[Any]) -> list[Values]:
    """The values of the questions that have a `known_at`. A bad one gets its error when it is answered."""
    found: list[Values] = []
    for question in questions:
        if isinstance(question, dict) and "known_at" in question:
            with suppress(BadInput):
                found.append(reader.read(question))
    return found


def _read(reader: ParameterReader, question: Any) -> Data:
    if not isinstance(question, dict):
        message = f"{quoted(question)} is not a question. Give an object with a symbol and a bid."
        raise BadInput({"question": [message]})
    return reader.read(question)
