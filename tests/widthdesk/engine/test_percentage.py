"""The APR as a percentage of the midpoint. Figures are the ruling's, or worked out by hand from it."""

from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

import widthdesk
from tests.exchanges import flat_circular, percent_circular
from tests.widthdesk.engine.test_shapes import DAY, book_with, relief
from widthdesk.documents.read import read_document
from widthdesk.documents.write import document_to_data
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.values.amounts.by_bid import FlatWidth
from widthdesk.values.amounts.combining import times, widest_of
from widthdesk.values.amounts.percentage import Percentage
from widthdesk.values.comparison import compare_limits
from widthdesk.values.money import TICK
from widthdesk.values.terms import parse_terms

CBOE_TODAY = Percentage(D(100), D(5), D(10))
TWICE_FOR_SPX = {"classes": ["SPX"], "rows": {"all": {"multiple": "2", "of": 1}}}


def apr(book, bid, ask=None, symbol="IBM"):
    return book.apr(symbol, bid, ask, at=DAY, exchange="X")


@pytest.fixture(scope="module")
def book():
    return book_with(percent_circular("X", TWICE_FOR_SPX))


@pytest.mark.parametrize(
    ("bid", "ask", "limit", "within"),
    [
        ("1", "4", "5", True),
        ("4", "11", "7.50", True),
        ("4", "12", "8", True),
        ("4", "12.0001", "8.00005", False),
        ("4", "12.50", "8.25", False),
        ("0", "5", "5", True),
        ("0", "5.01", "5", False),
        ("20", "30", "10", True),
        ("20", "30.01", "10", False),
        ("4", None, "8", None),
        ("4", "0", "8", None),
        ("1", None, "5", None),
        ("50", None, "10", None),
    ],
)
def test_it_is_a_share_of_the_midpoint_kept_between_two_widths(book, bid, ask, limit, within):
    answer = apr(book, bid, ask)
    assert (answer.apr, answer.within) == (D(limit), within)
    assert D(answer.steps[-1]["value"]) == D(limit)


def test_without_an_ask_it_is_rounded_down():
    # A spread of 6.66666… on a bid of 10 is half of its midpoint.
    assert apr(book_with(percent_circular("X", percent="50")), 10).apr == D("6.6666")


@given(percent=st.decimals("0.01", "300", places=2), bid=st.decimals("0", "200", places=4))
def test_without_an_ask_it_is_the_widest_spread_that_is_within(percent, bid):
    scale = Percentage(percent, D(5), D(10))
    spread = scale.width_for(bid)
    assert spread <= scale.width_for(bid, bid + spread)
    assert spread + TICK > scale.width_for(bid, bid + spread + TICK)


def test_the_steps_show_the_midpoint(book):
    rule = "The table has 100% of the midpoint, kept between $5.00 and $10.00."
    assert apr(book, 4, 11).steps[2]["text"] == f"{rule} A midpoint of $7.50 gives $7.50."
    assert apr(book, 4).steps[2]["text"].endswith("the widest spread that a bid of $4.00 allows: $8.00.")
    assert apr(book, 4, 11, "SPX").steps[2]["text"].endswith("gives 2x column 1's $7.50, or $15.00.")


@pytest.mark.parametrize(
    ("terms", "with_ask", "without"),
    [
        ([{"multiple": "2"}], "15", "16"),
        ([{"width": "7.75"}], "7.75", "8"),
        ([{"width": "7.75"}, {"multiple": "2", "stacks": True}], "15.50", "16"),
        ([{"no_limit": True}], "10000000", "10000000"),
    ],
)
def test_relief_applies_to_the_result(terms, with_ask, without):
    entries = [{"terms": [{"table": "apr"} | term]} for term in terms]
    book = book_with(percent_circular("X"), relief(*entries))
    assert (apr(book, 4, 11).apr, apr(book, 4).apr) == (D(with_ask), D(without))
    assert D(apr(book, 4, 11).steps[-1]["value"]) == D(with_ask)


def test_of_two_columns_the_wider_for_the_quote_applies():
    flat_for_spx = {"classes": ["SPX"], "rows": {"all": {"width": "15.50"}}}
    book = book_with(percent_circular("X", TWICE_FOR_SPX, flat_for_spx))
    assert [apr(book, 4, ask, "SPX").apr for ask in (11, 13)] == [D("15.50"), D(17)]


def test_it_is_written_in_format_3_and_saved_in_version_3(book, tmp_path):
    document = read_document(percent_circular("X"))
    assert document_to_data(document)["format"] == 3
    assert "all: {percent: 100, min: 5, max: 10}" in document_to_yaml(document)
    book.save(tmp_path / "rules.json")
    assert '"version":3' in (tmp_path / "rules.json").read_text()
    assert apr(widthdesk.load(tmp_path / "rules.json"), 4, 11).apr == D("7.50")


def errors_of(read, data):
    with pytest.raises(widthdesk.BadInput) as refused:
        read(data)
    return {path.rpartition(".")[2]: " ".join(messages) for path, messages in refused.value.errors.items()}


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"percent": "0"}, "percent", "“0” is not a usable percentage"),
        ({"percent": "$100"}, "percent", "not a usable percentage"),
        ({"percent": "1001"}, "percent", "up to 1000"),
        ({"percent": ""}, "percent", "required"),
        ({"min": None}, "min", "required"),
        ({"max": "4"}, "max", "$4.00 is below the least width, $5.00"),
        ({"width": "5"}, "all", "exactly one of tiers, width, multiple, no_limit and percent"),
        ({"of": "1"}, "of", "nothing else takes one"),
    ],
)
def test_a_bad_cell_is_refused_at_its_field(change, field, words):
    data = percent_circular("X")
    data["tables"]["apr"]["columns"][0]["rows"]["all"] |= change
    errors = errors_of(read_document, data)
    assert words in errors[field]


def test_only_a_cell_of_the_apr_can_be_one():
    cell = CBOE_TODAY.to_data()
    oepw = percent_circular("X")
    oepw["tables"]["oepw"]["columns"][0]["rows"]["all"] = cell
    widths = flat_circular("X", format=3)
    widths["tables"]["width"]["columns"][0]["rows"]["A"] = cell
    refusals = [errors_of(read_document, oepw), errors_of(read_document, widths)]
    refusals.append(errors_of(parse_terms, [{"table": "apr"} | cell]))
    for errors in refusals:
        assert errors["percent"].startswith("Only a cell of the APR table can have “percent”.")


def test_a_comparison_finds_where_it_crosses_a_flat_width():
    assert [each.in_words() for each in compare_limits(FlatWidth(D(7)), CBOE_TODAY)] == [
        "for bids up to $2.50, $7.00 narrows to $5.00",
        "for bids over $2.50 to $3.50 it narrows, most for a bid of $2.5001, from $7.00 to $5.0002",
        "for bids over $3.50 to $5 it widens, most for a bid of $5.00, from $7.00 to $10.00",
        "for bids over $5, $7.00 widens to $10.00",
    ]


dollars = st.decimals("1", "20", places=0)
percentages = st.builds(
    lambda percent, one, other: Percentage(percent, min(one, other), max(one, other)),
    st.sampled_from([D(25), D(50), D(100), D(150), D(200)]),
    dollars,
    dollars,
)
multiplied = st.builds(
    times, percentages | st.builds(FlatWidth, dollars), st.sampled_from([D(1), D(2), D(3)])
)
several = st.lists(multiplied, min_size=1, max_size=3)
bids = st.decimals("0", "80", places=2)


@given(several, bids, bids)
def test_the_widest_of_several_is_one_amount_with_the_same_widths(scales, bid, ask):
    assert widest_of(scales).width_for(bid, ask) == max(scale.width_for(bid, ask) for scale in scales)


@given(several.map(widest_of), several.map(widest_of), bids)
def test_no_change_of_a_cent_hides_within_a_range(before, after, bid):
    change = after.width_for(bid) - before.width_for(bid)
    found = [each for each in compare_limits(before, after) if each.bids.first_bid <= bid][-1]
    if abs(change) >= D("0.01"):
        assert found.direction == ("widens" if change > 0 else "narrows")
