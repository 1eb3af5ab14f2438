"""Two people at one draft or one published number. Nobody's figure is lost or brought back unseen."""

import re
from html import unescape

import pytest

from circulars.actions.drafts import Corrected, create_draft, edit_draft, import_draft, resolve_unread
from circulars.models import Draft
from circulars.originals import Upload, original_of
from circulars.workflow import DRAFTS
from core.exceptions import NotAllowed
from core.rulebooks import present
from tests.circulars.desk.forms import Editor
from tests.circulars.samples import WIDTH_TEXT, bundled_data, publish, publish_draft
from widthdesk.documents.read import read_document
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file
from widthdesk.importing.text import read_text

CORRECT = "/desk/circulars/correct/N-1/"


def notice(number="N-1", through="2040-03-30", **widths):
    entries = [
        {"classes": [symbol], "through": through, "terms": [{"phases": ["electronic"], "width": width}]}
        for symbol, width in widths.items()
    ]
    return {"format": 3, "number": number, "chain": "notices", "issued": "2040-03-01", "relief": entries}


@pytest.fixture
def desk(client, clerk):
    client.force_login(clerk)
    return client


@pytest.fixture
def first(clerk, approver):
    publish(clerk, approver, notice(IBM="10", KO="12"))


def conflict_in(editor):
    found = re.search(r'id="conflict".*?</div>', editor.response.text, re.DOTALL)
    return unescape(found[0]) if found else ""


def keep_mine(editor):
    return editor.press("", {"keep_mine": re.search(r'"keep_mine" value="(.*?)"', conflict_in(editor))[1]})


def pending():
    return Draft.objects.get(status="pending")


def serious(draft):
    book = DRAFTS.rulebook(draft)
    return {each.code: each.message for each in DRAFTS.assess(draft, book, present(book)).serious}


def test_a_correction_opened_before_another_was_published_is_not_saved_unseen(first, desk, clerk, approver):
    editor = Editor(desk, CORRECT)
    publish(clerk, approver, notice(IBM="8", KO="12"), correction=True)
    for _ in range(2):
        editor.press("save", {"subject": "Mine"})
        assert not Draft.objects.filter(status="pending")
    theirs, mine = conflict_in(editor).split("Keeping yours")
    assert "now at version 2" in theirs and "Relief is listed for IBM: $8.00" in theirs
    assert "Relief is listed for IBM: $10.00" in mine
    keep_mine(editor)
    assert (pending().corrects, pending().data["subject"]) == (2, "Mine")
    assert "The relief for IBM changes back" in serious(pending())["reverts"]


def test_a_program_can_say_which_version_it_corrects(first, api, clerk, approver):
    publish(clerk, approver, notice(IBM="8", KO="12"), correction=True)
    body = notice(IBM="10", KO="15") | {"correction": True}
    assert api(clerk).post("/api/v1/circulars/", body | {"corrects": 1}, format="json").status_code == 409
    answer = api(clerk).post("/api/v1/circulars/", body, format="json").json()
    assert any("brings back what version 1" in warning for warning in answer["warnings"])


def test_an_import_of_an_old_figure_is_a_serious_warning_even_with_new_dates(first, clerk, approver):
    publish(clerk, approver, notice(IBM="8", KO="12"), correction=True)
    old = document_to_yaml(read_document(notice(through="2040-03-29", IBM="10", KO="12")))
    assert "for IBM changes back" in serious(import_draft(clerk, read_file(old.encode())))["reverts"]


def test_an_old_table_and_an_undone_retraction_are_serious_warnings(first, clerk, approver):
    corrected = bundled_data("RG13-018")
    corrected["tables"]["width"]["columns"][0]["rows"]["A"]["tiers"][0]["width"] = "0.60"
    publish(clerk, approver, corrected, correction=True)
    stale = create_draft(clerk, bundled_data("RG13-018") | {"subject": "Mine"}, correction=True)
    assert "$0.60 narrows to $0.50" in serious(stale)["reverts"]
    publish(clerk, approver, notice(IBM="10", KO="12") | {"retracted": True}, correction=True)
    assert "not retracted" in serious(create_draft(clerk, notice(IBM="10", KO="15"), True))["reverts"]


def test_a_correction_that_builds_on_the_last_has_neither_warning(first, clerk, approver):
    publish(clerk, approver, notice(IBM="8", KO="12"), correction=True)
    assert not {"reverts", "voids"} & serious(create_draft(clerk, notice(IBM="8", KO="15"), True)).keys()


def test_a_correction_cant_take_another_notices_number(first, desk, api, clerk, approver):
    publish(clerk, approver, notice("N-2", BA="20"))
    assert "has to keep that number" in Editor(desk, CORRECT).press("save", {"number": "n-2"}).mistake_at(
        "number"
    )
    with pytest.raises(BadInput, match="keep that number"):
        create_draft(clerk, notice("N-2", IBM="10"), based_on=Corrected("N-1", 1))
    Editor(desk, CORRECT).press("save")
    assert api(clerk).patch("/api/v1/circulars/N-1/", {"number": "N-2"}, format="json").status_code == 400
    assert pending().number == "N-1"


def test_a_file_under_another_notices_number_is_a_serious_warning(first, clerk):
    later = document_to_yaml(read_document(notice(IBM="20") | {"issued": "2040-03-08"}))
    assert "says of KO." in serious(import_draft(clerk, read_file(later.encode())))["voids"]
    other = document_to_yaml(read_document(notice(BA="20")))
    assert (
        "voids what that says of IBM, KO" in serious(import_draft(clerk, read_file(other.encode())))["voids"]
    )


def test_a_conflict_shows_each_sides_changes_until_mine_is_kept(desk, clerk, approver, second_approver):
    draft = create_draft(clerk, notice(IBM="10"))
    editor = Editor(desk, f"/desk/circulars/{draft.pk}/edit/")
    edit_draft(approver, draft.pk, notice(IBM="8"), None)
    editor.press("save", {"subject": "Mine"})
    assert f"edited by {approver}" in conflict_in(editor) and "listed for IBM: $8.00" in conflict_in(editor)
    edit_draft(second_approver, draft.pk, notice(IBM="wide"), None)
    assert "“8.00” becomes “wide”" in conflict_in(keep_mine(editor))
    assert keep_mine(editor).response.status_code == 302
    assert pending().data["subject"] == "Mine"


def test_resolving_a_passage_is_no_conflict(desk, clerk):
    draft = import_draft(clerk, read_text(WIDTH_TEXT + "\nMind the gap.\n"))
    editor = Editor(desk, f"/desk/circulars/{draft.pk}/edit/")
    resolve_unread(clerk, draft.pk, draft.version, {0: "Nothing."})
    assert editor.press("save").response.status_code == 302


def test_a_correction_drafted_in_the_meantime_can_be_replaced(first, desk, approver):
    editor = Editor(desk, CORRECT)
    theirs = create_draft(approver, notice(IBM="8", KO="12"), correction=True)
    assert "listed for IBM: $8.00" in conflict_in(editor.press("save", {"subject": "Mine"}))
    keep_mine(editor)
    assert (pending().pk, pending().data["subject"]) == (theirs.pk, "Mine")


@pytest.mark.parametrize(("status", "corrects"), [("approved", 1), ("rejected", None)])
def test_typing_outlives_a_decision(desk, clerk, approver, status, corrects):
    draft = create_draft(clerk, notice(IBM="10"))
    editor = Editor(desk, f"/desk/circulars/{draft.pk}/edit/")
    if corrects:
        publish_draft(approver, draft.pk, draft.version)
    else:
        DRAFTS.reject(approver, draft.pk, "No.")
    assert f"was {status} by {approver}" in conflict_in(editor.press("save", {"subject": "Mine"}))
    keep_mine(editor)
    assert (pending().corrects, pending().data["subject"]) == (corrects, "Mine")


def test_a_copy_of_a_rejected_draft_keeps_its_doubts_its_file_and_its_writers(
    desk, approver, second_approver
):
    text = WIDTH_TEXT + "\nMind the gap.\n"
    draft = import_draft(approver, read_text(text), Upload("theirs.txt", text.encode()))
    DRAFTS.reject(second_approver, draft.pk, "The subject is wrong.")
    assert "Edit a copy" in desk.get(draft.get_absolute_url()).text
    Editor(desk, f"/desk/circulars/{draft.pk}/edit/").press("save", {"subject": "Right"})
    copy = pending()
    assert (copy.number, copy.open_unread, original_of(copy).get().name) == ("RG14-020", 1, "theirs.txt")
    assert "The subject is wrong." in copy.remarks[0]
    with pytest.raises(NotAllowed):
        publish_draft(approver, copy.pk, copy.version)


def test_a_copy_of_a_rejected_correction_shows_what_was_published_since(first, desk, clerk, approver):
    draft = create_draft(clerk, notice(IBM="10", KO="15"), correction=True)
    DRAFTS.reject(approver, draft.pk, "Later.")
    publish(clerk, approver, notice(IBM="8", KO="12"), correction=True)
    editor = Editor(desk, f"/desk/circulars/{draft.pk}/edit/")
    assert "listed for IBM: $8.00" in conflict_in(editor.press("save"))
    editor.press("save", {"number": "N-9"})
    assert (pending().number, pending().corrects) == ("N-9", None)


def test_a_retraction_from_an_old_page_is_refused(first, desk, clerk, approver):
    publish(clerk, approver, notice(IBM="8"), correction=True)
    page = desk.post("/desk/circulars/retract/N-1/", {"version": "1"}, follow=True).text
    assert "now at version 2" in page and not Draft.objects.filter(status="pending")


@pytest.mark.parametrize(("address", "typed"), [("/desk/circulars/new/", {"number": "N-2"}), (CORRECT, {})])
def test_a_save_that_is_sent_twice_makes_one_draft(first, desk, address, typed):
    sent = Editor(desk, address).fields | typed | {"button": "save"}
    answers = [desk.post(address, sent).url for _ in range(2)]
    assert answers == [pending().get_absolute_url()] * 2
