import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone
from playwright.sync_api import expect

from circulars.models import Draft
from relief import actions
from relief.models import ReliefRequest
from tests.asking import width
from tests.browser import sign_in
from tests.relief.support import asked, times
from tests.support import PASSWORD, assert_accessible

pytestmark = pytest.mark.browser


@pytest.fixture
def other_window(page, live_server):
    return page.context.browser.new_context(base_url=live_server.url).new_page()


def this_cycle(book):
    return str(book.calendar.cycle_on(book.clock.day_of(timezone.now())))


def test_a_request_reaches_the_open_inbox_and_the_decision_the_clerk(page, other_window, clerk, approver):
    approvers, clerks = page, other_window
    sign_in(approvers, approver, "/desk/")
    expect(approvers).to_have_title("Inbox · widthdesk")
    approvers.evaluate("window.neverReloaded = true")

    sign_in(clerks, clerk, "/desk/relief/new/")
    clerks.get_by_label("Classes", exact=True).fill("IBM")
    clerks.get_by_label("Explanation").fill("Earnings")
    clerks.get_by_label("Opening, near term", exact=True).fill("20x")
    expect(clerks.locator("#preview .serious")).to_contain_text("Over 5x is unusual")
    clerks.get_by_role("button", name="Send for approval").click()
    expect(clerks.get_by_role("heading", level=1)).to_contain_text("Pending")
    clerks.evaluate("window.neverReloaded = true")

    expect(approvers.get_by_role("region", name="Awaiting a decision")).to_contain_text(
        "Widens IBM by up to 20x"
    )
    expect(approvers).to_have_title("(1) Inbox · widthdesk")
    expect(approvers.get_by_role("link", name="Desk 1 awaiting")).to_be_visible()
    assert approvers.evaluate("window.neverReloaded")
    assert_accessible(approvers)
    approvers.keyboard.press("j")
    with approvers.expect_navigation():
        approvers.keyboard.press("Enter")
    assert_accessible(approvers)
    for key in ("a", "Space", "a"):
        approvers.keyboard.press(key)
    with approvers.expect_navigation():
        approvers.keyboard.press("Enter")
    approvers.keyboard.press("j")
    expect(approvers.get_by_role("status")).to_have_text("Nothing else awaits your decision.")

    expect(clerks.get_by_role("heading", level=1)).to_contain_text("In force")
    assert clerks.evaluate("window.neverReloaded")


def test_ticks_outlast_an_update_but_not_an_edit(page, clerk, approver, book):
    def ask_for(symbol):
        return actions.submit(clerk, asked(classes=[symbol], through=this_cycle(book)))

    kept, edited = ask_for("IBM"), ask_for("KO")
    sign_in(page, approver, "/desk/")
    page.get_by_role("button", name="Tick all 2 routine ones").click()
    actions.edit(clerk, edited.pk, {"terms": times(3)})
    ask_for("GE")
    expect(page.get_by_role("link", name="for GE")).to_be_visible()
    page.get_by_role("button", name="Approve the ticked").click()
    expect(page.get_by_role("status")).to_have_text("1 is approved.")
    assert list(ReliefRequest.objects.filter(decided_by=approver)) == [kept]


def sign_in_again(page, user):
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("status").first).to_contain_text("nothing was sent")


def test_the_request_form_and_the_editor_outlast_their_sign_in(page, clerk):
    sign_in(page, clerk, "/desk/relief/new/")
    page.get_by_label("Classes", exact=True).fill("IBM, KO")
    page.get_by_label("Explanation").fill("Both report today")
    Session.objects.all().delete()
    expect(page.get_by_role("alert")).to_contain_text("You are signed out")
    page.get_by_role("button", name="Send for approval").click()
    sign_in_again(page, clerk)
    expect(page.get_by_label("Explanation")).to_have_value("Both report today")
    page.get_by_role("button", name="Send for approval").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("IBM, KO")

    page.goto("/desk/circulars/new/")
    width_box = page.get_by_role("group", name="Column 1, row A").get_by_label("Tier 1 width")
    page.get_by_label("Number").fill("DESK-7")
    width_box.fill("0.65")
    page.context.clear_cookies()
    page.get_by_role("button", name="Save and review").click()
    sign_in_again(page, clerk)
    expect(width_box).to_have_value("0.65")
    assert not Draft.objects.exists()
    page.get_by_role("button", name="Save and review").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Draft of DESK-7")


def test_leaving_the_editor_removing_a_column_and_cancelling_ask_first(page, clerk):
    asked_about, request = [], actions.submit(clerk, asked())
    page.on("dialog", lambda dialog: (asked_about.append(dialog.message or dialog.type), dialog.dismiss()))
    sign_in(page, clerk, request.get_absolute_url())
    page.get_by_role("button", name="Cancel the request").click()
    page.goto("/desk/circulars/new/")
    page.get_by_role("button", name="Remove column 2").click()
    page.get_by_label("Effective").fill("1/15/2150")
    page.get_by_role("link", name="Lookup").click(no_wait_after=True)
    expect(page.get_by_role("button", name="Remove column 4")).to_be_visible()
    assert [each.split()[0] for each in asked_about] == ["Cancel", "Remove", "beforeunload"]
    assert ReliefRequest.objects.get(pk=request.pk).pending


def test_a_backdated_breaker_is_previewed_as_it_is_typed_and_confirmed(page, clerk):
    sign_in(page, clerk, "/desk/breakers/")
    page.get_by_label("Symbol").fill("IBM")
    page.get_by_label("Triggered at").fill("2013-03-04 09:00")
    expect(page.locator("#preview")).to_contain_text("Widens IBM by up to 3x")
    assert_accessible(page)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert width("IBM") == "0.50"
    page.get_by_role("button", name="Yes, change the past").click()
    expect(page.get_by_role("status")).to_contain_text("awaits a second person's countersignature")
    assert width("IBM") == "1.50"
