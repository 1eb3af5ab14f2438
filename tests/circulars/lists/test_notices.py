"""Notices that change a list, in the API, the editor and print."""

from datetime import date

import pytest

from circulars.actions.drafts import import_draft
from circulars.models import Draft
from tests.circulars.desk.forms import Editor
from tests.circulars.lists.support import entry, list_notice, width_of, words_of
from tests.support import SHARED, needs_shared
from widthdesk.importing.files import read_file
from widthdesk.importing.result import Given

NOTICES = {
    "change": list_notice(
        "N-1",
        "change",
        entry("20", "IBM", previous="40"),
        entry("10", "KO", exchanges=["EMERALD"], starts="2040-03-08", through="2040-03-09"),
        {"classes": ["CAT"], "unstated": True},
        removed=["BA"],
        exchanges=["MIAX", "EMERALD"],
        keeps_wider=True,
    ),
    "bare rollover": list_notice("N-1", "roll_over", effective="2040-04-01", through="2040-06-30"),
    "following list": list_notice("N-1", "replace", entry("10", "IBM"), through="2040-06-30"),
    "list from its date": list_notice(
        "N-1", "replace", entry("10", "IBM"), effective="2040-03-05", through="2040-06-30"
    ),
    "retracted": list_notice("N-1", "change", removed=["BA"], retracted=True),
    "unnamed classes": list_notice("N-1", "", unlisted_relief_through="2040-03-31"),
}


@pytest.mark.parametrize("kind", NOTICES)
def test_the_api_and_the_editor_keep_every_field(listed, desk, kind):
    given = NOTICES[kind]
    answer = listed.draft(given)
    for name in ("effective", "through", "exchanges", "removed", "keeps_wider", "retracted"):
        assert name not in given or answer[name] == given[name]
    assert ("effective" not in answer) == (kind == "following list")
    stored = Draft.objects.get(number="N-1").data

    Editor(desk, f"{answer['url']}edit/").press("check").press("save")
    patched = listed.clerk.patch("/api/v1/circulars/N-1/?exchange=MIAX", {"notes": []}, format="json")

    assert patched.status_code == 200, patched.text
    assert patched.json()["version"] == answer["version"] + 2
    assert Draft.objects.get(number="N-1").data == stored


@pytest.mark.parametrize(
    ("kind", "phrases"),
    [
        (
            "change",
            [
                "Previously $40.00",
                "through the list's last day",
                "Wider, by a figure that is not on file",
                "This class leaves the list, from March 5, 2040: BA",
                "runs on to its own end",
            ],
        ),
        ("bare rollover", ["A rollover."]),
        ("following list", ["When the running list ends", "rom the list's first day through June 30, 2040"]),
        ("retracted", ["This class leaves the list"]),
        ("unnamed classes", ["March 31, 2040"]),
    ],
)
def test_every_form_of_a_notice_says_what_it_does(listed, desk, kind, phrases):
    url = listed.draft(NOTICES[kind])["url"]
    for form in ("", "print/", "text/", "pdf/"):
        text = words_of(desk.get(url + form))
        for phrase in phrases:
            assert phrase in text, form
        assert "until withdrawn" not in text


def write_notice(desk, typed):
    fields = {
        "number": "N-2",
        "relief.0.classes": "IBM",
        "relief.0.through": "2040-06-30",
        "relief.0.terms.0.width": "20",
        "relief.0.terms.0.electronic": "on",
    }
    return Editor(desk, "/desk/circulars/new/?chain=notices&exchange=MIAX").press("check", fields | typed)


def test_a_handwritten_notices_relief_starts_when_it_is_effective(miax, desk):
    write_notice(desk, {"effective": "2040-04-02"}).press("save")
    miax.post(miax.approver, "circulars/N-2/approve/?exchange=MIAX", {"version": 1})
    assert width_of(desk, "IBM", "2040-03-30") == "5.00"
    assert width_of(desk, "IBM", "2040-04-02") == "20.00"


def test_relief_moves_with_a_drafts_effective_date(miax, desk):
    write_notice(desk, {"effective": "2040-04-02"}).press("save")
    Editor(desk, f"{Draft.objects.get().get_absolute_url()}edit/").press("save", {"effective": "2040-04-09"})
    assert Draft.objects.get().data["relief"][0]["starts"] == "2040-04-09"
    miax.clerk.patch("/api/v1/circulars/N-2/?exchange=MIAX", {"effective": "2040-04-16"}, format="json")
    assert Draft.objects.get().data["relief"][0]["starts"] == "2040-04-16"


def test_relief_that_starts_before_its_notice_is_warned_of(miax, desk):
    warning = "starts on March 6, 2040, before the notice takes effect on April 2, 2040"
    editor = write_notice(desk, {"effective": "2040-04-02", "relief.0.starts": "2040-03-06"})
    assert warning in editor.response.text
    editor.press("save")
    assert warning in desk.get(Draft.objects.get().get_absolute_url()).text


def test_a_figure_beside_no_figure_is_asked_about(miax, desk):
    editor = write_notice(desk, {"relief.0.unstated": "on"})
    assert "Keep one of the two" in editor.mistake_at("relief.0.unstated")
    assert editor.fields["relief.0.terms.0.width"] == "20"


@needs_shared
@pytest.mark.parametrize("name", ["box-2026-060", "miax-2026-02-02", "nyse-2026-02-23", "nyse-2026-03-20"])
def test_editing_an_imported_notice_loses_nothing(miax, desk, clerk, name):
    given = Given(exchanges=("MIAX",), number="N-1", issued=date(2026, 2, 2))
    draft = import_draft(clerk, read_file((SHARED / "files/notices" / f"{name}.txt").read_bytes(), given))
    Editor(desk, f"{draft.get_absolute_url()}edit/").press("save")
    edited = Draft.objects.get()
    assert (edited.version, edited.data) == (draft.version + 1, draft.data)
    assert desk.get(draft.get_absolute_url()).status_code == 200
