from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relief.forms.pasted_classes import parse_symbols
from relief.forms.term_grid import grid_terms, grid_text, parse_amount
from widthdesk.exceptions import BadValue
from widthdesk.values.terms import PHASES, parse_terms

TODAY = date(2013, 3, 4)
TIERS = [
    {"below": "2.00", "width": "1.00"},
    {"from": "2.00", "through": "1000.00", "width": "1.60"},
    {"above": "1000.00", "width": "4.00"},
]


@pytest.mark.parametrize(
    "text",
    [
        "ibm brk.b f",
        "IBM, BRK B, and F",
        "IBM BRK B F",
        'IBM;"BRK\'B";$F;',
        "\ufeffSymbol\r\nIBM\r\n\r\nBRK/B\xa0\r\nF\r\n",
        "IBM\tBRK B\nF",
        "Class\nIBM, BRKB\nF",
        "NAME\tSYMBOL\nINTL BUSINESS MACHINES\tIBM\nBERKSHIRE\tBRKB\nFORD\tF",
        "Symbol\tName\nIBM\tInternational Business Machines\nBRK B\tBerkshire\nF\tFORD",
        "IBM,International Business Machines\nBRKB,Berkshire Hathaway\nF,Ford Motor",
    ],
)
def test_a_list_is_read_however_it_is_pasted(db, text):
    assert parse_symbols(text, TODAY) == ["IBM", "BRKB", "F"]


def test_every_word_that_is_no_symbol_is_named(db):
    with pytest.raises(BadValue, match=r"“1\.50”, “A&B”"):
        parse_symbols("IBM 1.50 A&B", TODAY)


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("1.5 X", {"multiple": "1.5"}),
        ("$ 10", {"width": "10.00"}),
        ("None", {}),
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
        ("under 2: 1; over 2: 3", "gap"),
        ("to 2: 1; 2 to 5: 2; rest: 3", "overlap"),
        ("2: 1; rest: 3", "not a tier"),
    ],
)
def test_an_unclear_term_is_refused_with_the_remedy(text, message):
    with pytest.raises(BadValue, match=message):
        parse_amount(text)


OWN_EDGES = [{"through": "0.25", "width": "0.775"}, {"below": "3", "width": "2"}, {"width": "9"}]
AMOUNTS = [
    {},
    {"multiple": "2"},
    {"multiple": "1.5"},
    {"width": "20"},
    {"tiers": TIERS},
    {"tiers": OWN_EDGES},
]
CASES = [(phase, series) for phase in PHASES for series in ("near", "leaps")]


@given(st.lists(st.sampled_from(AMOUNTS), min_size=6, max_size=6).filter(any))
def test_any_terms_come_back_from_the_form_as_they_went_in(amounts):
    def meaning(terms):
        return [[t.amount for t in terms if t.covers(phase, series == "leaps")] for phase, series in CASES]

    data = [
        {"phases": [p], "series": s} | amount for (p, s), amount in zip(CASES, amounts, strict=True) if amount
    ]
    terms = parse_terms(data)
    boxes = {name: parse_amount(text) if text else None for name, text in grid_text(terms).items()}
    assert meaning(parse_terms(grid_terms(boxes))) == meaning(terms)
