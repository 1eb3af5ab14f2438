"""Answers from the server's current rules: to one question, or to a batch."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any, NamedTuple

from core.rulebooks import present, rulebook_for
from widthdesk import parameters
from widthdesk.answers import Data, apr_data, oepw_data, width_data
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, NoCircular
from widthdesk.parameters import (
    Parameters,
    Values,
    known_at_of,
    read_parameters,
)
from widthdesk.values.text import quoted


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


MAX_QUESTIONS = 10_000


def answer_batch(lookup: Lookup, questions: Any) -> list[Data]:
    if not isinstance(questions, list):
        raise BadInput({"body": ['Send a JSON list of questions, like [{"symbol": "IBM", "bid": "1.50"}].']})
    if len(questions) > MAX_QUESTIONS:
        raise BadInput(
            {
                "body": [
                    f"{len(questions):,} questions are too many. Send at most {MAX_QUESTIONS:,} a request."
                ]
            }
        )
    items = [_read(lookup, question) for question in questions]
    known_ats = [known_at_of(item) for item in items if isinstance(item, dict) and "known_at" in item]
    book = rulebook_for(*known_ats)
    now = present(book)
    answers: list[Data] = []
    for item in items:
        if isinstance(item, BadInput):
            answers.append({"error": {"code": "bad_input", "detail": str(item), "fields": item.errors}})
            continue
        try:
            answers.append(lookup.data(book, item, now))
        except NoCircular as uncovered:
            answers.append({"error": {"code": uncovered.code, "detail": str(uncovered), "fields": {}}})
    return answers


def _read(lookup: Lookup, question: Any) -> Data | BadInput:
    if not isinstance(question, dict):
        return BadInput(
            {"question": [f"{quoted(question)} is not a question. Give an object with a symbol and a bid."]}
        )
    try:
        return read_parameters(lookup.parameters, question)
    except BadInput as mistakes:
        return mistakes
