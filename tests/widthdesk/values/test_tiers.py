import pytest

from widthdesk.exceptions import BadInput
from widthdesk.values.terms import parse_terms


def read(*tiers):
    return parse_terms([{"phases": ["opening"], "tiers": [{"width": 1, **edges} for edges in tiers]}])[
        0
    ].tiers


@pytest.mark.parametrize(
    ("tiers", "fault"),
    [
        ([{"below": 2}, {"above": 2}], "a gap at \\$2"),
        ([{"through": "1.99"}, {"from": 2}], "a gap at \\$2"),
        ([{"through": 2}, {"from": 2}], "an overlap at \\$2"),
        ([{"through": 5}, {"above": 3}], "an overlap at \\$3"),
        ([{}, {"above": 3}], "an overlap"),
        ([{"from": 1}], "a gap: the first tier starts at \\$1"),
        ([{"through": 5}], "a gap: no tier covers bids past \\$5"),
        ([{"through": 5}, {"through": 3}, {}], "holds no bid"),
        ([{"width": 0}], "is no width"),
    ],
)
def test_tiers_with_a_gap_or_an_overlap_are_refused(tiers, fault):
    with pytest.raises(BadInput, match=fault):
        read(*tiers)


def test_a_lower_edge_that_is_left_out_is_where_the_tier_before_ends():
    table = read({"below": 2}, {"through": "5.25"}, {})
    assert [tier.bids for tier in table.tiers] == ["under $2", "$2 to $5.25", "over $5.25"]


def test_two_terms_may_not_cover_the_same_phase_and_series():
    with pytest.raises(BadInput, match="already covers LEAPS at the opening"):
        parse_terms(
            [{"phases": ["opening"], "multiple": 2}, {"phases": ["opening"], "series": "leaps", "width": 9}]
        )
