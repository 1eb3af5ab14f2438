"""Prices as whole ten-thousandths of a dollar ("ticks"), so that all arithmetic is exact."""

import re
from decimal import Decimal
from functools import cache, partial

import polars as pl

from widthdesk.quotes.cells.columns import as_indexes
from widthdesk.quotes.cells.memo import Memo, one_by_one, with_leftovers
from widthdesk.values.file_numbers import with_decimal_point, without_currency
from widthdesk.values.money import parse_price
from widthdesk.values.text import quoted

TICKS = 10_000  # In a dollar.

# What vendors write for no price. The long ones are the largest integers and floating-point number.
NO_PRICE = re.compile(
    r"-{1,3}|[–—]|<empty>|[-−](1|999|9999)([.,]0*)?|-99[.,]99"
    r"|(2147483647|9223372036854775807)(\.0*)?|9\.22337\d*e\+?18|1\.79769\d*e\+?308",
    re.IGNORECASE,
)
_ABSENT = {"na", "n/a", "#n/a", "nan", "null", "none"}
_WHOLE = r"[0-9]{1,18}(\.0*)?|[0-9]{1,3}(,[0-9]{3}){1,5}(\.0*)?|[0-9](\.[0-9]{1,18})?[eE]\+?[0-9]{1,2}"


def to_ticks(amount: Decimal) -> int:
    """An amount in ticks, rounded down. Widths are whole ticks, so comparing with this is exact."""
    return int(amount * TICKS)


def from_ticks(ticks: int) -> Decimal:
    return Decimal(ticks) / TICKS


def money_text(ticks: pl.Expr) -> pl.Expr:
    """Ticks as text, as `widthdesk.values.money.money` writes them."""
    size = ticks.abs()
    fraction = (size % TICKS).cast(pl.String).str.zfill(4).str.strip_chars_end("0").str.pad_end(2, "0")
    sign = pl.when(ticks < 0).then(pl.lit("-")).otherwise(pl.lit(""))
    return pl.concat_str(sign, size // TICKS, pl.lit("."), fraction)


def money_texts(ticks: pl.Series) -> pl.Series:
    """A column of widths as text. Most are whole cents and small, and have their texts ready."""
    cents = ticks // 100
    ready = _cent_texts()
    is_ready = (cents * 100 == ticks) & (cents >= 0) & (cents < len(ready))
    if is_ready.all():
        return ready[as_indexes(cents)]
    others = (~is_ready).fill_null(False).arg_true()
    texts = ticks.gather(others).to_frame().select(money_text(pl.first())).to_series()
    indexes = cents.scatter(others, pl.int_range(len(ready), len(ready) + len(others), eager=True))
    return pl.concat([ready, texts]).rechunk().gather(indexes)


@cache
def _cent_texts() -> pl.Series:
    return pl.select(money_text(pl.int_range(0, 100 * TICKS, 100))).to_series()


def price_memo(decimal_comma: bool | None, *, optional: bool = False, scale: int = 1) -> Memo:
    """A reader of prices, which gives `ticks`, `text` and `problem`.

    In an `optional` column, N/A counts as empty. `scale` is what the file writes for one dollar.
    """
    parse_one = partial(_parse_one, decimal_comma=decimal_comma, optional=optional, scale=scale)
    thorough = one_by_one(parse_one, {"ticks": pl.Int64, "note": pl.String})
    bare = pl.first().str.strip_chars(" $")
    mark = "," if decimal_comma else "."
    ticks = _decimal(bare, mark) if scale == 1 else _fixed_point(bare, scale)
    nothing = pl.lit(None, pl.String)

    def parse(texts: pl.Series) -> pl.DataFrame:
        table = texts.to_frame().select(ticks=ticks, note=nothing, problem=nothing)
        table = with_leftovers(table, table["ticks"].is_null(), texts, thorough)
        return table.with_columns(text=money_text(pl.col("ticks")))

    return Memo(parse)


def _decimal(text: pl.Expr, mark: str) -> pl.Expr:
    """Reads plain decimal numbers as ticks, rounding half up. Any other text gives null."""
    plain = text.str.contains(f"^[0-9]{{1,7}}(\\{mark}[0-9]{{0,40}})?$")
    parts = pl.when(plain).then(text).str.split_exact(mark, 1)
    five_decimals = parts.struct[1].fill_null("").str.slice(0, 5).str.pad_end(5, "0").cast(pl.Int64)
    return parts.struct[0].cast(pl.Int64) * TICKS + (five_decimals + 5) // 10


def _fixed_point(text: pl.Expr, scale: int) -> pl.Expr:
    """Reads whole numbers of `scale` to the dollar as ticks.

    What is not a whole tick gives null, which leaves the marks for no price to the thorough parser.
    """
    number = text.cast(pl.Int64, strict=False)
    parts = pl.when(number.is_between(0, min(10**7 * scale, 10**14))).then(number) * TICKS
    return pl.when(parts % scale == 0).then(parts // scale)


def _parse_one(
    text: str, decimal_comma: bool | None, optional: bool, scale: int
) -> tuple[int | None, str | None]:
    """Reads a price in any spelling. Returns its ticks, and any note on how it was read."""
    bare = without_currency(text)
    if NO_PRICE.fullmatch(bare):
        return None, f"{quoted(bare.removesuffix('.0'))} was read as no price."
    if optional and bare.lower() in _ABSENT:
        return None, None
    bare = with_decimal_point(bare, decimal_comma)
    if scale > 1 and re.fullmatch(_WHOLE, bare):
        bare = str(Decimal(bare.replace(",", "")) / scale)
    return to_ticks(parse_price(bare or text)), None
