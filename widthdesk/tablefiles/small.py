"""Reading a small file whole, as rows of text by kind of column."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from widthdesk.tablefiles.margins import MAX_FOOTER_ROWS, is_total, repeats_header
from widthdesk.tablefiles.names import Names
from widthdesk.tablefiles.opening import Source, open_table
from widthdesk.tablefiles.table import Row, TableError

MAX_BYTES = 20 * 2**20
MAX_ROWS = 100_000
# All that Nasdaq's list for an empty day holds, but for a timestamp.
_NO_DATA = re.compile(r"no data available\.?( \d{14})?", re.IGNORECASE)


@dataclass(frozen=True)
class Record:
    """One row of a small table. `record[kind]` is its text, or empty if the file has no such column."""

    line: int
    values: dict[str, str]  # Trimmed text, by kind of column.
    spill: list[str]  # The filled cells of the header's last column and of any beyond it.
    problem: str  # Why the cells may not sit under their headings; empty for a sound row.

    def __getitem__(self, kind: str) -> str:
        return self.values.get(kind, "")


@dataclass(frozen=True)
class SmallTable:
    """A small file's table, read whole."""

    header: list[str]
    columns: dict[str, int]
    records: list[Record]
    preamble: list[Row]
    skipped: list[Row]  # Footers and repeated headers.
    notes: list[str]


def read_rows(
    source: Source,
    names: Names,
    *,
    required: Iterable[str] = (),
    spill: str | None = None,
    max_bytes: int = MAX_BYTES,
    max_rows: int = MAX_ROWS,
) -> SmallTable:
    """Reads a small file's rows.

    If the last column is of the kind `spill`, it may run over into further, unquoted cells.
    """
    with open_table(source, names.kind_of, max_bytes=max_bytes) as table:
        first = [*table.preamble, Row(table.header_line, table.header), *islice(table.rows(), 3)]
        if _NO_DATA.fullmatch(" ".join(cell for row in first for cell in row.filled)):
            return SmallTable(header=[], columns={}, records=[], preamble=[], skipped=[], notes=[])
        columns = _columns(table.header, names, required)
        # With room for footers and repeated headers.
        rows = list(islice(table.rows(), 2 * max_rows))
    width = len(table.header)
    end = len(rows)
    while end > max(len(rows) - MAX_FOOTER_ROWS, 0) and _is_footer(rows[end - 1], width):
        end -= 1
    records, skipped = [], []
    for row in rows[:end]:
        if repeats_header(row, table.header):
            skipped.append(row)
            continue
        spills = spill is not None and columns.get(spill) == width - 1 and len(row.cells) > width
        values = {kind: row.cells[index] for kind, index in columns.items() if index < len(row.cells)}
        tail = [cell for cell in row.cells[width - 1 :] if cell]
        records.append(Record(row.line, values, spill=tail, problem="" if spills else row.problem))
    if len(records) > max_rows or len(rows) == 2 * max_rows:
        raise TableError(f"It has more than the limit of {max_rows:,} rows. Split it into smaller files.")
    return SmallTable(
        header=table.header,
        columns=columns,
        records=records,
        preamble=table.preamble,
        skipped=skipped + rows[end:],
        notes=table.notes,
    )


def _is_footer(row: Row, width: int) -> bool:
    """Whether a row is a total, or a timestamp or a sentence on its own.

    A lone short word is none: it may be a row that lacks its other cells.
    """
    if len(row.filled) == 1 and width > 1:
        return not (row.filled[0].isalpha() and len(row.filled[0]) <= 6)
    return is_total(row) and len(row.filled[0].split()) <= 2 and len(row.filled) < width


def _columns(header: list[str], names: Names, required: Iterable[str]) -> dict[str, int]:
    """The column of each kind. Raises TableError if a required one is missing, or if two tie."""
    found = names.columns(header)
    missing = [kind.replace("_", " ") for kind in required if kind not in found]
    if missing:
        headings = ", ".join(heading[:40] for heading in header[:30])
        if not found:
            raise TableError(
                f"The file has no header that names the {' and the '.join(missing)}. Its first row is: "
                f"{headings}. Check that this is the right file, or add a first row that names the columns."
            )
        raise TableError(
            f"No column holds the {' or the '.join(missing)}. The columns are: {headings}. "
            "Check that this is the right file, or rename the column."
        )
    for kind, indexes in found.items():
        if len(indexes) > 1:
            raise TableError(
                f"Columns {indexes[0] + 1} and {indexes[1] + 1} could both be the {kind.replace('_', ' ')} "
                f"({header[indexes[0]]!r}). Rename or remove one."
            )
    return {kind: indexes[0] for kind, indexes in found.items()}
