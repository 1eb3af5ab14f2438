"""Telling a column of last trades' times from one that dates the quotes."""

import re
from collections.abc import Sequence
from datetime import date

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.days import parse_day
from widthdesk.quotes.layout.choosing import Candidates
from widthdesk.quotes.layout.kinds import read_heading
from widthdesk.quotes.layout.sample import Sample, has_time, is_series, is_time_alone
from widthdesk.tablefiles.names import plain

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
    timed = [i for kind in ("date", "time", "update") for i in found.get(kind, []) if sample.values(i)]
    stems = {index: read_heading(header[index]).stem for index in timed}
    # Barchart's chains have no time but `Time`, which stands beside `Open Int`, or above an `as of` footer.
    marked = set(stems.values()) == {"time"} and (
        any(map(_AS_OF.search, sample.last_words)) or "openint" in map(plain, header)
    )
    untraded = [
        {row for row, figure in enumerate(sample.figures(index)) if not figure or figure > _LARGEST}
        for index in sample.cells
        if is_trade_figure(header[index])
    ]
    judged = {
        index: _judge(sample.cells[index], stem, _is_chain(index, found, sample), untraded, marked)
        for index, stem in stems.items()
        if not _OF_QUOTES.search(plain(header[index])) and (untraded or marked or stem == "tradedate")
    }
    own = [index for index in timed if _OF_QUOTES.search(plain(header[index]))]
    strays = {index: False for index in timed if index not in own and own and _strays(index, own[0], sample)}
    return strays | {index: sure for index, sure in judged.items() if sure is not None}


def _judge(
    texts: list[str], stem: str, in_chain: bool, untraded: list[set[int]], marked: bool
) -> bool | None:
    """A trade's time is missing or old in just the rows with no trade, and follows no order in a chain.

    `untraded` has those rows, by each column of last sales or volumes. None means that it dates the quotes.
    """
    missing = {row for row, text in enumerate(texts) if _NO_TIME.fullmatch(text)}
    days = {
        row: day for row, text in enumerate(texts) if in_chain and row not in missing and (day := _day(text))
    }
    order = sorted(days.values())
    old = {row for row, day in days.items() if day != order[-1]}
    shuffled = list(days.values()) not in (order, order[::-1])
    follows_trades = any(rows and rows in untraded for rows in (missing, missing | old))
    if stem not in _OF_EITHER:
        return False if follows_trades and old else None
    one_moment = len(set(texts)) == 1 < len(texts) and (has_time(texts[0]) or is_time_alone(texts[0]))
    if (marked and in_chain and not one_moment) or (follows_trades and (missing or shuffled)):
        return True
    # A plain `trade_date` is the trading day, but one with times of day is not.
    timed_trades = stem == "tradedate" and in_chain and not one_moment and any(map(has_time, texts))
    return False if follows_trades or timed_trades or (untraded and old and (shuffled or missing)) else None


def _is_chain(column: int, found: Candidates, sample: Sample) -> bool:
    """Whether each series has one time, as in a snapshot, rather than many, as in a history."""
    symbols = [index for kind in ("series", "symbol", "call_symbol") for index in found.get(kind, [])]
    if not found.get("strike") and not any(sample.has(index, is_series) for index in symbols):
        return False
    names = [*symbols, *(i for kind in ("root", "expiration", "type", "strike") for i in found.get(kind, []))]
    series = list(zip(*(sample.cells[index] for index in names), strict=True))
    # Adjusted series can share a strike with standard ones.
    return len(set(series)) >= 0.9 * len(set(zip(series, sample.cells[column], strict=True)))


def _strays(column: int, own: int, sample: Sample) -> bool:
    """Whether a column's days differ from the quotes' `own` by more than a time zone could explain."""
    texts = list(zip(sample.cells[column], sample.cells[own], strict=True))[:200]
    days = [(_day(text), _day(other)) for text, other in texts]
    return any(one and two and date.max not in (one, two) and abs(one - two).days > 1 for one, two in days)


def _day(text: str) -> date | None:
    """A time of day alone is today's, and so the newest."""
    try:
        return date.max if is_time_alone(text) else parse_day(text, None)
    except BadValue:
        return None
