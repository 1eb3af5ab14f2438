import pytest
from playwright.sync_api import expect

from tests.support import assert_accessible

pytestmark = pytest.mark.browser

PAGES = [
    "/",
    "/?q=KYAK+1.50+2.40&at=2013-02-01&price=2&strike=35&leaps=false&known_at=2013-02-01",
    "/?q=SP&at=2/30/2013",
    "/?q=SP",
    "/classes/KYAK/?at=2013-02-01",
    "/relief/?at=2013-02-01",
    "/changes/",
    "/circulars/",
    "/circulars/RG13-018/",
    "/circulars/RG12-095/",
]


def open_and_type(page, address, text):
    """Types without a click. A browser applies `autofocus` at its first frame, which can follow `load`."""
    page.goto(address)
    expect(page.get_by_label("Symbol, bid and ask")).to_be_focused()
    page.keyboard.type(text)


def test_a_trader_types_a_quote_picks_a_date_and_sees_the_widths(page):
    open_and_type(page, "/", "KYAK 1.50")
    page.locator(".field-at [type=date]").fill("2013-02-01")
    expect(page.locator(".figure")).to_have_text(["$1.00", "$0.50", "$5.00"])
    expect(page.get_by_text("RG13-018's relief allows 2x $0.50")).to_be_visible()
    assert page.url.endswith("/?at=2013-02-01&q=KYAK+1.50")

    box = page.get_by_label("Symbol, bid and ask")
    box.fill("KYAK -1")
    expect(page.locator("#q-error")).to_contain_text("negative")
    expect(box).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".figure")).to_have_count(0)
    box.fill("KYAK 3 4")
    expect(page.locator("#open_outcry")).to_contain_text("Too wide")
    expect(page.locator("#q-error")).to_be_empty()
    page.reload()
    expect(page.locator(".figure")).to_have_text(["$1.60", "$0.80", "$5.00"])


def test_a_suggestion_can_be_taken_by_keyboard(page):
    open_and_type(page, "/", "kya")
    expect(page.locator("#suggestions")).to_contain_text("Kayak")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.keyboard.type("3")
    expect(page.get_by_label("Symbol, bid and ask")).to_have_value("KYAK 3")
    expect(page.locator(".figure").first).to_have_text("$0.80")


def test_old_figures_are_not_left_looking_current_when_the_server_is_gone(page):
    page.goto("/?q=IBM+1")
    page.context.set_offline(True)
    page.get_by_label("Symbol, bid and ask").fill("IBM 3")
    expect(page.get_by_role("alert")).to_contain_text("may be out of date")


def test_the_lookup_works_without_javascript(page, live_server):
    plain = page.context.browser.new_context(java_script_enabled=False).new_page()
    plain.goto(live_server.url)
    plain.get_by_label("Symbol, bid and ask").fill("KYAK 1.50")
    plain.get_by_label("Date", exact=True).fill("2/1/2013")
    plain.keyboard.press("Enter")
    expect(plain.locator(".figure")).to_have_text(["$1.00", "$0.50", "$5.00"])


@pytest.mark.parametrize(
    ("scheme", "width"), [pytest.param("light", 1280, marks=pytest.mark.long), ("dark", 360)]
)
def test_the_public_pages_meet_wcag_aa_and_fit_the_screen(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    for path in PAGES:
        page.goto(path)
        assert_accessible(page)
        assert page.evaluate("document.documentElement.scrollWidth") == width, path


def test_a_trader_compares_exchanges_on_a_phone_and_sees_what_changed(page, exchange_desk):
    exchange_desk.miax()
    exchange_desk.ise()
    page.set_viewport_size({"width": 360, "height": 800})

    def check_the_page():
        assert_accessible(page)
        assert page.evaluate("document.documentElement.scrollWidth") == 360

    open_and_type(page, "/?exchange=ISE&at=2026-03-03", "AGX 250 265")
    expect(page.locator(".figure")).to_have_text(["$3.00", "$5.00", "$3.00"])
    expect(page.locator("#side-by-side")).to_contain_text("Too wide under RG13-018 of 2013")
    check_the_page()
    page.get_by_role("navigation", name="Exchange").get_by_role("link", name="MIAX").click()
    expect(page.locator(".figure")).to_have_text(["$40.00", "$40.00"])
    page.get_by_role("link", name="AGX", exact=True).click()
    expect(page.locator("#compared-electronic")).to_contain_text("On all")
    check_the_page()
    assert page.get_by_role("banner").bounding_box()["height"] < 50
    page.get_by_role("button", name="Menu").click()
    page.get_by_role("link", name="Changes").click()
    expect(page.get_by_role("link", name="Notice 2026-07 is published")).to_be_visible()
    check_the_page()


def test_the_api_page_loads_from_this_server_alone_and_can_try_a_lookup(page, live_server):
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto("/api/v1/docs/")
    expect(page.get_by_text("The widest quote allowed", exact=True)).to_be_visible(timeout=30_000)
    assert_accessible(page)
    page.get_by_text("The widest quote allowed", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"max_width": "5.00"', timeout=15_000)
    assert all(url.startswith((live_server.url, "blob:", "data:")) for url in fetched)
