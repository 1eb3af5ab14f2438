"""The file check for `Book.check`: a path or a data frame in, and a frame out."""

import io
import os
import re
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.quotes.check import check_file
from widthdesk.quotes.options import OPTIONS, parse_options
from widthdesk.quotes.report.summary import Summary
from widthdesk.quotes.report.warnings import OWN_DATES, UNUSED_PRICES
from widthdesk.tablefiles import TableError
from widthdesk.values.money import money
from widthdesk.values.text import quoted

# A frame's first row, as in a CSV file of it.
FIRST_LINE = 2


def result_frame(quotes: Any, book: Rulebook, options: Mapping[str, Any]) -> Any:
    """Checks a path or a frame, and returns the result's rows.

    For a pandas frame they are a pandas frame with its index; otherwise a Polars frame.
    """
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "result.parquet")
        summary = check_source(quotes, book, options, out)
        result = pl.read_parquet(out, glob=False, memory_map=False)
    count = summary["skipped_count"]
    if count:
        first = summary["skipped"][0]
        message = (
            f"Rows set aside as no quotes: {count:,}. The first is line {first['line']}: {first['text']}"
        )
        warnings.warn(message, stacklevel=4)
    # The rows alone would show neither of these.
    for warning in summary["warnings"]:
        if warning["code"] in (OWN_DATES, UNUSED_PRICES):
            warnings.warn(_with_arguments(warning["message"]), stacklevel=4)
    return _as_pandas(result, quotes.index) if _is_pandas(quotes) else result


def check_source(quotes: Any, book: Rulebook, options: Mapping[str, Any], out: Path | None = None) -> Summary:
    """Checks a path or a frame, and returns the summary. Raises BadInput."""
    parsed = parse_options({name: _option_text(name, value) for name, value in options.items()}, book)
    try:
        file = _as_file(quotes)
        return check_file(file, book, parsed, out=out, trusted=isinstance(file, bytes))
    except TableError as error:
        raise BadInput({"quotes": [_with_arguments(str(error))]}) from None


def _with_arguments(message: str) -> str:
    """A message whose remedies name the library's arguments in place of the command's flags."""
    message = re.sub(r"--column (\w+)=(#?\w*)", r'column={"\1": "\2"}', message).replace("} column={", ", ")
    message = re.sub(r"(--[a-z-]+) ([A-Z\d][\w-]*)", r'\1"\2"', message)
    return re.sub(r"--[a-z][a-z-]+", lambda flag: _ARGUMENTS.get(flag[0], flag[0]), message)


_ARGUMENTS: dict[str, str] = {"--" + name.replace("_", "-"): f"{name}=" for name in OPTIONS} | {
    "--day-first": "day_first=True",
    "--month-first": "day_first=False",
    "--decimal-comma": "decimal_comma=True",
    "--decimal-point": "decimal_comma=False",
}


def _option_text(name: str, value: Any) -> Any:
    """An option's value as text, as the command line would give it."""
    if value is None or name not in OPTIONS:
        return value
    if not OPTIONS[name].many:
        return str(value)
    if isinstance(value, Mapping):
        return [f"{kind}={'' if heading is None else heading}" for kind, heading in value.items()]
    return list(map(str, value)) if isinstance(value, list | tuple | set) else [str(value)]


def _is_pandas(quotes: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(quotes, pandas.DataFrame)


def _as_file(quotes: Any) -> Path | bytes:
    """The quotes as a file. A frame becomes Parquet, so that it is read exactly as a file of it would be."""
    if isinstance(quotes, str | os.PathLike):
        return Path(quotes)
    if _is_pandas(quotes):
        frame = _from_pandas(quotes)
    elif isinstance(quotes, pl.DataFrame | pl.LazyFrame):
        frame = quotes.lazy().collect()
    else:
        raise BadInput(
            {"quotes": [f"A {type(quotes).__name__} won't do. Give a path, or a pandas or Polars frame."]}
        )
    objects = [name for name, kind in frame.schema.items() if kind == pl.Object]
    frame = frame.with_columns(_as_text(name, frame[name]) for name in objects)
    file = io.BytesIO()
    frame.write_parquet(file, compression="uncompressed")
    return file.getvalue()


def _from_pandas(frame: Any) -> pl.DataFrame:
    """Converts a pandas frame without pyarrow. Its index counts as a column if it is named or holds times."""
    columns = [(str(name), values) for name, values in frame.items()]
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level).to_series()
        if name not in frame.columns and (name is not None or values.dtype.kind == "M"):
            columns.append(("timestamp" if name is None else str(name), values))
    names = [name for name, _ in columns]
    twice = next((name for name in names if names.count(name) > 1), None)
    if twice:
        raise BadInput({"quotes": [f"Two columns are named {quoted(twice)}. Rename one, or drop it."]})
    return pl.DataFrame([_from_pandas_column(name, values) for name, values in columns])


def _from_pandas_column(name: str, values: Any) -> pl.Series:
    if getattr(values.dtype, "tz", None):
        in_utc = values.dt.tz_convert(None).to_numpy("datetime64[us]")
        zone = getattr(values.dtype.tz, "key", None) or getattr(values.dtype.tz, "zone", None)
        if zone:
            return pl.Series(name, in_utc).dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
    else:
        array = values.to_numpy()
        if array.dtype.kind in "biuf":  # Booleans, integers and floats.
            return pl.Series(name, array)
        if array.dtype.kind in "mM":  # Durations, and times with no zone.
            return pl.Series(name, array.astype(f"{array.dtype.kind}8[us]"))
    return _as_text(name, values.astype(object).where(values.notna(), None))


def _as_text(name: str, values: Iterable[Any]) -> pl.Series:
    return pl.Series(name, [None if value is None else str(value) for value in values], pl.String)


def _as_pandas(result: pl.DataFrame, index: Any) -> Any:
    """Converts the result without pyarrow. Each row gets the index of the row that it came from."""
    import pandas as pd

    columns: dict[str, Any] = {}
    for column in result:
        if isinstance(column.dtype, pl.Datetime):
            in_utc = pd.to_datetime(column.to_numpy(), utc=True)
            columns[column.name] = in_utc.tz_convert(ZoneInfo(column.dtype.time_zone or "UTC"))
        elif column.dtype == pl.Decimal:
            amounts = {amount: Decimal(money(amount)) for amount in column.drop_nulls().unique()}
            columns[column.name] = list(map(amounts.get, column.to_list()))
        else:
            columns[column.name] = column.to_numpy()
    return pd.DataFrame(columns, index=index[result["line"].to_numpy() - FIRST_LINE])
