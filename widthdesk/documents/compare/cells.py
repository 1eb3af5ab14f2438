"""Two cells, compared by the widths that they give."""

from decimal import Decimal

from widthdesk.documents.parts import Cell, CircularTable, Column
from widthdesk.values.money import dollars, width_words
from widthdesk.values.tiers import Tier, TierTable, line_up


def describe_cell(cell: Cell) -> str:
    if cell.tiers:
        return str(cell.tiers)
    return (
        ("" if cell.no_limit else "a flat ") + width_words(cell.width) if cell.width else cell.multiple_words
    )


def compare_cells(
    old: CircularTable,
    before: Column,
    new: CircularTable,
    after: Column,
    rows: tuple[str, str],
    successor: dict[int, int],
) -> list[tuple[str, Tier | None]]:
    """Each change in words, with its bids.

    `rows` are the old cell's and the new one's. `successor` gives the new number of each old column.
    """
    was, now = before.rows[rows[0]], after.rows[rows[1]]
    if was.multiple != now.multiple or successor.get(was.of or 0) != now.of:
        return [(f"{describe_cell(was)} becomes {describe_cell(now)}", None)]
    changed = (
        [] if after.breaker else differences(old.tiers_of(before, rows[0]), new.tiers_of(after, rows[1]))
    )
    if now.multiple:
        return [(f"still {now.multiple_words}, so it changes with that column", None)] if changed else []
    if not changed and was != now:
        return [("the tiers are cut differently, and give the same widths", None)]
    return [(difference_in_words(*found), found[0]) for found in changed]


def difference_in_words(bids: Tier, first: Decimal, second: Decimal) -> str:
    verb = "widens" if second > first else "narrows"
    return f"for {bids_of(bids)}, {width_words(first)} {verb} to {width_words(second)}"


def differences(old: TierTable, new: TierTable) -> list[tuple[Tier, Decimal, Decimal]]:
    """The ranges of bids whose width differs, each with its width before and after."""
    return [(bids, was, now) for bids, (was, now) in line_up([old, new], join=True) if was != now]


def bids_of(tier: Tier) -> str:
    if tier.low is not None and tier.low == tier.high:
        return f"a bid of exactly {dollars(tier.low)}"
    return tier.bids if tier.low is None and tier.high is None else f"bids {tier.bids}"
