"""Settling, from a file's own values, the order of day and month, the decimal mark and the prices' units."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from statistics import median

import polars as pl

from widthdesk.quotes.cells.prices import NO_PRICE
from widthdesk.quotes.cells.symbols import read_series
from widthdesk.quotes.kinds import UNDERLYING_PRICES
from widthdesk.quotes.layout.sample import Sample, accepts
from widthdesk.tablefiles import TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import column_name
from widthdesk.values.file_dates import NUMERIC_DATE, DateOrder, is_usually_day_first, settle_order
from widthdesk.values.file_numbers import settle_decimal_comma
from widthdesk.values.money import parse_price

BILLION = 10**9
_SAMPLED_PRICES = 5000


def date_order(table: TableFile, columns: Sequence[int]) -> DateOrder:
    """Whether dates have the day first. It reads on until a value settles it, however far down."""
    unsettled = None
    for batch in table.batches(columns) if columns else ():
        texts = _stacked(batch, columns).value_counts()
        # Without their times, the dates are few.
        dates = texts.group_by(pl.col("text").str.extract(NUMERIC_DATE, 0)).agg(pl.sum("count"))
        order = settle_order(dict(dates.drop_nulls().iter_rows()))
        if order.day_first is not None:
            return order
        if not (unsettled or order.example):
            break
        unsettled = unsettled or order
    if unsettled is None:
        return DateOrder(None)
    other = "month" if is_usually_day_first(unsettled.example) else "day"
    remedy = f"If that is wrong, check again with {other} first (--{other}-first)."
    return unsettled._replace(note=f"{unsettled.note} {remedy}")


def has_decimal_commas(table: TableFile, columns: Sequence[int]) -> bool | None:
    """Whether prices have decimal commas, or None if the first rows don't settle it."""
    batch = next(table.batches(columns), None)
    if batch is None:
        return None
    texts = _stacked(batch, columns)
    marked = texts.filter(texts.str.contains("[.,]"))
    return settle_decimal_comma(Counter(marked.gather_every(len(marked) // _SAMPLED_PRICES + 1)))


def _stacked(batch: pl.DataFrame, columns: Sequence[int]) -> pl.Series:
    """The cells of several columns as one, without the rows that have a problem."""
    readable = batch.filter(pl.col("problem").is_null())
    return pl.concat([readable[column_name(index)].alias("text") for index in columns])


def price_scale(columns: Sequence[int], sample: Sample) -> int:
    """What the file writes for one dollar: a billion if no price could be in dollars or in a coarser unit."""
    texts = [text for text in _nonzero_values(columns, sample) if not NO_PRICE.fullmatch(text)]
    # A cent is ten million billionths, and most prices are whole cents.
    cents = sum(bool(re.fullmatch(r"([0-9]{1,10}0{7}|[0-9,]{1,12}0,000,000)(\.0*)?", text)) for text in texts)
    return BILLION if 2 * cents > len(texts) else 1


def _nonzero_values(columns: Sequence[int], sample: Sample) -> list[str]:
    texts = []
    for index in columns:
        texts += [text for text in sample.values(index) if re.search("[1-9]", text)]
    return texts


def has_only_whole_prices(columns: Sequence[int], sample: Sample) -> bool:
    """Whether the prices could well be in cents, or in some other fixed point."""
    texts = _nonzero_values(columns, sample)
    return all(re.fullmatch("-?[0-9]+", text) for text in texts) and any(len(text) > 2 for text in texts)


def strike_scale(header: list[str], columns: dict[str, int], sample: Sample, comma: bool | None) -> int:
    """What the file writes for a strike of one dollar.

    The series symbols tell. Without them, strikes far above any that is listed or above the underlying's
    price do, or the headings of a vendor who writes thousandths.
    """
    if "strike" not in columns:
        return 1
    if price_scale([columns["strike"]], sample) == BILLION:
        return BILLION
    strikes = sample.cells[columns["strike"]]
    if comma is not False:  # 130,000 may be 130.
        strikes = [
            text.replace(".", "").replace(",", ".") if comma or "," in text else text for text in strikes
        ]
    symbols = next((sample.cells[columns[kind]] for kind in ("symbol", "call_symbol") if kind in columns), [])
    for symbol, strike in zip(symbols[:200], strikes, strict=False):
        if accepts(lambda text: read_series(text).strike, symbol) and accepts(parse_price, strike):
            return 1000 if parse_price(strike) == (read_series(symbol).strike or Decimal()) * 1000 else 1
    amounts = [parse_price(strike) for strike in set(strikes) if accepts(parse_price, strike)]
    if not amounts or any(strike < 500 or strike % 10 for strike in amounts):
        return 1
    underlying = []
    for kind in UNDERLYING_PRICES:
        if kind in columns:
            underlying += [price for price in sample.numbers(columns[kind]) if price]
    if underlying:
        return 1000 if median(amounts) > 50 * median(underlying) else 1
    names = set(map(plain, header))
    is_optionmetrics = {"cpflag", "strikeprice", "exdate"} <= names
    # ThetaData's flat files have the same headings as its others, but dollars with a decimal point.
    is_thetadata = (
        "msofday" in names and "." not in "".join(strikes) and median(each % 500 for each in amounts) == 0
    )
    return 1000 if median(amounts) >= 100_000 or is_thetadata or is_optionmetrics else 1
