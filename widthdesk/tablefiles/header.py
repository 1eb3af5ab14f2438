"""Finding the header among title rows and export details."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

from widthdesk.tablefiles.table import Row, TableError

KindOf = Callable[[str], str | None]  # Gives the kind of column that a heading names, if any.

SEARCHED_ROWS = 100
MAX_COLUMNS = 2000
MAX_HEADER_CHARACTERS = 1_000_000
_NUMBER = re.compile(r"[-+$]?\d[\d.,:/ -]*")


class HeaderRow(NamedTuple):
    """The row that is taken for a file's header."""

    position: int  # Its index among the rows that were searched.
    headings: list[str]
    kind_count: int  # How many kinds of column it names.

    @property
    def score(self) -> tuple[int, int]:
        """Ranks the headers of several readings of a file: the higher, the likelier."""
        return self.kind_count, len(self.headings)


def find_header(rows: Sequence[Row], kind_of: KindOf) -> HeaderRow | None:
    """The first row that names the most kinds of column, or else the first of the usual length."""
    rows = rows[:SEARCHED_ROWS]
    if not rows:
        return None
    kinds = [len({kind_of(cell[:200]) for cell in row.filled[:MAX_COLUMNS]} - {None}) for row in rows]
    position = kinds.index(max(kinds))
    if max(kinds) < 2:
        # One known word may be a title's or a value's, so the shape of the table decides.
        lengths = [len(_without_empty_tail(row.cells)) for row in rows]
        usual = _usual_length(lengths)
        if lengths[position] < usual or not max(kinds):
            position = next(index for index, length in enumerate(lengths) if length >= usual)
    headings = _without_empty_tail(rows[position].cells)
    return HeaderRow(position, headings, kind_count=kinds[position])


def _usual_length(lengths: list[int]) -> int:
    """The commonest length of a row, or the longest of those that tie. Rows of one cell count last."""
    counts = Counter(lengths)
    return max(counts, key=lambda length: (length > 1, counts[length], length))


def require_header(header: HeaderRow | None, rows: Sequence[Row]) -> HeaderRow:
    """The header, or a TableError if the file has none that can be used."""
    if header is None:
        raise TableError("The file is empty. Export it again.")
    check_header_size(header.headings, rows[: header.position])
    if header.kind_count < 2 and sum(bool(_NUMBER.fullmatch(cell)) for cell in header.headings) > 1:
        raise TableError(
            f"The file has no header: line {rows[header.position].line} already holds figures. "
            "Add a first row that names the columns."
        )
    return header


def check_header_size(headings: list[str], above: Sequence[Row]) -> None:
    """Raises TableError for too many columns, or too much text in the header and the rows above it."""
    if len(headings) > MAX_COLUMNS:
        raise TableError(f"The file has more than {MAX_COLUMNS:,} columns. Remove those that aren't needed.")
    cells = chain(headings, *(row.cells for row in above))
    if sum(map(len, cells)) > MAX_HEADER_CHARACTERS:
        raise TableError(
            f"The header and the rows above it have more than the limit of {MAX_HEADER_CHARACTERS:,} "
            "characters. Shorten or remove them."
        )


def _without_empty_tail(cells: list[str]) -> list[str]:
    return cells[: max((index + 1 for index, cell in enumerate(cells) if cell), default=0)]
