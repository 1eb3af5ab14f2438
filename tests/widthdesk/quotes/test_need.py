import pytest

from tests.circulars.samples import successor_data
from tests.support import moment
from tests.widthdesk.quotes.checking import a_grant, check, quotes_of_widths
from widthdesk.documents.read import read_document
from widthdesk.engine.facts import CircularVersion, Facts

FIGURES = ("quotes", "needed", "beyond", "multiple_for_95", "width_for_95")


def figures(book, grants, data):
    reports = check(book.extended(Facts(grants=grants)), data)[0]["relief"]
    return {report["grant"]: tuple(report[name] for name in FIGURES) for report in reports}


def test_the_report_gives_what_would_have_covered_95_percent_of_the_quotes_that_needed_it(book):
    # The standard width is 0.50. Of the twenty that need relief, nineteen are within 0.70.
    widths = ["0.50"] * 5 + ["0.60"] * 18 + ["0.70", "1.40", "1.51"]
    grants = [a_grant(7, ["IBM"], multiple="3")]
    assert figures(book, grants, quotes_of_widths("IBM", widths)) == {7: (26, 20, 1, "1.4", "0.70")}


@pytest.mark.parametrize(
    ("widths", "covering"),
    [
        (["0.50"] * 19 + ["1.00"], (None, None)),
        (["0.50"] * 18 + ["0.60", "1.00"], ("1.2", "0.60")),
        (["0.50"] * 17 + ["0.60", "1.50", "2.00"], ("3", "1.50")),
    ],
)
def test_the_report_also_gives_what_would_have_covered_95_percent_of_all_its_quotes(book, widths, covering):
    relieved = book.extended(Facts(grants=[a_grant(7, ["IBM"], multiple="2")]))
    [report] = check(relieved, quotes_of_widths("IBM", widths))[0]["relief"]
    assert (report["multiple_for_95_of_all"], report["width_for_95_of_all"]) == covering


def test_a_multiple_is_rounded_up_and_applies_to_the_classs_own_width(book):
    data = quotes_of_widths("SPX", ["8.00"], bid="25")
    assert figures(book, [a_grant(7, ["SPX"], width="20")], data) == {7: (1, 1, 0, "1.3334", "8.00")}


def test_a_grant_that_nothing_needed_is_reported_and_one_that_nothing_touched_is_not(book):
    grants = [a_grant(7, ["IBM"], multiple="2"), a_grant(8, ["AAPL"], multiple="2")]
    assert figures(book, grants, quotes_of_widths("IBM", ["0.10"])) == {7: (1, 0, 0, None, None)}


def test_overlapping_grants_are_each_measured_against_no_relief(book):
    grants = [a_grant(7, ["IBM"], multiple="2"), a_grant(8, [], width="5")]
    assert figures(book, grants, quotes_of_widths("IBM", ["0.75", "3"])) == {
        7: (2, 1, 1, "1.5", "0.75"),
        8: (2, 2, 0, "6", "3.00"),
    }


def test_a_quote_within_the_underlyings_width_needs_no_relief(book):
    data = "symbol,date,phase,bid,ask,und bid,und ask\nIBM130316C90,2013-03-05,opening,1,1.9,100,101\n"
    assert figures(book, [a_grant(7, ["IBM"], multiple="2")], data) == {7: (1, 0, 0, None, None)}


def test_the_multiple_for_tiered_relief_follows_the_tiers_of_the_circular_that_it_started_under(book):
    # RG13-018 gives 0.80 for a bid of 3. The successor, and the grant, have no edge at 2.
    data = successor_data()
    data["tables"]["width"]["columns"][0]["rows"]["A"] = {"width": "0.25"}
    later = book.extended(Facts(circulars=[CircularVersion(read_document(data), moment("2014-01-06"))]))
    grants = [a_grant(7, ["IBM"], tiers=[{"below": "50", "width": "5"}, {"width": "9"}])]
    quotes = quotes_of_widths("IBM", ["1.60"], bid="3", day="2014-01-07")
    assert figures(later, grants, quotes) == {7: (1, 1, 0, "2", "1.60")}
