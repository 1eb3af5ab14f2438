"""A look at a file's first values, for the columns whose names don't settle what they hold."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from functools import partial
from itertools import islice

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.symbols import read_series
from widthdesk.tablefiles import TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import column_name
from widthdesk.values.file_dates import parse_day

# The characters of a cell that a guess goes by. On many more, some patterns take minutes.
LOOKED_AT = 1000
# Enough rows to tell what a column is not. Most tests are slow to fail, and a file has many columns.
FEW_ROWS = 10
_ROWS = 2000
_VALUES = 40
_LAST_ROWS = 5
_CLOCK_AFTER_DATE = re.compile(r"(?<=\d)[T _-]\d\d?:\d\d.*")


class Sample:
    """The cells of a file's first rows, by column.

    Only rows with a digit in one of the columns of `prices` count, which leaves sections' titles out.
    """

    def __init__(self, table: TableFile, columns: Iterable[int], prices: Iterable[int]) -> None:
        columns = sorted({0, *columns})
        self.cells: dict[int, list[str]] = {index: [] for index in columns}
        self.last_cells: list[str] = []  # The first column's, at the end of the first batch.
        self.is_whole_file = True
        batch = next(table.batches(columns), None)
        if batch is None:
            return
        self.last_cells = batch[column_name(0)].tail(_LAST_ROWS).str.head(LOOKED_AT).to_list()
        self.is_whole_file = batch.height <= _ROWS
        rows = batch.head(_ROWS).filter(pl.col("problem").is_null())
        priced = [rows[column_name(index)].str.contains("[0-9]") for index in prices]
        if any(each.any() for each in priced):
            rows = rows.filter(pl.any_horizontal(priced))
        for index in columns:
            self.cells[index] = rows[column_name(index)].str.strip_chars().str.head(LOOKED_AT).to_list()

    def values(self, column: int) -> list[str]:
        """A column's first distinct values, without the empty one."""
        return [value for value in dict.fromkeys(self.cells[column]) if value][:_VALUES]

    def numbers(self, column: int) -> list[float | None]:
        """Each row's number, roughly: for comparing sizes, and never as a price."""
        texts = (re.sub(r"[$ ]|[.,](?=.*[.,])", "", text).replace(",", ".") for text in self.cells[column])
        return [float(text) if re.fullmatch(r"\d*\.?\d+", text, re.ASCII) else None for text in texts]

    def has(self, column: int, test: Callable[[str], object]) -> bool:
        """Whether any of a column's values passes the test."""
        return any(accepts(test, value) for value in self.values(column))

    def mostly(self, column: int, test: Callable[[str], object], rows: int = 200) -> bool:
        """Whether at least half of a column's first filled cells pass the test."""
        counts = Counter(islice(filter(None, self.cells[column]), rows))
        passed = sum(count for value, count in counts.items() if accepts(test, value))
        return bool(counts) and 2 * passed >= counts.total()

    def start_alike(self, column: int, other: int) -> bool:
        """Whether, in some row, the symbols in two columns start with the same letter."""
        for one, two in zip(self.cells[column], self.cells[other], strict=True):
            letter = plain(one)[:1]
            if letter and letter == plain(two.removeprefix("O:"))[:1]:
                return True
        return False


def accepts(test: Callable[[str], object], value: str) -> bool:
    """Whether a test or a parser gives a true value for the text, and raises no BadValue."""
    try:
        return bool(test(value))
    except BadValue:
        return False


def is_series(text: str) -> bool:
    return bool(re.search(r"[A-Za-z].*\d{4}", text)) or read_series(text).expiration is not None


def is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+$]? ?\d[\d., ]*([eE][-+]?\d+)?", text))


def is_date(text: str) -> bool:
    return any(accepts(partial(parse_day, day_first=order), text) for order in (False, True))


def day_in(text: str, day_first: bool | None = None) -> date | None:
    """The day that a date or a timestamp names, or None."""
    try:
        return parse_day(_CLOCK_AFTER_DATE.sub("", text[:100]), day_first)
    except BadValue:
        return None


def is_time_alone(text: str) -> bool:
    return bool(re.match(r"(1899-12-3[01] |190[04]-01-0[01] )?\d{1,2}:\d\d|0[.,]\d+$|(\d{3,4}|\d{6})$", text))


def is_milliseconds(text: str) -> bool:
    """Whether a number can only be milliseconds since midnight: it is no date, and no hour has it."""
    return bool(re.fullmatch(r"[0-9]{8}", text)) and 24_000_000 <= int(text) < 86_400_000


def has_time(text: str) -> bool:
    """Whether a date comes with a time of day other than midnight."""
    if re.search(r"\d:\d\d", text):
        return not re.search(r"[ T](0?0:00(:00(\.0+)?)?|12:00(:00)? AM)$", text)
    return bool(re.fullmatch(r"\d{10,19}(\.\d*)?|\d{5}[.,]\d*[1-9]\d*", text))
