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
from widthdesk.quotes.report.rows import COLUMNS, MONEY
from widthdesk.quotes.report.xlsx import xlsx_writer
from widthdesk.tablefiles.formulas import FORMULA_STARTS, as_text
from widthdesk.values.text import quoted

Write = Callable[[pl.DataFrame], None]

_FORMULA = "^\\s*[" + "".join(f"\\x{ord(start):02x}" for start in FORMULA_STARTS) + "]"
_SIGNED_NUMBER = r"^[-+][0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?$"


@contextmanager
def result_writer(out: Path | IO[bytes], names: list[str], time_zone: str) -> Iterator[Write]:
    """The name's ending picks the format. A stream gets CSV. Parquet has all its times in `time_zone`."""
    with ExitStack() as stack:
        name = out.name.lower() if isinstance(out, Path) else ""
        if name.endswith((".xls", ".ods", ".json", ".zip", ".xlsx.gz", ".parquet.gz")):
            raise BadValue(
                f"{quoted(name)} is in no format that can be written. End it in .csv, .xlsx or .parquet."
            )
        file: Any = stack.enter_context(atomic_write(out)) if isinstance(out, Path) else out
        if name.endswith(".xlsx"):
            yield stack.enter_context(xlsx_writer(file, names))
        elif name.endswith((".parquet", ".pq")):
            yield stack.enter_context(_parquet(file, names, time_zone))
        else:
            if name.endswith(".gz"):
                file = stack.enter_context(gzip.GzipFile("", "wb", 1, file))
            yield _csv(file, names, "\t" if name.removesuffix(".gz").endswith(".tsv") else ",")


def _csv(file: IO[bytes], names: list[str], separator: str) -> Write:
    pl.DataFrame([[str(as_text(name)) for name in names]], orient="row").write_csv(
        file, include_header=False, separator=separator
    )
    users_text = ["symbol", *names[len(COLUMNS) :]]
    free_text = [pl.nth(names.index(name)) for name in (*users_text, "basis")]
    needs_marks = pl.any_horizontal(
        text.str.join("").str.contains(f'["\r\n{separator}]') for text in free_text
    )

    def write(rows: pl.DataFrame) -> None:
        rows = pl.DataFrame([_defused(column) if column.name in users_text else column for column in rows])
        # Polars would search the cells of every column, one by one, for what needs quotation marks.
        style: Any = "necessary" if rows.select(needs_marks).item() else "never"
        rows.write_csv(file, include_header=False, separator=separator, batch_size=16_384, quote_style=style)

    return write


def _defused(texts: pl.Series) -> pl.Series:
    """Keeps text from running as a formula, like `tablefiles.formulas.as_text`.

    Negative numbers stay numbers.
    """
    if not (texts < "A").any():  # Every mark that starts a formula sorts before the letters.
        return texts
    risky = texts.str.contains(_FORMULA) & ~texts.str.contains(_SIGNED_NUMBER)
    return ("'" + texts).zip_with(risky.fill_null(False), texts).alias(texts.name)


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
