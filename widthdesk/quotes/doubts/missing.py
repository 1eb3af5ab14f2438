"""Something that bears on a verdict is missing, while a column or title that could hold it went unused.

`layout/unused.py` finds those columns and titles. Here the rows show whether they were needed.
"""

import polars as pl

from widthdesk.quotes.cells.exchanges import exchange_memo
from widthdesk.quotes.doubts.findings import UNUSED_COLUMN, Batch, Findings
from widthdesk.quotes.layout.choosing import column_flags, name_columns
from widthdesk.quotes.layout.layout import Layout


class Missing:
    """`codes` are those of the exchanges on file. The first is the one whose rules apply."""

    def __init__(self, layout: Layout, codes: list[str], findings: Findings) -> None:
        self._layout = layout
        self._codes = codes
        self._findings = findings
        self._exchanges = exchange_memo(codes)
        self._lacked: set[str] = set()

    def add(self, batch: Batch) -> None:
        quotes = batch.quotes
        if self._layout.unused.keys() & {"expiration", "symbol"} and "leaps" not in quotes:
            self._note_lack("expiration", batch, quotes["expiration"].is_null())
            if "expiration" in batch.coded:
                no_day = batch.coded["expiration"]["is_month"] & batch.coded["symbol"]["expiration"].is_null()
                self._note_lack("expiration", batch, no_day)
        for kind in ("type", "strike"):
            if not quotes[kind].has_nulls():
                continue
            if self._layout.follows_series:
                self._note_lack(kind, batch, quotes[kind].is_null())
            if "underlying_bid" in quotes and "underlying_ask" in quotes:
                self._beside_the_underlying(kind, batch)
        if self._layout.updates:
            self._updates_without_series(batch)
        if "venue" in batch.cells:
            self._other_exchanges(batch)

    def messages(self, *, lacks_zone: bool) -> list[str]:
        needless = {"expiration", "type", "strike"} - self._lacked
        if not self._lacked:
            needless.add("symbol")
        if not lacks_zone:
            needless.add("time_zone")
        return [message for kind, message in self._layout.unused.items() if kind not in needless]

    def _note_lack(self, kind: str, batch: Batch, rows: pl.Series) -> None:
        if len(batch.sound(rows)):
            self._lacked.add(kind)

    def _beside_the_underlying(self, kind: str, batch: Batch) -> None:
        """Only a series that is known to be in the money may be as wide as its underlying."""
        rows = batch.quotes[kind].is_null() & (batch.quotes["underlying_ask"] > 0)
        if self._layout.unused.keys() & {kind, "symbol"}:
            self._note_lack(kind, batch, rows)
            return
        words = (
            f"No {kind} is known, so the underlying's quote went unused, although it may allow more width. "
            f"Choose the column of the {kind} (--column {kind}=NAME)."
        )
        self._findings.add(UNUSED_COLUMN, kind, batch, rows, words)

    def _updates_without_series(self, batch: Batch) -> None:
        """A log may leave out whatever is unchanged, but only a whole series says which quote changes."""
        kinds = [kind for kind in ("expiration", "type", "strike") if kind in self._layout.columns]
        for kind in kinds:
            words = (
                f"The update has no {kind}, so it was taken for a series of its own. "
                "Fill it in, or choose the column of the series (--column symbol=NAME)."
            )
            rows = batch.quotes[kind].is_null()
            self._findings.add(UNUSED_COLUMN, f"update's {kind}", batch, rows, words)

    def _other_exchanges(self, batch: Batch) -> None:
        numbers = self._exchanges(batch.cells["venue"])["number"]
        column = self._layout.watched["venue"]

        def words(row: int) -> str:
            return (
                f"Column {name_columns(self._layout.header, [column])} says {self._codes[numbers[row]]}, but "
                f"was not used, so the rules of {self._codes[0]} applied. If it holds the exchange whose "
                f"rules apply, choose it {column_flags(exchange=column)}."
            )

        self._findings.add(UNUSED_COLUMN, "exchange", batch, numbers > 0, words)
