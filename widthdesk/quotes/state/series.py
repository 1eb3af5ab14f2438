"""Numbering each member's series on each exchange."""

import polars as pl

from widthdesk.quotes.batch_reader import MAX_MEMBERS, MAX_ROOTS
from widthdesk.quotes.cells.columns import as_indexes, repeated
from widthdesk.quotes.cells.days import DAY_RANGE
from widthdesk.quotes.kinds import SIZES, UNDERLYING_PRICES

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

_SLIM_COLUMNS = [
    *IN_TURN,
    *("phase", "bid", "ask", "leaps", "breaker", "underlying", "session", "quote_id"),
    *(f"{kind}_zero" for kind in SIZES),
    *UNDERLYING_PRICES,
]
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

    def slim(self, quotes: pl.DataFrame) -> pl.DataFrame:
        """Readable quotes in few columns, for sorting. One number, `series_day`, stands for the rest.

        Where the quotes name no exchange or member, those are number 0.
        """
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
        quotes = quotes.with_columns(series_day=quotes["day"].cast(pl.Int64) * _SERIES + numbers)
        return quotes.select(name for name in _SLIM_COLUMNS if name in quotes)

    def described(self, quotes: pl.DataFrame) -> pl.DataFrame:
        """Slim quotes with their day and series again, and whatever else `judge` needs."""
        series_days = quotes["series_day"]
        if "underlying" in quotes:
            quotes = quotes.with_columns(pl.col("underlying").fill_null(0))  # Only some files may have one.
        return quotes.hstack(self.table[as_indexes(series_days % _SERIES)]).with_columns(
            day=(series_days // _SERIES).cast(pl.Int32), problem=repeated(None, quotes.height, pl.String)
        )

    def _look_up(self, keys: pl.DataFrame) -> pl.Series:
        return keys.join(self._numbers, on=list(_KEYS), how="left", maintain_order="left")["series"]
