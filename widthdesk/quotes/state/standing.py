"""Each quote as it stood: whole, and with the time at which it was replaced or cancelled."""

from collections.abc import Iterator

import polars as pl

from widthdesk.quotes.cells.columns import filled
from widthdesk.quotes.kinds import SIZES, UNDERLYING_PRICES
from widthdesk.quotes.state.cancels import Cancels

# What an update may leave out, each with the text that goes with it.
_KEPT_BY_UPDATES = {
    "bid": ["bid_text"],
    "ask": ["ask_text"],
    **{f"{kind}_zero": [] for kind in SIZES},
    **{kind: [] for kind in (*UNDERLYING_PRICES, "leaps", "breaker")},
}


def standing_quotes(
    batches: Iterator[pl.DataFrame], cancels: Cancels | None, *, updates: bool
) -> Iterator[pl.DataFrame]:
    """Follows quotes that come `IN_TURN`, and adds two columns.

    `is_first` marks a series' first row of a day. `until` is when the quote ended, and null if it stood
    for the rest of its day. With `updates`, what a row leaves out comes from the quote that it changes.
    """
    held = None  # The last row so far, whose end only the next batch can tell.
    for batch in batches:
        if held is not None:
            batch = pl.concat([held, batch], how="diagonal", rechunk=True)
        batch = _followed(batch, cancels, updates)
        held = batch[-1:]
        if batch.height > 1:
            yield _whole(batch[:-1], updates)
    if held is not None:
        yield _whole(held, updates)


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
    for name, texts in _KEPT_BY_UPDATES.items():
        if name in quotes:
            source = pl.when(pl.col(name).is_not_null() | starts_anew).then(pl.int_range(pl.len()))
            present = [each for each in (name, *texts) if each in quotes]
            columns.append(pl.col(present).gather(source.forward_fill()))
    return quotes.with_columns(columns)


def _whole(quotes: pl.DataFrame, updates: bool) -> pl.DataFrame:
    """The quotes as `judge` takes them. A side that no update has given yet makes no quote."""
    if not updates:
        return quotes
    unknown = pl.col("bid").is_null()
    if "bid_text" in quotes:
        quotes = quotes.with_columns(bid_text=pl.when(~unknown).then("bid_text"))
    return quotes.with_columns(pl.col("bid", "ask").fill_null(0), bid_unknown=unknown)
