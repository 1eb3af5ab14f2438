"""A circular's tables, arranged as they are published."""

from collections.abc import Collection
from typing import Any

from core.rulebooks import current_calendar
from widthdesk.documents.compare.changes import HEADING, Place, relief_entry
from widthdesk.documents.compare.documents import compare
from widthdesk.documents.parts import ONLY_ROW, ROW_NAMES, TABLE_NAMES, WIDTH, Document, Table
from widthdesk.documents.write import Data
from widthdesk.values.tiers import Tier, line_up


def document_context(document: Document, marked: Collection[Place] = ()) -> dict[str, Any]:
    """The context of circulars/document.html."""
    calendar = current_calendar()
    unlisted = document.unlisted_relief_through
    return {
        "document": document,
        "tables": [_laid_out(kind, table, marked) for kind, table in document.tables.items()],
        "relief": [
            (printed, calendar.describe(printed.through), relief_entry(at) in marked)
            for at, printed in enumerate(document.relief)
        ],
        "unlisted_relief": calendar.describe(unlisted) if unlisted else "",
    }


def comparison_context(
    old: Document, new: Document, old_name: str = "", new_name: str = ""
) -> dict[str, Any]:
    """The context of circulars/comparison.html."""
    changes = compare(old, new)
    return {
        "changes": changes,
        "old": document_context(old, {place for change in changes for place in change.old}),
        "new": document_context(new, {place for change in changes for place in change.new}),
        "old_name": old_name or old.number,
        "new_name": new_name or new.number,
    }


def _laid_out(kind: str, table: Table, marked: Collection[Place]) -> dict[str, Any]:
    def is_marked(column: int, part: str, bids: Tier | None = None) -> bool:
        return any(place.covers(kind, column, part, bids) for place in marked)

    layout: dict[str, Any] = {
        "name": TABLE_NAMES[kind],
        "table": table,
        "headings": [(column, is_marked(column.number, HEADING)) for column in table.columns],
    }
    if kind == WIDTH:
        layout["rows"] = [(row, name, []) for row, name in ROW_NAMES.items()]
        for row, _, cells in layout["rows"]:
            for column in table.columns:
                cell = column.rows[row]
                tiers = [
                    (t, is_marked(column.number, row, t)) for t in (cell.tiers.tiers if cell.tiers else ())
                ]
                cells.append((cell, tiers, is_marked(column.number, row)))
    else:
        numbers = [column.number for column in table.columns]
        layout["bands"] = [
            (bids.bids, [(w, is_marked(n, ONLY_ROW, bids)) for n, w in zip(numbers, widths, strict=True)])
            for bids, widths in line_up([table.tiers_of(column, ONLY_ROW) for column in table.columns])
        ]
    return layout


def place_in_words(path: str, data: Data) -> str:
    """A path in words: `tables.width.columns.0.rows.A.tiers.2` is "Bid-ask differentials, column 1, row A,
    tier 3".
    """
    words, steps = [], path.split(".")
    for before, step in zip(["", *steps], steps, strict=False):
        if before == "tables":
            words.append(TABLE_NAMES.get(step, step))
        elif before == "columns":
            words[-1] = f"column {data['tables'][steps[1]]['columns'][int(step)]['number']}"
        elif before == "rows":
            words[-1:] = [f"row {step}"] * (step in ROW_NAMES)
        elif step.isdigit():
            words[-1] = f"{'class' if before == 'classes' else before.removesuffix('s')} {int(step) + 1}"
        elif step != "tables":
            words.append(step.replace("_", " "))
    text = ", ".join(words)
    return text[:1].upper() + text[1:]
