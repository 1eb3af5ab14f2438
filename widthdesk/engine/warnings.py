"""An answer's warnings about gaps and doubts in the records behind it."""

from datetime import date
from functools import lru_cache
from typing import TypedDict

from widthdesk.engine.columns import InForce
from widthdesk.engine.edition import Edition
from widthdesk.engine.resolve import Resolution
from widthdesk.values.dates import add_months, long_date


class Caution(TypedDict):
    """One warning of an answer."""

    code: str
    message: str


def record_warnings(case: Resolution) -> list[Caution]:
    """The warnings that don't depend on a quote's prices."""
    warnings: list[Caution] = []
    option_class = case.found.option_class
    if not option_class.listed:
        message = f"{option_class.symbol} is not in the class directory. It is answered as an ordinary stock."
        warnings.append({"code": "unknown_class", "message": message})
    for code, message in _warnings_for_day(case.edition, case.governing, case.day):
        warnings.append({"code": code, "message": message})
    for caveat in case.base_limit.table.caveats:
        if not _is_outdated(caveat, case.edition):
            warnings.append({"code": "circular_note", "message": caveat})
    return warnings


def _is_outdated(caveat: str, edition: Edition) -> bool:
    """Whether a caveat says that a circular is not on file, though it is. Its number starts the caveat."""
    return caveat.endswith("not on file.") and caveat.partition(" ")[0] in edition.documents


@lru_cache(maxsize=4096)
def _warnings_for_day(edition: Edition, circular: InForce, day: date) -> tuple[tuple[str, str], ...]:
    """The warnings about a day, as codes with messages. Threads share the result, so it is immutable."""
    document = circular.document
    calendar = edition.calendar
    messages = {}
    missing = circular.missing_link
    if circular.successor and missing and missing not in edition.documents:
        messages["missing_circular"] = (
            f"{circular.successor.number} replaces {missing}, which is not on file. "
            f"It may have replaced {document.number} by {long_date(day)}."
        )
    unlisted = document.unlisted_relief_through
    if unlisted and day <= calendar.last_day(unlisted):
        messages["relief_not_on_file"] = (
            f"{document.number} mentions relief {calendar.describe(unlisted)} for classes that it "
            "doesn't name. That relief is not on file."
        )
    if document.is_standing and circular.successor is None and day > add_months(document.issued, 12):
        messages["old_circular"] = (
            f"{document.number}, issued {long_date(document.issued)}, is the newest on file and was "
            "over a year old on this date. The exchange may have replaced it."
        )
    if not calendar.is_open(day):
        messages["market_closed"] = (
            f"The market is closed on {long_date(day)} ({calendar.closures.get(day, 'weekend')})."
        )
    return tuple(messages.items())
