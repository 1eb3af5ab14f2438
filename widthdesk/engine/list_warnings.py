"""What is known to be missing from an exchange's list."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime

from widthdesk.documents.parts import WIDTHS
from widthdesk.engine.facts import UNLISTED
from widthdesk.engine.gaps import Missing, gaps_in
from widthdesk.engine.record_end import old_circulars
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import OLD_CIRCULAR, Caution, gap_warning
from widthdesk.values.terms import BAND_TABLES, WIDTH


def list_warnings(
    book: Rulebook, at: datetime, known_at: datetime, symbols: Collection[str] | None
) -> list[Caution]:
    """What is known to be missing from the list at a moment, for all classes or for some."""
    gaps = gaps_in(book, known_at)
    day = book.clock.day_of(at)
    classes = {UNLISTED, *gaps.classes()}
    if symbols:
        classes = {book.find_class(symbol, day, known_at).option_class.symbol for symbol in symbols}
    classes_missing: dict[Missing, list[str]] = defaultdict(list)
    for symbol in sorted(classes):
        for table in (WIDTH, *BAND_TABLES):
            for missing in gaps.missing_at(symbol, table, at, day):
                classes_missing[missing].append(symbol)
    return [gap_warning(missing, named, book) for missing, named in classes_missing.items()]


def public_list_warnings(
    book: Rulebook, at: datetime, known_at: datetime, symbols: Collection[str] | None
) -> list[Caution]:
    """What is missing from the list, and whether the table under it is old."""
    old = old_circulars(book, book.clock.day_of(at), known_at, (WIDTHS,))
    warnings = list_warnings(book, at, known_at, symbols)
    return warnings + [Caution(code=OLD_CIRCULAR, message=message) for message in old.values()]
