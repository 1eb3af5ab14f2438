"""Splitting lines of text into cells, so that a stray quotation mark spoils only its own row."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from widthdesk.tablefiles.table import Row

MAX_RECORD_LINES = 50


@dataclass(frozen=True)
class Dialect:
    """How a delimited file is written, and the methods that split its lines into rows."""

    separator: str
    width: int = 0  # Columns in the header; 0 until that is found.
    short_rows: bool = False  # Whether the file's maker leaves out empty cells at the end of a row.

    def record(self, lines: Sequence[str], start: int, line: int) -> tuple[Row, int]:
        """The row that starts at `lines[start]`, numbered `line`, and how many lines it takes."""
        if '"' not in lines[start]:
            return self._row(line, self._split(lines[start])), 1
        reader = self._reader(lines[start : start + MAX_RECORD_LINES], strict=True)
        try:
            row = self._row(line, next(reader))
            if reader.line_num == 1 or not (row.problem or self._swallows_rows(row)):
                return row, reader.line_num
        except csv.Error:
            pass
        # The quotation marks are not in order, so the line is read on its own.
        try:
            cells = next(self._reader([lines[start]], strict=False))
        except csv.Error:
            return Row(line, [lines[start][:200]], "a cell is too long to read"), 1
        if cells[-1].endswith("\n"):
            cells = [cell.strip() for cell in self._split(lines[start].replace('"', ""))]
            return Row(line, cells, "a quotation mark is never closed"), 1
        return self._row(line, cells), 1

    def rows(self, lines: Sequence[str], first_line: int = 1) -> Iterator[Row]:
        index = 0
        while index < len(lines):
            row, taken = self.record(lines, index, first_line + index)
            index += taken
            if any(row.cells):
                yield row

    def _split(self, text: str) -> list[str]:
        return text.split() if self.separator == " " else text.split(self.separator)

    def _reader(self, lines: Sequence[str], strict: bool) -> "csv.Reader":  # type: ignore[name-defined]
        ended = (line + "\n" for line in lines)
        return csv.reader(ended, delimiter=self.separator, skipinitialspace=True, strict=strict)

    def _swallows_rows(self, row: Row) -> bool:
        """Whether two stray quotation marks pair up across lines, which would hide the rows between them."""
        least = max(self.width - 1, 2)
        return any("\n" in cell and cell.count(self.separator) >= least for cell in row.cells)

    def _row(self, line: int, cells: list[str]) -> Row:
        cells = [cell.strip() for cell in cells]
        too_long = self.width and any(cells[self.width :])
        if too_long or (len(cells) < self.width and not self.short_rows):
            count = "1 cell" if len(cells) == 1 else f"{len(cells)} cells"
            remedy = f"; put a value that holds {self.separator!r} in quotation marks" if too_long else ""
            return Row(line, cells, f"the row has {count} where the header has {self.width}{remedy}")
        return Row(line, cells)
