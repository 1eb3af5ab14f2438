from decimal import Decimal

import pytest

from widthdesk.values.amounts.by_bid import Tiers
from widthdesk.values.comparison import UNLIMITED, changed_ranges, compare_limits, side_by_side
from widthdesk.values.money import NO_LIMIT
from widthdesk.values.tiers import Tier, TierTable


def flat(width):
    return Tiers(TierTable.flat(Decimal(width)))


def two_tiers(low_width, edge, high_width):
    low = Tier(Decimal(low_width), high=Decimal(edge), high_included=False)
    return Tiers(TierTable((low, Tier(Decimal(high_width), low=Decimal(edge)))))


@pytest.mark.parametrize(
    ("before", "after", "direction", "factor"),
    [
        ("2", "5", "widens", Decimal("2.5")),
        ("5", "2", "narrows", Decimal("2.5")),
        ("5", "5.00", "same", 1),
        ("5", NO_LIMIT, "widens", UNLIMITED),
        (NO_LIMIT, "5", "narrows", UNLIMITED),
        (NO_LIMIT, NO_LIMIT, "same", 1),
    ],
)
def test_direction_and_factor(before, after, direction, factor):
    (comparison,) = compare_limits(flat(before), flat(after))
    assert (comparison.direction, comparison.factor) == (direction, factor)


def test_one_limit_can_be_both_wider_and_narrower():
    assert [each.in_words() for each in changed_ranges(two_tiers(1, 2, 8), flat(5))] == [
        "for bids under $2, $1.00 widens to $5.00",
        "for bids $2 and over, $8.00 narrows to $5.00",
    ]


def test_tiers_that_are_only_cut_differently_are_no_change():
    assert changed_ranges(two_tiers(5, 2, 5), two_tiers(5, 10, 5)) == []


def test_side_by_side_cuts_at_the_edges_of_every_column():
    columns = [compare_limits(flat(1), two_tiers(1, 2, 3)), compare_limits(two_tiers(4, 10, 6), flat(4))]
    assert [(bids.bids, [cell.direction for cell in cells]) for bids, cells in side_by_side(columns)] == [
        ("under $2", ["same", "same"]),
        ("$2 to under $10", ["widens", "same"]),
        ("$10 and over", ["widens", "narrows"]),
    ]
