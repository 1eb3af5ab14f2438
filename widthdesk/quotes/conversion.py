"""Converting a data frame of quotes to a file, and a result to a pandas frame."""

import io
import os
import sys
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import polars as pl

from widthdesk.exceptions import BadInput
from widthdesk.values.money import money
from widthdesk.values.text import quoted

# A frame's first row, as in a CSV file of it.
FIRST_LINE = 2


def is_pandas(quotes: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(quotes, pandas.DataFrame)


def as_file(quotes: Any) -> Path | bytes:
    """The quotes as a file. A frame becomes Parquet, so that it is read exactly as a file of it would be."""
    if isinstance(quotes, str | os.PathLike):
        return Path(quotes)
    if is_pandas(quotes):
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
    """Converts a column. Missing values become null, and leave the others' type as it is."""
    dtype = values.dtype
    missing = pl.Series(values.isna().to_numpy(bool))
    if dtype.name == "category":
        categories = _from_pandas_column(name, dtype.categories.to_series())
        return categories.gather(pl.Series(values.cat.codes.to_numpy()).set(missing, None))
    if dtype.kind in "biuf":  # Booleans, integers and floats.
        # Left to itself, pandas would make floats of integers with a gap, and round those of 19 digits.
        array = values.to_numpy(getattr(dtype, "numpy_dtype", None), na_value=0)
        return pl.Series(name, array).set(missing, None)
    if getattr(dtype, "tz", None):
        zone = getattr(dtype.tz, "key", None) or getattr(dtype.tz, "zone", None)
        if zone:  # Polars takes no bare offset, so times with one become text.
            in_utc = values.dt.tz_convert(None).to_numpy("datetime64[us]")
            return pl.Series(name, in_utc).dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
    elif dtype.kind in "mM":  # Durations, and times with no zone.
        array = values.to_numpy()
        if array.dtype.kind in "mM":  # Arrow's dates, and its times with a zone, come as objects.
            return pl.Series(name, array.astype(f"{array.dtype.kind}8[us]"))
    return _as_text(name, values.astype(object).where(values.notna(), None))


def _as_text(name: str, values: Iterable[Any]) -> pl.Series:
    return pl.Series(name, [None if value is None else str(value) for value in values], pl.String)


def as_pandas(result: pl.DataFrame, index: Any = None) -> Any:
    """Converts a result without pyarrow. With the quotes' `index`, each row gets its own quote's."""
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
    if index is None:
        return pd.DataFrame(columns)
    return pd.DataFrame(columns, index=index[result["line"].to_numpy() - FIRST_LINE])
