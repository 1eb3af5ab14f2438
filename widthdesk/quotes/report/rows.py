"""The full result: one row of text for each quote."""

import polars as pl

from widthdesk.quotes.cells.columns import as_indexes
from widthdesk.quotes.cells.words import TYPE
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.verdicts import VERDICTS
from widthdesk.values.terms import ALL_PHASES

# Each column of the result, and the column of a judged batch that it comes from.
COLUMNS = {
    "line": "line",
    "symbol": "symbol",
    "option_class": "option_class",
    "at": "at",
    "phase": "phase",
    "expiration": "expiration_text",
    "type": "type",
    "strike": "strike_text",
    "bid": "bid_text",
    "ask": "ask_text",
    "width": "width_text",
    "max_width": "max_width",
    "verdict": "verdict",
    "basis": "basis",
}
MONEY = ("strike", "bid", "ask", "width", "max_width")
_WORDS = {"phase": pl.Series(ALL_PHASES), "type": pl.Series(TYPE.meanings), "verdict": pl.Series(VERDICTS)}


def result_columns(layout: Layout) -> dict[str, str]:
    """The result's columns: ours, then the kept ones, renamed where a name is taken."""
    columns = COLUMNS | ({"exchange": "exchange_text"} if "exchange" in layout.columns else {})
    for index in layout.kept:
        name = layout.header[index] or f"column {index + 1}"
        while name.casefold() in map(str.casefold, columns):
            name = f"input_{name}"
        columns[name] = f"kept{index}"
    return columns


def result_rows(judged: pl.DataFrame, columns: dict[str, str]) -> pl.DataFrame:
    def values(source: str) -> pl.Series:
        if source in _WORDS:
            return _WORDS[source][as_indexes(judged[source])]
        if source.startswith("kept"):
            return judged[source].str.strip_chars().replace("", None)
        return judged[source]

    return pl.DataFrame({name: values(source) for name, source in columns.items()})
