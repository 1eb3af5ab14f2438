"""Many questions, answered from one revision at one moment."""

from typing import Any

from core.values import BadInput, quoted
from lookup.answers import Data, Lookup
from lookup.engine.edition import NoCircular
from lookup.parameters import read_parameters
from lookup.questions import known_at_of
from lookup.rulebooks import present, rulebook_for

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
