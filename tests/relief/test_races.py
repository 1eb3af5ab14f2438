"""Each contender is a thread with a database connection of its own, on whichever database the run uses."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.db import connection

from core.exceptions import Conflict
from core.mail import queue_mail, send_due_mail
from core.models import Event
from relief import actions
from relief.models import Grant, ReliefRequest
from tests.relief.support import DOUBLE, STANDARD, asked, events_of, grant, opening_width, times

pytestmark = pytest.mark.django_db(transaction=True)
ROUNDS = range(5)


def race(*contenders):
    """What each returned, or the Conflict that it raised."""
    start = Barrier(len(contenders))

    def run(contender):
        try:
            connection.ensure_connection()
            start.wait(30)
            return contender()
        except Conflict as conflict:
            return conflict
        finally:
            connection.close()

    with ThreadPoolExecutor(len(contenders)) as pool:
        return list(pool.map(run, contenders))


def only_winner(*contenders):
    [winner] = [outcome for outcome in race(*contenders) if not isinstance(outcome, Conflict)]
    return winner


def test_two_approvals_through_the_api_give_one_200_and_one_409(api, clerk, approver, second_approver):
    for _ in ROUNDS:
        request = actions.submit(clerk, asked())
        url = f"/api/v1/relief/{request.pk}/approve/"
        responses = race(
            *(partial(api(user).post, url, {"version": 1}) for user in (approver, second_approver))
        )
        won, lost = sorted(responses, key=lambda response: response.status_code)
        assert (won.status_code, lost.status_code) == (200, 409)
        assert "already approved" in lost.data["detail"]
        assert events_of(request) == ["relief.approved"]


def test_of_an_approval_a_rejection_a_cancellation_one_stands(clerk, approver, second_approver):
    for _ in ROUNDS:
        pk = actions.submit(clerk, asked()).pk
        winner = only_winner(
            partial(actions.approve, approver, pk, 1),
            partial(actions.reject, second_approver, pk, "No"),
            partial(actions.cancel, clerk, pk),
        )
        assert ReliefRequest.objects.get(pk=pk).status == winner.status
        assert Grant.objects.filter(pk=pk).exists() == (winner.status == "approved")


def test_an_edit_never_slips_under_an_approval(clerk, approver):
    for _ in ROUNDS:
        pk = actions.submit(clerk, asked()).pk
        only_winner(
            partial(actions.edit, clerk, pk, {"terms": times(9)}), partial(actions.approve, approver, pk, 1)
        )
        assert opening_width() in (STANDARD, DOUBLE)


def test_two_withdrawals_are_one(clerk, approver, second_approver):
    for _ in ROUNDS:
        request = grant(clerk, approver)
        only_winner(
            *(partial(actions.withdraw, user, request.pk, "Calm") for user in (approver, second_approver))
        )
        assert events_of(request) == ["relief.approved", "relief.withdrawn"]


def test_a_withdrawal_ends_the_relief_whether_or_not_its_amendment_gets_there_first(
    clerk, approver, second_approver
):
    for _ in ROUNDS:
        old = grant(clerk, approver)
        new = actions.amend(clerk, old.pk, {"explanation": "More"})
        amended, withdrawn = race(
            partial(actions.approve, approver, new.pk, 1),
            partial(actions.withdraw, second_approver, old.pk, "No"),
        )
        assert Grant.objects.filter(pk=new.pk).exists() == (amended == new)
        assert (withdrawn, opening_width()) == (old, STANDARD)


def test_a_form_sent_four_times_at_once_makes_one_request(clerk):
    for key in "abcde":
        assert len(set(race(*[partial(actions.submit, clerk, asked(), key)] * 4))) == 1
    assert ReliefRequest.objects.filter(status="pending").count() == 5


def test_four_workers_record_each_expiry_once(clerk, approver):
    for _ in ROUNDS:
        grant(clerk, approver, starts="2013-03-04", through="2013-03")
    # Two more are bundled.
    assert (
        sum(race(*[actions.record_endings] * 4)) == Event.objects.filter(kind="relief.expired").count() == 7
    )


def test_four_workers_send_each_mail_once(mailoutbox):
    addresses = [f"{number}@example.com" for number in range(10)]
    queue_mail(addresses, "Subject", "Body")
    race(*[send_due_mail] * 4)
    assert sorted(mail.to[0] for mail in mailoutbox) == addresses
