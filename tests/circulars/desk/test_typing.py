"""The editor takes dates and classes as every other box does, and pages name its fields as it does."""

from datetime import date

import pytest
import time_machine

from circulars.actions.drafts import create_draft, edit_draft, import_draft
from circulars.models import Draft, ReferenceProposal
from tests.circulars.desk.forms import Editor
from tests.circulars.samples import WIDTH_TEXT, publish
from tests.exchanges import flat_circular
from widthdesk.documents.read import read_document
from widthdesk.importing.text import read_text

NEW = "/desk/circulars/new/"
COLUMNS = "tables.width.columns"
CHRISTMAS_EVE = date(2040, 12, 24)


@pytest.fixture
def desk(client, clerk):
    with time_machine.travel("2040-03-05 15:15 +0000"):
        client.force_login(clerk)
        yield client


def saved(editor, typed):
    assert editor.press("save", {"number": "N-1"} | typed).response.status_code == 302
    return read_document(Draft.objects.latest("pk").data)


@pytest.mark.parametrize(
    ("typed", "day"), [("Dec 24", CHRISTMAS_EVE), ("12/24", CHRISTMAS_EVE), ("now", date(2040, 3, 5))]
)
def test_every_date_box_takes_a_relative_date(desk, typed, day):
    document = saved(
        Editor(desk, NEW),
        {
            "effective": "today",
            "unlisted_relief_through": typed,
            f"{COLUMNS}.2.classes": f"IBM through {typed}",
            f"{COLUMNS}.2.starts": typed,
            "move.width.symbol": "KO",
            "move.width.to": "3",
            "move.width.starts": typed,
        },
    )
    column = document.tables["width"].column(3)
    ibm, ko = column.classes
    assert {document.unlisted_relief_through, column.starts, ibm.through, ko.starts} == {day}

    editor = Editor(desk, f"{NEW}?days=1").press("check", {"days": f"{typed}, tomorrow"})
    assert editor.fields["days"].split() == [str(day), "2040-03-06"]


def test_an_end_with_no_year_follows_a_start_in_the_past(desk):
    typed = {"relief.0.starts": "2031-11-03", "relief.0.through": "Jan 15"}
    editor = Editor(desk, f"{NEW}?chain=notices").press("check", typed)
    assert editor.fields["relief.0.through"] == "2032-01-15"


def test_the_other_pages_take_relative_dates(desk):
    assert "Mar 6, 2040" in desk.get("/desk/list/", {"at": "tomorrow"}).text
    desk.post(
        "/desk/classes/roots/",
        {"root": "ZZ", "symbol": "IBM", "starts": "3/6", "through": "Dec 24", "explanation": "x"},
    )
    assert ReferenceProposal.objects.get().value.through == CHRISTMAS_EVE
    text = "The bid/ask differential for IBM will be $10."
    desk.post("/desk/circulars/import/", {"text": text, "issued": "today", "through": "Dec 24"})
    assert Draft.objects.get().data["relief"][0]["through"] == "2040-12-24"


@pytest.mark.parametrize("typed", ["BRK B IBM", "BRK B and IBM", "Symbol\nBRK.B\nIBM", "BRKB\tIBM"])
def test_lists_of_classes_are_read_as_everywhere(desk, typed):
    editor = Editor(desk, NEW).press("add:relief")
    document = saved(editor, {"relief.0.classes": typed, f"{COLUMNS}.2.classes": typed})
    for classes in (document.relief[0].classes, document.tables["width"].column(3).classes):
        assert [each.symbol for each in classes] == ["BRKB", "IBM"]


@pytest.mark.parametrize(
    ("field", "typed"),
    [("relief.0.classes", "all -SPX"), ("relief.0.classes", "IBM KO | Two"), ("move.width.symbol", "IBM KO")],
)
def test_classes_that_cant_be_read_stay_as_typed_and_are_not_saved(desk, field, typed):
    editor = Editor(desk, NEW).press("add:relief")
    editor.press("save", {"number": "N-1", field: typed}).press("save")
    assert editor.mistake_at(field)
    assert (editor.fields[field], Draft.objects.count()) == (typed, 0)


def test_a_first_table_is_issued_when_it_takes_effect_unless_another_day_is_given(desk, exchange_desk):
    exchange_desk.add("ISE")
    editor = Editor(desk, f"{NEW}?exchange=ISE")
    for effective, issued in [
        ("2016-01-04", "2016-01-04"),
        ("2041-01-02", "2040-03-05"),
        ("3/1", "2040-03-01"),
    ]:
        assert editor.press("check", {"effective": effective}).fields["issued"] == issued
    assert editor.press("check", {"issued": "today"}).press("check").fields["issued"] == "2040-03-05"


def test_a_table_that_bears_the_day_of_its_entry_bars_no_later_one(exchange_desk, clerk, approver):
    exchange_desk.add("ISE")
    publish(clerk, approver, flat_circular("ISE", format=2, issued="2026-12-01", effective="2020-01-02"))
    later = flat_circular("ISE", "6", format=2, number="B-2", replaces="BASE-1", issued="2022-05-02")
    assert publish(clerk, approver, later).status == "approved"


def test_a_drafts_mistakes_name_their_fields(desk, clerk):
    relief = [{"classes": ["IBM"], "terms": [{"phases": ["opening"]}]}]
    draft = create_draft(clerk, {"format": 3, "number": "N-1", "chain": "notices", "relief": relief})
    for address in (draft.get_absolute_url(), "/desk/"):
        page = desk.get(address).text
        assert "Issued: This is required." in page and "Relief 1, first day: This is required." in page
        assert "required. This is" not in page and "no_limit" not in page
    assert "figure is missing" in Editor(desk, f"{draft.get_absolute_url()}edit/").mistake_at(
        "relief.0.terms.0"
    )


def test_pages_speak_of_no_flag(desk):
    text = "January 3, 2039\nEffective January 4, 2039, the bid/ask differential for IBM will be $10."
    pages = [desk.post("/desk/circulars/import/", {"text": text, "list": "replace"}, follow=True).text]
    pages += [desk.get(address).text for address in ("/desk/received/", "/desk/")]
    assert "“Relief through” on the Import page" in pages[0]
    assert not any("--through" in page or "known_at" in page for page in pages)


def test_a_resolution_outlives_an_edit_in_another_tab(desk, clerk):
    draft = import_draft(clerk, read_text(WIDTH_TEXT + "\nMind the gap.\n"))
    edit_draft(clerk, draft.pk, draft.data, None)
    typed = {"version": draft.version, "resolution.0": "I entered it."}
    assert 'value="I entered it."' in desk.post(f"{draft.get_absolute_url()}resolve/", typed).text


def test_the_directory_is_searched_for_two_classes_and_takes_only_one(desk):
    found = desk.get("/desk/classes/", {"q": "SPX NDX"}).context["page"]
    assert [each.symbol for each in found] == ["NDX", "SPX"]
    assert (
        "more than one symbol" in desk.post("/desk/classes/new/", {"symbol": "SPX NDX", "kind": "stock"}).text
    )
