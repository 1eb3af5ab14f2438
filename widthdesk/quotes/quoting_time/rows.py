"""The result, which has a row for each exchange, day, member and class."""

from collections.abc import Iterator
from itertools import islice
from operator import itemgetter
from typing import Any

import polars as pl

from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.quoting_time.totals import MemberDay, Times
from widthdesk.quotes.reading import Reading
from widthdesk.quotes.report.rows import DATE, INTEGER, USERS_TEXT, CellType, ResultColumn

_BATCH_ROWS = 20_000
SECONDS = CellType(pl.Decimal(18, 3))
SHARE = CellType(pl.Decimal(7, 6))
_TYPES = {
    "exchange": USERS_TEXT,
    "day": DATE,
    "member": USERS_TEXT,
    "option_class": USERS_TEXT,
    "series": INTEGER,
    "open_seconds": SECONDS,
    "within_seconds": SECONDS,
    "too_wide_seconds": SECONDS,
    "unquoted_seconds": SECONDS,
    "share": SHARE,
}
COLUMNS = [ResultColumn(name, kind, itemgetter(name), excel_width=18) for name, kind in _TYPES.items()]


def whose(of: MemberDay, reading: Reading) -> dict[str, str]:
    """A member's day, by name."""
    return {
        "exchange": reading.books[of.exchange].exchange.code,
        "day": day_from(of.day).isoformat(),
        "member": reading.members.names[of.member],
    }


def class_row(of: MemberDay, option_class: str, times: Times, reading: Reading) -> dict[str, Any]:
    return {**whose(of, reading), "option_class": option_class, **times.figures()}


def result_batches(times: dict[MemberDay, dict[str, Times]], reading: Reading) -> Iterator[pl.DataFrame]:
    """The rows as the writers take them. No member is an empty cell."""
    schema = {name: pl.Int64 if kind is INTEGER else pl.String for name, kind in _TYPES.items()}
    rows = (
        class_row(of, option_class, each, reading)
        for of, classes in times.items()
        for option_class, each in classes.items()
    )
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield pl.DataFrame(batch, schema).with_columns(pl.col("member").replace("", None))
