"""Reads a spreadsheet of classes and widths. What is above, between and below its rows is read as text."""

import re
from dataclasses import replace
from itertools import groupby, zip_longest

from widthdesk.exceptions import BadValue
from widthdesk.importing.cleaning import clean
from widthdesk.importing.grammar import one_line
from widthdesk.importing.notices import columns, term_words
from widthdesk.importing.notices.columns import AMOUNT, NAME, PREVIOUS, STARTS, SYMBOL, THROUGH, SheetColumn
from widthdesk.importing.notices.notice import OPEN_ENDED, Facts, Passage, StatedClasses
from widthdesk.importing.notices.parts import PATTERNS
from widthdesk.importing.notices.passages import Passages
from widthdesk.importing.notices.sheet_cells import CellReader, is_figure
from widthdesk.importing.result import refusal
from widthdesk.importing.wording import NOT_A_SYMBOL
from widthdesk.tablefiles import Row
from widthdesk.tablefiles.delimited import SEPARATORS
from widthdesk.tablefiles.formulas import from_text
from widthdesk.tablefiles.header import SEARCHED_ROWS
from widthdesk.tablefiles.records import Dialect
from widthdesk.values.money import parse_price
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import parse_text, quoted

LONGEST_HEADER = 2000
MOST_COLUMNS = 100
_SYMBOL = re.compile(r"[A-Z\d./^-]{1,8}|[a-z]{1,5}")
_NO_RELIEF = {"", "-", "--", "$-", "$ -", "n/a", "none"}


def delimited_rows(text: str) -> list[Row] | None:
    """The rows of a text that has a header with a column of symbols, or else None."""
    lines = text.split("\n")
    if re.fullmatch(r'(?i)"?sep=.\W*', lines[0]):
        lines[0] = ""
    for separator in SEPARATORS:
        top = list(Dialect(separator).rows([line[:LONGEST_HEADER] for line in lines[:SEARCHED_ROWS]]))
        if any(_heads_table(row, below) for row, below in zip_longest(top, top[1:])):
            return list(Dialect(separator).rows(lines))
    return None


def _heads_table(row: Row, below: Row | None) -> bool:
    """Whether a row is a table's header, rather than a line of prose that begins “symbols, …”.

    A header also has a heading for an amount, or a symbol in the row below.
    """
    if not _is_header(row):
        return False
    if any(columns.kind_of(cell) == AMOUNT for cell in row.filled):
        return True
    if not below or len(below.filled) < 2:
        return False
    pairs = zip(row.cells, below.cells, strict=False)
    return any(columns.is_symbol_heading(heading) and _SYMBOL.fullmatch(cell) for heading, cell in pairs)


def _is_header(row: Row) -> bool:
    cells = row.filled
    has_symbols = any(map(columns.is_symbol_heading, cells))
    return 1 < len(cells) <= MOST_COLUMNS and has_symbols and not any(map(_gives_relief, cells))


def _gives_relief(cell: str) -> bool:
    """Whether a cell gives relief. Its row is then no header, even if its symbol is ROOT."""
    # A year may head a column.
    return (is_figure(cell) and not re.fullmatch(r"\d{4,}", cell)) or term_words.is_terms(cell)


def read_sheet(rows: list[Row], passages: Passages) -> None:
    """Reads the rows into the notice. Raises BadInput if they have no column of symbols, or no widths."""
    sheet = _SheetReader(passages, CellReader(rows, passages.notice))
    for is_text, run in groupby(rows, sheet.is_text):
        if is_text:
            sheet.read_text(list(run))
        else:
            for row in run:
                sheet.read_row(row)
    notice = passages.notice
    states_amount = any("amount" in each.facts for each in [*notice.grants, *notice.general])
    if not (states_amount or sheet.has_amounts):
        missing = "widths" if sheet.header else "symbols"
        headings = ", ".join(quoted(heading) for heading in (sheet.header or sheet.widest)[:20])
        raise refusal(
            f"The spreadsheet has no column of {missing}. Its columns are: {headings}. "
            "Head one Symbol, and one Width or Multiplier."
        )


class _SheetReader:
    """Reads a spreadsheet's rows, each under the last header before it."""

    def __init__(self, passages: Passages, cell_reader: CellReader) -> None:
        self.passages = passages
        self.cell_reader = cell_reader
        self.notice = passages.notice
        self.header: list[str] = []
        # The text row with the most cells, which a refusal quotes if there is no header.
        self.widest: list[str] = []
        # The columns of each of the lists that are side by side.
        self.groups: list[list[SheetColumn]] = []
        self.has_amounts = False
        self._unknown: set[tuple[int, str]] = set()

    def is_text(self, row: Row) -> bool:
        """Whether a row is prose, which its commas may have split. A lone symbol or figure is not."""
        if _is_header(row):
            return False
        if not self.groups:
            return True
        if self._has_symbol(row):
            return False
        first, *others = row.filled
        if others:
            return first.count(" ") > 1 and not re.search(r"\d", "".join(others))
        return not is_figure(first)

    def _has_symbol(self, row: Row) -> bool:
        for group in self.groups:
            if any(column.kind == SYMBOL and _SYMBOL.fullmatch(_cell(row, column)) for column in group):
                return True
        return False

    def read_text(self, rows: list[Row]) -> None:
        self.widest = max([self.widest, *(row.filled for row in rows)], key=len)
        lines = [""] * (rows[-1].line - rows[0].line + 1)
        for row in rows:
            cells = [self.cell_reader.as_prose(cell, _passage(row)) for cell in row.filled]
            lines[row.line - rows[0].line] = one_line(", ".join(cells).replace(":,", ":"))
        self.passages.read("\n".join(lines), rows[0].line)

    def read_row(self, row: Row) -> None:
        passage = _passage(row)
        if _is_header(row):
            self._read_header(row, passage)
        elif row.problem or any(row.cells[len(self.header) :]):
            problem = row.problem or "it has more cells than the header"
            self.notice.flag(passage, f"This row was not read: {problem}.")
        elif "".join(row.cells).strip(":-"):
            for group in self.groups:
                try:
                    self._read_class(row, group, passage)
                except BadValue as error:
                    self.notice.flag(passage, str(error))

    def _read_header(self, row: Row, passage: Passage) -> None:
        self.header = row.cells
        self.groups = columns.read_groups(row.cells)
        self.notice.speaks_of_widths = True
        group_kinds = [{column.kind for column in group if column.kind} for group in self.groups]
        self.has_amounts |= any(AMOUNT in kinds for kinds in group_kinds)
        if any(kinds != group_kinds[0] for kinds in group_kinds):
            self.notice.flag(passage, "The lists that stand side by side have different columns. Check each.")
        self.passages.lists.check_columns(passage)

    def _read_class(self, row: Row, group: list[SheetColumn], passage: Passage) -> None:
        """Adds the class that a row has in one list's columns, with its figures. Raises BadValue."""
        filled = []
        for column in group:
            cell = _cell(row, column)
            if cell:
                filled.append((column, cell))
        if not filled:
            return
        cells = {column.kind: cell for column, cell in filled}
        for column, cell in filled:
            if column.kind is None and (column.index, column.heading) not in self._unknown:
                self._unknown.add((column.index, column.heading))
                name = quoted(column.heading) if column.heading else column.index + 1
                self.notice.flag(passage, f"Column {name} was not understood, and holds {quoted(cell)}.")
        facts = _class_facts(cells, self.cell_reader) | _previous_width(filled, self.cell_reader)
        figures = [(column, cell) for column, cell in filled if column.kind == AMOUNT]
        if any(term_words.is_terms(cell) for _, cell in figures):
            self._add_terms(facts, figures, group, passage)
            return
        amounts = [
            {"amount": self.cell_reader.figure(cell, column), **column.facts}
            for column, cell in figures
            if cell.lower() not in _NO_RELIEF
        ]
        count = sum(column.kind == AMOUNT for column in group)
        if count and not amounts and self.passages.lists.is_granting:
            raise BadValue("This row has no figure, so it grants nothing. Check it.")
        if 0 < len(amounts) < count:
            self.notice.remark("An empty cell grants nothing for its column.")
        for amount in amounts or [{}]:
            self.passages.lists.add(facts | amount, passage)

    def _add_terms(
        self, facts: Facts, figures: list[tuple[SheetColumn, str]], group: list[SheetColumn], passage: Passage
    ) -> None:
        """Adds a row of the relief list as we write it, with its terms in words. Raises BadValue."""
        worded = [cell for _, cell in figures if term_words.is_terms(cell)]
        terms = term_words.read_terms("; ".join(worded))
        for column, cell in figures:
            if column.facts:
                raise BadValue(f"Terms in words name their own phases. Clear {quoted(column.heading)}.")
            if cell in worded or cell.lower() in _NO_RELIEF:
                continue
            amount = self.cell_reader.figure(cell, column)
            if any(term["amount"] != amount for term in terms):
                raise BadValue(
                    f"Its {quoted(column.heading)} is {cell}, but its terms say otherwise, so neither was "
                    "taken. Clear the cell that is wrong."
                )
        has_end = "through" in facts or self.notice.given.through
        if not has_end and any(column.kind == THROUGH for column in group):
            facts["through"] = OPEN_ENDED
        for term in terms:
            self.passages.lists.add(facts | term, passage)


def _previous_width(filled: list[tuple[SheetColumn, str]], cell_reader: CellReader) -> Facts:
    """The flat width that a row says its class had, if it gives just one, for every phase."""
    cells = [(column, cell) for column, cell in filled if column.kind == PREVIOUS]
    if len(cells) != 1:
        return {}
    column, cell = cells[0]
    if not column.unit:
        # Under “Previous”, a bare number is what the one beside it is.
        units = {other.unit for other, _ in filled if other.kind == AMOUNT}
        column = replace(column, unit="width" if units == {"width"} else "")
    try:
        amount = cell_reader.figure(cell, column)
    except BadValue:
        # It grants nothing, and may well say “new”.
        return {}
    if amount.field != "width" or column.facts:
        return {}
    return {"previous": parse_price(amount.value)}


def _passage(row: Row) -> Passage:
    return Passage(one_line(" | ".join(row.filled)), row.line, row.line)


def _cell(row: Row, column: SheetColumn) -> str:
    cell = row.cells[column.index] if column.index < len(row.cells) else ""
    return cell if cell.isascii() or column.kind == NAME else clean(cell)


def _class_facts(cells: dict[str | None, str], cell_reader: CellReader) -> Facts:
    """A row's class and period, from its cells by kind of column. Raises BadValue."""
    symbol = cells.get(SYMBOL)
    if not symbol:
        raise BadValue("This row has no symbol.")
    if is_figure(cells.get(NAME, "")):
        raise BadValue(
            f"Its name is the figure {quoted(cells[NAME])}, so its cells may be out of place. "
            "Put a figure with a comma in quotation marks, and give the row a cell for each column."
        )
    facts: Facts = {}
    every = PATTERNS["every"].fullmatch(symbol)
    if every and not every["named"]:
        facts["classes"] = StatedClasses(every=True)
    elif re.match(NOT_A_SYMBOL, symbol, re.IGNORECASE) or not re.fullmatch(r"\S+(?: [A-Z])?", symbol):
        raise BadValue(f"{quoted(symbol)} is not a symbol. Give one class in each row.")
    else:
        name = parse_text(one_line(from_text(cells.get(NAME, ""))))
        facts["classes"] = StatedClasses(named=((parse_symbol(symbol), name),))
    if STARTS in cells:
        facts["starts"] = cell_reader.start(cells[STARTS])
        facts["own_start"] = True
    if THROUGH in cells:
        facts["through"] = cell_reader.end(cells[THROUGH])
    return facts
