import pytest

from tests.circulars.samples import BAND_TEXT, WIDTH_TEXT
from widthdesk.importing.text import read_text

FUNDS_TEXT = WIDTH_TEXT.replace("LEAPS, NDX and XSP", "UltraShorts and UltraLongs")


def starts(reading, kind="width"):
    return [column.get("starts") for column in reading.data["tables"][kind]["columns"]]


def second_column(reading):
    return reading.data["tables"]["width"]["columns"][1]


@pytest.mark.parametrize("move", ["from column 2", "from column 2 to column 1", "from column 3 to column 2"])
def test_a_class_that_leaves_a_named_column_is_not_taken_to_join_it(move):
    reading = read_text(f"{WIDTH_TEXT}\nEffective April 1, XSP will move {move}.")
    assert second_column(reading)["classes"] == ["NDX", "XSP"]
    assert [move in unread.text for unread in reading.unread] == [True]


def test_a_symbol_with_a_tables_name_in_it_is_only_a_symbol():
    reading = read_text(f"{WIDTH_TEXT.replace('XSP', 'CAPR')}\nCAPR is effective April 1.")
    assert second_column(reading)["classes"] == ["NDX", {"symbol": "CAPR", "starts": "2014-04-01"}]
    assert reading.unread == []


def test_a_class_that_leaves_the_default_column_joins_its_own_on_that_day():
    reading = read_text(f"{WIDTH_TEXT}\nEffective April 1, XSP will move from column 1 to column 2.")
    assert second_column(reading)["classes"] == ["NDX", {"symbol": "XSP", "starts": "2014-04-01"}]
    assert reading.unread == []


@pytest.mark.parametrize(
    ("text", "subject", "expected"),
    [
        (WIDTH_TEXT, "Columns 2 and 3", [None, "2014-04-01", "2014-04-01"]),
        (WIDTH_TEXT, "The differentials for LEAPS, NDX and XSP", [None, "2014-04-01", None]),
        (FUNDS_TEXT, "The UltraShorts and UltraLongs differentials", [None, "2014-04-01", None]),
        (WIDTH_TEXT, "The differentials for all other classes", ["2014-04-01", None, None]),
    ],
    ids=["numbers", "leaps", "groups", "default"],
)
def test_a_column_named_by_its_number_or_all_its_members_gets_the_date(text, subject, expected):
    reading = read_text(f"{text}\n{subject} are effective April 1.")
    assert (starts(reading), reading.unread) == (expected, [])


@pytest.mark.parametrize("subject", ["Columns 2 and 7", "The LEAPS differentials", "The UltraShorts widths"])
def test_a_date_for_what_is_no_whole_column_goes_to_the_reviewer(subject):
    reading = read_text(f"{WIDTH_TEXT}\n{subject} are effective April 1.")
    assert (starts(reading), len(reading.unread)) == ([None] * 3, 1)
    assert "effective" not in reading.data


def test_the_default_oepw_column_can_be_the_one_that_changes():
    text = BAND_TEXT.replace("for NDX and OEX", "for all other classes")
    reading = read_text(f"{text}\nAll APR settings remain unchanged.")
    assert (starts(reading, "oepw"), starts(reading, "apr")) == ([None, "2014-05-05"], [None])
    assert reading.unread == []


def test_a_date_in_the_heading_of_one_name_is_the_columns():
    text = WIDTH_TEXT.replace("LEAPS, NDX and XSP", "XSP").replace("\tXSP", "\tXSP (effective April 1)")
    reading = read_text(text)
    assert (starts(reading), reading.unread) == ([None, "2014-04-01", None], [])


def test_a_date_after_several_names_is_asked_about_and_the_names_are_kept():
    reading = read_text(WIDTH_TEXT.replace("XSP\tShort", "XSP (effective April 1)\tShort"))
    assert (second_column(reading)["classes"], starts(reading)) == (["NDX", "XSP"], [None] * 3)
    assert ["whole column's" in unread.reason for unread in reading.unread] == [True]
