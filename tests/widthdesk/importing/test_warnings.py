import pytest

from tests.circulars.samples import BAND_TEXT, BUNDLE_FOLDER, WIDTH_TEXT
from widthdesk.importing.files import read_file
from widthdesk.importing.text import read_text


@pytest.mark.parametrize(
    "sentence",
    [
        "Apple gets more room on Fridays.",
        "Mini options are treated like standard ones.",
        "Please contact the desk before you trade GOOG.",
        "Questions: bids may be 10 points from the ask.",
    ],
)
def test_a_rule_in_plain_words_or_after_whom_to_call_is_listed(sentence):
    assert [unread.text for unread in read_text(f"{BAND_TEXT}\n{sentence}").unread] == [sentence]


def test_whom_to_call_needs_no_remark():
    reading = read_text(f"{BAND_TEXT}\nQuestions about this circular go to the desk at desk@example.com.")
    assert (reading.unread, reading.remarks) == ([], [])


def test_a_weekday_that_does_not_fit_its_date_is_remarked_on():
    assert read_text(BAND_TEXT.replace("May 5", "Monday, May 5")).remarks == []
    assert read_text(BAND_TEXT.replace("May 5", "Monday, May 6")).remarks == [
        "“Monday, May 6” was read as May 6, 2014, but that is a Tuesday. Check it."
    ]


def test_a_width_circular_without_the_exception_for_series_in_the_money_is_remarked_on():
    assert ["at or in the money" in remark for remark in read_text(WIDTH_TEXT).remarks] == [True]


def test_a_guessed_encoding_is_named():
    yaml = (BUNDLE_FOLDER / "RG13-018.yaml").read_text().replace("Kayak", "Société")
    assert read_file(yaml.encode()).remarks == []
    (remark,) = read_file(yaml.encode("cp1252")).remarks
    assert "read as cp1252. If names or notes look wrong, save it as UTF-8" in remark
