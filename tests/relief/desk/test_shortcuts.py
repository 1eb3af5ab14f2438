"""Dates as people say them, renewals with any end, and copies. The clock stands at Monday, March 5, 2040."""

import pytest

from relief import actions
from relief.models import Breaker, ReliefRequest
from tests.relief.support import asked, filled, grant, times
from tests.support import moment

NEW = "/desk/relief/new/"


@pytest.fixture(autouse=True)
def _signed_in(client, clock, approver):
    client.force_login(approver)


@pytest.mark.parametrize(
    ("starts", "through", "read"),
    [
        ("tomorrow", "tomorrow", "From Tuesday, March 6, 2040 through March 6, 2040"),
        ("09:00", "today", "From Monday, March 5, 2040 at 09:00 CT through March 5, 2040"),
        ("", "Jan 15", "From approval through January 15, 2041"),
        ("Jan 15", "Feb 1", "From Sunday, January 15, 2040 through February 1, 2040"),
    ],
)
def test_the_preview_shows_how_a_period_was_read(client, starts, through, read):
    fields = filled(client, NEW, classes="IBM", starts=starts, end="other", through=through)
    assert read in client.post("/desk/relief/preview/", fields).text


def test_today_is_that_of_the_ticked_exchange(client, clock, desk, approver):
    clock("2040-03-05 23:30")
    client.force_login(approver)
    fields = filled(client, NEW, classes="IBM", starts="09:00", exchanges="MIAX")
    assert "March 6, 2040 at 09:00 ET" in client.post("/desk/relief/preview/", fields).text


def test_a_breaker_and_a_withdrawal_take_a_time_alone(client, clerk, approver):
    client.post("/desk/breakers/", {"symbol": "IBM", "triggered_at": "09:31 ET"})
    assert Breaker.objects.get().triggered_at == moment("2040-03-05 08:31")
    url = grant(clerk, approver).get_absolute_url() + "withdraw/"
    page = client.post(url, {"at": "tomorrow 09:00", "preview": "1"}, headers={"HX-Request": "true"}).text
    assert "Withdrawn from March 6, 2040 at 09:00 CT" in page


@pytest.mark.parametrize(
    ("typed", "stored"), [("", "2040-04"), ("Mar 30", "2040-03-30"), ("2040-06", "2040-06"), ("none", "")]
)
def test_a_renewal_can_have_any_end(client, clerk, approver, typed, stored):
    old = grant(clerk, approver, through="2040-03")
    client.post("/desk/relief/renew/", {"id": old.pk, "through": typed})
    new = old.renewals.get()
    assert (new.starts_at, new.through) == (moment("2040-03-17"), stored)


def test_a_renewal_that_would_end_first_files_none(api, clerk, approver):
    ids = [grant(clerk, approver, through=each).pk for each in ("2040-03", "2040-04")]
    refused = api(clerk).post("/api/v1/relief/renew/", {"ids": ids, "through": "2040-03-30"}).json()
    assert "before its start, April 21, 2040" in refused["through"][0]
    assert not ReliefRequest.objects.filter(status="pending")


@pytest.mark.parametrize("amending", [False, True])
def test_a_rejected_request_is_copied(client, clerk, approver, amending):
    old = grant(clerk, approver) if amending else None
    content = asked(classes=["IBM", "KO"], terms=times(3), through="2040-03-20", firm="Example Trading")
    rejected = actions.amend(clerk, old.pk, content) if amending else actions.submit(clerk, content)
    actions.reject(approver, rejected.pk, "Not yet")
    page = client.get(rejected.get_absolute_url()).text
    url = page.split('">Copy to a new request')[0].rpartition('href="')[2]
    client.post(url, filled(client, url))
    copy = ReliefRequest.objects.get(status="pending")
    assert (copy.as_input(), copy.amends) == (rejected.as_input(), old)


def test_audit_rows_name_the_classes_and_the_change(client, clerk, approver):
    request = actions.submit(clerk, asked(classes=["IBM", "KO"], through="2040-03"))
    actions.edit(clerk, request.pk, {"terms": times(3), "through": "2040-04", "firm": "Example Trading"})
    page = client.get("/desk/audit/", {"type": "relief", "record": request.pk}).text
    assert "<summary>IBM, KO; terms: 2x at the opening, near term and LEAPS; through: 2040-03" in page
    assert "<summary>IBM, KO; terms: 2x at the opening, near term and LEAPS → 3x at the" in page
