"""An answer's warnings about gaps and doubts in the records behind it."""

from collections.abc import Iterable
from datetime import date
from sys import intern
from typing import TypedDict

from widthdesk.engine.citations import citation
from widthdesk.engine.columns import InForce
from widthdesk.engine.edition import Edition
from widthdesk.engine.gaps import LIST_LAPSED, RELIEF_NOT_ON_FILE, UNSTATED, Missing, gaps_in
from widthdesk.engine.resolve import Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ONE_DAY
from widthdesk.values.dates import add_months, long_date
from widthdesk.values.terms import BAND_TABLES, WIDTH
from widthdesk.values.text import some_of

CLASSES_NAMED = 12
# The warnings which mean that a limit may be wider than it is on file, and how each qualifies a verdict.
DOUBTS = {
    RELIEF_NOT_ON_FILE: "unless relief that is not on file allows it",
    LIST_LAPSED: "unless the lapsed list was renewed",
}
OLD_CIRCULAR = "old_circular"
# A file check's, when no quote was found within its limit or too wide.
NOTHING_JUDGED = "nothing_judged"
# The warnings that are shown first.
LEADING = (NOTHING_JUDGED, *DOUBTS, OLD_CIRCULAR)


class Caution(TypedDict):
    """One warning of an answer."""

    code: str
    message: str


def record_warnings(case: Resolution) -> list[Caution]:
    """The warnings that don't depend on a quote's prices."""
    warnings = circular_warnings(case)
    symbol = case.found.option_class.symbol
    table = case.phase if case.phase in BAND_TABLES else WIDTH
    for missing in gaps_in(case.book, case.known_at).missing_at(symbol, table, case.at, case.day):
        warnings.append(gap_warning(missing, [symbol], case.book))
    return warnings


def gap_warning(missing: Missing, classes: list[str], book: Rulebook) -> Caution:
    """The warning that something is missing for these classes on `book`'s exchange."""
    consequence = "The limit given is what is on file, and the true one may be wider."
    return {"code": missing.code, "message": f"{gap_in_words(missing, classes, book)} {consequence}"}


def gap_in_words(missing: Missing, classes: list[str], book: Rulebook) -> str:
    """Says what is missing, and for which classes."""
    named = some_of(classes, CLASSES_NAMED)
    if missing.last_day:
        return (
            f"The {list_name(missing.table)} ended on {long_date(missing.last_day)} with {named} "
            "on it, and no list is on file for the trading days after."
        )
    if missing.kind == UNSTATED:
        return f"{notice_name(missing, book)} widens {named} by a figure that is not on file."
    return f"{notice_name(missing, book)} widens classes that it doesn't name. Their list is not on file."


def list_name(table: str) -> str:
    return "relief list" if table == WIDTH else f"relief list for the {table.upper()}"


def notice_name(missing: Missing, book: Rulebook) -> str:
    """The notice whose figures are missing, as answers on `book`'s exchange cite it."""
    assert missing.notice
    exchange, number = missing.notice
    return citation(book.on(exchange).editions.latest.documents[number], book)


def doubt_in(warnings: Iterable[Caution]) -> str:
    """What a verdict of too wide has to add, given its answer's warnings. It is empty if nothing."""
    codes = {warning["code"] for warning in warnings}
    return next((words for code, words in DOUBTS.items() if code in codes), "")


def circular_warnings(case: Resolution) -> list[Caution]:
    """The warnings about the class's listing, the circular and the day."""
    warnings: list[Caution] = []
    option_class = case.found.option_class
    if not option_class.listed:
        message = f"{option_class.symbol} is not in the class directory. It is answered as an ordinary stock."
        warnings.append({"code": "unknown_class", "message": message})
    circular = case.governing
    kept = case.edition.day(case.day).warnings
    for_day = kept.get(circular)
    if for_day is None:
        for_day = kept[circular] = _warnings_for_day(circular, case.edition, case.day)
    for code, message in for_day:
        warnings.append({"code": code, "message": message})
    for caveat in case.base_limit.table.caveats:
        if not _is_outdated(caveat, case.edition):
            warnings.append({"code": "circular_note", "message": caveat})
    return warnings


def first_old_day(circular: InForce) -> date:
    """The day from which the newest standing circular is over a year old. For any other, `date.max`."""
    if not circular.document.is_standing or circular.successor:
        return date.max
    return add_months(circular.document.issued, 12) + ONE_DAY


def old_circular_warning(circular: InForce, day: date) -> str:
    """The warning that a circular is too old to be relied on for a day, or an empty string."""
    document = circular.document
    if day < first_old_day(circular):
        return ""
    return (
        f"{document.number}, issued {long_date(document.issued)}, is the newest on file and was "
        "over a year old on this date. The exchange may have replaced it."
    )


def _is_outdated(caveat: str, edition: Edition) -> bool:
    """Whether a caveat says that a circular is not on file, though it is. Its number starts the caveat."""
    return caveat.endswith("not on file.") and caveat.partition(" ")[0] in edition.documents


def _warnings_for_day(circular: InForce, edition: Edition, day: date) -> tuple[tuple[str, str], ...]:
    """The warnings about a day, as codes with messages. Threads share the result, so it is immutable."""
    calendar = edition.calendar
    document = circular.document
    messages = {}
    missing = circular.missing_link
    if circular.successor and missing and missing not in edition.documents:
        messages["missing_circular"] = (
            f"{circular.successor.number} replaces {missing}, which is not on file. "
            f"It may have replaced {document.number} by {long_date(day)}."
        )
    unlisted = document.unlisted_relief_through
    if unlisted and day <= calendar.last_day(unlisted):
        messages[RELIEF_NOT_ON_FILE] = (
            f"{document.number} mentions relief {calendar.describe(unlisted)} for classes that it "
            "doesn't name. That relief is not on file."
        )
    old = old_circular_warning(circular, day)
    if old:
        # Years of days share these words.
        messages[OLD_CIRCULAR] = intern(old)
    if not calendar.is_open(day):
        messages["market_closed"] = (
            f"The market is closed on {long_date(day)} ({calendar.closures.get(day, 'weekend')})."
        )
    return tuple(messages.items())
