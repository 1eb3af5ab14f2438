"""Setting aside the rows that are no quotes: units, repeated headers, sections' titles and footers.

Any other row that can't be read stays, and is reported as unreadable.
"""

import re
from collections.abc import Callable, Iterator
from datetime import date

import polars as pl

from widthdesk.quotes.cells.symbols import is_symbol
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.layout.other_headers import refuse_another_preamble, repeated_headers
from widthdesk.quotes.layout.sample import LOOKED_AT, accepts
from widthdesk.quotes.layout.sections import Sections
from widthdesk.tablefiles import Row
from widthdesk.tablefiles.margins import MAX_FOOTER_ROWS, is_total
from widthdesk.tablefiles.table import column_name
from widthdesk.values.file_dates import parse_day

_STAMP_OR_RULE = re.compile(r"\d{14}|\W+")
_PROSE = re.compile(r"[^\W\d]{2}.*[ :]|\s[^\W\d]{3}")
_PRICE = r"\$?(?!(?:19|20)\d\d\b)(?:0|[1-9]\d*)(?:\.\d+)?"  # And no year.
_BID_AND_ASK = re.compile(rf"[,;|\s]{_PRICE}(?:[;|\s]+|,(?!\d{{3}}(?![\d.])) *){_PRICE}(?![^,;|\s])")
_SERIES = re.compile(r"[A-Z.]{1,8}\d? *\d{6}[A-Z]")


def without_margins(
    batches: Iterator[pl.DataFrame], layout: Layout, above: list[Row], skip: Callable[[pl.DataFrame], None]
) -> Iterator[pl.DataFrame]:
    """The batches without their rows that are no quotes.

    `above` has the rows above the header. Hands each group of rows that it leaves out to `skip`.
    """
    batch = next(batches, None)
    is_first = True
    sections = Sections(layout, above)
    asks = column_name(layout.columns[layout.sides[0] + "ask"])
    while batch is not None:
        following = next(batches, None)
        if following is not None and following.height <= MAX_FOOTER_ROWS:
            batch = pl.concat([batch, following])  # So that a footer lies wholly in the last batch.
            continue
        unpriced = _unpriced(batch, asks)
        if layout.above:
            refuse_another_preamble(
                batch.filter(pl.col("problem").is_not_null() | (batch[asks] == "")), layout
            )
        aside = repeated_headers(batch, layout).scatter(sections.find_titles(unpriced), True)
        if is_first and _is_units(batch, layout):
            aside.scatter(0, True)
        if following is None:
            for index in _footer_rows(batch, layout):
                aside.scatter(index, True)
        quotes = sections.with_types(sections.with_expirations(batch))
        if aside.any():
            skip(batch.filter(aside))
            quotes = quotes.filter(~aside)
        if quotes.height:
            yield quotes
        batch = following
        is_first = False


def _footer_rows(batch: pl.DataFrame, layout: Layout) -> Iterator[int]:
    """The indexes of the footer's rows in the file's last batch, from the bottom up."""
    for index in reversed(range(batch.height)[-MAX_FOOTER_ROWS:]):
        if not _is_footer(batch, index, layout):
            return
        yield index


def _unpriced(batch: pl.DataFrame, asks: str) -> pl.DataFrame:
    """The rows that have no ask, each with its `row` in the batch."""
    # Blank text sorts first, which is quicker to test than stripping every cell.
    may_be_blank = batch[asks] < "!"
    if not may_be_blank.any():
        return pl.DataFrame()
    return batch.with_row_index("row").filter(may_be_blank).filter(pl.col(asks).str.strip_chars() == "")


def _row(batch: pl.DataFrame, index: int) -> Row:
    line, _, *cells = batch.row(index)
    return Row(line, [cell.strip()[:LOOKED_AT] for cell in cells])


def _cells(batch: pl.DataFrame, index: int, layout: Layout, *endings: str) -> list[str]:
    """One row's cells in the columns whose kinds have one of these endings."""
    columns = [column for kind, column in layout.columns.items() if kind.endswith(endings)]
    return [batch[column_name(column)][index].strip()[:LOOKED_AT] for column in columns]


def _is_units(batch: pl.DataFrame, layout: Layout) -> bool:
    """Whether the first row gives units: it has no number, error or symbol, where a quote would."""
    if batch["problem"][0] or any(re.search(r"\d|^#[A-Z]", cell) for cell in _cells(batch, 0, layout, "")):
        return False
    symbols = _cells(batch, 0, layout, "symbol", "underlying")
    if symbols:
        return not any(is_symbol(text) for text in symbols)
    return "date" in layout.columns or "strike" in layout.columns


def _is_footer(batch: pl.DataFrame, index: int, layout: Layout) -> bool:
    """Whether a row is a total or a remark. One that was cut short starts like a quote, and is neither."""
    row = _row(batch, index)
    if [cell.upper() for cell in row.filled] in (["END"], ["EOF"]):
        return True
    symbols = _cells(batch, index, layout, "symbol", "underlying")
    if any(is_symbol(text) and not is_total(Row(0, [text])) for text in symbols):
        return False
    if is_total(row):
        return True
    priced = any(re.search(r"\d", text) for text in _cells(batch, index, layout, "bid", "ask"))
    if priced or not 1 <= len(row.filled) <= 2:
        return False
    dates = [text for text in _cells(batch, index, layout, "date") if accepts(_as_day, text)]
    # A whole quote ends up in one cell if it has quotation marks around it, or another separator.
    if row.filled[0] in dates or _SERIES.match(row.filled[0]) or _BID_AND_ASK.search(row.filled[0]):
        return False
    return bool(_STAMP_OR_RULE.fullmatch(row.filled[0]) or _PROSE.search(row.filled[0]))


def _as_day(text: str) -> date:
    return parse_day(text, None)
