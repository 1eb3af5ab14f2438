"""Remarks on a circular that a reviewer should see, though they don't stop publication."""

import re
from datetime import date

from widthdesk.documents.parts import WIDTH
from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import DATE, pattern, read_date
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence
from widthdesk.values.dates import long_date

MOST_DATES = 20
_DATE = pattern(DATE)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def remark_on_doubts(scan: Scan, sentences: list[Sentence]) -> None:
    """Remarks on weekdays that don't fit their dates, and on a missing in-the-money exception."""
    prose = " ".join(sentence.text for sentence in sentences)
    for written in list(dict.fromkeys(_DATE.findall(prose)))[:MOST_DATES]:
        doubt = weekday_doubt(written, scan.issued)
        if doubt:
            scan.remark(doubt)
    if scan.columns(WIDTH) and not re.search(r"(?i)in-?\s?the-?\s?money", prose):
        scan.remark(
            "The source has no exception for series at or in the money. "
            "Lookups will still let those be as wide as their underlying's quote."
        )


def weekday_doubt(written: str, issued: date | None) -> str:
    """A warning if a date's weekday doesn't fit it, or else "".

    Circulars are mostly copied from the last one, so the wrong weekday may be a sign of a stale date.
    """
    if not written.lower().startswith(_WEEKDAYS):
        return ""
    try:
        day = read_date(written, issued)
    except BadValue:
        return ""
    weekday = _WEEKDAYS[day.weekday()]
    if written.lower().startswith(weekday):
        return ""
    return f"“{written}” was read as {long_date(day)}, but that is a {weekday.title()}. Check it."
