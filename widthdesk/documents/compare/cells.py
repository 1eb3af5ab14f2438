"""Two cells, compared by the widths that they give."""

from collections.abc import Sequence
from decimal import Decimal

from widthdesk.documents.parts import CircularTable, Column
from widthdesk.values.money import dollars, width_words
from widthdesk.values.tiers import Tier, TierTable, line_up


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

    changed = differences(old_scale.table, new_scale.table)
    if now.multiple:
        return follows_its_column if changed else []
    if not changed and was != now:
        return [("the tiers are cut differently, and give the same widths", None)]
    return [(difference_in_words(bids, first, second), bids) for bids, first, second in changed]


def difference_in_words(bids: Tier, first: Decimal, second: Decimal) -> str:
    verb = "widens" if second > first else "narrows"
    return f"for {bids_of(bids)}, {width_words(first)} {verb} to {width_words(second)}"


def differences(old: TierTable, new: TierTable) -> list[tuple[Tier, Decimal, Decimal]]:
    """The ranges of bids whose width differs, each with its width before and after."""
    return [(bids, was, now) for bids, (was, now) in line_up([old, new], join=True) if was != now]


def bids_of(tier: Tier) -> str:
    """A range of bids as a sentence names it, like “bids under $2”."""
    if tier.low is not None and tier.low == tier.high:
        return f"a bid of exactly {dollars(tier.low)}"
    return tier.bids if tier.low is None and tier.high is None else f"bids {tier.bids}"
