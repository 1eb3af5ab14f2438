import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from circulars.actions.drafts import create_draft
from tests.asking import width
from tests.circulars.samples import printed_relief, successor_data

QUOTES = b"symbol,date,phase,bid,ask\nAAPL,2013-03-04,opening,1.00,1.55\nAAPL,2013-03-04,opening,1.00,1.65\n"


@pytest.fixture
def address(client, clerk):
    client.force_login(clerk)
    return create_draft(clerk, successor_data(relief=[printed_relief()])).get_absolute_url()


def check(client, address, content=QUOTES, **sent):
    return client.post(f"{address}check/", {"file": SimpleUploadedFile("quotes.csv", content), **sent})


def test_a_trial_lookup_has_the_drafts_table_and_relief_and_changes_no_answer(client, address):
    context = client.get(f"{address}lookup/", {"q": "IBM 1.50"}).context
    assert [phase["max_width"] for phase in context["phases"]] == ["1.80", "0.60", "5.00"]
    assert [phase["max_width"] for phase in context["without"]["phases"]] == ["0.50", "0.50", "5.00"]
    assert width("IBM", "2014-01-06") == "0.50"


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"symbol": "AAPL"}, "0.60"),
        ({"q": "IBM -1"}, "negative"),
        ({"q": "IBM 1", "at": "soon"}, "not a date"),
        ({"q": "IBM 1", "at": "2001-01-02"}, "No circular on file"),
    ],
)
def test_a_trial_lookup_shows_a_table_or_says_what_is_wrong(client, address, query, expected):
    assert expected in client.get(f"{address}lookup/", query).text


def test_a_file_is_judged_on_the_drafts_date_or_on_its_own(client, address):
    moved, own = check(client, address, on_one_day="on").context, check(client, address).context
    counts = [
        summary["verdicts"]["too_wide"] for summary in (moved["summary"], moved["without"], own["summary"])
    ]
    assert counts == [1, 2, 2]


def test_the_full_result_can_be_downloaded(client, address):
    assert b",0.55,0.60,ok," in check(client, address, on_one_day="on", download="yes").getvalue()


def test_an_unusable_file_gets_a_message(client, address):
    assert "not a table" in check(client, address, b"%PDF-1.4").text
