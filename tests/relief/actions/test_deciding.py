import pytest

from core.actors import Machine
from core.exceptions import Conflict, NotAllowed
from core.models import AuditEntry, Event, Mail, Revision
from relief import actions
from relief.models import Grant
from tests.relief.support import DOUBLE, STANDARD, asked, events_of, grant, opening_width, times
from widthdesk.exceptions import BadInput


def test_relief_with_no_start_begins_at_approval(clock, clerk, approver):
    request = actions.submit(clerk, asked())
    clock("2040-03-05 10:00")
    actions.approve(approver, request.pk, 1)
    assert (opening_width(at="2040-03-05 09:59"), opening_width()) == (STANDARD, DOUBLE)
    assert events_of(request) == ["relief.approved"]


def test_roots_and_spellings_become_classes(clerk):
    request = actions.submit(clerk, asked(classes=["spxw", "SPX", " brk.b ", "UVXY1"]))
    assert request.classes == ["SPX", "BRKB", "UVXY"]


def test_an_administrator_cannot_approve_their_own_request(administrator):
    request = actions.submit(administrator, asked())
    with pytest.raises(NotAllowed, match="wrote or edited"):
        actions.approve(administrator, request.pk, 1)
    assert opening_width() == STANDARD


def test_an_editor_stays_barred_after_someone_else_edits(clerk, approver):
    request = actions.submit(clerk, asked())
    actions.edit(approver, request.pk, {"terms": times(3)})
    actions.edit(clerk, request.pk, {"firm": "Example Trading"})
    with pytest.raises(NotAllowed):
        actions.approve(approver, request.pk, 3)


def test_only_an_approver_decides(requester, clerk, approver):
    pending, granted = actions.submit(approver, asked()), grant(clerk, approver)
    for actor in [requester, clerk, Machine.OPERATOR, Machine.SYSTEM]:
        for act, request, argument in [
            (actions.approve, pending, 1),
            (actions.reject, pending, "No"),
            (actions.withdraw, granted, "No"),
        ]:
            with pytest.raises(NotAllowed):
                act(actor, request.pk, argument)


def test_a_refused_edit_changes_nothing(clerk, approver):
    request = actions.submit(clerk, asked())
    with pytest.raises(BadInput):
        actions.edit(approver, request.pk, {"terms": times(0)})
    assert actions.approve(approver, request.pk, 1).terms == times(2)


def test_a_rejection_needs_a_reason_and_is_final(clerk, approver):
    request = actions.submit(clerk, asked())
    with pytest.raises(BadInput, match="Say why"):
        actions.reject(approver, request.pk, " ")
    assert actions.reject(approver, request.pk, "Markets are orderly").status == "rejected"
    with pytest.raises(Conflict, match="already rejected"):
        actions.approve(approver, request.pk, 1)
    assert events_of(request) == []


def test_a_requester_cancels_a_pending_request_but_not_a_grant(requester, approver):
    assert actions.cancel(requester, actions.submit(requester, asked()).pk).status == "cancelled"
    with pytest.raises(Conflict):
        actions.cancel(requester, grant(requester, approver).pk)


def test_a_request_whose_period_ran_out_while_it_waited_is_not_approved(clock, clerk, approver):
    request = actions.submit(clerk, asked(through="2040-03"))
    clock("2040-03-19 08:00")
    with pytest.raises(Conflict, match="end before it starts"):
        actions.approve(approver, request.pk, 1)
    request.refresh_from_db()
    assert request.status == "pending"


def test_an_approval_that_fails_at_its_last_step_leaves_nothing(clerk, approver, monkeypatch):
    request = actions.submit(clerk, asked())
    tables = [Grant, Event, AuditEntry, Revision, Mail]
    before = [table.objects.count() for table in tables]
    monkeypatch.setattr("core.mail.queue_mail", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        actions.approve(approver, request.pk, 1)
    assert [table.objects.count() for table in tables] == before


def test_the_audit_log_tells_who_did_what(requester, clerk, approver):
    request = actions.submit(requester, asked())
    actions.edit(clerk, request.pk, {"terms": times(3)})
    actions.approve(approver, request.pk, 2)
    actions.withdraw(approver, request.pk, "Calm again")
    entries = list(AuditEntry.objects.filter(record_type="relief", record_id=request.pk).order_by("pk"))
    assert [(entry.action, entry.actor) for entry in entries] == [
        ("relief.requested", "requester"),
        ("relief.edited", "clerk"),
        ("relief.approved", "approver"),
        ("relief.withdrawn", "approver"),
    ]
    assert (entries[1].before["terms"], entries[1].after["terms"]) == (times(2), times(3))
    assert entries[3].after["reason"] == "Calm again"


def test_approvers_hear_of_a_request_and_its_writer_of_the_decision(requester, clerk, approver, settings):
    settings.WIDTHDESK_DESK_EMAIL = ""
    request = actions.submit(requester, asked())
    actions.reject(approver, request.pk, "Markets are orderly")
    asking, answer = Mail.objects.order_by("pk")
    assert (asking.to, answer.to) == (approver.email, requester.email)
    assert f"/desk/relief/{request.pk}/" in asking.body
    assert answer.subject == f"Relief {request.pk} for IBM is rejected"
    assert "Markets are orderly" in answer.body
    assert "approver" not in answer.body
