import pytest
from playwright.sync_api import expect

from tests.browser import sign_in
from tests.support import assert_accessible, tick_warnings

pytestmark = pytest.mark.browser
NOTICE = """Notice 2026-014
February 2, 2026

Effective February 3, 2026 through February 20, 2026, the Exchange has granted opening and
intraday bid-ask differentials of $20 in the following classes: AGX, NUGT.
"""


def test_from_a_new_exchange_to_a_pasted_notice_and_a_changed_lookup(page, clerk, approver):
    def approve():
        sign_in(page, approver, page.url)
        tick_warnings(page)
        page.get_by_role("button", name="Approve and publish").click()
        expect(page.locator("#decide")).to_have_count(0)

    def expect_opening(day, width):
        page.goto(f"/?q=AGX+250&at={day}&exchange=DEMO")
        expect(page.locator("#opening .figure")).to_have_text(width)

    sign_in(page, clerk, "/desk/exchanges/")
    page.get_by_label("Code").fill("demo")
    page.get_by_label("Name").fill("Example Options")
    page.get_by_label("Time zone").fill("America/New_York")
    assert_accessible(page)
    page.get_by_role("button", name="Add, and write its first table").click()

    page.get_by_label("Number").fill("BASE-1")
    page.get_by_label("Issued").fill("2026-01-02")
    page.get_by_label("Effective").fill("2026-01-02")
    for row in "AB":
        cell = page.get_by_role("group", name=f"Column 1, row {row}")
        cell.get_by_label("Form").select_option("Flat width")
        cell.get_by_label("Width", exact=True).fill("5")
    page.get_by_role("button", name="Save and review").click()
    expect(page.get_by_role("heading", name="Draft of BASE-1 on DEMO")).to_be_visible()
    approve()

    sign_in(page, clerk, "/desk/circulars/import/?exchange=DEMO")
    page.get_by_label("Or paste its text").fill(NOTICE)
    assert_accessible(page)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("heading", name="Draft of 2026-014 on DEMO")).to_be_visible()
    assert_accessible(page)
    draft = page.url
    expect_opening("2026-02-03", "$5.00")
    page.goto(draft)
    approve()

    page.context.clear_cookies()
    for day, width in [("2026-02-02", "$5.00"), ("2026-02-23", "$5.00"), ("2026-02-03", "$20.00")]:
        expect_opening(day, width)
    assert_accessible(page)
    page.get_by_role("link", name="2026-014").first.click()
    expect(page.get_by_role("main").get_by_role("link", name="NUGT")).to_be_visible()
