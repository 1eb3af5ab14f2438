import pytest
from django.utils import timezone
from playwright.sync_api import expect

from relief import actions
from tests.browser import sign_in
from tests.relief.support import asked, grant
from tests.support import PASSWORD, assert_accessible
from widthdesk.values.clock import CENTRAL

pytestmark = pytest.mark.browser


def sign_in_with_password(page, user):
    page.goto("/sign-in/")
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def opening_width(page, known_at=""):
    page.goto(f"/?q=SVXY+1.50&known_at={known_at}")
    return page.locator("#opening .figure").inner_text()


def test_relief_goes_from_request_to_withdrawal(page, administrator, approver):
    sign_in(page, administrator, "/desk/")
    page.get_by_role("main").get_by_role("link", name="New request").click()
    expect(page.get_by_label("Classes", exact=True)).to_be_focused()
    page.keyboard.type("svxy")
    page.keyboard.press("Tab")
    page.keyboard.type("The fund is rebalancing")
    expect(page.locator("#preview")).to_contain_text("DPM Group One")
    expect(page.locator("#preview tbody tr").first).to_have_text("under $2 0.50 → 1.00 1.00 → 2.00")
    assert_accessible(page)
    with page.expect_navigation():
        page.keyboard.press("Control+Enter")
    request_page = page.url

    # Its writer's button is off, and the server refuses too.
    own_approval = page.get_by_role("button", name="Approve")
    expect(own_approval).to_be_disabled()
    own_approval.evaluate("button => button.disabled = false")
    press(page, "Approve")
    expect(page.get_by_role("alert")).to_contain_text("you can't approve it")
    assert opening_width(page) == "$0.50"
    before_approval = CENTRAL.iso(timezone.now())

    sign_in(page, approver, "/desk/")
    page.get_by_role("region", name="Awaiting a decision").get_by_role("link", name="SVXY").click()
    expect(page.get_by_role("region", name="What approval will do")).to_contain_text("0.50 → 1.00")
    assert_accessible(page)
    press(page, "Approve")
    assert opening_width(page) == "$1.00"
    while_granted = CENTRAL.iso(timezone.now())

    page.goto(request_page)
    page.get_by_role("link", name="Withdraw").click()
    page.get_by_label("Reason").fill("The rebalancing is over")
    press(page, "Withdraw")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Withdrawn")
    assert opening_width(page) == "$0.50"
    assert opening_width(page, while_granted) == "$1.00"
    assert opening_width(page, before_approval) == "$0.50"


def test_the_desk_fits_a_phone_in_the_dark(page, clerk, approver):
    terms = [{"phases": ["opening", "open_outcry", "electronic"], "multiple": "12.5"}]
    granted = grant(clerk, approver, classes=["IBM", "SPX"], through="2150-03")
    pending = actions.submit(clerk, asked(classes=["IBM", "SPX", "ZZZQ"], terms=terms, explanation="x" * 200))
    page.set_viewport_size({"width": 360, "height": 740})
    page.emulate_media(color_scheme="dark")
    sign_in(page, approver, "/desk/")
    for path in [
        "",
        f"relief/{pending.pk}/",
        f"relief/{granted.pk}/amend/",
        f"relief/renew/?id={granted.pk}",
    ]:
        page.goto(f"/desk/{path}")
        assert page.evaluate("() => document.documentElement.scrollWidth") == 360, path
        assert_accessible(page)


def test_a_request_is_previewed_and_sent_without_javascript(page, live_server, clerk):
    page = page.context.browser.new_context(base_url=live_server.url, java_script_enabled=False).new_page()
    sign_in_with_password(page, clerk)
    page.goto("/desk/relief/new/")
    page.get_by_label("Classes", exact=True).fill("IBM")
    page.get_by_label("Through").select_option("other")
    page.get_by_label("Last day").fill("1/15/2150")
    press(page, "Preview")
    assert "0.50 → 1.00" in page.locator("#preview").inner_text()
    page.get_by_label("Explanation").fill("Takeover bid pending")
    press(page, "Send for approval")
    assert "Through January 15, 2150" in page.get_by_role("main").inner_text()


def test_a_request_on_two_exchanges_with_pasted_tiers(page, desk, clerk, approver):
    sign_in(page, clerk, "/desk/relief/new/?exchange=MIAX")
    reopening = page.get_by_label("Reopening, near term")
    expect(reopening).to_be_hidden()
    page.get_by_label("ISE").check()
    expect(reopening).to_be_visible()
    page.get_by_label("Classes", exact=True).fill("IBM")
    page.get_by_label("Explanation").fill("Earnings")
    page.get_by_label("Opening, near term", exact=True).fill(
        "200 and up\t$20\n$2 to $199.90\t$8\nUnder $2\t$6"
    )
    preview = page.locator("#preview")
    expect(preview.locator(".term-tiers tbody tr")).to_have_text(
        ["under $2$6.00", "$2 to under $200$8.00", "$200 and over$20.00"]
    )
    expect(preview.get_by_role("heading")).to_have_text(["On MIAX", "On ISE"])
    assert_accessible(page)
    press(page, "Send for approval")

    sign_in(page, approver, "/desk/")
    page.get_by_role("region", name="Awaiting a decision").get_by_role("link", name="IBM").click()
    expect(page.get_by_role("region", name="The request")).to_contain_text("MIAX, ISE")
    press(page, "Approve")
    for exchange, width in [("MIAX", "20.00"), ("ISE", "20.00"), ("EMERALD", "5.00")]:
        answer = page.request.get(f"/api/v1/width/?symbol=IBM&bid=250&phase=opening&exchange={exchange}")
        assert answer.json()["max_width"] == width
