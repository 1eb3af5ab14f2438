"""A list of 220 classes through a quarter's end, in a browser."""

import pytest
from playwright.sync_api import expect

from circulars.models import Draft
from tests.browser import sign_in
from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice, symbols, width_of
from tests.support import assert_accessible, tick_warnings

pytestmark = pytest.mark.browser

CLASSES = symbols(220)
AT_10, AT_20, AT_40 = CLASSES[:130], CLASSES[130:214], CLASSES[214:]


def test_a_list_of_220_classes_crosses_a_quarters_end_in_one_approval(page, miax, client, clerk, approver):
    entries = [entry("10", *AT_10), entry("20", *AT_20), entry("40", *AT_40)]
    miax.publish(list_notice("Q1", "replace", *entries, exchanges=["MIAX", "EMERALD"], **FIRST_QUARTER))
    before = dict.fromkeys(AT_10, "10.00") | dict.fromkeys(AT_20, "20.00") | dict.fromkeys(AT_40, "40.00")
    edited = {AT_10[0]: "20", AT_10[1]: "40", AT_20[0]: "10", AT_40[0]: "20", AT_40[1]: "20"}
    removed = [AT_10[2], AT_40[2]]

    sign_in(page, clerk, "/desk/?exchange=MIAX")
    page.get_by_role("link", name="List", exact=True).click()
    expect(page.get_by_text("220 classes.")).to_be_visible()
    page.get_by_role("link", name="Draft the next quarter").click()
    for symbol, width in edited.items():
        page.get_by_label(f"New width of {symbol}").fill(width)
    page.keyboard.press("Enter")
    for symbol in removed:
        page.get_by_label(f"Remove {symbol}").check()
    page.get_by_label("Add or change classes").fill("IBM 10\nKO twenty")
    page.get_by_role("button", name="Save and review").click()
    expect(page.get_by_text("Line 2, “KO | twenty”")).to_be_visible()
    page.get_by_label("Add or change classes").fill("IBM 10\nKO $20")
    page.get_by_role("button", name="Save and review").click()
    counts = "2 added, 2 raised, 3 lowered, 2 removed and 213 unchanged"
    expect(page.locator(".headline")).to_have_text(
        f"Rolls the list over from April 1, 2040 through June 30, 2040: {counts}."
    )
    review = page.url

    page.go_back()
    expect(page.get_by_label(f"New width of {AT_10[1]}")).to_have_value("40")
    page.get_by_role("button", name="Save and review").click()
    expect(page).to_have_url(review)

    sign_in(page, approver, review)
    tick_warnings(page)
    page.get_by_role("button", name="Approve and publish").click()
    expect(page.get_by_role("heading", name="Notice 2040-001")).to_be_visible()
    expect(page.locator("#list-changes")).to_contain_text(counts)
    expect(page.get_by_role("row", name="Lowered from $40.00 to $20.00")).to_contain_text(AT_40[1])
    expect(page.locator("main")).not_to_contain_text(AT_20[1])
    assert_accessible(page)
    assert Draft.objects.exclude(number="Q1").count() == 1

    after = before | {symbol: f"{width}.00" for symbol, width in edited.items()}
    after |= {"IBM": "10.00", "KO": "20.00"}
    for symbol in removed:
        del after[symbol]
    for exchange in ("MIAX", "EMERALD"):
        for day, widths in {"2040-03-29": before, "2040-04-02": after, "2040-06-29": after}.items():
            listed = client.get("/api/v1/relief-list/", {"exchange": exchange, "at": day}).json()["results"]
            assert {row["symbol"]: row["width"] for row in listed} == widths
            for symbol in [*edited, *removed, "IBM", "KO", AT_20[1]]:
                assert width_of(client, symbol, day, exchange) == widths.get(symbol, "5.00")


def test_the_list_and_its_grid_fit_a_phone(page, listed, clerk):
    page.set_viewport_size({"width": 360, "height": 740})
    for query in ("", "&draft=roll_over"):
        sign_in(page, clerk, f"/desk/list/?exchange=MIAX{query}")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert_accessible(page)
