"""The unused columns and titles that could hold something that bears on a verdict.

A column counts if its values show that by themselves, or if its heading hints at it and its values fit.
"""

import re
from collections.abc import Callable, Collection, Iterator
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.cells.expirations import MOST_YEARS, read_month
from widthdesk.quotes.cells.symbols import read_series
from widthdesk.quotes.cells.words import FLAG, PHASE, TYPE, option_types
from widthdesk.quotes.kinds import SIZES, UNDERLYING_PRICES
from widthdesk.quotes.layout.choosing import column_flags, name_columns
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.layout.other_dates import OF_THE_COPY
from widthdesk.quotes.layout.sample import (
    FEW_ROWS,
    LOOKED_AT,
    Sample,
    day_in,
    has_time,
    is_number,
    is_time_alone,
)
from widthdesk.quotes.options import Options
from widthdesk.tablefiles import Row
from widthdesk.tablefiles.names import plain
from widthdesk.values.clock import Clock
from widthdesk.values.dates import ZONE_NAME, ZONES, parse_zone
from widthdesk.values.text import quoted

Test = Callable[[str], object]

_NONE = "(?!)"  # Matches no heading.
_STOCK = "(und|stock|stk|spot|equity|share|base|ref|cash|^ul)"
# Headings of what is not the quote's own, whatever the values look like.
_ANOTHERS = "last|latest|prev|prior|underl|high|low"
_ZONE_IN_TITLE = re.compile(r"\b(?:UTC|GMT|[ECMP][SD]?T|Eastern|Central|Pacific|New York)\b")


class _Clue(NamedTuple):
    """How to know a column of one kind. The patterns are for plain headings."""

    label: str
    heading: str
    fits: Test  # Under such a heading, one value that passes is enough.
    shows: Test | None = None  # Under any heading, most values must pass.
    unless: str = _NONE  # The headings that mean something else.


def unused_columns(
    layout: Layout, options: Options, sample: Sample, used: Collection[int], *, with_sizes: bool
) -> dict[str, str]:
    """By kind, the warning to give if quotes lack it. A kind that the user has spoken of gets none."""
    messages = {}
    clues = _clues(layout, sample)
    for kind in _in_doubt(layout, options, sample, with_sizes):
        index = next(_columns_with(clues[kind], layout, sample, used), None)
        if index is not None:
            column = name_columns(layout.header, [index])
            remedy = _remedy(kind, index, sample)
            messages[kind] = f"Column {column} was not used. If it holds the {clues[kind].label}, {remedy}."
    return messages


def unused_titles(layout: Layout, options: Options, titles: list[Row], clock: Clock) -> dict[str, str]:
    """The same for the rows above the header."""
    return {
        kind: f"The title {quoted(title)} was not used. If it gives the {remedy}."
        for kind, title, remedy in _in_titles(layout, options, titles, clock)
    }


def venue_column(
    layout: Layout, options: Options, sample: Sample, book: Rulebook, used: Collection[int]
) -> int | None:
    """An unused column that names exchanges on file. Every row of it is then looked at."""
    if len(book.exchanges) == 1 or "exchange" in options.column:
        return None
    clue = _Clue(
        "exchange",
        heading="",
        fits=lambda text: text.upper() in book.by_exchange,
        unless=f"bid|ask|offer|prim|list|sym|ticker|root|{_ANOTHERS}",
    )
    return next(_columns_with(clue, layout, sample, used), None)


def _columns_with(clue: _Clue, layout: Layout, sample: Sample, used: Collection[int]) -> Iterator[int]:
    """The unused columns that could hold something: first those whose headings hint at it."""
    names = {index: plain(layout.header[index]) for index in sample.cells if index not in used}
    names = {index: name for index, name in names.items() if not re.search(clue.unless, name)}
    for index, name in names.items():
        # A column that is empty so far may be filled further down.
        is_unseen = clue.heading and not sample.is_whole_file and not sample.values(index)
        if re.search(clue.heading, name) and (is_unseen or sample.has(index, clue.fits)):
            yield index
    if clue.shows:
        yield from (index for index in names if sample.mostly(index, clue.shows, FEW_ROWS))


def _in_doubt(layout: Layout, options: Options, sample: Sample, with_sizes: bool) -> list[str]:
    """The kinds that the file may lack. Whether a row lacks a part of its series is seen as it is read."""
    columns = layout.columns
    kinds = ["symbol", "expiration", "type", "strike"]
    kinds += [kind for kind in ("phase", "leaps", "breaker") if kind not in columns]
    kinds += [kind for kind in ("underlying_bid", "underlying_ask") if kind not in columns | layout.defaults]
    if with_sizes and layout.sides == [""]:
        kinds += [kind for kind in SIZES if kind not in columns]
    if "date" in columns:
        is_timed = layout.snapshot or (sample.has(columns["date"], has_time) and not layout.whole_days)
    else:
        is_timed = has_time(layout.defaults["date"]) or "date" in options.column
    if not is_timed and "time" not in columns:
        kinds.append("time")
    if not options.time_zone:
        kinds.append("time_zone")
    return [kind for kind in kinds if kind not in options.column]


def _clues(layout: Layout, sample: Sample) -> dict[str, _Clue]:
    today = layout.first_day or date.min
    prices = [
        price
        for kind in UNDERLYING_PRICES
        if kind in layout.columns
        for price in sample.numbers(layout.columns[kind])[:50]
        if price
    ]
    underlying = median(prices) if prices else 0

    def is_ahead(text: str) -> bool:
        month = read_month(text)
        day = month.friday if month else day_in(text, layout.day_first)
        soonest = today + timedelta(days=7 if has_time(text) else 0)  # A nearer time may be a quote's.
        return day is not None and soonest < day < today + timedelta(days=366 * MOST_YEARS)

    def is_quotes_time(text: str) -> bool:
        if ":" in text and is_time_alone(text):
            return True
        day = day_in(text, layout.day_first) if has_time(text) and not re.match(r"\d{5}[.,]", text) else None
        return day is not None and ("date" not in layout.columns or abs(day - today).days <= 1)

    def is_near_the_underlying(text: str) -> bool:
        return (
            bool(re.fullmatch(r"\d{1,5}(\.[05]0*)?", text)) and underlying / 2 < float(text) < underlying * 2
        )

    def is_count(text: str) -> bool:
        return bool(re.fullmatch(r"[\d,]+(\.0*)?", text))

    size = "(size|sz|qty|quantity|vol|volume|lots|contracts|amount)"
    return {
        "symbol": _Clue("series", _NONE, bool, lambda text: read_series(text).expiration),
        "expiration": _Clue(
            "expiration",
            "^exp(?!o)|expir|matur|contractmonth|lasttradingda",
            fits=lambda text: (
                read_month(text) or day_in(text) or re.search(r"[A-Za-z]{3}.*\d|\d{6}|^\d\d?$", text)
            ),
            shows=lambda text: is_ahead(text) and not re.fullmatch(r"\d{5}([.,]\d*)?", text),
            unless=f"toexp|tomat|days|type|flag|div|earn|next|settle|trade$|tradedate|{OF_THE_COPY.pattern}",
        ),
        "type": _Clue("type", "right|type|^cp|^pc|call|put", option_types("1").knows, TYPE.knows),
        "strike": _Clue(
            "strike",
            "stri?k|exercise|^x$",
            is_number,
            is_near_the_underlying,
            f"bid|ask|vol|size|int|{_ANOTHERS}",
        ),
        "time": _Clue(
            "time of day",
            "time|ofday|clock|stamp|midnight|^(ms|secs?|seconds|hh|hour)$",
            fits=lambda text: is_time_alone(text) or has_time(text) or text.isdigit(),
            shows=is_quotes_time,
            unless=f"value|zone|exp|mat|tradetimeinlong|frame|{_ANOTHERS}|{OF_THE_COPY.pattern}",
        ),
        "time_zone": _Clue("zone of the times", "zone|^tz|(utc|gmt)offset", bool, _is_zone),
        "phase": _Clue(
            "phase", "phase|session", re.compile("(?i)open|rotat|auction|floor|^o$").search, PHASE.knows
        ),
        "leaps": _Clue("LEAPS flag", "leap", FLAG.knows),
        "breaker": _Clue("breaker flag", "breaker|^ssr|shortsalerestr", FLAG.knows),
        "underlying_bid": _Clue("underlying's bid", f"{_STOCK}.*bid|bid.*{_STOCK}", is_number, unless=size),
        "underlying_ask": _Clue(
            "underlying's ask", f"{_STOCK}.*(ask|offer)|(ask|offer).*{_STOCK}", is_number, unless=size
        ),
        "bid_size": _Clue("bid's size", f"(bid|^b).*{size}|{size}.*bid|^(size|qty)", is_count, unless=_STOCK),
        "ask_size": _Clue(
            "ask's size",
            f"(ask|offer|^[ao]){size}|(ask|offer).*{size}|{size}.*(ask|offer)",
            is_count,
            unless=_STOCK,
        ),
    }


def _is_zone(text: str) -> bool:
    return len(text) > 2 and bool(re.fullmatch(ZONE_NAME, text.lower()) and parse_zone(text))


def _remedy(kind: str, index: int, sample: Sample) -> str:
    if kind == "time_zone":
        return "give that zone (--time-zone ZONE)"
    if kind == "type" and not sample.has(index, TYPE.knows):
        return f"choose it, and say whether 0 or 1 is a call (--column type=#{index + 1} --call-code 0, or 1)"
    if kind in ("time", "expiration") and sample.mostly(index, re.compile(r"\d\d?").fullmatch):
        return f"or a part of it, join the parts in one column and choose that (--column {kind}=NAME)"
    if kind == "time" and sample.mostly(index, lambda text: has_time(text) and not is_time_alone(text)):
        kind = "date"
    return f"choose it {column_flags(**{kind: index})}"


def _in_titles(
    layout: Layout, options: Options, titles: list[Row], clock: Clock
) -> Iterator[tuple[str, str, str]]:
    """The kind, text and remedy of each row above the header that may say what no column does."""
    for row in titles:
        title = " ".join(row.filled)[:LOOKED_AT]
        if re.search(r"(?i)\b(exp|matur)\w*\b.*\d", title):
            yield "expiration", title, "expiration, say so (--expiration DATE)"
        if re.search(r"(?i)\b(opening|rotation|outcry)\b", title) and not (
            options.phase or "phase" in layout.columns
        ):
            yield "phase", title, "phase, say so (--phase opening, for example)"
        zone = _ZONE_IN_TITLE.search(title)
        if zone and not options.time_zone and ZONES[plain(zone[0])] != (layout.zone or clock.zone):
            yield "time_zone", title, "zone of the times, say so (--time-zone ZONE)"
