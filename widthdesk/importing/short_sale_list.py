"""Reads a short sale list: Nasdaq's, the NYSE's or Cboe's. Their times are New York's."""

import re
from collections import Counter
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import partial
from itertools import product
from typing import NamedTuple

from widthdesk.deprecation import moved_names
from widthdesk.exceptions import BadValue
from widthdesk.importing.tickers import NO_OPTIONS, has_no_options
from widthdesk.tablefiles import Names, Record, SmallTable
from widthdesk.tablefiles.lists import read_each, read_list, reading_notes
from widthdesk.tablefiles.opening import Source
from widthdesk.values.dates import NEW_YORK
from widthdesk.values.file_dates import (
    DateOrder,
    parse_day,
    parse_day_or_time,
    settle_order,
)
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
_AS_NASDAQ_WRITES = re.compile(r"[1-9]\d?/[1-9]\d?/\d{4} [1-9]\d?:\d\d:\d\d [AP]M")
_DATED = ("trigger_date", "trigger_time", "rescinded_date", "rescinded_time")
_NO_VALUE = {"", "-", "--", "n/a", "na", "null"}
# How far in the future a trigger may be. It allows for mixed-up time zones, but not a wrong month or year.
LATEST_TRIGGER = timedelta(days=1)
# How long before its timestamp a list's triggers are: it repeats those of the trading day before.
OLDEST_TRIGGER = timedelta(days=7)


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
    order = _date_order(table)
    rows = read_each(table, partial(_read_row, day_first=order.day_first))
    notes = reading_notes(table)
    if order.example:
        notes.append(
            f"{order.note} If that is wrong, undo what was recorded, and write them like 2013-02-04."
        )
    elif order.note:
        notes.append(order.note)
    notes += [row for row in rows if isinstance(row, str)]
    return ShortSaleList([row for row in rows if isinstance(row, Trigger)], notes)


def _date_order(table: SmallTable) -> DateOrder:
    """The order of day and month, as the list's dates settle it, or else Nasdaq's timestamp or spelling."""
    dates = Counter(record[kind] for record in table.records for kind in _DATED)
    order = settle_order(dates)
    if not order.example:
        return order
    stamps = [row.filled[0] for row in table.skipped if re.fullmatch("[0-9]{14}", row.filled[0])]
    for stamp, day_first in product(stamps, (False, True)):
        with suppress(BadValue):
            age = parse_day(stamp[:8], None) - parse_day(order.example, day_first)
            if timedelta(0) <= age <= OLDEST_TRIGGER:
                return DateOrder(day_first)
    if all(_AS_NASDAQ_WRITES.fullmatch(text) for text in dates if text):
        return DateOrder(False)
    return order


def _read_row(record: Record, day_first: bool | None) -> Trigger | str:
    """A trigger, or why the row is left out."""
    left_out = f"Line {record.line}, {quoted(record['symbol'])}, is left out:"
    state = record["state"].lower()
    if has_no_options(record["symbol"], record["name"]):
        return f"{left_out} {NO_OPTIONS}."
    symbol = parse_symbol(record["symbol"])
    if state.startswith("contin") and not record["trigger_time"]:
        return f"{left_out} it continues a trigger of an earlier list."
    triggered_at = _moment(record, "trigger", day_first)
    rescinded_at = _moment(record, "rescinded", day_first)
    if triggered_at is None:
        raise BadValue(f"{symbol} has no trigger time. Fill it in, or remove the row.")
    if triggered_at > datetime.now(UTC) + LATEST_TRIGGER:
        raise BadValue(f"{triggered_at:%B %d, %Y} is yet to come. Check the order of day and month.")
    if state.startswith(("rescind", "cancel", "lift")) and rescinded_at is None:
        return f"{left_out} it is {quoted(state)}, with no time. If it is on file, rescind it at the desk."
    return Trigger(symbol, triggered_at, rescinded_at)


def _moment(record: Record, what: str, day_first: bool | None) -> datetime | None:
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
        time = f"{parse_day(day, day_first)} {time_only[1]}"
    return _in_utc(parse_day_or_time(time, day_first), time)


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
