"""The columns of the full result, which has one row for each quote.

To add a column, add an entry to `COLUMNS`. Every writer works from that table.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

import polars as pl

from widthdesk.quotes.cells.columns import as_indexes, filled
from widthdesk.quotes.cells.words import TYPE
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.verdicts import VERDICTS
from widthdesk.values.terms import ALL_PHASES

# Both of these take a batch as `limits.judging.judge` returns it, and give a value for each of its quotes.
GetCells = Callable[[pl.DataFrame], pl.Series]
GetKeys = Callable[[pl.DataFrame], pl.Series | None]


@dataclass(frozen=True)
class CellType:
    """What a column holds, which decides how each format writes it."""

    dtype: pl.DataType  # In Parquet and frames. A workbook has only numbers and text.
    may_need_quotes: bool = False  # Whether it can hold a separator, a quotation mark or a line end.
    may_be_formula: bool = False  # Whether it can start like a spreadsheet's formula.


INTEGER = CellType(pl.Int64())
PRICE = CellType(pl.Decimal(18, 4))
LIMIT = CellType(pl.Decimal(38, 16))  # Multiples give a limit more decimals than any price has.
DATE = CellType(pl.Date())
MOMENT = CellType(pl.Datetime("us"))
WORD = CellType(pl.String())  # One of a few fixed words.
OUR_TEXT = CellType(pl.String(), may_need_quotes=True)
USERS_TEXT = CellType(pl.String(), may_need_quotes=True, may_be_formula=True)


@dataclass(frozen=True)
class ResultColumn:
    """One column of the result.

    `cells` gives its values as CSV spells them: whole numbers for INTEGER, and text for any other type.
    `cache_key` is only for speed. It gives each quote a small number that alone decides its cell, so
    that CSV can reuse the text of neighbouring columns that have the same `cache_key`.
    """

    name: str
    type: CellType
    cells: GetCells
    cache_key: GetKeys | None = field(default=None, kw_only=True)
    excel_width: int = field(default=12, kw_only=True)


def _words(source: str, words: Sequence[str]) -> GetCells:
    """Gets the words for a column of the batch that holds indexes into `words`."""
    by_index = pl.Series(words)
    return lambda judged: by_index[as_indexes(judged[source])]


def _trimmed(source: str) -> GetCells:
    return lambda judged: judged[source].str.strip_chars().replace("", None)


def _series_key(judged: pl.DataFrame) -> pl.Series:
    """A number for each expiration, type and phase. Days count from 1970, so none is below 0."""
    day = filled(judged["expiration"], -1) + 1
    option_type = filled(judged["type"], -1) + 1
    return as_indexes((day * (len(TYPE.meanings) + 1) + option_type) * len(ALL_PHASES) + judged["phase"])


def _outcome_key(judged: pl.DataFrame) -> pl.Series | None:
    """A number for each tier and verdict, or None if some quote has a limit or a reason of its own."""
    return judged.get_column("outcome", default=None)


COLUMNS = [
    ResultColumn("line", INTEGER, itemgetter("line")),
    ResultColumn("symbol", USERS_TEXT, itemgetter("symbol"), excel_width=23),
    ResultColumn("option_class", OUR_TEXT, itemgetter("option_class")),
    ResultColumn("at", MOMENT, itemgetter("at"), excel_width=25),
    ResultColumn("phase", WORD, _words("phase", ALL_PHASES), cache_key=_series_key),
    ResultColumn("expiration", DATE, itemgetter("expiration_text"), cache_key=_series_key),
    ResultColumn("type", WORD, _words("type", TYPE.meanings), cache_key=_series_key),
    ResultColumn("strike", PRICE, itemgetter("strike_text")),
    ResultColumn("bid", PRICE, itemgetter("bid_text")),
    ResultColumn("ask", PRICE, itemgetter("ask_text")),
    ResultColumn("width", PRICE, itemgetter("width_text")),
    ResultColumn("max_width", LIMIT, itemgetter("max_width"), cache_key=_outcome_key),
    ResultColumn("verdict", WORD, _words("verdict", VERDICTS), cache_key=_outcome_key),
    ResultColumn("basis", OUR_TEXT, itemgetter("basis"), cache_key=_outcome_key, excel_width=45),
]


def result_columns(layout: Layout) -> list[ResultColumn]:
    """The columns of one file's result: `COLUMNS`, each row's exchange if it has one, and the kept columns.

    A kept column whose name is taken gets `input_` in front.
    """
    columns = list(COLUMNS)
    if "exchange" in layout.columns:
        columns.append(ResultColumn("exchange", USERS_TEXT, itemgetter("exchange_text")))
    for index in layout.kept:
        taken = {column.name.casefold() for column in columns}
        name = layout.header[index] or f"column {index + 1}"
        while name.casefold() in taken:
            name = f"input_{name}"
        columns.append(ResultColumn(name, USERS_TEXT, _trimmed(f"kept{index}")))
    return columns


def result_rows(judged: pl.DataFrame, columns: Sequence[ResultColumn]) -> pl.DataFrame:
    """The result's rows for a judged batch."""
    return pl.DataFrame({column.name: column.cells(judged) for column in columns})
