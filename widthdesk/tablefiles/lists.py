"""Reading a list that is imported whole or not at all, with every bad row named."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

from widthdesk.exceptions import BadInput, BadValue
from widthdesk.extras import require_extra
from widthdesk.tablefiles import Names, Record, SmallTable, TableError, TooLarge, read_rows
from widthdesk.tablefiles.capped import TABLE_REMEDY, is_short_text, run_capped
from widthdesk.tablefiles.opening import Source, rewindable
from widthdesk.values.text import quoted

T = TypeVar("T")
MOST_ROWS = 20_000
MOST_BYTES = 10 * 2**20


def read_list(source: Source, names: Names, required: Iterable[str], spill: str | None = None) -> SmallTable:
    """Reads a list's rows, within the limits on its size and under the cap on memory. Raises BadInput."""
    require_extra("files")
    read = partial(
        read_rows, names=names, required=list(required), spill=spill, max_bytes=MOST_BYTES, max_rows=MOST_ROWS
    )
    try:
        with rewindable(source, MOST_BYTES) as file:
            file.seek(0)
            content = file.read(MOST_BYTES + 1)
        if len(content) > MOST_BYTES:
            raise TooLarge(MOST_BYTES)
        if is_short_text(content):
            return read(content)
        return run_capped(read, content, remedy=TABLE_REMEDY)
    except TableError as error:
        raise BadInput({"file": [str(error)]}) from None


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
