import pytest

from tests.circulars.samples import WIDTH_TEXT
from widthdesk.importing.text import read_text

NOTE = "Relief applies during opening rotation only."


def terms_with(old, new):
    reading = read_text(WIDTH_TEXT.replace(old, new))
    assert reading.unread == []
    return reading.data["relief"][0]["terms"]


@pytest.mark.parametrize(
    ("note", "phases"),
    [
        ("Relief is triple the current width for opening rotation only.", ["opening"]),
        ("Relief is a multiple of the current width for opening rotation only.", ["opening"]),
        (
            "Relief applies the entire day for both open outcry and electronic quotes.",
            ["opening", "open_outcry", "electronic"],
        ),
    ],
)
def test_a_note_in_ordinary_words_gives_the_phases(note, phases):
    assert terms_with(NOTE, note) == [{"phases": phases, "series": "all", "multiple": "3"}]


def test_a_multiple_in_words_has_to_agree_with_the_table():
    reading = read_text(WIDTH_TEXT.replace("Relief applies", "Relief is double the current width"))
    assert ["the note says 2x" in unread.reason for unread in reading.unread] == [True]


def test_a_cell_can_give_its_multiple_in_words():
    terms = terms_with("3.0*\t3.0*", "Double*\tTriple wide*")
    assert [(term["series"], term["multiple"]) for term in terms] == [("near", "2"), ("leaps", "3")]


def test_an_empty_cell_is_asked_about_and_the_rest_of_its_row_is_kept():
    reading = read_text(WIDTH_TEXT.replace("3.0*\t3.0*", "\t4.0*"))
    assert reading.data["relief"][0]["terms"] == [{"phases": ["opening"], "series": "leaps", "multiple": "4"}]
    assert ["An empty cell" in unread.reason for unread in reading.unread] == [True]


def test_a_row_with_no_figure_at_all_is_listed():
    reading = read_text(WIDTH_TEXT.replace("3.0*\t3.0*", "\t"))
    assert any("This row of the relief table" in unread.reason for unread in reading.unread)
