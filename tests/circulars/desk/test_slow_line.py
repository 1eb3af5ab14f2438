"""The editor in a browser, with answers that are late or don't come."""

import pytest
from playwright.sync_api import expect

from circulars.actions.drafts import create_draft, edit_draft
from circulars.models import Draft
from tests.browser import sign_in
from tests.circulars.samples import successor_data

pytestmark = pytest.mark.browser
NEW = "/desk/circulars/new/"


def hold_next_answer(page):
    """Holds the editor's next request back. Gives a function that lets it go."""
    held = []
    page.route(f"**{NEW}", lambda route: held.append(route), times=1)

    def let_go():
        for _ in range(1500):
            if not held:
                page.wait_for_timeout(10)
        held[0].continue_()

    return let_go


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def test_typing_and_a_save_outlive_a_slow_check(page, clerk):
    sign_in(page, clerk, NEW)
    let_go = hold_next_answer(page)
    button(page, "Check").click()
    page.get_by_label("Number").fill("N-1")
    classes = page.get_by_label("Classes", exact=True).nth(2)
    classes.fill("IBM, ")
    let_go()
    expect(page.locator("#editor-status")).to_contain_text("You have typed since")
    page.keyboard.type("KO")
    expect(classes).to_have_value("IBM, KO")

    let_go = hold_next_answer(page)
    button(page, "Check").click()
    page.get_by_label("Subject").fill("Typed late")
    button(page, "Save and review").dblclick()
    let_go()
    expect(page.get_by_role("heading", name="Draft of N-1")).to_be_visible()
    data = Draft.objects.get().data
    assert (data["subject"], data["tables"]["width"]["columns"][2]["classes"]) == (
        "Typed late",
        ["IBM", "KO"],
    )


def test_typing_stays_with_its_tier_when_a_slow_answer_shifts_the_tiers(page, clerk):
    sign_in(page, clerk, NEW)
    cell = page.get_by_role("group", name="Column 1, row A")
    let_go = hold_next_answer(page)
    cell.get_by_label("Remove tier 1").click()
    cell.get_by_label("Tier 3 width").fill("1.11")
    let_go()
    expect(cell.get_by_label("Tier 2 width")).to_have_value("1.11")
    expect(cell.get_by_label("Tier 1 width")).to_have_value("0.80")


def test_a_failed_save_is_told_in_view_and_can_be_repeated(page, clerk):
    sign_in(page, clerk, NEW)
    page.get_by_label("Number").fill("N-1")
    page.get_by_label("Notes, one a line").fill("Typed")
    for fail in (lambda route: route.abort(), lambda route: route.fulfill(status=502)):
        page.route(f"**{NEW}", fail, times=1)
        button(page, "Save and review").click()
        expect(page.get_by_text("Not saved. The server didn't answer")).to_be_in_viewport()
        expect(page.locator("#connection-lost")).to_be_hidden()
    button(page, "Save and review").click()
    expect(page.get_by_role("heading", name="Draft of N-1")).to_be_visible()
    assert Draft.objects.get().data["notes"] == ["Typed"]


def test_a_conflict_comes_into_view_and_mine_can_be_kept(page, clerk, approver):
    draft = create_draft(clerk, successor_data())
    sign_in(page, clerk, f"{draft.get_absolute_url()}edit/")
    edit_draft(approver, draft.pk, successor_data(subject="Theirs"), None)
    page.get_by_label("Notes, one a line").fill("Mine")
    button(page, "Save and review").click()
    expect(page.locator("#conflict")).to_be_in_viewport()
    expect(page.locator("#conflict")).to_contain_text("to “Theirs”")
    button(page, "Keep mine").click()
    expect(page.get_by_role("heading", name="Changes from RG13-018")).to_be_visible()
    assert Draft.objects.get().data["notes"] == ["Mine"]


def test_the_import_page_keeps_its_file_through_an_error_and_makes_one_draft(page, clerk):
    sign_in(page, clerk, "/desk/circulars/import/")
    sheet = {"name": "list.csv", "mimeType": "text/csv", "buffer": b"Symbol,Width\nIBM,10\n"}
    page.get_by_label("File").set_input_files(sheet)
    page.get_by_label("Issued", exact=True).fill("soon")
    button(page, "Import").click()
    expect(page.get_by_text("is not a date")).to_be_in_viewport()
    page.get_by_label("Issued", exact=True).fill("today")
    button(page, "Import").dblclick()
    expect(page.get_by_role("link", name="list.csv").first).to_be_visible()
    assert Draft.objects.count() == 1
