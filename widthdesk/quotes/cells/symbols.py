"""Series symbols. A file can have a new one on every row, so the vendors' forms are read in Polars."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.columns import distinct
from widthdesk.quotes.cells.days import day_number
from widthdesk.quotes.cells.memo import Memo, one_by_one, with_leftovers
from widthdesk.quotes.cells.prices import TICKS, money_text, to_ticks
from widthdesk.quotes.cells.words import TYPE
from widthdesk.values.series import BLOOMBERG_WORDS, MONTH_FIRST, WITH_MARKET, Series, parse_series

_SCHEMA = {"root": pl.String, "expiration": pl.Int32, "type": pl.Int32, "strike": pl.Int64}
_NOTES = {
    MONTH_FIRST: "Symbols like IBM_032125C250 were read with month, day and year, in that order.",
    WITH_MARKET: "In symbols like US.IBM250321C250000, US is the market, and the strike is in thousandths.",
    BLOOMBERG_WORDS: "Bloomberg's US, Equity and Index were read as no part of a symbol.",
}
_DESCRIBED = r"^[^()]*\(([^()]+)\)$"  # Cboe's older tables: 11 Jan 1075.00 (SPXW1128A1075-E)
_OCC = r"^(?:O:|[.-])?([A-Z]{1,8}[0-9]?)( *)([0-9]{6})([CP])([0-9]{1,8}(?:\.[0-9]{1,4})?)$"


def read_series(text: str) -> Series:
    bare = unicodedata.normalize("NFKC", text).strip()
    return parse_series(re.sub(_DESCRIBED, r"\1", bare))


def is_symbol(text: str) -> bool:
    try:
        return bool(re.match(_OCC, text.upper()) or read_series(text))
    except BadValue:
        return False


def symbol_memo(number_roots: Callable[[pl.Series], pl.Series], *, with_strikes: bool) -> Memo:
    """A reader of symbols, which gives `text`, `root`, `expiration`, `type`, `strike` and `problem`.

    The expiration and strike also come as text. `with_strikes` says that the file has a strike column, so
    that a symbol's doubtful strike does no harm.
    """

    def parse(texts: pl.Series) -> pl.DataFrame:
        table = _parse(texts, with_strikes)
        return table.with_columns(root=number_roots(table["root"]))

    return Memo(parse)


def _parse(texts: pl.Series, with_strikes: bool) -> pl.DataFrame:
    shown = texts.str.strip_chars()
    if (shown.str.len_bytes() > shown.str.len_chars()).any():
        shown = shown.str.normalize("NFKC")
    if shown.str.ends_with(")").any():
        shown = shown.str.replace(_DESCRIBED, "$1")
    shown = shown.str.to_uppercase()
    parts = shown.str.extract_groups(_OCC).struct.rename_fields(["root", "gap", "day", "type", "digits"])
    digits = pl.col("digits")
    gap = pl.col("gap") != ""
    whole = ~digits.str.contains(".", literal=True)
    length = digits.str.len_bytes()
    # After a gap, as in `F 130316C9000`, four digits could be dollars or thousandths.
    doubtful = whole & gap & (length == 4) & digits.str.ends_with("00")
    thousandths = whole & ((length >= 6) | (gap & (length >= 5)))
    divisor = pl.when(thousandths).then(1000).otherwise(1)
    strike = digits.cast(pl.Decimal(18, 4)).to_physical().cast(pl.Int64) // divisor
    table = parts.struct.unnest().select(
        "root",
        expiration=("20" + pl.col("day")).str.to_date("%Y%m%d", strict=False).to_physical(),
        type=(pl.col("type") == "P").cast(pl.Int32),
        strike=pl.when(~doubtful).then(strike),
        note=pl.lit(None, pl.String),
        problem=pl.lit(None, pl.String),
    )
    left = table["expiration"].is_null() | (table["strike"] > 10**7 * TICKS).fill_null(not with_strikes)
    table = with_leftovers(table, left, texts, one_by_one(_parse_one, _SCHEMA | {"note": pl.String}))
    return table.with_columns(
        text=shown.str.slice(0, 100).replace("", None),
        expiration_text=_texts(table["expiration"], pl.first().cast(pl.Date).cast(pl.String)),
        strike_text=_texts(table["strike"], money_text(pl.first())),
    )


def _texts(numbers: pl.Series, text: pl.Expr) -> pl.Series:
    """The numbers as text, with the expression `text` worked out once for each distinct one."""
    values, codes = distinct(numbers.fill_null(0))
    return values.to_frame().select(text).to_series().gather(codes.set(numbers.is_null(), None))


def _parse_one(text: str) -> tuple[Any, ...]:
    root, expiration, kind, strike = read_series(text)
    note = next((note for form, note in _NOTES.items() if form.search(text)), None)
    if expiration is None or kind is None or strike is None:
        return root, None, None, None, note
    return root, day_number(expiration), TYPE.meanings.index(kind), to_ticks(strike), note
