"""Reading a list that is imported whole or not at all, with every bad row named."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from widthdesk.exceptions import BadInput, BadValue
from widthdesk.tablefiles import Names, Record, SmallTable, TableError, read_rows
from widthdesk.tablefiles.opening import Source
from widthdesk.values.text import quoted

T = TypeVar("T")
MOST_ROWS = 20_000
MOST_BYTES = 10 * 2**20


def read_list(source: Source, names: Names, required: Iterable[str], spill: str | None = None) -> SmallTable:
    """Reads a list's rows, within the limits on its size. Raises BadInput."""
    try:
        table = read_rows(source, names, required=required, spill=spill, max_bytes=MOST_BYTES)
    except TableError as error:
        raise BadInput({"file": [str(error)]}) from None
    if len(table.records) > MOST_ROWS:
        message = f"It has {len(table.records):,} rows. Split it into files of at most {MOST_ROWS:,}."
        raise BadInput({"file": [message]})
    return table


def read_each(table: SmallTable, read: Callable[[Record], T]) -> list[T]:
    """Applies `read` to each row. Raises a BadInput that names every row that is bad."""
    rows, mistakes = [], []
    for record in table.records:
        try:
            if record.problem:
                raise BadValue(f"{record.problem[0].upper()}{record.problem[1:]}.")
            rows.append(read(record))
        except BadValue as error:
            mistakes.append(f"Line {record.line}: {error}")
    if mistakes:
        count = "1 row is" if len(mistakes) == 1 else f"{len(mistakes):,} rows are"
        raise BadInput({"file": [f"{count} bad, so nothing was imported.", *mistakes]})
    return rows


def reading_notes(table: SmallTable) -> list[str]:
    """Notes on what the reader guessed or passed over. A bare timestamp is expected, and gets none."""
    passed_over = [row for row in table.skipped if not "".join(row.filled).isdigit()]
    return [
        *table.notes,
        *(f"Line {row.line} was passed over: {quoted(row.filled[0])}." for row in passed_over),
    ]
