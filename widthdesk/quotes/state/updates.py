"""Making whole quotes of a log of updates, for the file check."""

from collections.abc import Generator, Iterator
from itertools import chain

import polars as pl

from widthdesk.quotes.reading import QuoteFile, Reading, in_slices
from widthdesk.quotes.state.cancels import Cancels
from widthdesk.quotes.state.series import IN_TURN, SeriesNumbers
from widthdesk.quotes.state.sorting import sorted_batches
from widthdesk.quotes.state.standing import standing_quotes


def whole_quotes(
    updates: Iterator[pl.DataFrame], file: QuoteFile, reading: Reading
) -> Generator[pl.DataFrame]:
    """The file's rows in their own order, each with the sides that it leaves as they were."""
    numbers = SeriesNumbers()
    in_turn = in_slices(sorted_batches((_numbered(batch, numbers) for batch in updates), IN_TURN))
    first = next(in_turn, None)
    if first is None:
        return
    # Only now is the whole file read, and its cancels with it.
    cancels = Cancels(file.cancels, reading.cases) if file.cancels else None
    whole = standing_quotes(chain([first], in_turn), cancels, updates=True)
    yield from in_slices(sorted_batches(whole, ["row"]))


def _numbered(quotes: pl.DataFrame, numbers: SeriesNumbers) -> pl.DataFrame:
    """The quotes with their `series_day`. An unreadable row has its own, so it neither gives nor takes."""
    series_day = pl.when(pl.col("problem").is_null()).then("series_day").otherwise(-1 - pl.col("row"))
    return numbers.numbered(quotes).with_columns(series_day=series_day, micros=pl.col("micros").fill_null(0))
