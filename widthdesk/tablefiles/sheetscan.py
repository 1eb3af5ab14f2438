"""A first pass over a zipped workbook's XML, for what the workbook library can't be trusted with.

The library sets aside memory for the whole rectangle that a sheet's cells span. And it reads an
error such as #N/A, a formula never calculated or a date out of range as an empty cell, which for a price
would mean zero. It reads 50% as 0.5, which for a width would mean dollars.
"""

import posixpath
import re
import zipfile
from array import array
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from xml.parsers import expat

from widthdesk.tablefiles.table import TableError, TooLarge
from widthdesk.tablefiles.unpacking import Content, reporting_damage

MAX_CELLS = 40_000_000
# For a sheet in which fewer than one cell in twenty is filled.
MAX_SPARSE_CELLS = 5_000_000
ERROR = "#ERROR"
UNCALCULATED = "#UNCALCULATED"
PERCENT = "%"

# The rows in which a column gets a mark in place of its value. Rows and columns count from 0.
# UNCALCULATED always replaces the value; ERROR does only where the library reads the cell as empty.
# PERCENT has the value written as a percentage.
Marks = Mapping[tuple[int, str], Sequence[int]]
Attributes = dict[str, str]

_CHUNK = 2**22
_MAX_DEPTH = 100


def scan_sheets(content: Content, notes: list[str]) -> dict[str, Marks]:
    """Refuses a workbook that is too large, and returns the marks of each sheet."""
    content.stream.seek(0)
    if content.stream.read(2) != b"PK":
        return {}
    with reporting_damage(), zipfile.ZipFile(content.stream) as archive:
        members = archive.infolist()
        if content.limit is not None and sum(member.file_size for member in members) > content.limit:
            raise TooLarge(content.limit)
        if any(member.flag_bits & 1 for member in members):
            raise TableError("The workbook has a password. Save it without one.")
        for member in members:  # Reading a member to its end proves the size that it declares.
            with archive.open(member) as stream:
                while stream.read(_CHUNK):
                    pass
        try:
            if "xl/workbook.xml" in archive.namelist():
                return _scan_xlsx(archive)
            if "content.xml" in archive.namelist():
                _parse(archive, "content.xml", _refuse_open_document_errors)
            else:
                notes.append(
                    "In an xlsb file, errors such as #N/A look empty. If it has any, save it as xlsx."
                )
        except TableError:
            raise
        except (expat.ExpatError, LookupError, ValueError) as error:
            cause = str(error)[:100]
            raise TableError(f"The workbook is damaged ({cause}). Save it again as xlsx or CSV.") from error
    return {}


def _scan_xlsx(archive: zipfile.ZipFile) -> dict[str, Marks]:
    found: dict[str, list[Attributes]] = {"sheet": [], "calcPr": [], "Relationship": []}

    def collect(tag: str, attributes: Attributes) -> None:
        if tag in found:
            found[tag].append({_without_prefix(name): value for name, value in attributes.items()})

    for path in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        _parse(archive, path, collect)
    paths = {link["Id"]: posixpath.join("/xl", link["Target"]) for link in found["Relationship"]}
    never_calculated = any(each.get("fullCalcOnLoad") in ("1", "true") for each in found["calcPr"])
    sheets = {sheet["name"]: paths[sheet["id"]] for sheet in found["sheet"] if sheet.get("id")}
    percent_styles = _percent_styles(archive)
    scans = {path: _SheetScan(never_calculated, percent_styles) for path in sheets.values()}
    for path, scan in scans.items():
        _parse(archive, posixpath.normpath(path).lstrip("/"), start=scan.start, end=scan.end, text=scan.text)
        scan.refuse_stray_cells()
    return {name: scans[path].marks for name, path in sheets.items()}


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    """The numbers of the cell styles that show a percentage."""
    percent_formats = {"9", "10"}  # Those that are built in.
    formats: list[str] = []

    def collect(tag: str, attributes: Attributes) -> None:
        if tag == "numFmt" and "%" in attributes.get("formatCode", ""):
            # A sign that is quoted or escaped is only shown, and the value is not a hundredth.
            if "%" in re.sub(r'"[^"]*"|\\.', "", attributes["formatCode"]):
                percent_formats.add(attributes["numFmtId"])
        elif tag == "cellXfs":
            formats.clear()  # The styles before these are not cells'.
        elif tag == "xf":
            formats.append(attributes.get("numFmtId", ""))

    if "xl/styles.xml" in archive.namelist():
        _parse(archive, "xl/styles.xml", collect)
    return {str(style) for style, number in enumerate(formats) if number in percent_formats}


class _SheetScan:
    """Handles the XML events of one sheet, and collects its marks.

    A row or a cell that doesn't say where it is comes after the last one.
    """

    def __init__(self, never_calculated: bool, percent_styles: set[str]) -> None:
        self._percent_styles = percent_styles
        self.marks: dict[tuple[int, str], array[int]] = defaultdict(lambda: array("L"))
        # Programs that leave the calculating to Excel store 0 for each formula.
        self._no_values = (None, "0") if never_calculated else (None,)
        # The rectangle that the cells so far span.
        self._last_row = -1
        self._left = MAX_CELLS
        self._right = -1
        self._filled = 0
        # The current element and cell.
        self._inside = ""
        self._row = -1
        self._column = -1
        self._type = ""
        self._style = ""
        self._value: str | None = None
        self._has_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag
        if tag == "c":
            self._column += 1
            reference = attributes.get("r")  # Such as B7.
            if reference:
                letters = reference.rstrip("0123456789")
                self._row = int(reference[len(letters) :]) - 1
                self._column = _column_number(letters)
            self._type = attributes.get("t", "")
            self._style = attributes.get("s", "0")
            self._value = None
            self._has_formula = False
        elif tag == "f":
            self._has_formula = True
        elif tag == "is" or (tag == "v" and self._type == "str"):
            self._value = ""  # Only text can be stored and yet be empty.
        elif tag == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._column = -1

    def text(self, text: str) -> None:
        if self._inside == "v" and not text.isspace():
            self._value = text

    def end(self, tag: str) -> None:
        if tag != "c" or (self._value is None and not self._has_formula and self._type != "e"):
            return
        self._filled += 1
        if not (0 <= self._row <= self._last_row and self._left <= self._column <= self._right):
            self._widen()
        if self._has_formula and self._value in self._no_values:
            self.marks[self._column, UNCALCULATED].append(self._row)
        elif self._type == "e" or (self._value and self._type != "s"):  # A shared string may be empty.
            self.marks[self._column, ERROR].append(self._row)
            if self._style in self._percent_styles and self._type in ("", "n"):
                self.marks[self._column, PERCENT].append(self._row)

    def _widen(self) -> None:
        if self._row < 0:
            raise ValueError("a cell is in no row")
        self._last_row = max(self._last_row, self._row)
        self._left = min(self._left, self._column)
        self._right = max(self._right, self._column)
        self._refuse_span_over(MAX_CELLS, "cells")

    def refuse_stray_cells(self) -> None:
        """Refuses a large sheet that is almost empty. Call it once all its cells are seen."""
        if 20 * self._filled < self._span():
            self._refuse_span_over(MAX_SPARSE_CELLS, "mostly empty cells")

    def _span(self) -> int:
        return (self._last_row + 1) * (self._right - self._left + 1)

    def _refuse_span_over(self, limit: int, what: str) -> None:
        if self._span() > limit:
            raise TableError(
                f"A sheet spans more than {limit:,} {what}, the limit: it reaches row {self._last_row + 1:,} "
                f"and column {self._right + 1:,}. Delete stray cells far from the table, or save it as CSV."
            )


def _refuse_open_document_errors(tag: str, attributes: Attributes) -> None:
    if tag == "table-cell":
        types = [value for name, value in attributes.items() if _without_prefix(name) == "value-type"]
        if "error" in types or (not types and "formula" in map(_without_prefix, attributes)):
            raise TableError(
                "The workbook has an error such as #N/A, or a formula with no value, which in an ods file "
                "would look empty. Save it as xlsx or CSV."
            )


def _parse(
    archive: zipfile.ZipFile,
    path: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda tag: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Streams a member's elements, by their names without a prefix, in bounded memory."""
    depth = 0

    def opened(name: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > _MAX_DEPTH:
            raise ValueError("its XML is nested too deeply")
        start(_without_prefix(name), attributes)

    def closed(name: str) -> None:
        nonlocal depth
        depth -= 1
        end(_without_prefix(name))

    def refuse_doctype(*_: object) -> None:
        raise ValueError("its XML has a DOCTYPE")  # Only there can entities be declared.

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = opened
    parser.EndElementHandler = closed
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse_doctype
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    with archive.open(names.get(path.lower(), path)) as stream:
        while data := stream.read(_CHUNK):
            parser.Parse(data)
            if stream.tell() - parser.CurrentByteIndex > 4 * _CHUNK:
                raise ValueError("a tag of its XML never ends")
    parser.Parse(b"", True)


@lru_cache(maxsize=256)
def _without_prefix(name: str) -> str:
    return name.rpartition(":")[2]


@lru_cache(maxsize=4096)
def _column_number(letters: str) -> int:
    """The index of a column by its letters: 0 for A, and 26 for AA."""
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"no column is called {letters!r}")
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
