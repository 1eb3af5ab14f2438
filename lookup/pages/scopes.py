"""Which phases and bands a page shows, and the warnings that go with them."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from widthdesk.engine.resolve import Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import DOUBTS, LEADING, OLD_CIRCULAR, Caution, record_warnings
from widthdesk.exceptions import NoCircular

T = TypeVar("T")


def served_scopes(book: Rulebook) -> tuple[str, ...]:
    """The phases and bands that the exchange's circulars serve on some day. Raises NoCircular if none."""
    scopes = book.editions.latest.scopes
    if not scopes:
        raise NoCircular(f"{book.exchange.name} has no standing circular on file yet.")
    return scopes


def by_scope(scopes: Iterable[str], answer: Callable[[str], T]) -> tuple[dict[str, T], dict[str, str]]:
    """The answer for each scope that a circular covers, and the reason for each that none does."""
    answers, uncovered = {}, {}
    for scope in scopes:
        try:
            answers[scope] = answer(scope)
        except NoCircular as error:
            uncovered[scope] = str(error)
    return answers, uncovered


def old_circular(case: Resolution) -> str:
    """Names the answer's circular if it is old: “RG13-018 of 2013”. Otherwise empty."""
    document = case.base_limit.circular.document
    is_old = any(warning["code"] == OLD_CIRCULAR for warning in record_warnings(case))
    return f"{document.number} of {document.issued.year}" if is_old else ""


def sorted_warnings(warnings: Iterable[Caution]) -> dict[str, list[Caution]]:
    """The distinct warnings in three lists. Doubts and old circulars go above the figures."""
    distinct = {warning["message"]: warning for warning in warnings}.values()
    return {
        "doubts": [warning for warning in distinct if warning["code"] in DOUBTS],
        "old_circulars": [warning for warning in distinct if warning["code"] == OLD_CIRCULAR],
        "warnings": [warning for warning in distinct if warning["code"] not in LEADING],
    }
