"""The table of bid-ask differentials, with or without the tabs between its cells."""

import re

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
    labels = {row: match for row, label in ROW_LABELS.items() if (match := label.search(scan.text))}
    if not labels:
        return
    ordered = sorted(labels.items(), key=lambda item: item[1].start())
    top = ordered[0][1].start()
    start, headings_start, numbers = _find_headings(scan.text, top)
    rows: dict[str, list[ReadCell]] = {}
    end = top
    for (row, label), following in zip(ordered, [*ordered[1:], None], strict=True):
        if following:
            rows[row], end = _read_row(scan, label.end(), following[1].start(), None)
        else:
            count = len(numbers) or max(map(len, rows.values()), default=None)
            rows[row], end = _read_row(scan, label.end(), len(scan.text), count)
    count = len(numbers) or max(map(len, rows.values()))
    headings = read_headings(scan, headings_start, top, count, scan.text[headings_start:top])
    columns = [
        {"number": number, **heading, "rows": {row: {} for row in ROW_LABELS}}
        for number, heading in zip(numbers or range(1, count + 1), headings, strict=True)
    ]
    for row in ROW_LABELS:
        if row not in rows:
            scan.miss(f"Row {row} of the width table was not found. Enter it.")
        elif len(rows[row]) != count:
            reason = f"Row {row} has {len(rows[row])} readable cells for {count} columns. Enter the row."
            scan.flag(labels[row].start(), rows[row][-1].end if rows[row] else labels[row].end(), reason)
        else:
            for column, cell in zip(columns, rows[row], strict=True):
                column["rows"][row] = _placed(scan, cell, row, column, columns)
    scan.data.setdefault("tables", {})[WIDTH] = {"columns": columns}
    scan.flag_marks(top, end)
    scan.take(start, end)


def _find_headings(text: str, top: int) -> tuple[int, int, list[int]]:
    """Where the table starts, where its headings do, and its columns' numbers."""
    earliest = max(0, top - HEADINGS_LENGTH)
    if runs := list(_NUMBERS.finditer(text, earliest, top)):
        return runs[-1].start(), runs[-1].end(), [int(number) for number in re.findall(r"\d+", runs[-1][0])]
    starts = [match.start() for match in _FIRST_HEADING.finditer(text, earliest, top)]
    start = starts[-1] if starts else top
    if lone := re.search(r"(?m)^\t*1\s+\Z", text[max(0, start - 20) : start]):
        return start - len(lone[0]), start, [1]
    return start, start, []


def _read_row(scan: Scan, place: int, limit: int, count: int | None) -> tuple[list[ReadCell], int]:
    """Reads up to the next row or, in the last row, as many cells as there are columns."""
    text, last_row = scan.text, limit == len(scan.text)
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
    if last_row and (paragraph := _PARAGRAPH_END.search(scan.text, start + 1)):
        limit = paragraph.start()
    tab = scan.text.find("\t", start, limit)
    return limit if tab < 0 else tab


def _placed(scan: Scan, cell: ReadCell, row: str, column: Data, columns: list[Data]) -> Data:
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
    else:
        return cell.data | ({"of": cell.columns[0]} if cell.columns else {})
    scan.flag(cell.start, cell.end, problem)
    return kept
