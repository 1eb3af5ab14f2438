"""Whether one limit is wider than another, by how much, and how to say so.

Every review, preview and comparison of circulars asks `compare_limits`, and none compares figures itself.
"""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from widthdesk.values.money import EXACT, NO_LIMIT, dollars, width_words
from widthdesk.values.tiers import Tier, TierTable, line_up

WIDENS, NARROWS, SAME = "widens", "narrows", "same"
# The factor of a change to or from no limit.
UNLIMITED = Decimal("Infinity")


class Comparison(NamedTuple):
    """Two limits over one range of bids. `factor` is the wider one over the narrower, so never below 1."""

    bids: Tier
    before: Decimal
    after: Decimal
    direction: str
    factor: Decimal

    def in_words(self) -> str:
        """A change as a phrase: “for bids under $2, $1.00 widens to $1.20”."""
        before, after = width_words(self.before), width_words(self.after)
        return f"for {_bids_in_words(self.bids)}, {before} {self.direction} to {after}"


@lru_cache(maxsize=1024)
def compare_limits(before: TierTable, after: TierTable) -> tuple[Comparison, ...]:
    """How a limit changes in each range of bids, from the lowest. The ranges cover every bid."""
    comparisons = []
    for bids, (old, new) in line_up([before, after], join=True):
        if old == new:
            direction, factor = SAME, Decimal(1)
        else:
            direction = WIDENS if new > old else NARROWS
            narrower, wider = sorted([old, new])
            factor = UNLIMITED if wider >= NO_LIMIT else EXACT.divide(wider, narrower)
        comparisons.append(Comparison(bids, old, new, direction, factor))
    return tuple(comparisons)


def changed_ranges(before: TierTable, after: TierTable) -> list[Comparison]:
    """The ranges of bids in which two limits differ."""
    if before is after:
        return []
    return [each for each in compare_limits(before, after) if each.direction != SAME]


def side_by_side(columns: Sequence[Sequence[Comparison]]) -> list[tuple[Tier, tuple[Comparison, ...]]]:
    """Several results of `compare_limits` as one table: each common range of bids, with a cell from each."""

    def cells_at(bid: Decimal) -> tuple[Comparison, ...]:
        return tuple(
            next(each for each in reversed(column) if each.bids.first_bid <= bid) for column in columns
        )

    ranges = [TierTable(tuple(each.bids for each in column)) for column in columns]
    return line_up(ranges, cells_at)


def widest_width(limit: TierTable) -> Decimal:
    """The most that a limit allows for any bid."""
    return max(tier.width for tier in limit.tiers)


def widths_in_words(limit: TierTable) -> str:
    """A limit's figures without their bids: “$0.50, $0.80, $1.00”."""
    return ", ".join(width_words(tier.width) for tier in limit.tiers)


def _bids_in_words(bids: Tier) -> str:
    if bids.low is None and bids.high is None:
        return bids.bids
    if bids.low is not None and bids.low == bids.high:
        return f"a bid of exactly {dollars(bids.low)}"
    return f"bids {bids.bids}"
