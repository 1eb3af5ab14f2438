import pytest

from core.exceptions import Conflict
from core.models import Mail
from relief import actions
from relief.models import ReliefRequest
from tests.relief.support import DOUBLE, STANDARD, grant, opening_width

pytestmark = pytest.mark.usefixtures("clock")


def test_many_grants_are_renewed_into_the_next_cycle_with_no_gap(clerk, approver):
    grants = [grant(clerk, approver, classes=[symbol], through="2040-03") for symbol in ("IBM", "AAPL")]
    Mail.objects.all().delete()
    first, second = actions.renew(clerk, [each.pk for each in grants], "Still volatile")
    assert Mail.objects.filter(to=approver.email).count() == 1
    assert (second.classes, second.through, second.explanation) == (["AAPL"], "2040-04", "Still volatile")
    assert opening_width(at="2040-03-17 00:00") == STANDARD
    actions.approve(approver, first.pk, 1)
    moments = ["2040-03-16 23:59", "2040-03-17 00:00", "2040-04-20 23:59", "2040-04-21 00:00"]
    assert [opening_width(at=at) for at in moments] == [DOUBLE, DOUBLE, DOUBLE, STANDARD]


def test_a_lapsed_grant_starts_again_at_approval(clerk, approver):
    [renewal] = actions.renew(clerk, [grant(clerk, approver, starts="2013-03-04", through="2013-03").pk])
    assert (renewal.starts_at, renewal.through, renewal.explanation) == (
        None,
        "2040-03",
        "Takeover bid pending",
    )


def test_a_renewal_leaves_out_withdrawn_classes(clerk, approver):
    old = grant(clerk, approver, classes=["IBM", "AAPL"], through="2040-03")
    actions.withdraw(approver, old.pk, "Calm", classes=["AAPL"])
    assert actions.renew(clerk, [old.pk])[0].classes == ["IBM"]


def test_a_renewal_does_not_revive_a_grant_withdrawn_in_the_meantime(clerk, approver):
    old = grant(clerk, approver, through="2040-03")
    [renewal] = actions.renew(clerk, [old.pk])
    actions.withdraw(approver, old.pk, "Markets were not competitive")
    with pytest.raises(Conflict, match="after this request was written"):
        actions.approve(approver, renewal.pk, 1)


def test_one_grant_that_cannot_be_renewed_stops_them_all(clerk, approver):
    sound, withdrawn = (grant(clerk, approver, through="2040-03") for _ in range(2))
    actions.withdraw(approver, withdrawn.pk, "Calm", at="2040-03-09")
    with pytest.raises(Conflict, match=r"Nothing was renewed.*withdrawn.*no end"):
        actions.renew(clerk, [sound.pk, withdrawn.pk, grant(clerk, approver).pk])
    assert not ReliefRequest.objects.filter(status="pending").exists()


def test_a_grant_has_one_renewal_at_a_time(clerk, approver):
    old = grant(clerk, approver, through="2040-03")
    [renewal] = actions.renew(clerk, [old.pk, old.pk], key="form")
    assert actions.renew(clerk, [old.pk], key="form") == [renewal]
    with pytest.raises(Conflict, match="already has a renewal"):
        actions.renew(clerk, [old.pk])
    actions.cancel(clerk, renewal.pk)
    assert actions.renew(clerk, [old.pk]) != [renewal]
