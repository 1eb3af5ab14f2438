"""The file check's form: its dates, and that nothing is lost or done twice."""

import re
from datetime import date

import pytest
from playwright.sync_api import expect

from circulars.actions.drafts import create_draft
from lookup.models import QuoteCheck
from tests.browser import sign_in
from tests.circulars.samples import successor_data
from tests.lookup.checks.test_uploads import a_file, sent
from tests.widthdesk.quotes.checking import QUOTES

pytestmark = pytest.mark.django_db

CHOSEN = {"name": "day.csv", "mimeType": "text/csv", "buffer": QUOTES.encode()}


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ({"at": "today"}, {"at": "2040-03-05"}),
        ({"at": "Dec 24", "known_at": "12/24"}, {"at": "2039-12-24", "known_at": "2039-12-24"}),
        ({"at": "2013-12-02", "expiration": "Jan 18"}, {"at": "2013-12-02", "expiration": "2014-01-18"}),
        ({"known_at": "now"}, {}),
    ],
)
def test_every_date_box_takes_relative_dates(client, clock, typed, kept):
    sent(client, **typed)
    assert QuoteCheck.objects.get().options == kept


def test_now_is_a_time_and_not_the_days_close(client, clock):
    sent(client, at="now")
    assert QuoteCheck.objects.get().options["at"].startswith("2040-03-05T")


@pytest.mark.parametrize("route", ["/?q=IBM+1&", "/classes/IBM/?", "/relief/?"])
@pytest.mark.parametrize(
    ("query", "day"),
    [
        ("at=now", date(2040, 3, 5)),
        ("at=now&known_at=Dec+24", date(2040, 3, 5)),
        ("at=12/24&known_at=now", date(2039, 12, 24)),
    ],
)
def test_so_do_those_of_the_lookup_pages(client, clock, route, query, day):
    assert client.get(route + query).context["day"] == day


def test_a_lookups_expiration_is_the_next_such_day_after_its_date(client):
    response = client.get("/", {"q": "IBM 1", "at": "2013-03-01", "expiration": "Jan 18"})
    assert response.context["values"]["expiration"] == date(2014, 1, 18)


def test_two_symbols_are_refused(client):
    assert "more than one symbol" in client.post("/check/", {"file": a_file(), "symbol": "IBM KO"}).text
    assert "symbol" in client.post("/api/v1/checks/", {"file": a_file(), "symbol": "IBM KO"}).json()
    assert client.post("/check/", {"file": a_file(), "symbol": "IBM US Equity"}).status_code == 302


def test_a_form_that_is_sent_twice_makes_one_check(client):
    key = re.search(r'name="key" value="([^"]+)"', client.get("/check/").text)[1]
    first, second = (client.post("/check/", {"file": a_file(), "key": key}) for _ in range(2))
    assert first.url == second.url
    assert QuoteCheck.objects.count() == 1


@pytest.mark.browser
def test_a_bad_date_keeps_the_file_a_double_click_makes_one_check_and_removing_asks(page):
    page.goto("/check/")
    page.get_by_label("File of quotes").set_input_files(CHOSEN)
    page.get_by_label("Date", exact=True).fill("2/30/2013")
    page.get_by_role("button", name="Check the file").click()
    expect(page.get_by_text("not a possible date")).to_be_visible()
    page.get_by_label("Date", exact=True).fill("today")
    page.get_by_role("button", name="Check the file").dblclick()
    expect(page.get_by_role("heading", name="day.csv")).to_be_visible()
    page.reload()
    assert QuoteCheck.objects.count() == 1

    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("button", name="Remove").click()
    assert QuoteCheck.objects.count() == 1
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Remove").click()
    expect(page.get_by_text("day.csv and its result are removed")).to_be_visible()


@pytest.mark.browser
def test_a_trial_check_keeps_its_file_for_the_download(page, clerk):
    sign_in(page, clerk, create_draft(clerk, successor_data()).get_absolute_url() + "check/")
    page.get_by_label("File of quotes").set_input_files(CHOSEN)
    page.get_by_role("button", name="Check the file").click()
    expect(page.locator("#difference")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the full result").click()
    assert download.value.path().read_text().startswith("line,symbol")
