"""Choosing the columns that give a quote's moment, and finding the dates that are written as midnights."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import datetime, time, tzinfo

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.days import unix_moment
from widthdesk.quotes.layout.choosing import Candidates
from widthdesk.quotes.layout.kinds import names_milliseconds, read_heading
from widthdesk.quotes.layout.sample import Sample, has_time, is_date, is_milliseconds, is_time_alone
from widthdesk.tablefiles import TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import column_name
from widthdesk.values.dates import CHICAGO, NEW_YORK, parse_date_or_time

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
    named = [index for index in (*found.get("date", []), *found.get("time", [])) if index not in of_trades]
    stems = {index: read_heading(header[index]).stem for index in named}
    if "tradedate" not in stems.values():  # Anywhere else, a trade time is that of the last sale.
        named = [index for index in named if stems[index] != "tradetime"]
    named.sort(key=lambda index: stems[index] != "at" and not _OF_QUOTES.search(plain(header[index])))
    clocks = [i for i in named if sample.mostly(i, is_time_alone) or in_milliseconds(header, i, sample)]
    dates = [index for index in named if index not in clocks and sample.values(index)]
    # A record's own time serves only if there is nothing else: it may be that of a later download.
    dates = dates or [i for i in found.get("update", []) if i not in of_trades and sample.mostly(i, has_time)]
    stamps = [i for i in dates if sample.mostly(i, has_time) and not all(map(_midnight, sample.values(i)))]
    clocks += [index for index in found.get("time", []) if index in dates[1:] and index not in stamps]
    found["date"] = stamps or dates or [i for i in found.get("date", []) if i in named and i not in clocks]
    found["time"] = [] if stamps else clocks


def in_milliseconds(header: Sequence[str], column: int, sample: Sample) -> bool:
    return names_milliseconds(header[column]) or sample.mostly(column, is_milliseconds)


def ask_time_beside(header: Sequence[str], column: int, sample: Sample) -> int | None:
    """The ask's Unix time, where `column` is the bid's. The quote stands since the later of the two."""
    name = plain(header[column])
    others = [i for i in sample.cells if "bid" in name and plain(header[i]) == name.replace("bid", "ask")]
    return others[0] if len(others) == 1 and sample.has(others[0], unix_moment) else None


def whole_days(table: TableFile, column: int, sample: Sample, zone: tzinfo | None) -> dict[str, str]:
    """Each text of a column with its date, if all its times are midnights. Any other time ends the search."""
    days: dict[str, str] = {}
    timed = list(filter(is_date, filter(has_time, sample.values(column))))
    for batch in table.batches([column]) if timed and all(_midnight(text, zone) for text in timed) else ():
        for text in batch[column_name(column)].unique():
            if text not in days and has_time(text.strip()) and is_date(text):
                if not (day := _midnight(text.strip(), zone)):
                    return {}
                days[text] = day
    return days


def _midnight(text: str, usual: tzinfo | None = None) -> str | None:
    """The date of a time that is midnight in its own zone, New York or Chicago."""
    if written := _MIDNIGHT.fullmatch(text):
        return written[1]
    with suppress(BadValue):
        # A Unix time is read to the second here, so one with a fraction must not pass.
        moment = (not re.match(r"\d{10}.*[1-9]", text) and unix_moment(text)) or parse_date_or_time(text)
        if isinstance(moment, datetime) and (own := moment.tzinfo or usual):
            for zone in (own, NEW_YORK, CHICAGO):
                if (local := moment.replace(tzinfo=own).astimezone(zone)).time() == time.min:
                    return local.date().isoformat()
    return None
