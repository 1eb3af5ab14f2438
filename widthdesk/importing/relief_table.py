"""Reads the rows of a circular's relief tables. Their period and phases are in the prose around them."""

import re
from dataclasses import dataclass, field

from widthdesk.importing.grammar import (
    FIGURE,
    MARK,
    MARKS,
    MULTIPLE_WORD,
    MULTIPLE_WORDS,
    SYMBOL,
    WORD_FOR_CLASSES,
    figure,
    one_line,
    pattern,
    symbols_in,
)
from widthdesk.importing.names import is_name
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan
from widthdesk.values.terms import ALL, LEAPS, NEAR

_SERIES = r"relief (?:for )?{0}(?: options| series)?|{0}(?: options| series)?(?: relief)?"
_SERIES_COLUMNS = (NEAR, LEAPS, ALL)
_HEADINGS = {
    "number": r"\#|no\.",
    "name": r"(?:company |security |class |underlying )?name|company",
    "symbol": r"(?:option )?class(?: symbol)?|symbol",
    NEAR: _SERIES.format(r"near[-\s]+term"),
    LEAPS: _SERIES.format("leaps?"),
    ALL: r"relief(?: for all (?:options|series))?",
    "dpm": r"dpm(?:/lmm)?|lmm",
}
_HEADING = pattern(
    rf"\s*+(?:{'|'.join(f'(?P<{name}>{words})' for name, words in _HEADINGS.items())})(?:\s?{MARK})?(?!\S)"
)
_TOP = pattern(r"^\t*(?=\#|no\.|(?-i:Class|CLASS|Symbol|SYMBOL|Option|Name))")
_AMOUNT = (
    rf"(?:(?:(?P<multiple>{FIGURE})\s?x|(?P<word>{MULTIPLE_WORD})|\$\s?(?P<width>{FIGURE}))(?: wide)?"
    rf"|(?P<wide>{FIGURE}) wide|(?P<bare>{FIGURE})|n/?a|none|-++)(?:\s?{MARK})?"
)
_ANY_AMOUNT = re.sub(r"\?P<\w+>", "?:", _AMOUNT)
_AMOUNT_ALONE = pattern(_AMOUNT)
_SYMBOL_ALONE = pattern(rf"(?P<symbol>{SYMBOL})\s?(?:{MARK})?")
ROW_START = pattern(rf"\s*+(?:[0-9]{{1,4}}\.? {SYMBOL}|{SYMBOL}(?:{MARK})?(?:\t| {_ANY_AMOUNT}(?!\S)))")
LONGEST_WRAPPED_NAME = 60


@dataclass
class ReliefRow:
    """A row of a relief table.

    `listed` has the class's symbol, name and DPM. `amounts` has, by series, a multiple or a width with the
    footnote marks of its cell, class and column.
    """

    listed: Data
    amounts: dict[str, tuple[Data, frozenset[str]]]
    # Whether a figure has neither a dollar sign nor an x.
    bare: bool = False


@dataclass
class ReliefTable:
    start: int
    end: int
    rows: list[ReliefRow] = field(default_factory=list)


def read_relief_tables(scan: Scan) -> list[ReliefTable]:
    """Finds and reads every relief table, and marks its text as read."""
    tables = []
    place = 0
    while top := _TOP.search(scan.text, place):
        marks, place = _read_headings(scan.text, top.end())
        line_end = scan.line_end(place)
        if "symbol" not in marks or not any(series in marks for series in _SERIES_COLUMNS):
            place = line_end
            continue
        unknown = [words for words in scan.text[place:line_end].split("\t") if words.strip()]
        if unknown:
            scan.flag(place, line_end, "These columns of the relief table were not understood.")
        names = [name for name in marks if name != "number"] + ["unknown"] * len(unknown)
        table = ReliefTable(top.start(), line_end)
        while end := _row_end(scan, table.end):
            row = _read_row(scan, table.end, end, names=names, marks=marks)
            if row:
                table.rows.append(row)
            table.end = end
        scan.mark_read(table.start, table.end)
        tables.append(table)
        place = table.end
    return tables


def _read_headings(text: str, place: int) -> tuple[dict[str, frozenset[str]], int]:
    """The columns that are understood, in order, each with its footnote marks, and where they end."""
    marks: dict[str, frozenset[str]] = {}
    while True:
        heading = _HEADING.match(text, place)
        if not heading or heading.lastgroup in marks:
            return marks, place
        marks[str(heading.lastgroup)] = _marks(heading[0])
        place = heading.end()


def _row_end(scan: Scan, start: int) -> int | None:
    """Where the row at `start` ends, or None if no row starts there.

    Names wrap, so a row goes on over short lines that start nothing else.
    """
    text = scan.text
    first = ROW_START.match(text, start)
    if first:
        end = scan.line_end(first.end())
    elif re.match(r"\n[^\n]*\t", text[start : start + 500]):
        end = scan.line_end(start + 1)
    else:
        return None
    while not ROW_START.match(text, end):
        line = text[end + 1 : scan.line_end(end + 1)]
        if (
            not line.strip()
            or len(line) > LONGEST_WRAPPED_NAME
            or re.match(rf"\t*[{MARKS}\x01]|.*\t.*\t", line)
        ):
            break
        if not _is_name(one_line(line)) and not _AMOUNT_ALONE.match(line):
            break
        end += 1 + len(line)
    return end


def _read_row(
    scan: Scan, start: int, end: int, *, names: list[str], marks: dict[str, frozenset[str]]
) -> ReliefRow | None:
    """Reads a row, or flags it and returns None. `names` and `marks` are those of the table's columns."""
    text = re.sub(r"^[0-9]{1,4}\.?\s+", "", scan.text[start:end].strip())
    cells = _cells(text, names)
    symbol = _SYMBOL_ALONE.fullmatch(cells.get("symbol", ""))
    amounts = {
        series: _AMOUNT_ALONE.fullmatch(cells[series]) for series in _SERIES_COLUMNS if cells.get(series)
    }
    # “N/A” matches too, but fills no group.
    figures = {series: amount for series, amount in amounts.items() if amount and amount.lastgroup}
    if symbol is None or not all(amounts.values()) or not figures:
        scan.flag(start, end, "This row of the relief table was not understood. Enter its relief.")
        return None
    words = {name: cells[name] for name in ("name", "dpm") if cells.get(name)}
    if not all(map(_is_name, words.values())):
        scan.flag(start, end, "This row of the relief table seems to say more than a name. Enter its relief.")
        return None
    spelt_out = re.match(rf"(?i)(?:the )?{re.escape(symbol['symbol'])}\w\w", words.get("name", ""))
    if re.fullmatch(WORD_FOR_CLASSES, symbol["symbol"], re.IGNORECASE) and not spelt_out:
        scan.flag(start, end, f"{symbol['symbol']} may be one class or many. Enter this row's relief.")
        return None
    row = ReliefRow({"symbol": symbols_in(symbol["symbol"])[0], **words}, {})
    row_marks = _marks(symbol[0])
    for name, column_marks in marks.items():
        if name not in _SERIES_COLUMNS:
            row_marks |= column_marks
    for series, amount in figures.items():
        row.amounts[series] = (_amount_data(amount), _marks(amount[0]) | marks[series] | row_marks)
        if amount["bare"]:
            row.bare = True
    if len(amounts) < sum(series in names for series in _SERIES_COLUMNS):
        scan.flag(start, end, "An empty cell was read as no relief, but may repeat its neighbour. Check it.")
    return row


def _is_name(text: str) -> bool:
    return is_name(text) and not re.match(rf"(?i){FIGURE}x?(?!\S)", text)


def _amount_data(amount: re.Match[str]) -> Data:
    """The width or the multiple in a cell that has a figure."""
    if amount["word"]:
        return {"multiple": MULTIPLE_WORDS[amount["word"].lower()]}
    width = amount["width"] or amount["wide"]
    if width:
        return {"width": figure(width)}
    return {"multiple": figure(amount["multiple"] or amount["bare"])}


def _marks(text: str) -> frozenset[str]:
    return frozenset(re.findall(MARK, text))


def _cells(text: str, names: list[str]) -> dict[str, str]:
    """A row's cells, by the name of their column. Empty if the row doesn't fit the columns."""
    by_tab = [one_line(cell) for cell in text.split("\t")]
    if len(by_tab) == len(names):
        return dict(zip(names, by_tab, strict=True))
    # With no tabs to go by, figures part the symbol from the words. A name and a DPM may run together.
    shapes = {"symbol": rf"{SYMBOL}(?:{MARK})?", "name": r"[\s\S]*?", "dpm": r"[\s\S]*?"}
    kept = [name for name in names if name != "unknown" and not (name == "dpm" and "name" in names)]
    row = pattern(r"(?:\s++|\Z)".join(f"(?P<{name}>{shapes.get(name, _ANY_AMOUNT)})" for name in kept))
    match = row.fullmatch(text)
    if not match:
        return {}
    cells = match.groupdict()
    parts = re.split(r"\t|  ", cells.get("name", ""))
    if "dpm" in names and len(parts) == 2:
        cells["name"], cells["dpm"] = parts
    return {name: one_line(cell) for name, cell in cells.items()}
