"""Which exchange an upload is checked under."""

from lookup.models import QuoteCheck
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.exchanges import CBOE, parse_exchange


def rulebook_of_check(check: QuoteCheck, book: Rulebook) -> Rulebook:
    """The rulebook of a check's exchange: its result's, else its options', else `book`'s.

    A result that names no exchange is CBOE's.
    """
    if check.summary:
        return book.by_default(check.summary.get("exchange", CBOE))
    return book.by_default(parse_exchange(check.options.get("exchange", book.exchange.code)))
