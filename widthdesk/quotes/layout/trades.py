"""Telling a column of last trades' times from one that dates the quotes."""

import re
from collections.abc import Sequence
from datetime import date

from widthdesk.exceptions import BadValue
from widthdesk.quotes.kinds import read_heading
from widthdesk.quotes.layout.choosing import Candidates, columns_of
from widthdesk.quotes.layout.sample import Sample, has_time, is_series, is_time_alone
from widthdesk.tablefiles.names import plain
from widthdesk.values.file_dates import parse_day

_OF_QUOTES = re.compile("quote|bid|ask|recv|^sip|asof|datadate|ofday|^at$")
_OF_EITHER = {"time", "timestamp", "ts", "tsevent", "eventtime", "tradedate", "tradetime"}
_TRADE_FIGURE = re.compile(r"(last|latest|trade)(price|sale|px)?|price|(total|trade)?vol(ume|m)?")
_NO_TIME = re.compile(r"[^0-9]*|-1|0(\.0*)?|18446744073709551615|1970-01-01.*")
_LARGEST = 1e18  # Databento writes the largest 64-bit number for no price.
_AS_OF = re.compile(r"\bas of \d", re.IGNORECASE)


def is_trade_figure(heading: str) -> bool:
    """Whether a heading names a last sale or a volume."""
    return bool(_TRADE_FIGURE.fullmatch(plain(heading.removesuffix(".1"))))


def trade_times(header: Sequence[str], found: Candidates, sample: Sample) -> dict[int, bool]:
    """The columns that hold last trades' times (True), or may hold them (False)."""
    timed = [index for index in columns_of(found, "date", "time", "update") if sample.values(index)]
    of_quotes = [index for index in timed if _OF_QUOTES.search(plain(header[index]))]
    others = [index for index in timed if index not in of_quotes]
    stems = {index: read_heading(header[index]).stem for index in timed}
    # Barchart's chains have no time but `Time`, which is beside `Open Int`, or above an `as of` footer.
    is_barchart = set(stems.values()) == {"time"} and (
        any(map(_AS_OF.search, sample.last_cells)) or "openint" in map(plain, header)
    )
    untraded = [_untraded_rows(index, sample) for index in sample.cells if is_trade_figure(header[index])]

    certain = {}
    for index in others:
        if of_quotes and _days_differ(index, of_quotes[0], sample):
            certain[index] = False
    for index in others:
        if untraded or is_barchart or stems[index] == "tradedate":
            finding = _holds_trade_times(
                sample.cells[index],
                stems[index],
                in_chain=_is_chain(index, found, sample),
                untraded=untraded,
                is_barchart=is_barchart,
            )
            if finding is not None:
                certain[index] = finding
    return certain


def _untraded_rows(column: int, sample: Sample) -> set[int]:
    """The rows with no trade, by a column of last sales or volumes."""
    return {row for row, number in enumerate(sample.numbers(column)) if not number or number > _LARGEST}


def _holds_trade_times(
    texts: list[str], stem: str, *, in_chain: bool, untraded: list[set[int]], is_barchart: bool
) -> bool | None:
    """True if a column holds last trades' times, False if it may, and None if it dates the quotes.

    A trade's time is missing or old in just the rows with no trade, and follows no order in a chain.
    `untraded` has those rows, by each column of last sales or volumes.
    """
    missing = {row for row, text in enumerate(texts) if _NO_TIME.fullmatch(text)}
    days = {}
    if in_chain:
        for row, text in enumerate(texts):
            day = None if row in missing else _day(text)
            if day:
                days[row] = day
    order = sorted(days.values())
    old = {row for row, day in days.items() if day != order[-1]}
    shuffled = list(days.values()) not in (order, order[::-1])
    follows_trades = any(rows and rows in untraded for rows in (missing, missing | old))
    if stem not in _OF_EITHER:
        return False if follows_trades and old else None

    all_alike = len(texts) > 1 and len(set(texts)) == 1
    one_moment = all_alike and (has_time(texts[0]) or is_time_alone(texts[0]))
    varies_by_series = in_chain and not one_moment
    if is_barchart and varies_by_series:
        return True
    if follows_trades:
        return bool(missing or shuffled)
    # A plain `trade_date` is the trading day, but one with times of day is not.
    if stem == "tradedate" and varies_by_series and any(map(has_time, texts)):
        return False
    if untraded and old and (shuffled or missing):
        return False
    return None


def _is_chain(column: int, found: Candidates, sample: Sample) -> bool:
    """Whether each series has one time, as in a snapshot, rather than many, as in a history."""
    symbols = columns_of(found, "series", "symbol", "call_symbol")
    if not found.get("strike") and not any(sample.has(index, is_series) for index in symbols):
        return False
    names = symbols + columns_of(found, "root", "expiration", "type", "strike")
    series = list(zip(*(sample.cells[index] for index in names), strict=True))
    # Adjusted series can share a strike with standard ones.
    return len(set(series)) >= 0.9 * len(set(zip(series, sample.cells[column], strict=True)))


def _days_differ(column: int, other: int, sample: Sample) -> bool:
    """Whether the days in two columns differ by more than a time zone could explain."""
    for text, other_text in zip(sample.cells[column][:200], sample.cells[other][:200], strict=True):
        one, two = _day(text), _day(other_text)
        if one and two and date.max not in (one, two) and abs(one - two).days > 1:
            return True
    return False


def _day(text: str) -> date | None:
    """The day in a cell, or None. A time of day alone is today's, and so counts as the latest of days."""
    try:
        return date.max if is_time_alone(text) else parse_day(text, None)
    except BadValue:
        return None
