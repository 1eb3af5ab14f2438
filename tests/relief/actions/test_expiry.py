import pytest

from circulars.models import Closure
from core.actors import Machine
from core.changes import changing
from core.models import Event, Mail
from core.rulebooks import current_rulebook
from relief import actions
from relief.models import ReliefRequest
from relief.standing import STANDINGS, period_of_grant, standing_of, with_standing
from relief.tasks import tend_grants
from tests.relief.support import STANDARD, events_of, grant, opening_width
from tests.support import moment


def status_at(clock, request, at):
    clock(at)
    tend_grants()
    request.refresh_from_db()
    return request.status


def test_an_expiry_is_recorded_once_when_the_cycle_has_ended(clock, clerk, approver):
    request = grant(clerk, approver, through="2040-03")
    assert status_at(clock, request, "2040-03-16 23:59") == "approved"
    clock("2040-03-17 00:00")
    assert opening_width() == STANDARD
    assert status_at(clock, request, "2040-03-17 00:00") == "expired"
    tend_grants()
    assert events_of(request) == ["relief.approved", "relief.expired"]


def test_a_cycle_whose_third_friday_is_good_friday_expires_a_day_early(clock, clerk, approver):
    request = grant(clerk, approver, through="2041-04")
    assert status_at(clock, request, "2041-04-18 23:59") == "approved"
    assert status_at(clock, request, "2041-04-19 00:00") == "expired"


def test_a_closure_added_after_approval_moves_the_expiry(clock, clerk, approver):
    request = grant(clerk, approver, through="2040-03")
    with changing(Machine.SYSTEM) as change:
        Closure.objects.create(day="2040-03-16", reason="Storm", **change.stamp())
    assert status_at(clock, request, "2040-03-16 00:00") == "expired"


def test_expiries_missed_during_downtime_are_caught_up_with_their_own_times(
    clock, clerk, approver, monkeypatch
):
    monkeypatch.setattr("relief.actions.expiry.BATCH", 2)
    tend_grants()
    for through in ["2040-04", "2040-03-08", "2040-03", None, "2040-06"]:
        grant(clerk, approver, through=through)
    clock("2040-05-01")
    assert actions.record_endings() == 3
    ends = [event.data["at"][:10] for event in Event.objects.filter(kind="relief.expired").order_by("pk")]
    assert ends[-3:] == ["2040-03-09", "2040-03-17", "2040-04-21"]


@pytest.mark.parametrize("withdrawal", [{}, {"at": "2040-03-09"}, {"at": "2040-03-09", "classes": ["IBM"]}])
def test_a_grant_that_was_wholly_withdrawn_first_does_not_expire(clock, clerk, approver, withdrawal):
    request = grant(clerk, approver, through="2040-03")
    actions.withdraw(approver, request.pk, "Calm", **withdrawal)
    assert status_at(clock, request, "2040-04-01") == "withdrawn"
    assert events_of(request) == ["relief.approved", "relief.withdrawn"]


def test_a_grant_that_was_partly_withdrawn_expires(clock, clerk, approver):
    request = grant(clerk, approver, classes=["IBM", "AAPL"], through="2040-03")
    actions.withdraw(approver, request.pk, "Calm", classes=["IBM"])
    assert status_at(clock, request, "2040-04-01") == "expired"


def test_the_desk_is_reminded_once_three_trading_days_ahead(clock, requester, clerk, approver):
    request = grant(requester, approver, through="2040-03-12")
    reminders = Mail.objects.filter(subject="Relief ends soon for IBM")
    status_at(clock, request, "2040-03-06 23:59")
    assert not reminders.exists()
    # Wednesday: Thursday, Friday and Monday are the three.
    status_at(clock, request, "2040-03-07 00:00")
    status_at(clock, request, "2040-03-08 00:00")
    assert sorted(mail.to for mail in reminders.all()) == [approver.email, clerk.email, "desk@localhost"]


def test_no_reminder_goes_out_for_a_grant_that_is_renewed_or_withdrawn(clock, clerk, approver):
    renewed, withdrawn, unanswered = (grant(clerk, approver, through="2040-03-07") for _ in range(3))
    actions.approve(approver, actions.renew(clerk, [renewed.pk, unanswered.pk])[0].pk, 1)
    actions.withdraw(approver, withdrawn.pk, "Calm", at="2040-03-06")
    actions.remind()
    assert list(ReliefRequest.objects.exclude(reminded_at=None)) == [unanswered]


def test_the_bundled_relief_expires_without_mail(clerk, approver):
    tend_grants()
    assert list(ReliefRequest.objects.values_list("status", flat=True)) == ["expired", "expired"]
    assert not Mail.objects.exists()


def test_the_filters_agree_with_each_grants_own_standing(clock, clerk, approver):
    for through in ["2040-03", "2040-03-15", "2040-03-16", "2040-03-20", "2040-04", "2040-04-01", None]:
        grant(clerk, approver, starts="2040-03-10", through=through)
    actions.withdraw(approver, grant(clerk, approver).pk, "Planned", at="2040-03-16 12:00")
    book, everything = current_rulebook(), ReliefRequest.objects.select_related("grant")
    for now in (
        moment(f"2040-{day}") for day in ["03-09", "03-10", "03-16", "03-17", "03-21", "04-01", "04-02"]
    ):
        for standing in STANDINGS:
            expected = {
                each for each in everything if standing_of(period_of_grant(each, book), now) == standing
            }
            assert set(everything.filter(with_standing(standing, current_rulebook(), now))) == expected
