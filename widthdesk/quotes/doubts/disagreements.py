"""Two sources disagree: a series symbol and a column, or a quote's date and a later one in its row."""

from datetime import date

import polars as pl

from widthdesk.quotes.cells.columns import repeated
from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.cells.expirations import is_old_saturday
from widthdesk.quotes.cells.words import TYPE
from widthdesk.quotes.doubts.findings import SOURCES_DISAGREE, Batch, Findings
from widthdesk.quotes.layout.choosing import column_flags, name_columns
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.layout.other_dates import later_day
from widthdesk.values.text import quoted
from widthdesk.values.trading_days import TradingCalendar

# By kind, what the reader of its own column calls the value.
_VALUES = {"expiration": "day", "type": "number", "strike": "ticks"}
# How many rows of a batch are searched for a later date. Times seldom repeat, so each must be parsed.
_ROWS_SEARCHED = 200


class Disagreements:
    def __init__(self, layout: Layout, calendar: TradingCalendar, findings: Findings) -> None:
        self._layout = layout
        self._calendar = calendar
        self._findings = findings
        self.later_date: str | None = None  # The warning, once one is found.

    def add(self, batch: Batch) -> None:
        for kind in _VALUES:
            if kind in batch.coded and batch.coded["symbol"].may_have(kind):
                self._symbol_and_column(kind, batch)
        for name, column in self._layout.watched.items():
            if name.startswith("other_date") and not self.later_date:
                self.later_date = self._later_date(batch, name, column)

    def _symbol_and_column(self, kind: str, batch: Batch) -> None:
        symbols, own = batch.coded["symbol"], batch.coded[kind]
        by_symbol, by_column = symbols[kind], own[_VALUES[kind]]
        differ = by_symbol != by_column
        if kind == "expiration" and differ.any():
            days = pl.DataFrame({"symbol": by_symbol, "column": by_column, "is_month": own["is_month"]})
            pairs = days.filter(differ).unique()
            pairs = pairs.with_columns(differ=pl.Series([not self._agree(*pair) for pair in pairs.rows()]))
            differ = days.join(pairs, on=days.columns, how="left", maintain_order="left")["differ"]

        def words(row: int) -> str:
            said = TYPE.meanings[by_symbol[row]] if kind == "type" else symbols[f"{kind}_text"][row]
            column = name_columns(self._layout.header, [self._layout.columns[kind]])
            finding = (
                f"The {kind} in {quoted(symbols['text'][row])} is {said}, but column {column} says "
                f"{quoted(batch.cells[kind][row].strip())}."
            )
            if kind == "expiration" and own["is_month"][row]:
                return f"{finding} The symbol was used. If it is wrong, choose no column (--column symbol=)."
            return f"{finding} The column was used. To go by the symbol, choose no column (--column {kind}=)."

        self._findings.add(SOURCES_DISAGREE, kind, batch, differ, words)

    def _agree(self, by_symbol: int, by_column: int, is_month: bool) -> bool:
        """Whether two different days can be the same expiration."""
        first, last = sorted(map(day_from, (by_symbol, by_column)))
        if is_month:
            return (first.year, first.month) == (last.year, last.month)
        return is_old_saturday(last) and first >= self._calendar.previous_trading_day(last)

    def _later_date(self, batch: Batch, name: str, column: int) -> str | None:
        quotes, texts = batch.quotes, batch.cells[name]
        rows = batch.sound(repeated(True, quotes.height))
        for row in [*rows.gather_every(len(rows) // _ROWS_SEARCHED + 1), *rows.tail(1)]:
            day = day_from(quotes["day"][row])
            expires = quotes["expiration"][row]
            expiration = date.max if expires is None else day_from(expires)
            if later_day(texts[row], day, expiration, self._layout.day_first):
                flags = "--column date= --at DATE" if "date" in self._layout.columns else "--at DATE"
                return (
                    f"Line {quotes['line'][row]}: The quote was dated {day}, but column "
                    f"{name_columns(self._layout.header, [column])} tells of a later day, "
                    f"{quoted(texts[row].strip())}. If that dates the quotes, choose it "
                    f"{column_flags(date=column)}, or give their day ({flags})."
                )
        return None
