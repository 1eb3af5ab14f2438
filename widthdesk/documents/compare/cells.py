"""Two cells, compared by the widths that they give."""

from collections.abc import Sequence

from widthdesk.documents.parts import CircularTable, Column
from widthdesk.values.comparison import changed_ranges
from widthdesk.values.tiers import Tier


def compare_cells(
    old: CircularTable,
    before: Column,
    new: CircularTable,
    after: Column,
    *,
    rows: tuple[str, str],
    successor: dict[int, int],
) -> Sequence[tuple[str, Tier | None]]:
    """Compares a column's cell before and after. Gives each change in words, with its bids.

    `rows` are the old cell's and the new one's. `successor` gives the new number of each old column.
    """
    old_row, new_row = rows
    was, now = before.rows[old_row], after.rows[new_row]
    replaced = [(f"{was.description} becomes {now.description}", None)]
    if was.multiple != now.multiple or successor.get(was.of or 0) != now.of:
        return replaced
    if after.breaker:
        return []

    old_scale, new_scale = old.scale_of(before, old_row), new.scale_of(after, new_row)
    follows_its_column = [(f"still {now.description}, so it changes with that column", None)]
    if old_scale.table is None or new_scale.table is None:
        if old_scale == new_scale:
            return []
        return follows_its_column if now.multiple else replaced

    changed = changed_ranges(old_scale, new_scale)
    if now.multiple:
        return follows_its_column if changed else []
    if not changed and was != now:
        return [("the tiers are cut differently, and give the same widths", None)]
    return [(each.in_words(), each.bids) for each in changed]
