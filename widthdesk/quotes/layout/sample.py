"""A look at a file's first values, for the columns whose names don't settle what they hold."""

import re
from collections.abc import Callable, Iterable

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.symbols import read_series
from widthdesk.tablefiles import Table
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import column_name

_ROWS, _VALUES = 2000, 40


class Sample:
    def __init__(self, table: Table, columns: Iterable[int]) -> None:
        columns = sorted(set(columns)) or [0]
        batch = next(table.batches(columns), None)
        rows = pl.DataFrame() if batch is None else batch.head(_ROWS).filter(pl.col("problem").is_null())
        self.cells = {
            index: [] if rows.is_empty() else rows[column_name(index)].str.strip_chars().to_list()
            for index in columns
        }

    def values(self, column: int) -> list[str]:
        return list(dict.fromkeys(filter(None, self.cells[column])))[:_VALUES]

    def has(self, column: int, test: Callable[[str], object]) -> bool:
        return any(passes(test, value) for value in self.values(column))

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        values = [value for value in self.cells[column][:200] if value]
        return bool(values) and 2 * sum(passes(test, value) for value in values) >= len(values)

    def start_alike(self, column: int, other: int) -> bool:
        pairs = zip(self.cells[column], self.cells[other], strict=True)
        return any(plain(one)[:1] == plain(two.removeprefix("O:"))[:1] != "" for one, two in pairs)


def passes(test: Callable[[str], object], value: str) -> bool:
    try:
        return bool(test(value))
    except BadValue:
        return False


def is_series(text: str) -> bool:
    return bool(re.search(r"[A-Za-z].*\d{4}", text)) or read_series(text).expiration is not None


def is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+$]? ?\d[\d., ]*([eE][-+]?\d+)?", text))


def is_time_alone(text: str) -> bool:
    return bool(re.match(r"(1899-12-3[01] |190[04]-01-0[01] )?\d{1,2}:\d\d|0[.,]\d+$|(\d{3,4}|\d{6})$", text))


def has_time(text: str) -> bool:
    """Whether a date comes with a time of day other than midnight."""
    if re.search(r"\d:\d\d", text):
        return not re.search(r"[ T](0?0:00(:00(\.0+)?)?|12:00(:00)? AM)$", text)
    return bool(re.fullmatch(r"\d{10,19}(\.\d*)?|\d{5}[.,]\d*[1-9]\d*", text))
