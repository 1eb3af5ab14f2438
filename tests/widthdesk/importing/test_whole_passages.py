"""A sentence, heading or row is read rightly or listed. Knowing each of its words is not enough."""

import pytest

from tests.circulars.samples import BAND_TEXT, WIDTH_TEXT
from tests.widthdesk.importing.layouts import LAYOUTS
from widthdesk.importing.text import read_text

NOTE = "Relief applies during opening rotation only."
PERIOD = "Relief is granted from March 4th through the April expiration cycle."
ROW = "1\tIBM\t3.0*\t3.0*\tExample Machines"
OPENING, INTRADAY = ["opening"], ["open_outcry", "electronic"]


def changed(old, new, text=WIDTH_TEXT):
    assert old in text
    return read_text(text.replace(old, new, 1))


def listed(reading):
    return " ".join(f"{each.reason} {each.text}" for each in reading.unread)


def phases(reading):
    """By class and series."""
    return {
        (named["symbol"], term["series"]): term["phases"]
        for entry in reading.data.get("relief", [])
        for named in entry["classes"]
        for term in entry["terms"]
    }


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Relief granted for the open only (both open outcry and electronic quotations)", OPENING),
        ("Relief is for the opening only, open outcry and electronic quotes.", OPENING),
        ("Relief applies at the open - both electronic and open outcry quotes.", OPENING),
        ("Relief applies to open outcry and electronic quotes during the opening rotation only.", OPENING),
        ("Relief applies only in the opening rotation and in open outcry.", ["opening", "open_outcry"]),
        ("Relief applies to open outcry and intraday electronic quoting only.", INTRADAY),
        ("Relief applies to the opening, open outcry and electronic quotes.", OPENING + INTRADAY),
    ],
)
def test_a_note_on_phases_is_read_in_every_layout(note, expected):
    for name, layout in LAYOUTS.items():
        reading = read_text(layout(WIDTH_TEXT.replace(NOTE, note)))
        assert (phases(reading), reading.unread) == ({("IBM", "all"): expected}, []), name


@pytest.mark.parametrize(
    "note",
    [
        "Relief applies to electronic quotations during the opening rotation only.",
        "Relief applies during the opening rotation to open outcry quotes only.",
        "Relief applies to electronic opening quotes.",
        "Relief applies to the opening, electronic quotes only.",
        "Relief applies to the opening, open outcry and electronic quotes only.",
        "Relief applies prior to the opening only.",
        "Relief is withdrawn for the opening.",
        "Relief applies unless withdrawn during the opening.",
        "Relief applies all day, and at the opening only.",
    ],
)
def test_a_note_that_is_no_plain_list_of_phases_is_listed_and_grants_none(note):
    reading = changed(NOTE, note)
    assert note in listed(reading)
    assert phases(reading) == {("IBM", "all"): []}


@pytest.mark.parametrize(
    "sentence",
    [
        "This relief is withdrawn effective January 31st until further notice",
        "Relief granted prior to this is withdrawn from March 4th through the April cycle.",
        "Earlier relief is granted from March 4th through the April cycle.",
        "Relief is granted from March 4th through the April cycle or sooner.",
        "Relief is granted from March 4th through the April cycle, then withdrawn earlier.",
        "Relief is 2x from March 4th through the April cycle.",
    ],
)
def test_a_period_in_a_sentence_that_says_more_is_listed_and_not_used(sentence):
    reading = changed(PERIOD, sentence)
    assert sentence in listed(reading)
    assert "starts" not in reading.data["relief"][0]


@pytest.mark.parametrize(
    "sentence",
    [
        "Relief is granted for the opening only from March 4th until further notice.",
        "This relief applies from March 4th until withdrawn, for the opening only.",
    ],
)
def test_one_sentence_can_give_both_the_period_and_the_phases(sentence):
    reading = changed(PERIOD, sentence, WIDTH_TEXT.replace(f"*{NOTE}", "").replace("*", ""))
    (entry,) = reading.data["relief"]
    assert (entry["starts"], entry["through"], entry["terms"][0]["phases"]) == ("2014-03-04", "", OPENING)
    assert reading.unread == []


@pytest.mark.parametrize(
    ("old", "new", "unmarked"),
    [
        (ROW, f"{ROW}\n2\tKO\t2.0\t2.0\tExample Drinks", ("KO", "all")),
        (ROW, "1\tIBM*\t3.0\t3.0\tExample Machines\n2\tKO\t2.0\t2.0\tExample Drinks", ("KO", "all")),
        (ROW, f"{ROW}\n2\tKO\t2.0†\t2.0†\tExample Drinks", ("KO", "all")),
        (ROW, f"{ROW}\n2\tKO†\t2.0*\t2.0*\tExample Drinks", ("KO", "all")),
        ("3.0*\t3.0*", "3.0*\t3.0", ("IBM", "leaps")),
        (
            f"Term Options\tRelief for LEAPS Options\tName\n{ROW}",
            f"Term Options*\tRelief for LEAPS Options\tName\n{ROW.replace('*', '')}",
            ("IBM", "leaps"),
        ),
    ],
    ids=["figures", "symbol", "another mark", "two marks", "one figure", "one column"],
)
def test_a_footnote_is_only_about_what_bears_its_mark(old, new, unmarked):
    reading = changed(old, new)
    assert f"{unmarked[0]}: no note that was understood" in listed(reading)
    found = phases(reading)
    assert found.pop(unmarked) == []
    assert list(found.values()) == [OPENING]


def test_a_period_in_a_footnote_is_not_for_the_rows_without_its_mark():
    text = WIDTH_TEXT.replace(PERIOD, NOTE).replace(f"*{NOTE}", f"*{PERIOD}")
    reading = changed(ROW, f"{ROW}\n2\tKO\t2.0\t2.0\tExample Drinks", text)
    assert "No single period" in listed(reading)


def test_a_footnotes_number_that_has_run_into_a_figure_is_asked_about():
    assert "which phases" in listed(read_text(WIDTH_TEXT.replace("*", "1")))


@pytest.mark.parametrize(
    "row",
    [
        "ALL\t3.0*\t3.0*\tAll Option Classes",
        "ALL\t3.0*\t3.0*\t",
        "ALL\t3.0*\t3.0*\tEntire Market",
        "ETF\t3.0*\t3.0*\tExchange Traded Funds",
        "OTHERS\t3.0*\t3.0*\tRemaining Listings",
        "IBM\t3.0*\t3.0*\tExample Machines Weeklys",
        "IBM\t3.0*\t3.0*\tExample Machines (Puts)",
        "IBM\t3.0*\t3.0*\tExample Machines - Withdrawn",
        "IBM\t3.0*\t3.0*\tExample Machines From March 10",
        "IBM\t$3x*\t$3x*\tExample Machines",
        "IBM\tNone\tNone\tExample Machines",
    ],
)
def test_a_row_that_is_not_just_a_class_and_its_figures_is_listed_and_grants_nothing(row):
    for name, layout in LAYOUTS.items():
        reading = read_text(layout(WIDTH_TEXT.replace(ROW, f"1\t{row}")))
        assert reading.unread, name
        # On a line of its own, what is no name is listed apart from its row.
        assert phases(reading) == {} or name == "copied from a PDF", name


@pytest.mark.parametrize(
    ("symbol", "name"),
    [
        ("ALL", "The Allstate Corporation"),
        ("T", "AT&T Inc."),
        ("EBAY", "eBay Inc."),
        ("MMM", "3M Company"),
        ("AMZN", "Amazon.com, Inc."),
        ("BAC", "Bank of America Corp"),
        ("PST", "ProShares UltraShort 7-10 Year Treasury"),
    ],
)
def test_a_row_with_a_companys_name_is_read(symbol, name):
    reading = changed(ROW, f"1\t{symbol}\t3.0*\t3.0*\t{name}")
    assert (reading.data["relief"][0]["classes"], reading.unread) == ([{"symbol": symbol, "name": name}], [])


def test_a_name_whose_accents_are_characters_of_their_own_is_read():
    reading = changed("Example Machines", "Socie\u0301te\u0301 Example")
    assert (reading.data["relief"][0]["classes"][0]["name"], reading.unread) == ("Société Example", [])


@pytest.mark.parametrize(
    ("cell", "amount"),
    [("3x wide", "multiple"), ("3 wide", "width"), ("$3 wide", "width"), ("3x", "multiple")],
)
def test_wide_does_not_make_a_multiple_a_width(cell, amount):
    (term,) = changed("3.0*\t3.0*", f"{cell}*\t{cell}*").data["relief"][0]["terms"]
    assert term == {"phases": OPENING, "series": "all", amount: "3"}


@pytest.mark.parametrize(
    "sentence",
    [
        "The changes start next Monday.",
        "Everything is postponed by a week.",
        "50%",
        "Effective April 1.",
        "The modified differentials are effective April 1.",
        "This circular applies on April 1.",
        "XSP is effective April 1 upon completion of a vote that may halve it.",
        "The current differentials apply from April 1 as set forth in the following circular.",
        "The exchange will announce the differentials set forth below or above.",
        "For example, a circuit breaker does not change the $0.40 width to $1.60.",
        "The exchange will continue to monitor, and will modify the differentials.",
        "Requests for relief should be sent to the Desk Until Monday.",
        "If a class was granted relief and the relief is greater, the period will continue.",
        "Questions go to the desk at 10:00 from April 1.",
    ],
)
def test_a_sentence_that_no_pattern_accounts_for_is_listed_and_changes_nothing(sentence):
    reading = read_text(f"{WIDTH_TEXT}\n{sentence}")
    assert [unread.text for unread in reading.unread] == [sentence]
    assert reading.data == read_text(WIDTH_TEXT).data


@pytest.mark.parametrize("form", ["Effective April 1, {}", "{}, effective April 1"])
def test_a_replacement_can_have_its_date(form):
    reading = changed("This circular replaces RG13-018", form.format("this circular replaces RG13-018"))
    assert (reading.data["replaces"], reading.data["effective"], reading.unread) == (
        "RG13-018",
        "2014-04-01",
        [],
    )


def test_a_circular_that_is_replaced_by_another_does_not_replace_it():
    reading = changed("This circular replaces RG13-018.", "RG13-018 replaces RG13-017.")
    assert ("replaces" in reading.data, len(reading.unread)) == (False, 1)


def test_new_figures_for_only_some_of_a_columns_classes_are_asked_about():
    reading = read_text(f"{WIDTH_TEXT}\nThe differentials for NDX are changing effective April 1.")
    assert "Only some classes of a column change" in listed(reading)


def test_a_date_for_one_of_two_tables_is_not_the_whole_circulars():
    reading = read_text(f"{BAND_TEXT}\nEffective May 5, the table below will apply.")
    assert ("effective" in reading.data, len(reading.unread)) == (False, 1)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("RE: Bid-Ask Differentials", "RE: Proposed Bid-Ask Differentials", "Proposed"),
        ("RE: Bid-Ask Differentials", "RE: Bid-Ask Differentials from next Monday", "next Monday"),
        ("From: Trading Desk", "To: Market makers in SPX only", "SPX only"),
        ("From: Trading Desk", "Effective: April 1, 2014 12:00", "The time was not applied"),
        ("\tLEAPS, NDX and XSP\t", "\tLEAPS, NDX, XSP and ETFS\t", "heading of column 2"),
        ("excluding LEAPS, NDX", "excluding LEAPS, NDX†", "NDX has the mark †"),
        ("in Effect\n", "in Effect†\n", "The breaker column has the mark †"),
        ("\t$15\t", "\t$15†\t", "The mark † stands in the table"),
        ("Quoting Widths", "Quoting Widths†", "The mark † stands in the table"),
        ("\t$15\t", "\t$15*\t", "The mark * stands in the table"),
    ],
)
def test_a_heading_or_a_mark_that_is_not_accounted_for_is_listed(old, new, expected):
    assert expected in listed(changed(old, new))


def test_a_mark_in_a_table_of_bands_is_listed():
    assert "The mark * stands in the table" in listed(changed("\t6.00", "\t6.00*", BAND_TEXT))


def test_a_footnote_that_dates_one_class_does_not_explain_the_mark_of_another():
    reading = changed(
        "NDX and XSP\tShort", "NDX† and XSP†\tShort", f"{WIDTH_TEXT}\n†XSP is effective April 1."
    )
    assert "NDX has the mark †" in listed(reading)
