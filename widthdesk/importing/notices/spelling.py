"""Respells the dates and numbers of a list that a spreadsheet program saved in another country's way."""

import re

from widthdesk.importing.notices.notice import Notice
from widthdesk.tablefiles import Row

_DATE = re.compile(r"(?P<first>\d\d?)(?P<mark>[/.-])(?P<second>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)")
_WITH_COMMA = re.compile(r"\$?\d+,(?P<decimals>\d{1,4})x?")


def respell(rows: list[Row], notice: Notice) -> list[Row]:
    """The rows with the month first and with decimal points, where their own values show the need."""
    cells = [cell for row in rows for cell in row.cells]
    day_first = _is_day_first(cells, notice)
    # 1,250 proves nothing.
    numbers = [number for number in map(_WITH_COMMA.fullmatch, cells) if number]
    has_commas = any(len(number["decimals"]) != 3 for number in numbers)
    return [
        row._replace(cells=[_respelled(cell, day_first, has_commas) for cell in row.cells]) for row in rows
    ]


def _is_day_first(cells: list[str], notice: Notice) -> bool:
    """Whether the dates have the day first. Remarks on it, unless they can only be month first."""
    dates = [found for found in map(_DATE.fullmatch, cells) if found]
    if not dates or any(int(found["second"]) > 12 for found in dates):
        return False
    day_first = any(int(found["first"]) > 12 or found["mark"] == "." for found in dates)
    notice.remark(f"Dates like {dates[0][0]} were read {'day' if day_first else 'month'} first.")
    return day_first


def _respelled(cell: str, day_first: bool, has_commas: bool) -> str:
    found = _DATE.fullmatch(cell)
    if found and day_first:
        return f"{found['second']}/{found['first']}/{found['year']}"
    if has_commas and _WITH_COMMA.fullmatch(cell):
        return cell.replace(",", ".")
    return cell
