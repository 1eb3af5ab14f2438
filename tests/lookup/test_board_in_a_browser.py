"""The board in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.exchanges import flat_circular, put_on_file
from tests.relief.support import grant
from tests.support import assert_accessible

UPDATES = "**/board/update/*"


def look_again(page):
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def test_a_board_follows_changes_keeps_typing_and_says_when_it_is_stale(page, clerk, approver):
    page.goto("/board/")
    page.get_by_label("Your classes").fill("ibm\nko")
    page.get_by_label("Phase").select_option("opening")
    page.get_by_label("Bid").fill("1.5")
    page.get_by_role("button", name="Show the board").click()
    figure = page.locator("#class-IBM .tightest a")
    expect(figure).to_have_text("0.50")
    assert page.url.endswith("/board/?classes=IBM,KO&exchanges=CBOE&phase=opening&bid=1.50")
    page.go_back()
    expect(page.get_by_label("Your classes")).to_have_value("ibm\nko")
    expect(page.get_by_label("Bid")).to_have_value("1.5")
    page.go_forward()

    page.get_by_text("Change the classes").click()
    page.get_by_label("Your classes").fill("IBM, KO, AA")
    grant(clerk, approver)
    expect(figure).to_have_text("1.00")
    expect(page.get_by_label("Your classes")).to_have_value("IBM, KO, AA")
    expect(page.get_by_label("Your classes")).to_be_focused()

    stale = page.locator("#board-stale")
    # A line so slow that no answer comes.
    page.route(UPDATES, lambda route: None)
    look_again(page)
    expect(stale).to_be_visible(timeout=40_000)
    page.unroute_all(behavior="ignoreErrors")
    expect(stale).to_be_hidden(timeout=40_000)
    for failure in (lambda route: route.abort(), lambda route: route.fulfill(body="Sign in to the Wi-Fi")):
        page.route(UPDATES, failure)
        look_again(page)
        expect(stale).to_be_visible()
        expect(figure).to_have_text("1.00")
        page.unroute(UPDATES)
        look_again(page)
        expect(stale).to_be_hidden()


@pytest.mark.parametrize("width", [390, 1280])
def test_ten_exchanges_fit_the_screen(page, width):
    put_on_file(*(flat_circular(f"MARKET{number}") for number in range(1, 10)))
    page.set_viewport_size({"width": width, "height": 800})
    page.goto("/board/?classes=IBM,KYAK,QQZZ&phase=opening")
    expect(page.locator("#class-IBM [data-label=MARKET9] a")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert_accessible(page)
