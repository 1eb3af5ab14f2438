"""A circular's tables, arranged as they are published."""

from typing import Any

from circulars.directory import current_calendar
from circulars.document.parts import ONLY_ROW, ROW_NAMES, TABLE_NAMES, WIDTH, Document, Table
from circulars.tiers import common_tiers


def document_context(document: Document) -> dict[str, Any]:
    """For circulars/document.html."""
    calendar = current_calendar()
    unlisted = document.unlisted_relief_through
    return {
        "document": document,
        "tables": [_laid_out(kind, table) for kind, table in document.tables.items()],
        "relief": [(printed, calendar.describe(printed.through)) for printed in document.relief],
        "unlisted_relief": calendar.describe(unlisted) if unlisted else "",
    }


def _laid_out(kind: str, table: Table) -> dict[str, Any]:
    layout: dict[str, Any] = {"kind": kind, "name": TABLE_NAMES[kind], "table": table}
    if kind == WIDTH:
        layout["rows"] = [
            (row, name, [c.rows[row] for c in table.columns]) for row, name in ROW_NAMES.items()
        ]
    else:
        columns = [table.tiers_of(column, ONLY_ROW) for column in table.columns]
        layout["bands"] = [
            (bids.bids, [tiers.tier_for(bids.first_bid).width for tiers in columns])
            for bids in common_tiers(columns)
        ]
    return layout
