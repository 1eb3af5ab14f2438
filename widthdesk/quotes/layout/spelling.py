"""Settling, from a file's own values, the order of day and month, the decimal mark and the strikes' unit."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from widthdesk.quotes.cells.days import NUMERIC_DATE
from widthdesk.quotes.cells.symbols import read_series
from widthdesk.quotes.layout.sample import Sample, passes
from widthdesk.tablefiles import Table
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import column_name
from widthdesk.values.money import parse_price

_GROUPED = r"^\W*[1-9][0-9]{0,2}[.,][0-9]{3}\W*$"  # 1,250 or 1.250 proves nothing.


class DateOrder(NamedTuple):
    day_first: bool | None
    note: str = ""


def date_order(table: Table, columns: Sequence[int]) -> DateOrder:
    """Reads on until a value settles it: the first 13th may be a long way down."""
    example = ""
    for batch in table.batches(columns) if columns else ():
        texts = _stacked(batch, columns)
        dates = texts.filter(texts.str.contains(NUMERIC_DATE)).str.extract(f"({NUMERIC_DATE})").value_counts()
        if dates.is_empty() and not example:
            break
        example = example or str(dates[:, 0].min()).strip()
        first, second = (dates[:, 0].str.extract(NUMERIC_DATE, group).cast(pl.Int32) for group in (1, 3))
        for_day_first = dates["count"].filter(first.is_between(13, 31) & (second <= 12)).sum()
        for_month_first = dates["count"].filter(second.is_between(13, 31) & (first <= 12)).sum()
        if for_day_first > for_month_first:
            return DateOrder(True, "Dates were read day first, as some of them can only be.")
        if for_month_first:
            return DateOrder(False)
    if not example:
        return DateOrder(None)
    used, other = ("day", "month") if "." in example else ("month", "day")
    return DateOrder(
        None,
        f"No value settles the order of dates like {example}, so they were read {used} first. "
        f"If that is wrong, check again with {other} first (--{other}-first).",
    )


def has_decimal_commas(table: Table, columns: Sequence[int]) -> bool | None:
    """Whether prices have decimal commas.

    None if the first rows show neither mark, or mostly commas with some points.
    """
    batch = next(table.batches(columns), None)
    if batch is None:
        return None
    texts = _stacked(batch, columns)
    texts = texts.filter(~texts.str.contains(_GROUPED))
    commas = texts.str.contains(r"^[^,]*,[0-9]+[^.,]*$").sum()
    points = texts.str.contains(r"^[^.]*\.[0-9]+[^.,]*$").sum()
    if points and points >= commas:
        return False
    return True if commas and not points else None


def _stacked(batch: pl.DataFrame, columns: Sequence[int]) -> pl.Series:
    sound = batch.filter(pl.col("problem").is_null())
    return pl.concat([sound[column_name(index)].alias("text") for index in columns])


def strikes_in_thousandths(header: list[str], columns: dict[str, int], sample: Sample) -> bool:
    """The series symbols tell; without them, OptionMetrics' headings and no strike under $0.50 do."""
    if "strike" not in columns:
        return False
    strikes = sample.cells[columns["strike"]]
    symbols = sample.cells[columns["symbol"]] if "symbol" in columns else []
    for symbol, strike in zip(symbols[:200], strikes, strict=False):
        if passes(lambda text: read_series(text).strike, symbol) and passes(parse_price, strike):
            return parse_price(strike) == (read_series(symbol).strike or Decimal()) * 1000
    figures = [
        parse_price(strike) for strike in sample.values(columns["strike"]) if passes(parse_price, strike)
    ]
    vendor = {"cpflag", "strikeprice", "exdate"} <= set(map(plain, header))
    return vendor and bool(figures) and all(strike >= 500 and strike % 10 == 0 for strike in figures)
