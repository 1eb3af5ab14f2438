import pytest

from core.exceptions import Conflict
from relief import actions
from tests.relief.support import DOUBLE, STANDARD, asked, events_of, grant, opening_width
from widthdesk.exceptions import BadInput

pytestmark = pytest.mark.usefixtures("clock")


def test_a_withdrawal_counts_at_once_and_only_once(clerk, approver):
    request = grant(clerk, approver)
    assert actions.withdraw(approver, request.pk, "Calm again").status == "withdrawn"
    assert opening_width() == STANDARD
    with pytest.raises(Conflict, match="already"):
        actions.withdraw(approver, request.pk, "Calm again")
    assert events_of(request) == ["relief.approved", "relief.withdrawn"]


def test_a_grant_is_withdrawn_class_by_class(clerk, approver):
    request = grant(clerk, approver, classes=["IBM", "AAPL"])
    assert actions.withdraw(approver, request.pk, "Calm", classes=["aapl7"]).status == "approved"
    assert (opening_width("IBM"), opening_width("AAPL")) == (DOUBLE, STANDARD)
    with pytest.raises(Conflict, match="AAPL"):
        actions.withdraw(approver, request.pk, "Calm", classes=["IBM", "AAPL"])
    assert actions.withdraw(approver, request.pk, "Calm", classes=["IBM"]).status == "withdrawn"


def test_one_class_is_taken_out_of_relief_for_all(clerk, approver):
    request = grant(clerk, approver, classes=[], all_classes=True)
    assert actions.withdraw(approver, request.pk, "Calm", classes=["IBM"]).status == "approved"
    assert (opening_width("IBM"), opening_width("ZZZQ")) == (STANDARD, DOUBLE)


def test_a_future_withdrawal_leaves_the_grant_approved_until_its_time(clock, api, clerk, approver):
    request = grant(clerk, approver, through="2040-03")
    actions.withdraw(approver, request.pk, "The bid closes", at="2040-03-07 10:15")

    def shown():
        data = api().get(f"/api/v1/relief/{request.pk}/").data
        assert data in api().get("/api/v1/relief/", {"status": data["status"]}).data["results"]
        return data["status"], data["standing"], data["ends_at"], opening_width()

    assert shown() == ("approved", "in_force", "2040-03-07T10:15:00-06:00", DOUBLE)
    clock("2040-03-07 10:15")
    assert shown() == ("withdrawn", "ended", "2040-03-07T10:15:00-06:00", STANDARD)


def test_a_future_withdrawal_can_be_brought_forward_but_not_put_off(clerk, approver):
    request = grant(clerk, approver)
    actions.withdraw(approver, request.pk, "Planned", at="2040-03-07")
    with pytest.raises(Conflict, match="earlier time"):
        actions.withdraw(approver, request.pk, "Later", at="2040-03-08")
    assert actions.withdraw(approver, request.pk, "Sooner").status == "withdrawn"


def test_a_grant_withdrawn_before_it_starts_never_applies(clerk, approver):
    request = grant(clerk, approver, starts="2040-03-12")
    assert actions.withdraw(approver, request.pk, "Called off", at="2040-03-09").status == "withdrawn"
    assert opening_width(at="2040-03-12 08:30") == STANDARD
    with pytest.raises(Conflict, match="whole of its period"):
        actions.withdraw(approver, request.pk, "Called off")


def test_an_expired_grant_is_withdrawn_only_as_of_a_time_within_its_period(clerk, approver):
    request = grant(clerk, approver, starts="2013-03-04", through="2013-03")
    actions.record_endings()
    with pytest.raises(Conflict, match="earlier time"):
        actions.withdraw(approver, request.pk, "Too late")
    assert actions.withdraw(approver, request.pk, "By phone", at="2013-03-06 10:15").status == "withdrawn"
    assert opening_width(at="2013-03-06 10:15") == STANDARD


def test_a_pending_request_cannot_be_withdrawn(clerk, approver):
    with pytest.raises(Conflict, match="only a grant"):
        actions.withdraw(approver, actions.submit(clerk, asked()).pk, "No")


@pytest.mark.parametrize(
    "mistake",
    [{"reason": ""}, {"at": "soon"}, {"classes": []}, {"classes": ""}, {"classes": ["AAPL"]}],
    ids=str,
)
def test_a_mistaken_withdrawal_withdraws_nothing(clerk, approver, mistake):
    request = grant(clerk, approver)
    with pytest.raises(BadInput) as refusal:
        actions.withdraw(approver, request.pk, **{"reason": "Calm"} | mistake)
    assert (list(refusal.value.errors), opening_width()) == (list(mistake), DOUBLE)
