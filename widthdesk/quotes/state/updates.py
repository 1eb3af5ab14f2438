"""Making whole quotes of a log of updates, for the file check.

The file is read twice: first to follow each series, and then to fill in each row in its own place.
"""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing

import polars as pl

from widthdesk.quotes.cells.prices import money_texts
from widthdesk.quotes.reading import QuoteFile, Reading
from widthdesk.quotes.state.series import SeriesNumbers
from widthdesk.quotes.state.sorting import sorted_batches
from widthdesk.quotes.state.standing import KEPT_BY_UPDATES, standing_quotes, with_both_sides
from widthdesk.tablefiles import TableFile


def whole_quotes(
    table: TableFile, file: QuoteFile, reading: Reading, on_progress: Callable[[float], None] | None
) -> Generator[pl.DataFrame]:
    """The rows of a table's `file`, each with what it leaves as it was. An unreadable one gets nothing."""
    progress = on_progress or (lambda fraction: None)
    first_reading = QuoteFile(table, reading, reading.options)
    numbers = SeriesNumbers()
    with closing(first_reading.quotes(lambda fraction: progress(fraction / 2))) as updates:
        readable = (numbers.slim(batch.filter(pl.col("problem").is_null())) for batch in updates)
        with closing(standing_quotes(readable, numbers, first_reading.cancels, reading)) as standing:
            wanted = ["row", *KEPT_BY_UPDATES]
            values = (batch.select(name for name in wanted if name in batch) for batch in standing)
            with closing(sorted_batches(values, ["row"])) as in_files_order:
                yield from _joined(file.quotes(lambda fraction: progress((1 + fraction) / 2)), in_files_order)


def _joined(updates: Generator[pl.DataFrame], values: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Gives each batch of updates the values of its own rows. Both come in the order of `row`."""
    # The first values come once the first reading has ended, which it must before the second starts.
    ahead = next(values, pl.DataFrame(schema={"row": pl.Int64}))
    with closing(updates):
        for batch in updates:
            last = batch["row"][-1]
            while ahead.is_empty() or ahead["row"][-1] < last:
                more = next(values, None)
                if more is None:
                    break
                ahead = pl.concat([ahead, more])
            count = ahead["row"].search_sorted(last, side="right")
            yield _filled_in(batch, ahead[:count])
            ahead = ahead[count:]


def _filled_in(updates: pl.DataFrame, values: pl.DataFrame) -> pl.DataFrame:
    values = updates.select("row").join(values, on="row", how="left", maintain_order="left")
    quotes = updates.with_columns(values)
    for side in ("bid", "ask"):
        left_out = updates[side].is_null()
        texts = money_texts(quotes[side]).zip_with(left_out, updates[f"{side}_text"])
        quotes = quotes.with_columns(texts.alias(f"{side}_text"))
    return with_both_sides(quotes)
