"""Each quote as it stood: with what an update left as it was, and with the time at which it ended."""

from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing

import polars as pl

from widthdesk.quotes.cells.columns import filled
from widthdesk.quotes.kinds import SIZES, UNDERLYING_PRICES
from widthdesk.quotes.reading import Reading, in_slices, prefetched
from widthdesk.quotes.state.cancels import Cancels
from widthdesk.quotes.state.series import IN_TURN, SeriesNumbers
from widthdesk.quotes.state.sorting import sorted_batches

KEPT_BY_UPDATES = ("bid", "ask", *(f"{kind}_zero" for kind in SIZES), *UNDERLYING_PRICES, "leaps", "breaker")
_BATCHES_AHEAD = 5  # Enough for one thread to go on while another sorts.


def standing_quotes(
    slim: Iterator[pl.DataFrame], numbers: SeriesNumbers, cancel_rows: list[pl.DataFrame], reading: Reading
) -> Generator[pl.DataFrame]:
    """Puts quotes from `numbers.slim` in turn, follows each series through its day, and adds two columns.

    `is_first` marks a series' first row of a day. `until` is when the quote ended, and null if it stood for
    the rest of its day. In a log of updates, what a row leaves out comes from the quote that it changes.
    `cancel_rows` need be complete only once all of `slim` is read.
    """
    with ExitStack() as stack:
        slim = stack.enter_context(prefetched(slim, _BATCHES_AHEAD))
        in_turn = stack.enter_context(closing(sorted_batches(slim, IN_TURN)))
        cancels = None
        held = None  # The last row so far, whose end only the next batch can tell.
        for batch in stack.enter_context(
            prefetched(map(numbers.described, in_slices(in_turn)), _BATCHES_AHEAD)
        ):
            if cancel_rows and not cancels:
                cancels = Cancels(cancel_rows, reading.cases)
            if held is not None:
                batch = pl.concat([held, batch], how="diagonal", rechunk=True)
            batch = _followed(batch, cancels, reading.options.updates)
            held = batch[-1:]
            if batch.height > 1:
                yield batch[:-1]
        if held is not None:
            yield held


def with_both_sides(quotes: pl.DataFrame) -> pl.DataFrame:
    """Followed updates as `judge` takes them. A side that no update has given yet makes no quote."""
    return quotes.with_columns(pl.col("bid", "ask").fill_null(0), bid_unknown=pl.col("bid").is_null())


def _followed(quotes: pl.DataFrame, cancels: Cancels | None, updates: bool) -> pl.DataFrame:
    micros = quotes["micros"]
    is_first = filled(quotes["series_day"] != quotes["series_day"].shift(), True)
    if "is_first" in quotes:
        is_first.scatter(0, quotes["is_first"][0])
    until = micros.set(is_first, None).shift(-1)
    starts_anew = is_first
    if cancels:
        cancel = cancels.first_after(quotes)
        until = pl.select(pl.min_horizontal(until, cancel["micros"])).to_series()
        # Each row's view of the cancel that ends the quote before it.
        at, row = cancel["micros"].shift(), cancel["row"].shift()
        starts_anew |= filled((at < micros) | ((at == micros) & (row < quotes["row"])), False)
    if updates:
        quotes = _with_last_values(quotes, starts_anew)
    return quotes.with_columns(is_first=is_first, until=until)


def _with_last_values(quotes: pl.DataFrame, starts_anew: pl.Series) -> pl.DataFrame:
    """Fills in what each row leaves out, from the rows before it, back to one that `starts_anew`."""
    columns = []
    for name in KEPT_BY_UPDATES:
        if name in quotes:
            source = pl.when(pl.col(name).is_not_null() | starts_anew).then(pl.int_range(pl.len()))
            columns.append(pl.col(name).gather(source.forward_fill()))
    return quotes.with_columns(columns)
