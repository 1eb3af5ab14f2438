"""A circular's tables, arranged as they are published."""

from collections.abc import Collection
from typing import Any

from core.rulebooks import current_rulebook
from widthdesk.documents.compare.changes import HEADING, Place, relief_entry
from widthdesk.documents.compare.documents import compare_at_change_over
from widthdesk.documents.parts import ONLY_ROW, TABLE_NAMES, WIDTH, Cell, CircularTable, Column, Document
from widthdesk.documents.printing.wording import entry_end
from widthdesk.values.terms import PHASE_WORDS, PHASES
from widthdesk.values.text import listed
from widthdesk.values.tiers import Tier, line_up


def document_context(document: Document, marked: Collection[Place] = ()) -> dict[str, Any]:
    """The context of circulars/document.html."""
    calendar = current_rulebook(document.exchange).calendar
    unlisted = document.unlisted_relief_through
    return {
        "document": document,
        "tables": [_laid_out(kind, table, marked) for kind, table in document.tables.items()],
        "relief": [
            (
                printed,
                entry_end(document, printed) or calendar.describe(printed.through),
                relief_entry(at) in marked,
            )
            for at, printed in enumerate(document.relief)
        ],
        "unlisted_relief": calendar.describe(unlisted) if unlisted else "",
    }


def comparison_context(
    old: Document, new: Document, old_name: str = "", new_name: str = ""
) -> dict[str, Any]:
    """The context of circulars/comparison.html."""
    changes = compare_at_change_over(old, new)
    return {
        "changes": changes,
        "old": document_context(old, {place for change in changes for place in change.old}),
        "new": document_context(new, {place for change in changes for place in change.new}),
        "old_name": old_name or old.number,
        "new_name": new_name or new.number,
    }


def _laid_out(kind: str, table: CircularTable, marked: Collection[Place]) -> dict[str, Any]:
    """The context of one table in circulars/tables.html."""

    def is_marked(column: int, part: str, bids: Tier | None = None) -> bool:
        return any(place.covers(kind, column, part, bids) for place in marked)

    def cell_of(column: Column, row: str) -> tuple[Cell, list[tuple[Tier, bool]], bool]:
        cell = column.rows[row]
        tiers = cell.tiers.tiers if cell.tiers else ()
        marked_tiers = [(tier, is_marked(column.number, row, tier)) for tier in tiers]
        return cell, marked_tiers, is_marked(column.number, row)

    layout: dict[str, Any] = {
        "name": TABLE_NAMES[kind],
        "table": table,
        "is_width": kind == WIDTH,
        "has_default": any(column.default for column in table.columns),
        "headings": [(column, is_marked(column.number, HEADING)) for column in table.columns],
    }
    if kind == WIDTH:
        layout["unserved"] = listed([PHASE_WORDS[phase] for phase in PHASES if not table.row_for(phase)])
    if kind == WIDTH or not table.is_by_bid:
        rows = table.row_names or {ONLY_ROW: ""}
        layout["rows"] = [
            (row, name, [cell_of(column, row) for column in table.columns]) for row, name in rows.items()
        ]
    else:
        # A band's columns share their ranges of bids.
        numbers = [column.number for column in table.columns]
        layout["bands"] = [
            (bids.bids, [(w, is_marked(n, ONLY_ROW, bids)) for n, w in zip(numbers, widths, strict=True)])
            for bids, widths in line_up([table.tiers_of(column, ONLY_ROW) for column in table.columns])
        ]
    return layout
