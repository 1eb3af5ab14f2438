"""Excel and OpenDocument workbooks. A row's line is its number in the sheet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import fastexcel
import polars as pl
from xlrd import XLRDError

from widthdesk.tablefiles.header import SEARCHED_ROWS, HeaderRow, KindOf, find_header, require_header
from widthdesk.tablefiles.sheetscan import ERROR, PERCENT, Marks, scan_sheets
from widthdesk.tablefiles.sizes import row_sizes, within_limits
from widthdesk.tablefiles.table import (
    BATCH_ROWS,
    Row,
    SeveralParts,
    TableError,
    TableFile,
    TooLarge,
    column_name,
)
from widthdesk.tablefiles.unpacking import Content
from widthdesk.tablefiles.xls_errors import XLS_START, xls_errors


class _LoadedSheet(NamedTuple):
    name: str
    cells: pl.DataFrame
    top: list[Row]
    header: HeaderRow | None


class WorkbookTable(TableFile):
    def __init__(self, content: Content, kind_of: KindOf) -> None:
        self.notes = []
        marks = scan_sheets(content, self.notes)
        content.stream.seek(0)
        data = content.stream.read()
        if content.limit is not None and len(data) > content.limit:
            raise TooLarge(content.limit)
        try:
            book = fastexcel.read_excel(data)
            if data.startswith(XLS_START):
                marks = xls_errors(data)
            if content.part is not None and content.part not in book.sheet_names:
                raise SeveralParts(f"No sheet is named {content.part!r}; choose one", book.sheet_names)
            names = [content.part] if content.part else book.sheet_names
            sheets = [_load(book, name, marks.get(name, {}), kind_of) for name in names]
        except BaseException as error:
            if not _means_damage(error):
                raise
            raise TableError(
                "The workbook can't be opened: it is damaged, has a password, or is another kind of "
                "document. Save it again as xlsx or CSV."
            ) from error
        sheet = _choose(sheets)
        header = require_header(sheet.header, sheet.top)
        self.header = header.headings
        self.preamble = sheet.top[: header.position]
        self.header_line = sheet.top[header.position].line
        others = [other.name for other in sheets if other.header and other is not sheet]
        if others:
            self.notes.append(f"Sheet {sheet.name!r} was read, and not {', '.join(map(repr, others))}.")
        self._cells = sheet.cells.filter(pl.col("line") > self.header_line)
        if content.limit is not None and row_sizes(self._cells).sum() > content.limit:
            raise TooLarge(content.limit)
        self._rows_read = 0

    def fraction_read(self) -> float:
        return self._rows_read / max(self._cells.height, 1)

    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        return within_limits(self._batches(columns), limit=None)

    def _batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        self._rows_read = 0
        for rows in self._cells.iter_slices(BATCH_ROWS):
            self._rows_read += rows.height
            yield rows.select("line", pl.lit(None, pl.String).alias("problem"), *map(column_name, columns))

    def rows(self) -> Iterator[Row]:
        return _rows(self._cells)


def _means_damage(error: BaseException) -> bool:
    # Some damage makes the library panic, and the class of that error can't be imported.
    if type(error).__name__ == "PanicException":
        return True
    return isinstance(error, fastexcel.FastExcelError | XLRDError | pl.exceptions.PolarsError)


def _rows(cells: pl.DataFrame) -> Iterator[Row]:
    return (Row(line, [text.strip() for text in texts]) for line, *texts in cells.iter_rows())


def _load(book: fastexcel.ExcelReader, name: str, marks: Marks, kind_of: KindOf) -> _LoadedSheet:
    """Loads a sheet's cells as text, puts in its marks, and looks for its header."""
    # With `skip_rows` set, empty rows at the top are kept, so that rows keep their numbers.
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    cells = sheet.to_polars()
    if cells.is_empty():
        return _LoadedSheet(name, cells, [], None)
    # The library leaves out the empty columns at the left, and last rows with only uncalculated formulas.
    left = sheet.selected_columns[0].absolute_index
    lacking = max([cells.height, *(max(rows) + 1 for rows in marks.values())]) - cells.height
    columns = {left + index: column.extend_constant(None, lacking) for index, column in enumerate(cells)}
    for (index, mark), numbers in marks.items():
        if index not in columns:
            continue
        rows = pl.Series(numbers, dtype=pl.UInt32)
        if mark == PERCENT:
            hundredths = columns[index].gather(rows).cast(pl.Float64, strict=False) * 100
            columns[index].scatter(rows, hundredths.round(6).cast(pl.String).str.strip_suffix(".0") + PERCENT)
            continue
        if mark == ERROR:
            rows = rows.filter(columns[index].gather(rows).is_null())
        columns[index].scatter(rows, mark)
    cells = pl.DataFrame({column_name(index - left): each.fill_null("") for index, each in columns.items()})
    cells = cells.with_row_index("line", 1).cast({"line": pl.Int64})
    cells = cells.filter(pl.any_horizontal(pl.exclude("line").str.strip_chars() != ""))
    top = list(_rows(cells.head(SEARCHED_ROWS)))
    return _LoadedSheet(name, cells, top, find_header(top, kind_of))


def _choose(sheets: list[_LoadedSheet]) -> _LoadedSheet:
    """The sheet whose header names the most kinds of column. Raises SeveralParts on a tie."""
    if not sheets:
        raise TableError("The workbook has no sheet. Export it again.")
    scores = [sheet.header.kind_count if sheet.header else -1 for sheet in sheets]
    best = [sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)]
    if len(best) > 1 and best[0].header:
        raise SeveralParts("Several sheets could be the table; choose one", [sheet.name for sheet in best])
    return best[0]
