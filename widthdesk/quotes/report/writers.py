"""Writing the full result as CSV, TSV, xlsx or Parquet, a batch at a time."""

import gzip
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import polars as pl

from widthdesk.atomic_write import atomic_write
from widthdesk.exceptions import BadValue
from widthdesk.quotes.report.delimited import delimited_writer
from widthdesk.quotes.report.rows import DATE, MOMENT, ResultColumn, result_rows
from widthdesk.quotes.report.xlsx import xlsx_writer
from widthdesk.values.text import quoted

Write = Callable[[pl.DataFrame], None]


@contextmanager
def result_writer(
    out: Path | IO[bytes],
    columns: Sequence[ResultColumn],
    time_zone: str,
    *,
    title: str = "Quotes",
    assumptions: Sequence[str] = (),
) -> Iterator[Write]:
    """Opens the result, and gives the function that writes a judged batch to it.

    The name's ending picks the format. A stream gets CSV. Parquet has all its times in `time_zone`.
    A workbook's sheets have the `title`, and it lists the `assumptions` on a sheet of their own.
    """
    with ExitStack() as stack:
        name = out.name.lower() if isinstance(out, Path) else ""
        if name.endswith((".xls", ".ods", ".json", ".zip", ".xlsx.gz", ".parquet.gz")):
            raise BadValue(
                f"{quoted(name)} is in no format that can be written. End it in .csv, .xlsx or .parquet."
            )
        file: Any = stack.enter_context(atomic_write(out)) if isinstance(out, Path) else out
        if name.endswith(".xlsx"):
            yield stack.enter_context(xlsx_writer(file, columns, title, assumptions))
        elif name.endswith((".parquet", ".pq")):
            yield stack.enter_context(_parquet_writer(file, columns, time_zone))
        else:
            if name.endswith(".gz"):
                file = stack.enter_context(
                    gzip.GzipFile(filename="", mode="wb", compresslevel=1, fileobj=file)
                )
            separator = "\t" if name.removesuffix(".gz").endswith(".tsv") else ","
            yield delimited_writer(file, columns, separator)


@contextmanager
def _parquet_writer(file: IO[bytes], columns: Sequence[ResultColumn], time_zone: str) -> Iterator[Write]:
    """Writes Parquet. Polars can't append to a file, so batches are parked on disk and joined at the end."""
    typed = [_typed(column, time_zone) for column in columns if column.type.dtype != pl.String]
    with tempfile.TemporaryDirectory() as folder:
        parts: list[Path] = []

        def write_part(rows: pl.DataFrame) -> None:
            parts.append(Path(folder, f"{len(parts)}.parquet"))
            rows.with_columns(typed).write_parquet(parts[-1], compression="lz4")

        write_part(pl.DataFrame(schema={column.name: pl.String for column in columns}))
        yield lambda judged: write_part(result_rows(judged, columns))
        pl.scan_parquet(parts, glob=False).sink_parquet(file)


def _typed(column: ResultColumn, time_zone: str) -> pl.Expr:
    """Converts a column from its text to its type."""
    text = pl.col(column.name)
    if column.type is MOMENT:
        return text.str.to_datetime("%Y-%m-%dT%H:%M:%S%.f%:z", time_unit="us").dt.convert_time_zone(time_zone)
    if column.type is DATE:
        return text.str.to_date("%Y-%m-%d")
    return text.cast(column.type.dtype)
