"""Choosing the columns that give a quote's moment, and finding the dates that are written as midnights."""

import re
from collections.abc import Collection, Sequence
from datetime import date, datetime, time, tzinfo

from widthdesk.exceptions import BadValue
from widthdesk.quotes.kinds import names_milliseconds, read_heading
from widthdesk.quotes.layout.choosing import Candidates, columns_of
from widthdesk.quotes.layout.sample import Sample, day_in, has_time, is_date, is_milliseconds, is_time_alone
from widthdesk.tablefiles import TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import column_name
from widthdesk.values.dates import CHICAGO, NEW_YORK, parse_date_or_time
from widthdesk.values.file_dates import unix_moment

_MIDNIGHT = re.compile(
    r"(.*\d)[ T](0?0:00(:00([.,]0+)?)?|12:00(:00)? AM) ?(?!AM|PM)([A-Z+-].*)?", re.IGNORECASE
)
_OF_QUOTES = re.compile("quote|bid|ask")


def choose_times(
    found: Candidates, header: Sequence[str], sample: Sample, of_trades: Collection[int]
) -> None:
    """Leaves the candidates for `date` and `time` in `found`, the best first.

    `time` and `timestamp` may each hold a whole moment or only its time of day.
    """
    named = [index for index in columns_of(found, "date", "time") if index not in of_trades]
    stems = {index: read_heading(header[index]).stem for index in named}
    if "tradedate" not in stems.values():  # Anywhere else, a trade time is that of the last sale.
        named = [index for index in named if stems[index] != "tradetime"]
    # Headings that speak of the quote itself go first.
    named.sort(key=lambda index: stems[index] != "at" and not _OF_QUOTES.search(plain(header[index])))
    clocks = [i for i in named if sample.mostly(i, is_time_alone) or in_milliseconds(header, i, sample)]
    dates = [index for index in named if index not in clocks and sample.values(index)]
    if not dates:
        # A record's own time serves only if there is nothing else: it may be that of a later download.
        dates = [i for i in found.get("update", []) if i not in of_trades and sample.mostly(i, has_time)]
    stamps = [
        i for i in dates if sample.mostly(i, has_time) and not all(map(_date_of_midnight, sample.values(i)))
    ]
    clocks += [index for index in found.get("time", []) if index in dates[1:] and index not in stamps]
    found["date"] = stamps or dates or [i for i in found.get("date", []) if i in named and i not in clocks]
    found["time"] = [] if stamps else clocks


def first_day(texts: list[str], defaults: dict[str, str], day_first: bool | None) -> date | None:
    """The earliest day among a date column's first values, or else the day given for the whole file."""
    days = (day_in(text, day_first) for text in texts or [defaults.get("date", "")])
    return min(filter(None, days), default=None)


def in_milliseconds(header: Sequence[str], column: int, sample: Sample) -> bool:
    return names_milliseconds(header[column]) or sample.mostly(column, is_milliseconds)


def ask_time_beside(header: Sequence[str], column: int, sample: Sample) -> int | None:
    """The column of the ask's Unix time, if `column` has the bid's. The later of the two dates the quote."""
    name = plain(header[column])
    if "bid" not in name:
        return None
    others = [index for index in sample.cells if plain(header[index]) == name.replace("bid", "ask")]
    return others[0] if len(others) == 1 and sample.has(others[0], unix_moment) else None


def whole_days(table: TableFile, column: int, sample: Sample, zone: tzinfo | None) -> dict[str, str]:
    """The date for each text of a column whose times are all midnights. Empty for any other column."""
    timed = [text for text in sample.values(column) if has_time(text) and is_date(text)]
    if not timed or not all(_date_of_midnight(text, zone) for text in timed):
        return {}
    days: dict[str, str] = {}
    for batch in table.batches([column]):
        for text in batch[column_name(column)].unique():
            if text not in days and has_time(text.strip()) and is_date(text):
                day = _date_of_midnight(text.strip(), zone)
                if not day:
                    return {}
                days[text] = day
    return days


def _date_of_midnight(text: str, default_zone: tzinfo | None = None) -> str | None:
    """The date of a time that is midnight in its own zone, New York or Chicago. None for any other."""
    written = _MIDNIGHT.fullmatch(text)
    if written:
        return written[1]
    # A Unix time is read to the second here, so one with a fraction must not pass.
    has_fraction = re.match(r"\d{10}.*[1-9]", text)
    unix_time = None if has_fraction else unix_moment(text)
    try:
        moment = unix_time or parse_date_or_time(text)
    except BadValue:
        return None
    if not isinstance(moment, datetime):
        return None
    own_zone = moment.tzinfo or default_zone
    if own_zone is None:
        return None
    for zone in (own_zone, NEW_YORK, CHICAGO):
        local = moment.replace(tzinfo=own_zone).astimezone(zone)
        if local.time() == time.min:
            return local.date().isoformat()
    return None
