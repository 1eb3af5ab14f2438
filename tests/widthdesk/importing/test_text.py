import pytest

from tests.circulars.samples import BAND_TEXT, WIDTH_TEXT
from tests.widthdesk.importing.layouts import LAYOUTS
from widthdesk.importing.text import read_text


def changed(old, new, text=WIDTH_TEXT):
    assert old in text
    return read_text(text.replace(old, new, 1))


def columns(reading, kind="width"):
    return reading.data["tables"][kind]["columns"]


def listed(reading):
    return " ".join(f"{each.reason} {each.text}" for each in reading.unread)


def test_a_width_circular_is_read_whole():
    reading = read_text(WIDTH_TEXT)
    assert reading.unread == []
    assert [reading.data[name] for name in ("number", "issued", "replaces")] == [
        "RG14-020",
        "2014-03-03",
        "RG13-018",
    ]
    assert columns(reading)[0]["rows"]["A"]["tiers"] == [
        {"below": "3", "width": "0.40"},
        {"from": "3", "through": "8", "width": "0.90"},
        {"above": "8", "width": "4.00"},
    ]
    assert columns(reading)[1] == {
        "number": 2,
        "leaps": True,
        "classes": ["NDX", "XSP"],
        "rows": {"A": {"multiple": "2.5", "of": 1}, "B": {"width": "15"}},
    }
    assert reading.data["relief"] == [
        {
            "classes": [{"symbol": "IBM", "name": "Example Machines"}],
            "starts": "2014-03-04",
            "through": "2014-04",
            "terms": [{"phases": ["opening"], "series": "all", "multiple": "3"}],
        }
    ]


def test_a_band_circular_gives_its_later_date_to_the_column_that_changes():
    reading = read_text(BAND_TEXT)
    assert reading.unread == []
    assert [column.get("starts") for column in columns(reading, "oepw")] == ["2014-05-05", None]
    assert columns(reading, "apr")[0]["rows"]["all"]["tiers"] == [
        {"from": "0.00", "below": "3.00", "width": "4.00"},
        {"from": "3.00", "through": "10.00", "width": "6.00"},
        {"above": "10.00", "width": "9.00"},
    ]


@pytest.mark.parametrize(
    "sentence",
    [
        "On expiration days all widths are doubled.",
        "GOOG may be quoted $20 wide.",
        "These figures do not hold in a fast market.",
        "AAPL is treated like NDX.",
        "The differentials are set forth below, except for VIX.",
        "The differentials are not set forth below.",
        "Questions may go to the desk, which allows twice the width meanwhile.",
        "VIX is effective April 1, 2014.",
        "The differentials may be 5x wider while the stock is subject to a circuit breaker.",
        "Electronic quoting widths and the opening rotation remain unchanged.",
        "Market makers may add ten cents.",
    ],
)
@pytest.mark.parametrize("place", ["This circular replaces", "*Relief applies", "\t\t1\t2", None])
def test_a_sentence_that_may_bear_on_a_width_is_listed_wherever_it_stands(sentence, place):
    text = WIDTH_TEXT.replace(place, f"{sentence}\n\n{place}") if place else f"{WIDTH_TEXT}{sentence}"
    for name, layout in LAYOUTS.items():
        assert " ".join(sentence.split()[-3:]).rstrip(".") in listed(read_text(layout(text))), name


def test_a_listed_sentence_has_its_line():
    (unread,) = changed("This circular", "GOOG is exempt.\n\nThis circular").unread
    assert (unread.text, unread.line, unread.last_line) == ("GOOG is exempt.", 7, 7)


def test_even_small_talk_is_listed_but_not_whom_to_call():
    reading = read_text(f"{WIDTH_TEXT}\nWe wish you a happy new year. Questions go to desk@example.com.")
    assert [unread.text for unread in reading.unread] == ["We wish you a happy new year."]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("\t$15\t", "\tat the DPM's discretion\t", "discretion"),
        ("\t$15\t", "\t$15 before noon\t", "before noon"),
        ("\t$15\t", "\t\t", "Row B has 2 readable cells for 3 columns"),
        ("is at least $3 but does not exceed $8", "is between $3 and $8", "between"),
        ("2.5x Row A", "2.5x Row B", "multiplies row B"),
        ("Row B Column 1 or 2, as applicable", "Row B Column 1", "breaker column can only"),
        ("B Column 1 or 2, as applicable", "B Column 1 or 2, as applicable, at most $30", "at most $30"),
        ("\tLEAPS, NDX and XSP\t", "\tWeekly series of NDX\t", "heading of column 2"),
        ("excluding LEAPS,", "excluding VIX, LEAPS,", "VIX: excluded"),
        ("\tLEAPS, NDX and XSP\t", "\tLEAPS, NDX and XSP2\t", "footnote's number"),
        ("\tLEAPS, NDX and XSP\t", "\tLEAPS, NDX* and XSP\t", "its footnote was not found"),
        ("3.0*\tExample", "see below\tExample", "row of the relief table"),
        ("Example Machines", "Example Machines (calls only)", "more than a name"),
        ("\tName\n", "\tName\tEnds\n", "columns of the relief table"),
        ("*Relief applies during opening rotation only.", "", "which phases"),
        ("opening rotation only", "opening rotation on Fridays only", "Fridays"),
        ("*Relief applies", "*Relief is 2x and applies", "the note says 2x"),
        ("from March 4th through the April expiration cycle", "for a while", "No single period"),
        ("March 4th", "February 30th", "not a possible date"),
        ("replaces RG13-018", "replaces RG13-018 and RG13-019", "RG13-019"),
        ("March 3, 2014", "soon", "not a date"),
        ("Regulatory Circular RG14-020", "", "No circular number"),
    ],
)
def test_what_is_not_understood_is_listed(old, new, expected):
    assert expected in listed(changed(old, new))


def test_an_unread_cell_is_left_empty_and_spoils_no_other():
    rows = [column["rows"]["B"] for column in columns(changed("\t$15\t", "\tas agreed\t"))]
    assert rows[1:] == [{}, {"multiple": "4"}]


def test_a_gap_in_the_source_is_kept_for_the_reviewer():
    assert columns(changed("at least $3", "at least $4"))[0]["rows"]["A"]["tiers"][1]["from"] == "4"
    assert (
        columns(changed("3.00 - 10", "3.50 - 10", BAND_TEXT), "apr")[0]["rows"]["all"]["tiers"][1]["from"]
        == "3.50"
    )


def test_a_band_row_that_lacks_a_figure_is_listed():
    assert "0.00 - 4.99 1.20" in listed(
        changed("4.99\t1.20\t.60\n", "1.99\t1\t1\n0.00 - 4.99\t1.20\n", BAND_TEXT)
    )


@pytest.mark.parametrize(
    "sentence",
    [
        "This circular is effective April 1, 2014.",
        "Effective Tuesday, April 1st, the table below will apply.",
    ],
)
def test_a_later_effective_date_is_read(sentence):
    reading = read_text(f"{WIDTH_TEXT}\n{sentence}")
    assert (reading.data["effective"], reading.unread) == ("2014-04-01", [])


def test_a_footnote_dates_the_class_or_the_column_that_it_is_about():
    notes = "\n†Effective 4/1/2014.\n\nColumn 3 takes effect on May 1."
    reading = changed("NDX and XSP\tShort", "NDX† and XSP\tShort", WIDTH_TEXT + notes)
    assert columns(reading)[1]["classes"] == [{"symbol": "NDX", "starts": "2014-04-01"}, "XSP"]
    assert (columns(reading)[2]["starts"], reading.unread) == ("2014-05-01", [])


def test_a_date_with_no_year_takes_the_nearest():
    text = WIDTH_TEXT.replace("March 3, 2014", "January 2, 2014")
    (relief,) = changed("March 4th through the April", "December 30th through the January", text).data[
        "relief"
    ]
    assert (relief["starts"], relief["through"]) == ("2013-12-30", "2014-01")


def test_relief_with_no_footnote_is_for_every_phase_once_a_person_confirms_it():
    reading = read_text(
        WIDTH_TEXT.replace("*Relief applies during opening rotation only.", "").replace("*", "")
    )
    assert reading.data["relief"][0]["terms"][0]["phases"] == ["opening", "open_outcry", "electronic"]
    assert "which phases" in listed(reading)


def test_each_footnote_gives_the_phases_of_the_rows_that_bear_its_mark():
    text = WIDTH_TEXT.replace("rotation only.\n", "rotation only.\n**Relief applies to all phases.\n")
    reading = changed("Machines\n", "Machines\n2\tBRK.B\tN/A\t$25**\tExample Holdings\n", text)
    assert reading.unread == []
    assert reading.data["relief"][1]["classes"] == [{"symbol": "BRKB", "name": "Example Holdings"}]
    assert reading.data["relief"][1]["terms"] == [
        {"phases": ["opening", "open_outcry", "electronic"], "series": "leaps", "width": "25"}
    ]


def test_a_sentence_that_a_page_break_cuts_before_a_capital_is_read_whole():
    reading = read_text(f"{WIDTH_TEXT}\nRequests for relief should be sent to the\n\nPage 2\n\nTrading Desk.")
    assert (reading.data["relief_requests_to"], reading.unread) == ("Trading Desk", [])
