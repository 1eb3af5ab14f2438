"""Quicker forms of the column operations that each batch needs many times.

Polars runs most methods of a Series as a query, at 0.1 to 0.3 ms each before any row is touched.
Operators, indexing and these functions mostly go straight to the rows.
"""

from typing import Any

import polars as pl
from polars.datatypes import DataType, DataTypeClass


def repeated(value: Any, count: int, dtype: DataType | DataTypeClass | None = None) -> pl.Series:
    return pl.Series([value], dtype=dtype).new_from_index(0, count)


def filled(values: pl.Series, default: Any) -> pl.Series:
    """The values, with `default` for each null."""
    return values.fill_null(default) if values.has_nulls() else values


def as_indexes(numbers: pl.Series) -> pl.Series:
    """Numbers from 0 to 2**32, in the type that indexes quickest. A checked cast is ten times slower."""
    return numbers.cast(pl.UInt32, wrap_numerical=True)


def distinct(numbers: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The distinct whole numbers in order, and each row's index among them. There must be no null."""
    values = sorted_unique(numbers)
    if len(values) and values[-1] - values[0] < 4 * len(numbers):
        # They lie close together, so a table with a row for each number between them is cheap.
        indexes = repeated(0, values[-1] - values[0] + 1, pl.UInt32)
        indexes.scatter(values - values[0], pl.int_range(len(values), dtype=pl.UInt32, eager=True))
        return values, indexes[as_indexes(numbers - values[0])]
    return values, values.search_sorted(numbers)


def runs_of(texts: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The first text of each run of equal ones, and the index of each row's run.

    Runs are common, since files are mostly in order of time.
    """
    runs = texts.rle_id().rechunk()
    starts_run = pl.concat([pl.Series([True]), runs[1:] != runs[:-1]], rechunk=True)
    return texts.filter(starts_run).rechunk(), runs


def sorted_unique(numbers: pl.Series) -> pl.Series:
    return numbers.unique(maintain_order=True).sort()  # Else Polars would sort all the rows.
