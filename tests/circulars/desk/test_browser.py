from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from tests.support import PASSWORD, assert_accessible

pytestmark = pytest.mark.browser


def sign_in(page, user, address):
    page.context.clear_cookies()
    page.goto(address)
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


def test_a_circular_is_drafted_compared_and_published_and_holds_from_its_date(
    page, approver, second_approver
):
    effective = timezone.localdate() + timedelta(days=30)

    def expect_opening(symbol, day, width):
        page.goto(f"/?q={symbol}+1.50&at={day}")
        expect(page.locator("#opening .figure")).to_have_text(width)

    sign_in(page, approver, "/desk/circulars/")
    page.get_by_role("region", name="Bid-ask differentials").get_by_role("link", name="New circular").click()
    page.get_by_label("Number").fill("RG12-102")
    page.get_by_label("Effective").fill(str(effective))
    page.get_by_role("group", name="Column 1, row A").get_by_label("Tier 1 width").fill("0.65")
    page.get_by_label("Move a class").fill("RUT")
    page.get_by_role("button", name="Move", exact=True).click()
    expect(page.locator("#number-error")).to_contain_text("already used")
    assert_accessible(page)
    page.get_by_label("Number").fill("DESK-7")
    page.get_by_role("button", name="Save and review").click()

    expect(page.locator("#changes")).to_contain_text("RUT moves from column 2 to column 1.")
    expect(page.locator(".after dd.changed")).to_have_text("$0.65")
    expect(page.locator("#decide")).to_contain_text("another approver has to publish it")
    assert_accessible(page)
    draft = page.url
    expect_opening("IBM", effective, "$0.50")

    sign_in(page, second_approver, draft)
    page.get_by_role("button", name="Approve and publish").click()
    expect(page.get_by_role("heading", name="Changes from RG13-018")).to_be_visible()
    assert_accessible(page)
    page.context.clear_cookies()
    for symbol, before in [("IBM", "$0.50"), ("RUT", "$1.00")]:
        expect_opening(symbol, effective - timedelta(days=1), before)
        expect_opening(symbol, effective, "$0.65")
