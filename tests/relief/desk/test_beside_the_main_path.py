"""Back, a double click and a slow line, in a browser."""

import pytest
from playwright.sync_api import expect

from relief import actions
from relief.models import Breaker, ReliefRequest, Withdrawal
from tests.browser import sign_in
from tests.relief.desk.test_browser import press
from tests.relief.support import asked, grant

pytestmark = pytest.mark.browser


def test_back_from_a_previews_link_keeps_the_form_and_its_preview(page, clerk, approver):
    grant(clerk, approver, through="2150-03")
    sign_in(page, clerk, "/desk/relief/new/")
    typed = {
        "Classes": "IBM KO",
        "Explanation": "Earnings",
        "Starts": "2150-01-05 09:00",
        "Last day or cycle": "Jan 9",
    }
    page.get_by_label("Through").select_option("other")
    for label, text in typed.items():
        page.get_by_label(label, exact=True).fill(text)
    period = "January 5, 2150 at 09:00 CT through January 9, 2150"
    expect(page.locator("#preview")).to_contain_text(period)
    with page.expect_navigation():
        page.locator("#preview").get_by_role("link", name="Open relief").click()
    page.go_back()
    for label, text in typed.items():
        expect(page.get_by_label(label, exact=True)).to_have_value(text)
    expect(page.locator("#preview")).to_contain_text(period)
    press(page, "Send for approval")
    filed = ReliefRequest.objects.get(status="pending").as_input()
    assert (filed["classes"], filed["starts"]) == (["IBM", "KO"], "2150-01-05T09:00:00-06:00")


def test_back_keeps_a_renewals_end_and_a_withdrawals_classes_and_time(page, clerk, approver):
    relief = grant(clerk, approver, classes=["IBM", "KO"], through="2150-03")
    sign_in(page, approver, "/desk/")
    for path, typed, previewed in [
        (f"renew/?id={relief.pk}", {"Through": "2150-03-30"}, "through March 30, 2150"),
        (f"{relief.pk}/withdraw/", {"From": "2150-01-05", "Only these classes": "KO"}, "January 5, 2150"),
    ]:
        page.goto(f"/desk/relief/{path}")
        for label, text in typed.items():
            page.get_by_label(label, exact=True).fill(text)
        with page.expect_navigation():
            page.get_by_role("link", name="Back to").click()
        page.go_back()
        for label, text in typed.items():
            expect(page.get_by_label(label, exact=True)).to_have_value(text)
        expect(page.locator("#preview")).to_contain_text(previewed)


def test_an_edit_that_comes_back_after_another_is_a_conflict_and_can_be_kept(page, clerk, approver):
    pending = actions.submit(clerk, asked(through="2150-03"))
    sign_in(page, clerk, f"/desk/relief/{pending.pk}/edit/")
    page.get_by_label("Classes", exact=True).fill("IBM KO")
    with page.expect_navigation():
        page.get_by_role("link", name="Back to").click()
    actions.edit(approver, pending.pk, {"classes": ["IBM", "SPX"]})
    page.go_back()
    expect(page.get_by_label("Classes", exact=True)).to_have_value("IBM KO")
    press(page, "Save")
    expect(page.locator("#conflict")).to_contain_text("Classes: adds SPX.")
    press(page, "Keep mine")
    pending.refresh_from_db()
    assert pending.classes == ["IBM", "KO"]


def test_a_withdrawal_that_is_clicked_again_on_a_slow_line_shows_that_it_worked(page, clerk, approver):
    relief = grant(clerk, approver, through="2150-03")
    sign_in(page, approver, f"/desk/relief/{relief.pk}/withdraw/")
    page.get_by_label("Reason").fill("Calm again")
    # The first click reaches the server, and its answer never comes back.
    page.locator("form.card").evaluate(
        "form => fetch(location.href, {method: 'POST', body: new FormData(form), redirect: 'manual'})"
    )
    assert Withdrawal.objects.count() == 1
    press(page, "Withdraw")
    expect(page.get_by_text(f"The withdrawal of relief {relief.pk} is recorded.")).to_have_count(1)
    expect(page.locator(".notice.bad:visible")).to_have_count(0)
    assert Withdrawal.objects.count() == 1


def test_a_misspelt_breaker_is_flagged_though_its_preview_is_slow(page, clerk):
    sign_in(page, clerk, "/desk/breakers/")
    page.route("**/desk/breakers/", lambda route: "hx-request" in route.request.headers or route.continue_())
    page.get_by_label("Symbol").fill("IBMM")
    page.get_by_label("Triggered at").fill("today 00:00")
    press(page, "Record it")
    expect(page.locator("#preview")).to_contain_text("Not in the class directory: IBMM.")
    assert not Breaker.objects.exists()
    press(page, "The spelling is right: record it")
    assert Breaker.objects.get().symbol == "IBMM"
