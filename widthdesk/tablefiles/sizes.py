"""Limits on the text in a table's cells, for the formats in which many cells can share one stored value."""

from collections.abc import Iterable, Iterator

import polars as pl

from widthdesk.tablefiles.decoding import MAX_LINE_BYTES
from widthdesk.tablefiles.table import BATCH_BYTES, TableError, TooLarge, size_text


def within_limits(batches: Iterable[pl.DataFrame], limit: int | None) -> Iterator[pl.DataFrame]:
    """The batches, cut so that none has much more text than BATCH_BYTES. Raises TooLarge past `limit`."""
    total = 0
    for batch in batches:
        sizes = row_sizes(batch)
        size = int(sizes.sum())
        total += size
        if limit is not None and total > limit:
            raise TooLarge(limit)
        if size <= BATCH_BYTES:
            yield batch
            continue
        start = 0
        for length in (sizes.cum_sum() // BATCH_BYTES).unique_counts():
            yield batch.slice(start, length)
            start += length


def row_sizes(batch: pl.DataFrame) -> pl.Series:
    """The bytes of text in each row's cells. Raises TableError for a row longer than a line may be."""
    lengths = pl.exclude("line", "problem").str.len_bytes().cast(pl.Int64)
    sizes = batch.select(pl.sum_horizontal(lengths)).to_series()
    too_long = batch["line"].filter(sizes > MAX_LINE_BYTES)
    if len(too_long):
        raise TableError(
            f"Row {too_long[0]} holds more than the limit of {size_text(MAX_LINE_BYTES)} of text. "
            "Shorten its cells, or remove it."
        )
    return sizes
