from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from circulars.models import Draft
from tests.browser import sign_in
from tests.support import assert_accessible, tick_warnings
from widthdesk.documents.read import read_document

pytestmark = pytest.mark.browser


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
    tick_warnings(page)
    page.get_by_role("button", name="Approve and publish").click()
    expect(page.get_by_role("heading", name="Changes from RG13-018")).to_be_visible()
    assert_accessible(page)
    page.context.clear_cookies()
    for symbol, before in [("IBM", "$0.50"), ("RUT", "$1.00")]:
        expect_opening(symbol, effective - timedelta(days=1), before)
        expect_opening(symbol, effective, "$0.65")


def test_a_new_exchanges_first_table_is_written(page, clerk, exchange_desk):
    exchange_desk.add("ISE")
    sign_in(page, clerk, "/desk/circulars/new/?exchange=ISE")
    expect(page.get_by_text("This is the first such table for ISE")).to_be_visible()
    page.get_by_label("Number").fill("BASE-1")
    opening, intraday = (page.get_by_role("group", name=f"Column 1, row {row}") for row in "AB")
    opening.get_by_text("Paste tiers").click()
    opening.get_by_label("Tiers as printed").fill("Under $2\t$0.75\n$2 to $4.90\t$1.20\n5 and up\t$3")
    intraday.get_by_label("Form").select_option("Flat width")
    intraday.get_by_label("Width", exact=True).fill("5")
    page.get_by_role("group", name="Row A", exact=True).get_by_label("Reopening").check()
    page.get_by_role("button", name="Add a column").click()
    expect(opening.get_by_label("Tier 2 width")).to_have_value("1.20")
    page.get_by_label("LEAPS", exact=True).last.check()
    for row in "AB":
        page.get_by_role("group", name=f"Column 2, row {row}").get_by_label("Form").select_option("No limit")
    assert_accessible(page)
    page.get_by_role("button", name="Save and review").click()

    expect(page.get_by_role("heading", name="Draft of BASE-1 on ISE")).to_be_visible()
    row = page.get_by_role("row", name="Opening rotation and reopening").filter(has_text="$2 to under $5")
    expect(row.first).to_contain_text("No limit")
    document = read_document(Draft.objects.get().data)
    table = document.tables["width"]
    assert table.phases == {"A": ("opening", "reopening"), "B": ("electronic",)}
    assert (table.column(1).rows["B"].width, table.column(2).leaps) == (5, True)
    assert (document.exchange, document.underlying_exception) == ("ISE", False)
