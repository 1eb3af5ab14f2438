import pytest

from core.exceptions import Conflict, NotAllowed
from core.models import Event
from relief import actions
from tests.relief.support import DOUBLE, STANDARD, TRIPLE, grant, opening_width, times
from widthdesk.exceptions import BadInput
from widthdesk.values.clock import INSTANT


@pytest.fixture
def old(clock, clerk, approver):
    return grant(clerk, approver, classes=["IBM", "AAPL"], terms=times(3), through="2040-03")


@pytest.fixture
def amend(clerk, old):
    return lambda **changes: actions.amend(
        clerk, old.pk, {"terms": times(2), "explanation": "Calmer"} | changes
    )


def test_an_amendment_replaces_the_grant_at_approval_with_no_gap(old, amend, approver):
    new = amend(classes=["IBM", "GOOG"])
    assert (opening_width(), opening_width("GOOG")) == (TRIPLE, STANDARD)
    at = actions.approve(approver, new.pk, 1).grant.starts_at
    assert [opening_width(symbol, at - INSTANT) for symbol in ("IBM", "AAPL")] == [TRIPLE, TRIPLE]
    assert [opening_width(symbol, at) for symbol in ("IBM", "AAPL", "GOOG")] == [DOUBLE, STANDARD, DOUBLE]
    ended, began = Event.objects.order_by("-pk")[:2]
    assert (began.kind, ended.kind, ended.data["replaced_by"]) == (
        "relief.approved",
        "relief.withdrawn",
        new.pk,
    )
    assert began.revision == ended.revision


def test_an_amendment_needs_its_own_explanation_and_a_second_person(old, approver):
    with pytest.raises(BadInput, match="explanation"):
        actions.amend(approver, old.pk, {"terms": times(9)})
    with pytest.raises(NotAllowed):
        actions.approve(approver, actions.amend(approver, old.pk, {"explanation": "Mine"}).pk, 1)


def test_the_old_grant_runs_until_a_later_amendment_starts(amend, approver):
    actions.approve(approver, amend(starts="2040-03-08").pk, 1)
    assert [opening_width(at=at) for at in ("2040-03-07 23:59", "2040-03-08")] == [TRIPLE, DOUBLE]


def test_a_backdated_amendment_narrows_nothing_in_the_past(clock, amend, approver):
    clock("2040-03-07 09:00")
    actions.approve(approver, amend(starts="2040-03-01").pk, 1)
    assert [opening_width(at=at) for at in ("2040-03-02", "2040-03-06", None)] == [DOUBLE, TRIPLE, DOUBLE]


def test_a_grant_that_has_not_started_is_replaced_whole(clock, clerk, approver):
    old = grant(clerk, approver, starts="2040-03-12")
    assert actions.amend(clerk, old.pk, {"explanation": "Same start"}).starts_at == old.starts_at
    actions.approve(
        approver, actions.amend(clerk, old.pk, {"starts": "2040-03-14", "explanation": "Later"}).pk, 1
    )
    assert [opening_width(at=at) for at in ("2040-03-13", "2040-03-14")] == [STANDARD, DOUBLE]


def test_an_amendment_that_would_leave_a_gap_is_refused(amend, clerk):
    late = {"starts": "2040-03-19", "through": "2040-04"}
    with pytest.raises(BadInput, match="gap"):
        amend(**late)
    with pytest.raises(BadInput, match="gap"):
        actions.edit(clerk, amend().pk, late)


def test_an_amendment_does_not_revive_a_grant_withdrawn_in_the_meantime(old, amend, approver):
    new = amend()
    actions.withdraw(approver, old.pk, "Markets were not competitive")
    with pytest.raises(Conflict, match="withdrawn"):
        actions.approve(approver, new.pk, 1)
    assert opening_width() == STANDARD


def test_an_amendment_does_not_revive_a_grant_that_expired_in_the_meantime(clock, amend, approver):
    new = amend(through="2040-04")
    clock("2040-03-17 00:00")
    with pytest.raises(Conflict, match="expired"):
        actions.approve(approver, new.pk, 1)


def test_of_two_amendments_only_the_first_is_approved(amend, approver):
    first, second = amend(starts="2040-03-08"), amend()
    actions.approve(approver, first.pk, 1)
    with pytest.raises(Conflict, match=f"replaced by relief {first.pk}"):
        actions.approve(approver, second.pk, 1)


def test_a_class_withdrawn_in_the_meantime_comes_back_only_after_an_edit(old, amend, clerk, approver):
    new = amend()
    actions.withdraw(approver, old.pk, "Calm", classes=["AAPL"])
    with pytest.raises(Conflict, match="withdrawn for AAPL"):
        actions.approve(approver, new.pk, 1)
    assert amend().classes == ["IBM"]
    actions.edit(clerk, new.pk, {})
    actions.approve(approver, new.pk, 2)
    assert opening_width("AAPL") == DOUBLE
