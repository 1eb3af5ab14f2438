"""Where an exchange's record ends, and whether its newest circulars are old."""

from datetime import date, datetime

from widthdesk.documents.parts import BANDS, WIDTHS
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import old_circular_warning
from widthdesk.values.dates import long_date


def old_circulars(
    book: Rulebook, day: date, known_at: datetime, chains: tuple[str, ...] = (WIDTHS, BANDS)
) -> dict[str, str]:
    """The warning of each standing circular that holds on a day and is old by then, by its number."""
    warnings = {}
    for name in chains:
        circular = book.edition(known_at).chains[name].from_day(day)
        warning = old_circular_warning(circular, day) if circular else ""
        if circular and warning:
            warnings[circular.number] = warning
    return warnings


def record_in_words(book: Rulebook, known_at: datetime) -> str:
    """Names the first and the last of the circulars and notices on file that cover an exchange."""
    code = book.exchange.code
    documents = []
    for other in book.by_exchange.values():
        published = other.edition(known_at).documents.values()
        documents += [each for each in published if code in each.all_exchanges and not each.retracted]
    if not documents:
        return f"No circular or notice of {code} is on file."
    documents.sort(key=lambda document: document.issued)
    first, last = documents[0], documents[-1]
    return (
        f"The record of {code} begins on {long_date(first.first_day)}, and ends with {last.name}, "
        f"issued {long_date(last.issued)}."
    )
