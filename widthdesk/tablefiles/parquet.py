"""Parquet files. Rows are numbered as in a CSV of the same table, whose header is line 1."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import polars as pl

from widthdesk.tablefiles.header import check_header_size
from widthdesk.tablefiles.parquet_footer import has_odd_offset, int96_columns, read_footer
from widthdesk.tablefiles.sizes import within_limits
from widthdesk.tablefiles.table import BATCH_ROWS, TableError, TableFile, TooLarge, column_name
from widthdesk.tablefiles.unpacking import Content
from widthdesk.values.text import quoted

_OFFSET = re.compile(r"([-+])(\d\d):?(\d\d)")


class ParquetTable(TableFile):
    def __init__(self, content: Content) -> None:
        self._limit = content.limit
        with _reporting_damage():
            footer = read_footer(content.stream)
            if has_odd_offset(footer):
                # Else Polars panics as it opens the file. The setting is the whole process's.
                os.environ.setdefault("POLARS_IGNORE_TIMEZONE_PARSE_ERROR", "1")
            self._scan = pl.scan_parquet(content.stream)
            self._schema = self._scan.collect_schema()
            self._height = self._scan.select(pl.len()).collect().item()
        if self._limit is not None and self._height * len(self._schema) > self._limit:
            raise TooLarge(self._limit)
        self.header = self._schema.names()
        check_header_size(self.header, [])
        self.header_line = 1
        self.preamble = []
        self.notes = []
        for name in sorted(int96_columns(footer)):
            if self._schema.get(name) == pl.Datetime("ns"):
                self._scan = self._scan.with_columns(
                    pl.nth(self.header.index(name)).dt.replace_time_zone("UTC")
                )
                self.notes.append(
                    f"The times in {quoted(name)} are read as UTC, as Spark writes them (INT96)."
                )
        self._rows_read = 0

    def fraction_read(self) -> float:
        return self._rows_read / max(self._height, 1)

    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        return within_limits(self._batches(columns), self._limit)

    def _batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        types = self._schema.dtypes()
        texts = [_as_text(pl.nth(index), types[index]).alias(column_name(index)) for index in columns]
        for start in range(0, self._height, BATCH_ROWS):
            with _reporting_damage():
                cells = self._scan.slice(start, BATCH_ROWS).select(texts).collect()
            self._rows_read = start + cells.height
            batch = cells.select(
                pl.int_range(start + 2, self._rows_read + 2).alias("line"),
                pl.lit(None, pl.String).alias("problem"),
                pl.all(),
            ).filter(pl.any_horizontal(pl.col(cells.columns) != ""))
            if batch.height:
                yield batch


def _as_text(column: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    if dtype == pl.Float64:
        column = _floats_as_text(column.fill_nan(None))  # NaN is how pandas marks an empty cell.
    elif dtype.is_float():
        column = column.fill_nan(None)
    elif isinstance(dtype, pl.Datetime) and (offset := _OFFSET.fullmatch(dtype.time_zone or "")):
        sign, hours, minutes = offset.groups()
        local = (
            column.to_physical().cast(pl.Datetime(dtype.time_unit)).dt.offset_by(f"{sign}{hours}h{minutes}m")
        )
        column = local.cast(pl.String) + f"{sign}{hours}:{minutes}"
    elif dtype == pl.Time:
        column = column.dt.to_string("%H:%M:%S%.f")
    elif dtype == pl.Duration:
        column = column.dt.total_nanoseconds().cast(pl.Time, strict=False).dt.to_string("%H:%M:%S%.f")
    elif dtype.is_nested():
        column = pl.when(column.is_not_null()).then(pl.lit("(a nested value)"))
    return column.cast(pl.String).fill_null("")


def _floats_as_text(column: pl.Expr) -> pl.Expr:
    """Writes a large whole number in full. It is a time, which became a float when one went missing."""
    large = pl.when(column >= 1e12, column == column.floor()).then(column)
    # Through text, 1.741100400123e18 ends in zeros. A cast to an integer would be a little off.
    in_full = large.cast(pl.String).cast(pl.Decimal(38, 0), strict=False)
    return pl.coalesce(in_full.cast(pl.String), column.cast(pl.String))


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0][:200]
        raise TableError(f"The Parquet file can't be read ({cause}). Export it again.") from error
