"""Writing the full result as CSV, TSV, xlsx or Parquet, a batch at a time."""

import gzip
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import polars as pl

from widthdesk.atomic_write import atomic_write
from widthdesk.exceptions import BadValue
from widthdesk.quotes.report.delimited import delimited_writer
from widthdesk.quotes.report.rows import MONEY, result_rows
from widthdesk.quotes.report.xlsx import xlsx_writer
from widthdesk.values.text import quoted

Write = Callable[[pl.DataFrame], None]


@contextmanager
def result_writer(out: Path | IO[bytes], columns: dict[str, str], time_zone: str) -> Iterator[Write]:
    """Gives the function that writes a judged batch's `columns`.

    The name's ending picks the format. A stream gets CSV. Parquet has all its times in `time_zone`.
    """
    with ExitStack() as stack:
        name = out.name.lower() if isinstance(out, Path) else ""
        if name.endswith((".xls", ".ods", ".json", ".zip", ".xlsx.gz", ".parquet.gz")):
            raise BadValue(
                f"{quoted(name)} is in no format that can be written. End it in .csv, .xlsx or .parquet."
            )
        file: Any = stack.enter_context(atomic_write(out)) if isinstance(out, Path) else out
        if name.endswith((".xlsx", ".parquet", ".pq")):
            names = list(columns)
            writer = xlsx_writer(file, names) if name.endswith(".xlsx") else _parquet(file, names, time_zone)
            write = stack.enter_context(writer)
            yield lambda judged: write(result_rows(judged, columns))
        else:
            if name.endswith(".gz"):
                file = stack.enter_context(gzip.GzipFile("", "wb", 1, file))
            yield delimited_writer(file, columns, "\t" if name.removesuffix(".gz").endswith(".tsv") else ",")


@contextmanager
def _parquet(file: IO[bytes], names: list[str], time_zone: str) -> Iterator[Write]:
    """Writes Parquet. Polars can't append to a file, so batches are parked on disk and joined at the end."""
    with tempfile.TemporaryDirectory() as folder:
        parts: list[Path] = []

        def write(rows: pl.DataFrame) -> None:
            parts.append(Path(folder, f"{len(parts)}.parquet"))
            at = pl.col("at").str.to_datetime("%Y-%m-%dT%H:%M:%S%.f%:z", time_unit="us")
            rows.with_columns(
                pl.col("line").cast(pl.Int64),
                at.dt.convert_time_zone(time_zone),
                pl.col("expiration").str.to_date("%Y-%m-%d"),
                pl.col(MONEY[:-1]).cast(pl.Decimal(18, 4)),
                pl.col("max_width").cast(pl.Decimal(38, 16)),
            ).write_parquet(parts[-1], compression="lz4")

        write(pl.DataFrame(schema=dict.fromkeys(names, pl.String)))
        yield write
        pl.scan_parquet(parts, glob=False).sink_parquet(file)
