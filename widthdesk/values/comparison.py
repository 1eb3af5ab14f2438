"""Whether one limit is wider than another, by how much, and how to say so.

Every review, preview and comparison of circulars asks `compare_limits`, and none compares figures itself.
"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from widthdesk.values.amounts.base import Scale
from widthdesk.values.money import EXACT, NO_LIMIT, dollars, width_words
from widthdesk.values.tiers import ZERO, Tier, TierTable, common_tiers, line_up

WIDENS, NARROWS, SAME = "widens", "narrows", "same"
# The factor of a change to or from no limit.
UNLIMITED = Decimal("Infinity")
ANY_BID = Tier(ZERO)


class Comparison(NamedTuple):
    """Two limits over one range of bids. `factor` is the wider one over the narrower, so never below 1.

    If a limit rises within the range, the figures are for the bid `at_bid`, where the two differ most.
    """

    bids: Tier
    before: Decimal
    after: Decimal
    direction: str
    factor: Decimal
    at_bid: Decimal | None = None

    def in_words(self) -> str:
        """A change as a phrase: “for bids under $2, $1.00 widens to $1.20”."""
        bids = _bids_in_words(self.bids)
        before, after = width_words(self.before), width_words(self.after)
        if self.at_bid is not None:
            most = f"most for a bid of {dollars(self.at_bid)}, from {before} to {after}"
            return f"for {bids} it {self.direction}, {most}"
        return f"for {bids}, {before} {self.direction} to {after}"


@lru_cache(maxsize=1024)
def compare_limits(before: Scale, after: Scale) -> tuple[Comparison, ...]:
    """How a limit changes in each range of bids, from the lowest. The ranges cover every bid.

    A limit that depends on the ask is compared by what it gives without one.
    """
    # With edges where a limit rises past a level of either, each range changes in one direction only.
    levels = before.levels | after.levels
    comparisons: list[Comparison] = []
    for bids in common_tiers([*before.bid_ranges(levels), *after.bid_ranges(levels)]):
        comparison = _compare_range(before, after, bids)
        if comparisons and _go_together(comparisons[-1], comparison):
            comparison = _joined(comparisons.pop(), comparison)
        comparisons.append(comparison)
    return tuple(comparisons)


def _compare_range(before: Scale, after: Scale, bids: Tier) -> Comparison:
    """Compares both ends of a range, in which each limit is level or rises steadily."""
    first = compare_figures(before.width_for(bids.first_bid), after.width_for(bids.first_bid), bids)
    if bids.last_bid is None:
        return first
    last = compare_figures(before.width_for(bids.last_bid), after.width_for(bids.last_bid), bids)
    if last == first:
        return first
    if first.factor > last.factor:
        return first._replace(at_bid=bids.first_bid)
    return last._replace(at_bid=bids.last_bid)


def _go_together(lower: Comparison, upper: Comparison) -> bool:
    """Whether two neighbouring ranges have the same figures, or both rise and change the same way."""
    if lower.at_bid is None and upper.at_bid is None:
        return (lower.before, lower.after) == (upper.before, upper.after)
    return lower.at_bid is not None and upper.at_bid is not None and lower.direction == upper.direction


def _joined(lower: Comparison, upper: Comparison) -> Comparison:
    bids = replace(lower.bids, high=upper.bids.high, high_included=upper.bids.high_included)
    larger = lower if lower.factor > upper.factor else upper
    return larger._replace(bids=bids)


def compare_figures(before: Decimal, after: Decimal, bids: Tier = ANY_BID) -> Comparison:
    """Compares two widths, or two multiples."""
    if before == after:
        return Comparison(bids, before, after, SAME, factor=Decimal(1))
    narrower, wider = sorted([before, after])
    factor = UNLIMITED if wider >= NO_LIMIT else EXACT.divide(wider, narrower)
    return Comparison(bids, before, after, WIDENS if after > before else NARROWS, factor=factor)


def changed_ranges(before: Scale, after: Scale) -> list[Comparison]:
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


def widest_width(limit: Scale) -> Decimal:
    """The most that a limit allows for any quote."""
    return max(limit.levels)


def widths_in_words(limit: Scale) -> str:
    """A limit's figures without their bids: “$0.50, $0.80, $1.00”."""
    if limit.table is None:
        return str(limit)
    return ", ".join(width_words(tier.width) for tier in limit.table.tiers)


def _bids_in_words(bids: Tier) -> str:
    if bids.low is None and bids.high is None:
        return bids.bids
    if bids.low is not None and bids.low == bids.high:
        return f"a bid of exactly {dollars(bids.low)}"
    return f"bids {bids.bids}"
