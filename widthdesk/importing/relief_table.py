"""The rows of a circular's relief tables. Their period and phases are in the prose around them."""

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
from widthdesk.importing.phrases import NAME, whole
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan
from widthdesk.values.terms import ALL, LEAPS, NEAR

_SERIES = r"relief (?:for )?{0}(?: options| series)?|{0}(?: options| series)?(?: relief)?"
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
_NAME = whole(rf"(?!{FIGURE}x?(?!\S)){NAME}")
LONGEST_WRAPPED_NAME = 60


@dataclass
class ReliefRow:
    """A row of a relief table.

    `amounts` has, by series, a multiple or a width with the marks of its cell, class and column.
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
    tables, place = [], 0
    while top := _TOP.search(scan.text, place):
        names, marks, place = [], {}, top.end()
        while (heading := _HEADING.match(scan.text, place)) and heading.lastgroup not in names:
            names.append(str(heading.lastgroup))
            marks[names[-1]], place = _marks(heading[0]), heading.end()
        if "symbol" not in names or not {NEAR, LEAPS, ALL} & set(names):
            place = scan.line_end(place)
            continue
        line_end = scan.line_end(place)
        if unknown := [words for words in scan.text[place:line_end].split("\t") if words.strip()]:
            scan.flag(place, line_end, "These columns of the relief table were not understood.")
        names = [name for name in names if name != "number"] + ["unknown"] * len(unknown)
        table = ReliefTable(top.start(), line_end)
        while end := _row_end(scan, table.end):
            if row := _read_row(scan, table.end, end, names, marks):
                table.rows.append(row)
            table.end = end
        scan.take(table.start, table.end)
        tables.append(table)
        place = table.end
    return tables


def _row_end(scan: Scan, start: int) -> int | None:
    """A row goes on over short lines that start nothing else, since names wrap."""
    text = scan.text
    if first := ROW_START.match(text, start):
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
        if not _NAME.fullmatch(one_line(line)) and not _AMOUNT_ALONE.match(line):
            break
        end += 1 + len(line)
    return end


def _read_row(
    scan: Scan, start: int, end: int, names: list[str], marks: dict[str, frozenset[str]]
) -> ReliefRow | None:
    text = re.sub(r"^[0-9]{1,4}\.?\s+", "", scan.text[start:end].strip())
    cells = _cells(text, names)
    symbol = _SYMBOL_ALONE.fullmatch(cells.get("symbol", ""))
    amounts = {s: _AMOUNT_ALONE.fullmatch(cells[s]) for s in (NEAR, LEAPS, ALL) if cells.get(s)}
    if (
        symbol is None
        or not all(amounts.values())
        or not any(each and each.lastgroup for each in amounts.values())
    ):
        scan.flag(start, end, "This row of the relief table was not understood. Enter its relief.")
        return None
    words = {name: cells[name] for name in ("name", "dpm") if cells.get(name)}
    if not all(map(_NAME.fullmatch, words.values())):
        scan.flag(start, end, "This row of the relief table seems to say more than a name. Enter its relief.")
        return None
    spelt_out = re.match(rf"(?i)(?:the )?{re.escape(symbol['symbol'])}\w\w", words.get("name", ""))
    if re.fullmatch(WORD_FOR_CLASSES, symbol["symbol"], re.IGNORECASE) and not spelt_out:
        scan.flag(start, end, f"{symbol['symbol']} may be one class or many. Enter this row's relief.")
        return None
    row = ReliefRow({"symbol": symbols_in(symbol["symbol"])[0], **words}, {})
    of_the_row = _marks(symbol[0]).union(*(marks[name] for name in marks if name not in (NEAR, LEAPS, ALL)))
    for series, amount in amounts.items():
        if amount and (form := amount.lastgroup):
            value = MULTIPLE_WORDS[amount[form].lower()] if form == "word" else figure(amount[form])
            given = {"width" if form in ("width", "wide") else "multiple": value}
            row.amounts[series] = (given, _marks(amount[0]) | marks[series] | of_the_row)
            row.bare |= form == "bare"
    if len(amounts) < len({NEAR, LEAPS, ALL} & set(names)):
        scan.flag(start, end, "An empty cell was read as no relief, but may repeat its neighbour. Check it.")
    return row


def _marks(text: str) -> frozenset[str]:
    return frozenset(re.findall(MARK, text))


def _cells(text: str, names: list[str]) -> dict[str, str]:
    by_tab = [one_line(cell) for cell in text.split("\t")]
    if len(by_tab) == len(names):
        return dict(zip(names, by_tab, strict=True))
    # With no tabs to go by, figures part the symbol from the words. A name and a DPM may run together.
    shapes = {"symbol": rf"{SYMBOL}(?:{MARK})?", "name": r"[\s\S]*?", "dpm": r"[\s\S]*?"}
    kept = [name for name in names if name != "unknown" and not (name == "dpm" and "name" in names)]
    row = pattern(r"(?:\s++|\Z)".join(f"(?P<{name}>{shapes.get(name, _ANY_AMOUNT)})" for name in kept))
    cells = match.groupdict() if (match := row.fullmatch(text)) else {}
    if "dpm" in names and len(parts := re.split(r"\t|  ", cells.get("name", ""))) == 2:
        cells["name"], cells["dpm"] = parts
    return {name: one_line(cell) for name, cell in cells.items()}
