"""Numbering each member's series on each exchange."""

import polars as pl

from widthdesk.quotes.batch_reader import MAX_MEMBERS, MAX_ROOTS
from widthdesk.quotes.cells.columns import as_indexes, filled, repeated
from widthdesk.quotes.cells.days import DAY_RANGE

# What tells one series from another, with the type of each column.
SERIES_COLUMNS = pl.Schema(
    {
        "exchange": pl.Int64(),
        "member": pl.Int64(),
        "root": pl.Int64(),
        "expiration": pl.Int32(),
        "type": pl.Int32(),
        "strike": pl.Int64(),
    }
)
# The order in which a log is followed: a series' day at a time, and at equal times the later row last.
IN_TURN = ["series_day", "micros", "row"]

_SERIES = 2**32
# The columns, packed into two numbers, which are far quicker to look up than six.
_OWNER = (pl.col("exchange") * MAX_MEMBERS + pl.col("member")) * MAX_ROOTS + pl.col("root")
_KEYS = {
    "high": _OWNER * DAY_RANGE + pl.col("expiration").fill_null(-1) + 1,
    "low": pl.col("strike").fill_null(-1) * 3 + pl.col("type").fill_null(2),
}


class SeriesNumbers:
    """Gives each series a number, from 0, and remembers what it stands for."""

    def __init__(self) -> None:
        self.table = pl.DataFrame(schema=SERIES_COLUMNS)  # By number.
        self._numbers = self.table.select(**_KEYS).with_row_index("series")

    def numbered(self, quotes: pl.DataFrame) -> pl.DataFrame:
        """The quotes with `series_day`, which numbers their day and series. No exchange or member is 0."""
        for name in ("exchange", "member"):
            if name not in quotes:
                quotes = quotes.with_columns(repeated(0, quotes.height, SERIES_COLUMNS[name]).alias(name))
        keys = quotes.select(**_KEYS)
        numbers = self._look_up(keys)
        if numbers.has_nulls():
            rows = numbers.is_null().arg_true()
            firsts = rows.filter(keys[rows].select(pl.struct(pl.all()).is_first_distinct()).to_series())
            added = keys[firsts].with_row_index("series", offset=self.table.height)
            self._numbers = pl.concat([self._numbers, added], rechunk=True)
            self.table = pl.concat([self.table, quotes[firsts].select(SERIES_COLUMNS.names())], rechunk=True)
            numbers = self._look_up(keys)
        return quotes.with_columns(series_day=filled(quotes["day"], 0).cast(pl.Int64) * _SERIES + numbers)

    def described(self, series_days: pl.Series) -> pl.DataFrame:
        """What each `series_day` stands for: the `day`, and the columns of its series."""
        days = (series_days // _SERIES).cast(pl.Int32)
        return self.table[as_indexes(series_days % _SERIES)].with_columns(day=days)

    def _look_up(self, keys: pl.DataFrame) -> pl.Series:
        return keys.join(self._numbers, on=list(_KEYS), how="left", maintain_order="left")["series"]
