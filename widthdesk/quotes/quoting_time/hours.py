"""When series are open."""

from datetime import date, datetime, timedelta

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.reading import Reading
from widthdesk.tablefiles import TableError
from widthdesk.values.clock import CLOSE, market_moment
from widthdesk.values.dates import NEW_YORK, long_date


def open_hours(reading: Reading, exchange: int, day_number: int) -> tuple[datetime, datetime] | None:
    """The open and the close of a day, or None if the market is closed.

    The option `close` moves the usual close, and a half day's by as much.
    """
    book = reading.books[exchange]
    day = day_from(day_number)
    calendar = book.edition(reading.known_at).calendar
    if not calendar.is_open(day):
        return None
    opens_at, closes_at = calendar.hours(day)
    if reading.options.close:
        moved = datetime.combine(day, reading.options.close, NEW_YORK) - market_moment(day, CLOSE)
        closes_at = max(closes_at + moved, opens_at + timedelta(seconds=1))
    _require_one_day(book, day, opens_at, closes_at)
    return opens_at, closes_at


def _require_one_day(book: Rulebook, day: date, opens_at: datetime, closes_at: datetime) -> None:
    if opens_at < book.clock.start_of(day) or closes_at > book.clock.end_of(day):
        raise TableError(
            f"New York's trading hours of {long_date(day)} run past a midnight of {book.exchange.code}, "
            f"whose zone is {book.exchange.time_zone}, and no quote lasts overnight. "
            "Leave that exchange out, or give an earlier close (--close TIME)."
        )
