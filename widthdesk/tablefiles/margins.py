"""Telling data from what surrounds it: a row of units, repeated headers, totals and footers."""

import re

from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import Row

MAX_FOOTER_ROWS = 30

_TOTAL = re.compile(r"(grand |sub-?)?totals?\b.*|(sum|average|count):|gesamt|summe", re.IGNORECASE)


def is_total(row: Row) -> bool:
    return bool(row.filled and _TOTAL.fullmatch(row.filled[0]))


def repeats_header(row: Row, header: list[str]) -> bool:
    """Whether a row repeats the header, as in files that were joined end to end."""
    return [plain(cell) for cell in row.filled] == [plain(heading) for heading in header if heading]
