"""Telling a log of updates from a list of whole quotes: a series comes again with one side empty."""

import polars as pl

from widthdesk.quotes.cells.prices import TICKS
from widthdesk.quotes.doubts.findings import Batch

# A bid this low may well vanish from one snapshot to the next.
_LOW_BID = TICKS // 4
_SERIES = ("exchange", "member", "symbol", "expiration", "type", "strike", "day")
_MOST_SUSPECTS = 1000  # In a batch.


class Updates:
    """Looks for one such row. It compares each batch with itself and with the one before."""

    def __init__(self) -> None:
        self.message: str | None = None
        self._before: list[pl.DataFrame] = []

    def add(self, batch: Batch) -> None:
        if self.message:
            return
        quotes = batch.quotes
        for side, other, least in (("ask", "bid", 0), ("bid", "ask", _LOW_BID)):
            if not batch.coded[side].table["ticks"].has_nulls():
                continue
            rows = (quotes[side] == 0) & (quotes[other] > least)
            if f"{side}_size_zero" in quotes:
                rows &= ~quotes[f"{side}_size_zero"].fill_null(False)
            indexes = batch.sound(rows)
            indexes = indexes.filter(batch.cells[side].gather(indexes).str.strip_chars() == "")
            if len(indexes):
                self._compare(quotes[indexes.head(_MOST_SUSPECTS)], [*self._before, quotes], side, least)
        self._before = [quotes]

    def _compare(self, suspects: pl.DataFrame, batches: list[pl.DataFrame], side: str, least: int) -> None:
        key = [name for name in _SERIES if name in suspects]
        quoted = pl.concat(
            each.filter(pl.col(side) > least).select(*key, "micros", "line") for each in batches
        )
        # Of each series, only the first: else many rows of one would be joined with one another.
        firsts = quoted.group_by(key).agg(first_at=pl.min("micros"), first_line=pl.min("line"))
        # Rows of one moment that name no whole series may be of different ones.
        is_series = pl.col("expiration", "type", "strike").is_not_null()
        is_next = (pl.col("micros") == pl.col("first_at")) & (pl.col("line") > pl.col("first_line"))
        again = suspects.join(firsts, on=key, nulls_equal=True, maintain_order="left").filter(
            (pl.col("micros") > pl.col("first_at")) | pl.all_horizontal(is_next, is_series)
        )
        if again.height and not self.message:
            meaning = "a bid of 0" if side == "bid" else "no quote"
            self.message = (
                f"Line {again['line'][0]}: {again['symbol'][0]} comes again with its {side} empty, which was "
                f"read as {meaning}. If a row holds only what changed, say so (--updates)."
            )
