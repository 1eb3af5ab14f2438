import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from relief.forms.term_grid import grid_terms, grid_text, parse_amount
from widthdesk.exceptions import BadValue
from widthdesk.values.terms import ALL_PHASES, BAND_TABLES, parse_terms

TIERS = [
    {"below": "2.00", "width": "1.00"},
    {"from": "2.00", "through": "1000.00", "width": "1.60"},
    {"above": "1000.00", "width": "4.00"},
]


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("1.5 X", {"multiple": "1.5"}),
        ("$ 10", {"width": "10.00"}),
        ("None", {}),
        ("No  Limit", {"no_limit": True}),
        ("2x stacks", {"multiple": "2", "stacks": True}),
        ("1.5X, on top of other relief", {"multiple": "1.5", "stacks": True}),
        ("Bid\tWidth\nOver $1,000\t$4\n$2 to $1,000\t$1.60\nLess than $2\t$1", {"tiers": TIERS}),
        # A bid in a printed gap belongs to the tier below.
        (
            "under 2: 1; over 2: 3",
            {"tiers": [{"through": "2.00", "width": "1.00"}, {"above": "2.00", "width": "3.00"}]},
        ),
        ("under $2: $1\r\n$2 to $1,000: $1.60\r\nover $1,000: $4", {"tiers": TIERS}),
        ("<2: 1; to 1000: 1.6; rest: 4", {"tiers": TIERS}),
        ("below 2: 1, up to 1000: 1.6, above 1000: 4", {"tiers": TIERS}),
    ],
)
def test_a_term_is_read_as_typed(text, amount):
    assert parse_amount(text) == amount


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2", r"Write 2x or \$2"),
        ("double", "not a term"),
        ("$2x", "not a usable multiple"),
        ("under 2: 1", "gap"),
        ("under 2: 1; over 3: 3", "gap"),
        ("$10 stacks", "Only a multiple can stack"),
        ("no limit stacks", "Only a multiple can stack"),
        ("to 2: 1; 2 to 5: 2; rest: 3", "overlap"),
        ("2: 1; rest: 3", "not a tier"),
    ],
)
def test_an_unclear_term_is_refused_with_the_remedy(text, message):
    with pytest.raises(BadValue, match=message):
        parse_amount(text)


@st.composite
def tier_tables(draw):
    """Any edges, each in the tier below, in the one above, or in a tier of its own."""
    prices = st.sampled_from(["0.0001", "0.25", "2", "2.05", "4.90", "5", "1000", "12345.678"])
    edges = []
    for price in sorted(draw(st.sets(prices, max_size=4)), key=float):
        sides = draw(st.sampled_from([["below"], ["through"], ["below", "through"]]))
        edges += [{side: price} for side in sides]
    widths = st.sampled_from(["0.775", "2", "1500", "no limit"])
    return {"tiers": [edge | {"width": draw(widths)} for edge in [*edges, {}]]}


AMOUNTS = tier_tables() | st.sampled_from(
    [
        {},
        {"multiple": "2"},
        {"multiple": "2", "stacks": True},
        {"multiple": "1.5"},
        {"width": "20"},
        {"width": "1500"},
        {"no_limit": True},
    ]
)
CASES = [{"phases": [phase], "series": series} for phase in ALL_PHASES for series in ("near", "leaps")]
CASES += [{"table": band} for band in BAND_TABLES]
NOTHING = [{}] * len(CASES)


@given(st.lists(AMOUNTS, min_size=len(CASES), max_size=len(CASES)).filter(any))
@example([{"multiple": "2", "stacks": True}] * 2 + [{"multiple": "2"}] * 2 + NOTHING[4:])
@example([{"multiple": "2"}, {"multiple": "2", "stacks": True}, *NOTHING[2:]])
def test_any_terms_come_back_from_the_form_as_they_went_in(amounts):
    def meaning(terms):
        return {case: (term.amount_data(), term.stacks) for term in terms for case in term.cases}

    terms = parse_terms([case | amount for case, amount in zip(CASES, amounts, strict=True) if amount])
    boxes = {name: parse_amount(text) if text else None for name, text in grid_text(terms).items()}
    assert meaning(parse_terms(grid_terms(boxes))) == meaning(terms)
