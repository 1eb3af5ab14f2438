"""The date fields, and the wording of errors."""

from datetime import date

import pytest
from django import forms
from django.utils import timezone

from core.forms.base import DayField, Form, MomentField
from core.forms.wording import in_page_words
from widthdesk.exceptions import BadInput


class Period(Form):
    starts = DayField(required=False)
    through = DayField(label="Last day", required=False, after="starts")
    issued = DayField(required=False, past=True)
    until = DayField(required=False, after="issued", past=True)
    at = MomentField(required=False)
    triggered_at = MomentField()


def read(**typed):
    form = Period({"triggered_at": "now"} | typed)
    assert form.is_valid(), form.errors
    return form.cleaned_data


@pytest.mark.parametrize(
    ("typed", "name", "day"),
    [
        ({"starts": "today"}, "starts", date(2040, 3, 5)),
        ({"starts": " Now "}, "starts", date(2040, 3, 5)),
        ({"starts": "Dec 24"}, "starts", date(2039, 12, 24)),
        ({"starts": "7/4"}, "starts", date(2040, 7, 4)),
        ({"through": "12/24"}, "through", date(2040, 12, 24)),
        ({"starts": "Dec 1", "through": "12/24"}, "through", date(2039, 12, 24)),
        ({"starts": "2041-12-01", "through": "Jan 15"}, "through", date(2042, 1, 15)),
        ({"issued": "Mar 6"}, "issued", date(2039, 3, 6)),
        ({"until": "Mar 31"}, "until", date(2039, 3, 31)),
        ({"issued": "Mar 1", "until": "Mar 31"}, "until", date(2040, 3, 31)),
        ({"issued": "Mar 5"}, "issued", date(2040, 3, 5)),
    ],
)
def test_a_day_with_no_year_gets_the_year_that_its_box_means(clock, typed, name, day):
    assert read(**typed)[name] == day


def test_today_and_now_go_by_the_exchanges_clock(clock):
    clock("2040-03-05 23:30")
    assert read(starts="today")["starts"] == date(2040, 3, 5)
    with timezone.override("America/New_York"):
        values = read(starts="today", at="now")
    assert values["starts"] == date(2040, 3, 6)
    assert (values["at"], values["triggered_at"]) == (None, "2040-03-06T00:30-05:00")


def test_errors_name_fields_by_their_labels():
    form = Period({})
    form.is_valid()
    form.add_errors(BadInput({"document": ["It states no end. Give one with --through, or a triggered_at."]}))
    form.add_error(None, forms.ValidationError({"starts": "This is required."}))
    assert form.errors == {
        "triggered_at": ["“Triggered at” is required."],
        "starts": ["“Starts” is required."],
        "__all__": ["It states no end. Give one with “Last day”, or a “Triggered at”."],
    }


@pytest.mark.parametrize(
    "text", ["“--through” is not a date.", "known_at.csv is empty.", "IBM--see my_notes"]
)
def test_what_a_person_wrote_stays_as_it_is(text):
    assert in_page_words(text) == text
