import pytest
from playwright.sync_api import expect

from circulars.actions.drafts import import_draft
from circulars.models import Circular
from core.actors import Machine
from tests.asking import width
from tests.browser import sign_in
from tests.circulars.backlog.support import arrive, list_notice, pending
from tests.exchanges import flat_circular, put_on_file
from tests.support import assert_accessible, tick_warnings
from widthdesk.importing.result import Reading, Unread

pytestmark = pytest.mark.browser
PHONE = {"width": 375, "height": 740}
Q1 = list_notice("Q1", "replace", "2026-01-05", {"AZO": 20, "BA": 10}, through="2026-03-31")


def assert_fits_a_phone(page):
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert_accessible(page)


def test_one_approver_reviews_and_approves_a_backlog_on_a_phone(page, approver):
    put_on_file(flat_circular("ACME", issued="2025-01-02"))
    long_sender = f"{'alerts' * 10}@acme.example"
    arrive(list_notice("C1", "change", "2026-04-07", {"AZO": 30}, previous=20), sender=long_sender)
    arrive(list_notice("C2", "change", "2026-04-14", {"BA": 8}), authenticity="", sender_check="")
    arrive(list_notice("C3", "change", "2026-04-21", {"GE": 20}), sender_check="failed")
    arrive(list_notice("Q2", "roll_over", "2026-04-01", through="2026-06-30"))
    arrive(Q1)
    sign_in(page, approver, "/desk/")
    assert_fits_a_phone(page)
    page.get_by_role("link", name="Draft of C1").click()
    expect(page.get_by_role("region", name="How it arrived")).to_contain_text("dmarc=pass")
    expect(page.locator("#decide")).to_contain_text("It waits for Draft of Q2")
    assert_fits_a_phone(page)

    page.get_by_role("link", name="Review them together").click()
    expect(page.get_by_role("region", name="Not in this step")).to_contain_text("it may be forged")
    assert_fits_a_phone(page)
    page.get_by_label("Approve Draft of C2").check()
    button = page.get_by_role("button", name="Approve and publish the ticked")
    button.click()
    assert len(pending()) == 5
    page.get_by_label("I have checked this").check()
    button.dblclick()
    expect(page.get_by_text("4 are approved").first).to_be_visible()
    assert pending() == {"C3"} and Circular.objects.filter(exchange="ACME", chain="notices").count() == 4
    assert [width(each, "2026-06-30", exchange="ACME") for each in ("AZO", "BA")] == ["30.00", "8.00"]


def test_the_desk_teaches_a_passage_and_takes_it_back(page, clerk, approver):
    put_on_file(flat_circular("ACME", issued="2025-01-02"))
    passage = Unread("Our <b>desk</b> closes early.", "Not understood.", 1, 1, teachable=True)
    first, second = (
        import_draft(Machine.SYSTEM, Reading(Q1 | {"number": number}, passage.text, [passage]))
        for number in ("Q1", "Q1B")
    )
    sign_in(page, clerk, first.get_absolute_url())
    page.get_by_label("It changes nothing").check()
    assert_fits_a_phone(page)
    page.get_by_role("button", name="Mark as resolved").click()
    expect(page.locator(".unread")).to_contain_text("Resolved by clerk")

    sign_in(page, approver, first.get_absolute_url())
    tick_warnings(page)
    page.get_by_role("button", name="Approve and publish").click()
    expect(page.get_by_text("Q1 is published")).to_be_visible()
    page.goto(second.get_absolute_url())
    expect(page.get_by_text("Line 1 is passed over")).to_contain_text(passage.text)

    page.goto("/desk/circulars/")
    page.get_by_role("link", name="Taught passages").click()
    expect(page.locator("blockquote")).to_have_text(passage.text)
    assert_fits_a_phone(page)
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Take back").click()
    expect(page.get_by_text("A clerk has to resolve it in Draft of Q1B")).to_be_visible()
