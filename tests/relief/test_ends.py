"""The desk's lists, events and pages end a grant or a breaker when the widths do."""

from datetime import date

import pytest

from circulars.actions.reference import set_closure
from circulars.review import unannounced
from core.models import BackdatedChange, Event
from core.rulebooks import current_rulebook
from relief import actions
from relief.actions.breakers import record_breaker, rescind_breaker
from relief.breaker_workflow import BREAKERS
from relief.models import ReliefRequest
from relief.rows import RequestRow
from relief.standing import ENDED, with_standing
from tests.relief.support import STANDARD, grant, opening_width
from tests.support import moment

pytestmark = pytest.mark.usefixtures("clock")


def listed_ids(client, **query):
    return [each["id"] for each in client.get("/api/v1/relief/", {"symbol": "IBM"} | query).data["results"]]


def test_a_grant_whose_only_day_is_closed_later_is_listed_as_ended(api, clerk, approver):
    request = grant(clerk, approver, starts="2040-03-16", through="2040-03")
    assert listed_ids(api(), standing="upcoming") == [request.pk]
    # The cycle then ends on the Thursday, before the grant starts.
    set_closure(clerk, date(2040, 3, 16), "Storm")
    assert opening_width(at="2040-03-16 08:30") == STANDARD
    assert listed_ids(api(), standing="upcoming") == []
    assert listed_ids(api(), standing="ended") == [request.pk]
    assert unannounced("CBOE") == []


def test_a_grant_that_expires_before_its_withdrawal_is_not_listed_as_withdrawn(clock, api, clerk, approver):
    request = grant(clerk, approver, through="2040-03")
    actions.withdraw(approver, request.pk, "Planned", at="2040-03-16 10:00")
    set_closure(clerk, date(2040, 3, 16), "Storm")
    clock("2040-03-16 11:00")
    assert listed_ids(api(), status="withdrawn") == []
    assert listed_ids(api(), status="approved") == [request.pk]
    actions.record_endings()
    assert listed_ids(api(), status="expired") == [request.pk]


def test_a_grant_ends_with_its_last_class(api, clerk, approver):
    request = grant(clerk, approver, classes=["IBM", "KO", "AAPL"], through="2040-03")
    actions.withdraw(approver, request.pk, "Planned", at="2040-03-09", classes=["KO", "AAPL"])
    shown = RequestRow(request, current_rulebook(), moment("2040-03-06"))
    assert (shown.ends_at, shown.withdrawals_due) == (
        moment("2040-03-17"),
        {moment("2040-03-09"): "AAPL, KO"},
    )
    actions.withdraw(approver, request.pk, "Planned", at="2040-03-07", classes=["IBM"])
    assert api().get(f"/api/v1/relief/{request.pk}/").data["ends_at"] == "2040-03-09T00:00:00-06:00"
    assert listed_ids(api(), standing="ending_soon") == [request.pk]


def test_a_grant_approved_while_a_list_is_being_read_is_not_taken_for_ended(clerk, approver):
    earlier_book = current_rulebook()
    request = grant(clerk, approver)
    now = moment("2040-03-06")
    assert request not in ReliefRequest.objects.filter(with_standing(ENDED, earlier_book, now))
    assert RequestRow(request, earlier_book, now).standing == "in_force"


def test_a_rescission_after_a_breakers_end_announces_the_end(clock, settings, clerk, approver):
    set_closure(clerk, date(2040, 3, 6), "Storm")
    breaker, _ = record_breaker(clerk, "IBM", moment("2040-03-05 08:25"))
    clock("2040-03-07 12:00")
    settings.WIDTHDESK_BACKDATING = "approve"
    rescind_breaker(clerk, breaker.pk, "Lifted", moment("2040-03-07 10:00"))
    held = BackdatedChange.objects.get(in_effect=False)
    # With Tuesday open after all, the breaker ends on Tuesday night.
    settings.WIDTHDESK_BACKDATING = "countersign"
    set_closure(clerk, date(2040, 3, 6), "", closed=False)
    BREAKERS.approve(approver, held.pk, held.version)
    assert Event.objects.get(kind="breaker.rescinded").data["ends_at"] == "2040-03-07T00:00:00-06:00"
