"""A first pass over an xlsx file's XML, for what the workbook library can't be trusted with.

The library sets aside memory for the whole rectangle that a sheet's cells span, and reads an
error such as #N/A as an empty cell, which for a price would mean zero.
"""

import re
import zipfile
from collections import defaultdict
from html import unescape

from widthdesk.tablefiles.table import TableError, TooLarge
from widthdesk.tablefiles.unpacking import Content, damage_reported

MAX_CELLS = 40_000_000

ErrorCells = list[tuple[int, list[int]]]  # Each column with its rows, counted as the library does.

_FILLED_COLUMN = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})\d+"[^>/]*>')
_FILLED_ROW = re.compile(rb'(?s:.*)<(?:\w+:)?c r="[A-Z]{1,3}(\d{1,9})"[^>/]*>')
_ERROR = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^>]* t="e"')


def scan_sheets(content: Content) -> dict[str, ErrorCells]:
    """Refuses a workbook that is too large, and returns the error cells of each sheet."""
    content.stream.seek(0)
    if content.stream.read(2) != b"PK":
        return {}
    with damage_reported(), zipfile.ZipFile(content.stream) as archive:
        members = archive.infolist()
        if content.limit is not None and sum(member.file_size for member in members) > content.limit:
            raise TooLarge(content.limit)
        if any(member.flag_bits & 1 for member in members):
            raise TableError("The workbook has a password. Save it without one.")
        errors = {member.filename: _scan(archive, member) for member in members}
        if not any(errors.values()):
            return {}
        return {name: errors.get(path, []) for name, path in _sheet_paths(archive).items()}


def _scan(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> ErrorCells:
    """Reads the member to its end, which also proves the size that it declares."""
    letters: set[bytes] = set()
    errors = defaultdict(list)
    last_row, rest = 0, b""
    with archive.open(member) as stream:
        while data := stream.read(2**22):
            if "worksheets/" not in member.filename:
                continue
            xml, rest = rest + data, data[-100:]
            letters.update(_FILLED_COLUMN.findall(xml))
            if last := _FILLED_ROW.match(xml):
                last_row = max(last_row, int(last[1]))
            for column, row in _ERROR.findall(xml) if b't="e"' in xml else ():
                errors[_column_number(column)].append(max(int(row) - 1, 0))
    columns = [_column_number(column) for column in letters] or [0]
    if last_row * (max(columns) - min(columns) + 1) > MAX_CELLS:
        raise TableError(
            f"A sheet spans more than {MAX_CELLS:,} cells. Delete stray cells far from the table, "
            "or save it as CSV."
        )
    return [(column - min(columns), rows) for column, rows in errors.items()]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    def elements(path: str, tag: str) -> list[dict[str, str]]:
        xml = archive.read(path).decode(errors="replace") if path in archive.namelist() else ""
        found = re.findall(rf"<(?:\w+:)?{tag} [^>]*>", xml)
        return [defaultdict(str, re.findall(r'(\w+)="([^"]*)"', element)) for element in found]

    targets = {link["Id"]: link["Target"] for link in elements("xl/_rels/workbook.xml.rels", "Relationship")}
    return {
        unescape(sheet["name"]): "xl/" + targets.get(sheet["id"], "").removeprefix("/xl/")
        for sheet in elements("xl/workbook.xml", "sheet")
    }
