"""Reads the table of bid-ask differentials, with or without the tabs between its cells."""

import re
from itertools import pairwise

from widthdesk.documents.parts import WIDTH
from widthdesk.importing.cells import ReadCell, read_cell
from widthdesk.importing.grammar import FIGURE, MARK, MARKS, pattern
from widthdesk.importing.headings import OTHERS, read_headings
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan

# The words name the row. Its letter may be missing, or be garbled by a code page.
_LETTER = r"(?:(?<!\S)(?:row )?(?:{}|[^\0-\x7f{}]|\?)[.):]?\s++)?"
_WIDTHS = rf"(?: quot(?:e|ing|ation))?(?: widths?)?(?:\s?{MARK})?:?(?=\t|\s*+(?:\$|{FIGURE}\s?(?:x|times)))"
ROW_LABELS = {
    "A": pattern(
        _LETTER.format("A", MARKS) + r"opening(?: rotations?)?\s*(?:&|and|/)\s*open outcry" + _WIDTHS
    ),
    "B": pattern(_LETTER.format("B", MARKS) + r"(?:intra-?\s?day )?electronic" + _WIDTHS),
}
_NUMBERS = pattern(r"^[^\S\n]*+(?:column )?1(?: (?:column )?[0-9]{1,2}(?!\S))+")
_FIRST_HEADING = pattern(rf"^(?:\t[^\n]*?)?(?:(?:column )?1[.:]? )?{OTHERS}")
_GAP = re.compile(rf"[\s,;.{MARKS}]*+")
_PARAGRAPH_END = re.compile(r"\n\n|\x01|\Z")
HEADINGS_LENGTH = 5000


def read_width_table(scan: Scan) -> None:
    """Adds the width table to the scan's data, if the text has one."""
    labels = _find_labels(scan.text)
    if not labels:
        return
    top = min(label.start() for label in labels.values())
    start, headings_start, numbers = _find_headings(scan.text, top)
    rows, end = _read_rows(scan, labels, len(numbers))
    count = len(numbers) or max(len(cells) for cells in rows.values())
    headings = read_headings(scan, headings_start, top, count=count, text=scan.text[headings_start:top])
    columns = [
        {"number": number, **heading, "rows": {row: {} for row in ROW_LABELS}}
        for number, heading in zip(numbers or range(1, count + 1), headings, strict=True)
    ]
    for row in ROW_LABELS:
        if row not in rows:
            scan.flag_document(f"Row {row} of the width table was not found. Enter it.")
        elif len(rows[row]) != count:
            reason = f"Row {row} has {len(rows[row])} readable cells for {count} columns. Enter the row."
            row_end = rows[row][-1].end if rows[row] else labels[row].end()
            scan.flag(labels[row].start(), row_end, reason)
        else:
            for column, cell in zip(columns, rows[row], strict=True):
                column["rows"][row] = _cell_data(scan, cell, row=row, column=column, columns=columns)
    scan.data.setdefault("tables", {})[WIDTH] = {"columns": columns}
    scan.flag_marks(top, end)
    scan.mark_read(start, end)


def _find_labels(text: str) -> dict[str, re.Match[str]]:
    """Each row's label, by the row's letter, in the order of the text."""
    labels = {}
    for row, label in ROW_LABELS.items():
        match = label.search(text)
        if match:
            labels[row] = match
    return dict(sorted(labels.items(), key=lambda item: item[1].start()))


def _read_rows(
    scan: Scan, labels: dict[str, re.Match[str]], numbered_columns: int
) -> tuple[dict[str, list[ReadCell]], int]:
    """Each row's cells, by the row's letter, and where the table ends."""
    rows = {}
    for row, next_row in pairwise(labels):
        rows[row], _ = _read_row(scan, labels[row].end(), labels[next_row].start(), count=None)
    # No label follows the last row, so the number of columns has to end it.
    last_row = list(labels)[-1]
    count = numbered_columns or max((len(cells) for cells in rows.values()), default=None)
    rows[last_row], end = _read_row(scan, labels[last_row].end(), len(scan.text), count=count)
    return rows, end


def _find_headings(text: str, top: int) -> tuple[int, int, list[int]]:
    """Where the table starts, where its headings do, and its columns' numbers."""
    earliest = max(0, top - HEADINGS_LENGTH)
    number_lines = list(_NUMBERS.finditer(text, earliest, top))
    if number_lines:
        line = number_lines[-1]
        return line.start(), line.end(), [int(number) for number in re.findall(r"\d+", line[0])]
    starts = [match.start() for match in _FIRST_HEADING.finditer(text, earliest, top)]
    start = starts[-1] if starts else top
    lone_number = re.search(r"(?m)^\t*1\s+\Z", text[max(0, start - 20) : start])
    if lone_number:
        return start - len(lone_number[0]), start, [1]
    return start, start, []


def _read_row(scan: Scan, place: int, limit: int, count: int | None) -> tuple[list[ReadCell], int]:
    """Reads up to the next row or, in the last row, as many cells as there are columns."""
    text = scan.text
    last_row = limit == len(text)
    cells: list[ReadCell] = []
    while len(cells) != count:
        gap = _GAP.match(text, place, limit)
        assert gap
        start = gap.end()
        if start == limit:
            break
        cell = read_cell(text, start, limit)
        if cell is None:
            if last_row and "\n\n" in gap[0]:
                break
            end = _end_of_unread(scan, start, limit, last_row)
            scan.flag(start, end, "This part of the width table was not understood.")
            if "\t" not in gap[0] and cells:
                place = end
                continue
            cell = ReadCell({}, start, end)
        cells.append(cell)
        place = cell.end
    line_end = scan.line_end(place)
    if last_row and re.search(r"[^\W⁰¹²³⁴-⁹]", text[place:line_end]):
        scan.flag(place, line_end, "This part of the width table was not understood.")
    return cells, line_end


def _end_of_unread(scan: Scan, start: int, limit: int, last_row: bool) -> int:
    """Where a cell that isn't understood ends: at the next tab, or else at the end of its row."""
    if last_row:
        paragraph_end = _PARAGRAPH_END.search(scan.text, start + 1)
        if paragraph_end:
            limit = paragraph_end.start()
    tab = scan.text.find("\t", start, limit)
    return limit if tab < 0 else tab


def _cell_data(scan: Scan, cell: ReadCell, *, row: str, column: Data, columns: list[Data]) -> Data:
    """The cell's data, unless it names rows or columns in a way that the format can't hold."""
    others = [other["number"] for other in columns if other is not column]
    kept = {}
    if cell.row not in ("", row):
        problem = f"This cell of row {row} multiplies row {cell.row}. Enter its figures."
    elif column.get("breaker"):
        if not cell.data or sorted(cell.columns) == sorted(others):
            return cell.data
        kept = cell.data if cell.columns else {}
        problem = "A breaker column can only multiply each of the other columns. This cell says otherwise."
    elif len(cell.columns) > 1:
        problem = "This cell multiplies several columns, but its heading is not the circuit breaker."
    elif cell.columns:
        return {**cell.data, "of": cell.columns[0]}
    else:
        return cell.data
    scan.flag(cell.start, cell.end, problem)
    return kept
