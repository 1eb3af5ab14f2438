"""Reads a short sale list: Nasdaq's, the NYSE's or Cboe's. Their times are New York's."""

import re
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from widthdesk.deprecation import moved_names
from widthdesk.exceptions import BadValue
from widthdesk.importing.tickers import NO_OPTIONS, has_no_options
from widthdesk.tablefiles import Names, Record
from widthdesk.tablefiles.lists import read_each, read_list, reading_notes
from widthdesk.tablefiles.opening import Source
from widthdesk.values.dates import NEW_YORK, parse_date, parse_date_or_time
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import quoted

NAMES = Names(
    {
        "symbol": ["symbol", "issue symbol", "ticker", "stock symbol"],
        "name": ["security name", "issue name", "name"],
        "trigger_time": ["trigger time", "trigger time et", "triggered at", "trigger date time"],
        "trigger_date": ["trigger date"],
        "rescinded_time": ["rescinded time", "rescinded at"],
        "rescinded_date": ["rescinded date"],
        "state": ["ssr state", "ssr status", "status", "state"],
    }
)
# A workbook gives a cell that holds only a time one of these dates.
_TIME_ONLY = re.compile(r"(?:(?:1899-12-3[01]|190[04]-01-0[01])[ T])?(\d{1,2}:\d\d.*)")
_NO_VALUE = {"", "-", "--", "n/a", "na", "null"}
# How far in the future a trigger may be. It allows for mixed-up time zones, but not a wrong month or year.
LATEST_TRIGGER = timedelta(days=1)


class Trigger(NamedTuple):
    """A row of a short sale list: when a class's breaker was triggered, and perhaps rescinded."""

    symbol: str
    triggered_at: datetime
    rescinded_at: datetime | None


class ShortSaleList(NamedTuple):
    """A list's triggers, with notes for the clerk on how it was read."""

    triggers: list[Trigger]
    notes: list[str]


def read_breaker_list(source: Source) -> ShortSaleList:
    table = read_list(source, NAMES, ["symbol", "trigger_time"])
    rows = read_each(table, _read_row)
    notes = [row for row in rows if isinstance(row, str)]
    return ShortSaleList([row for row in rows if isinstance(row, Trigger)], [*reading_notes(table), *notes])


def _read_row(record: Record) -> Trigger | str:
    """A trigger, or why the row is left out."""
    left_out = f"Line {record.line}, {quoted(record['symbol'])}, is left out:"
    state = record["state"].lower()
    if has_no_options(record["symbol"], record["name"]):
        return f"{left_out} {NO_OPTIONS}."
    symbol = parse_symbol(record["symbol"])
    if state.startswith("contin") and not record["trigger_time"]:
        return f"{left_out} it continues a trigger of an earlier list."
    triggered_at = _moment(record, "trigger")
    rescinded_at = _moment(record, "rescinded")
    if triggered_at is None:
        raise BadValue(f"{symbol} has no trigger time. Fill it in, or remove the row.")
    if triggered_at > datetime.now(UTC) + LATEST_TRIGGER:
        raise BadValue(f"{triggered_at:%B %d, %Y} is yet to come. With slashes, the month comes first.")
    if state.startswith(("rescind", "cancel", "lift")) and rescinded_at is None:
        return f"{left_out} it is {quoted(state)}, with no time. If it is on file, rescind it at the desk."
    return Trigger(symbol, triggered_at, rescinded_at)


def _moment(record: Record, what: str) -> datetime | None:
    """The moment in the "trigger" or "rescinded" columns, or None if they are empty. Raises BadValue."""
    day = _cell(record, f"{what}_date")
    time = _cell(record, f"{what}_time")
    if not (day or time):
        return None
    if not time:
        raise BadValue(f"The {what} date {quoted(day)} has no {what} time. Fill it in.")
    time_only = _TIME_ONLY.fullmatch(time)
    if time_only:
        if not day:
            raise BadValue(f"The {what} time {quoted(time_only[1])} has no date. Give it a {what} date.")
        time = f"{parse_date(day)} {time_only[1]}"
    return _in_utc(parse_date_or_time(time), time)


def _cell(record: Record, column: str) -> str:
    """A cell's text, or "" for a placeholder such as N/A."""
    return "" if record[column].lower() in _NO_VALUE else record[column]


def _in_utc(parsed: date | datetime, text: str) -> datetime:
    if not isinstance(parsed, datetime):
        raise BadValue(f"{quoted(text)} has no time of day. Write it like 2/4/2013 9:34:26 AM.")
    if parsed.tzinfo is None:
        parsed = parsed.replace(tzinfo=NEW_YORK)
    return parsed.astimezone(UTC)


__getattr__ = moved_names(__name__, {"BreakerList": f"{__name__}.ShortSaleList"})
