"""Passages that a clerk and an approver agree change nothing, and taking that back."""

import pytest

from circulars.actions.drafts import edit_draft, import_draft, resolve_unread
from circulars.actions.importing import given_by_clerk
from circulars.actions.teaching import take_back
from circulars.models import Draft, TaughtPassage
from circulars.workflow import DRAFTS
from core.actors import Machine
from core.exceptions import NotAllowed, StaleVersion
from core.models import AuditEntry
from tests.asking import run, width
from tests.circulars.arrivals.desk import arrive, follow_exchanges, mail, relief
from tests.circulars.backlog.support import BACKLOG, approve_ticks, boxes
from tests.exchanges import flat_circular, put_on_file
from tests.support import approval
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file

GRANT = "The full relief list from March 6, 2040 through June 29, 2040 is as follows:\nIBM $20\n"
ODD = "The zebra's desk for GE does not close at 4:15 on March 9."
TAUGHT = "/desk/circulars/taught/"


def text_of(passage):
    return f"{GRANT}\n{passage}\n"


def receive(number, passage=ODD, exchanges=("ACME",)):
    given = given_by_clerk(exchanges, number, None, None)
    reading = read_file(f"March 5, 2040\n{text_of(passage)}".encode(), given)
    return import_draft(Machine.SYSTEM, reading)


def mark_harmless(clerk, draft):
    return resolve_unread(clerk, draft.pk, draft.version, {0: "Office hours"}, harmless=[0])


def publish(approver, draft):
    DRAFTS.approve(approver, draft.pk, draft.version, ["teaches", "backdated"])


@pytest.fixture
def taught(desk, clerk, approver):
    publish(approver, mark_harmless(clerk, receive("N1")))
    return TaughtPassage.objects.get()


def test_a_clerk_and_an_approver_teach_it_to_pending_and_later_drafts(desk, clerk, approver):
    first, waiting = receive("N1"), receive("N2")
    url = first.get_absolute_url()
    desk.force_login(clerk)
    assert 'name="changes_nothing.0"' in desk.get(url).text
    desk.post(f"{url}resolve/", {"version": 1, "changes_nothing.0": "on"})
    assert receive("N3").open_unread == 1

    desk.force_login(approver)
    page = desk.get(url).text
    assert "clerk says that this changes nothing, so notices for ACME will pass it over" in page
    assert boxes(desk.get("/desk/").text) == boxes(desk.get(BACKLOG).text, ticked_only=True) == []
    desk.post(f"{url}approve/", approval(page))
    for draft in (Draft.objects.get(pk=waiting.pk), receive("N4")):
        assert draft.unread == [] and not draft.editors.exists()
        assert "is passed over, as the desk agreed" in desk.get(draft.get_absolute_url()).text
    assert "3 are approved" in approve_ticks(desk, boxes(desk.get("/desk/").text))
    assert width("IBM", "2040-03-06", exchange="ACME") == "20.00"
    entry = AuditEntry.objects.get(action="passage.taught")
    assert (entry.user, entry.after["clerk"], entry.after["passage"]) == (approver, "clerk", ODD)


def test_a_program_teaches_only_if_it_acknowledges_that(desk, api, clerk, approver):
    draft = mark_harmless(clerk, receive("N1"))
    url = f"/api/v1/decisions/circular/{draft.pk}/approve/"
    refused = api(approver).post(url, {"version": draft.version}, format="json")
    assert refused.status_code == 400 and "serious warnings: teaches" in refused.text
    assert not TaughtPassage.objects.exists()
    api(approver).post(url, {"version": draft.version, "acknowledged": ["teaches"]}, format="json")
    assert TaughtPassage.objects.get().text == ODD


def test_the_import_command_passes_it_over_too(taught, tmp_path):
    (tmp_path / "notice.txt").write_text(text_of(ODD))
    run("import_circular", tmp_path / "notice.txt", "--exchange=ACME", "--number=N2", "--issued=2040-03-05")
    draft = Draft.objects.get(number="N2")
    assert draft.unread == [] and any(ODD in remark for remark in draft.remarks)


def test_a_mail_is_ready_once_its_passage_is_taught(clerk, approver):
    follow_exchanges()
    first = arrive(mail(f"{relief()}\n\n{ODD}"))
    assert first.outcome == "needs_clerk"
    publish(approver, mark_harmless(clerk, first.draft))
    assert arrive(mail(f"{relief('$20')}\n\n{ODD}")).outcome == "ready"


@pytest.mark.parametrize(
    "alike", [ODD.replace(" not ", "  not\n"), ODD.replace(" at ", "\u00a0at "), ODD.replace("'", "’")]
)
def test_layout_is_forgiven(taught, alike):
    assert receive("N2", alike).unread == []


@pytest.mark.parametrize(
    ("old", "new"),
    [("4:15", "4:16"), ("GE", "GM"), ("GE", "Ge"), ("March 9", "March 19"), (" not", ""), ("9.", "9 or 10.")],
)
def test_another_figure_class_date_or_negation_is_not(taught, old, new):
    assert receive("N2", ODD.replace(old, new)).open_unread == 1


def test_it_holds_only_for_the_exchanges_that_it_was_taught_for(taught, clerk):
    put_on_file(flat_circular("BOX"))
    assert receive("N2", exchanges=["BOX"]).open_unread == 1
    assert receive("N3", exchanges=["ACME", "BOX"]).open_unread == 1
    draft = receive("N4")
    moved = edit_draft(clerk, draft.pk, draft.data | {"exchange": "BOX"}, 1)
    assert (moved.open_unread, moved.remarks) == (1, receive("N5", exchanges=["BOX"]).remarks)


def test_an_ordinary_resolution_or_a_rejection_teaches_nothing(desk, clerk, approver):
    publish(approver, resolve_unread(clerk, receive("N1").pk, 1, {0: "Entered as a request"}))
    DRAFTS.reject(approver, mark_harmless(clerk, receive("N2")).pk, "It does matter")
    assert receive("N3").open_unread == 1


def test_one_person_cannot_teach(desk, approver):
    with pytest.raises(NotAllowed):
        publish(approver, mark_harmless(approver, receive("N1")))
    with pytest.raises(BadInput, match="can't be taught"):
        mark_harmless(Machine.OPERATOR, receive("N2"))


def test_a_passage_that_was_typed_into_the_draft_is_not_learnt(desk, clerk, approver):
    draft = mark_harmless(clerk, receive("N1"))
    draft = edit_draft(clerk, draft.pk, draft.data | {"removed": ["GE"]}, draft.version)
    assert "It is not taught, since the draft was edited" in desk.get(draft.get_absolute_url()).text
    publish(approver, draft)
    assert receive("N2").open_unread == 1


def test_of_two_passages_only_the_harmless_one_is_learnt(desk, clerk, approver):
    typed_in = "The giraffe takes KO off its books."
    draft = receive("N1", f"{ODD}\n\n{typed_in}")
    draft = edit_draft(clerk, draft.pk, draft.data | {"removed": ["KO"]}, 1)
    publish(approver, resolve_unread(clerk, draft.pk, 2, {0: "Hours", 1: "Removed KO"}, harmless=[0]))
    assert [each["text"] for each in receive("N2", f"{ODD}\n\n{typed_in}").unread] == [typed_in]


def test_a_new_number_is_no_edit_that_bars_teaching(desk, clerk, approver):
    draft = mark_harmless(clerk, receive("N1"))
    publish(approver, edit_draft(clerk, draft.pk, draft.data | {"number": "N9"}, draft.version))
    assert receive("N2").unread == []


def test_a_complaint_about_the_whole_source_or_a_passage_too_long_to_quote_cannot_be_taught(desk, clerk):
    for draft in (receive("", passage=""), receive("N2", "The zebra " + "grazes and " * 200 + "sleeps.")):
        assert draft.open_unread == 1
        assert "changes_nothing" not in desk.get(draft.get_absolute_url()).text
        with pytest.raises(BadInput, match="can't be taught"):
            mark_harmless(clerk, draft)


def test_taking_it_back_sends_pending_drafts_to_the_clerk_again(taught, clerk, approver):
    draft = receive("N2")
    for expected in ([draft], []):
        assert take_back(clerk, taught.pk)[1] == expected
    with pytest.raises(StaleVersion):
        publish(approver, draft)
    draft.refresh_from_db()
    assert [each["text"] for each in draft.unread] == [ODD] and draft.remarks == receive("N3").remarks
    with pytest.raises(BadInput, match="Resolve each first"):
        publish(approver, draft)
    assert AuditEntry.objects.get(action="passage.taken_back").user == clerk
    publish(approver, mark_harmless(clerk, draft))
    assert Draft.objects.get(number="N3").unread == []


def test_staff_see_what_is_taught_and_take_it_back(desk, taught, approver):
    publish(approver, receive("N2"))
    receive("N3")
    page = desk.get(TAUGHT).text
    assert "The zebra&#x27;s desk" in page and "by clerk and approver" in page and ">N2</a>" in page
    page = desk.post(f"{TAUGHT}{taught.pk}/take-back/", follow=True).text
    assert "A clerk has to resolve it in Draft of N3 on ACME" in page and "No longer passed over" in page


def test_the_api_teaches_lists_and_takes_back(desk, api, clerk, approver):
    receive("N1")
    route = "/api/v1/circulars/N1/{}/?exchange=ACME"
    body = {"version": 1, "passage": 0, "resolution": "Office hours", "changes_nothing": True}
    [passage] = api(clerk).post(route.format("resolve"), body, format="json").json()["unread"]
    assert passage["teachable"] and passage["changes_nothing"]
    api(approver).post(route.format("approve"), {"version": 2, "acknowledged": ["teaches"]}, format="json")
    [lesson] = api(clerk).get("/api/v1/taught-passages/").json()["results"]
    assert (lesson["text"], lesson["clerk"], lesson["approver"]) == (ODD, "clerk", "approver")
    answer = api(clerk).post(f"/api/v1/taught-passages/{lesson['id']}/take-back/", {"reason": "Wrong"}).json()
    assert AuditEntry.objects.get(action="passage.taken_back").after["reason"] == "Wrong"
    assert answer["taken_back_by"] == "clerk" and receive("N2").open_unread == 1
