import re

import pytest
from playwright.sync_api import expect

from circulars.models import Draft
from core.actions import tokens
from core.models import User, Webhook
from tests.browser import sign_in
from tests.circulars.samples import WIDTH_TEXT

pytestmark = pytest.mark.browser


def test_a_double_click_on_a_slow_line_and_a_reload_show_one_invitations_link(page, administrator, settings):
    settings.WIDTHDESK_SENDS_MAIL = False
    sign_in(page, administrator, "/account/invite/")
    page.get_by_label("Name").fill("Pat")
    page.get_by_label("Email").fill("pat@example.com")
    page.get_by_label("Firm").fill("Acme")
    links = []

    def lose_the_answer(route):
        links.extend(re.findall(r'invitation-link">([^<]+)', route.fetch().text()))
        route.fulfill(status=204)

    page.route("**/invite/", lose_the_answer, times=1)
    with page.expect_response("**/invite/"):
        page.get_by_role("button", name="Invite").click()
    page.get_by_role("button", name="Invite").click()
    expect(page.locator("#invitation-link")).to_have_text(links[0])
    page.reload()
    expect(page.locator("#invitation-link")).to_have_text(links[0])
    assert User.objects.filter(firm="Acme").count() == 1


def test_after_back_the_same_form_counts_once_and_a_changed_one_counts_again(page, clerk):
    sign_in(page, clerk, "/account/")
    name, make = page.get_by_label("What is it for?"), page.get_by_role("button", name="Make a token")
    name.fill("Risk")
    make.click()
    secret = page.locator("#new-token").inner_text()
    page.go_back()
    expect(name).to_have_value("Risk")
    make.click()
    expect(page.locator("#new-token")).to_have_text(secret)
    page.go_back()
    name.fill("Quoting")
    make.click()
    expect(page.locator("#new-token")).not_to_have_text(secret)
    assert [token.name for token in tokens.tokens_of(clerk)] == ["Risk", "Quoting"]


def test_an_error_in_a_date_is_in_view_and_keeps_the_chosen_file(page, clerk):
    page.set_viewport_size({"width": 390, "height": 500})
    sign_in(page, clerk, "/desk/circulars/import/")
    file = {"name": "circular.txt", "mimeType": "text/plain", "buffer": WIDTH_TEXT.encode()}
    page.locator("[type=file]").set_input_files(file)
    issued = page.get_by_label("Issued")
    issued.fill("soon")
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("“soon” is not a date")).to_be_in_viewport()
    expect(issued).to_be_focused()
    page.locator("#id_issued + [type=date]").fill("2014-03-03")
    expect(issued).to_have_value("2014-03-03")
    issued.fill("")
    page.get_by_role("button", name="Import").click()
    page.wait_for_url(re.compile(r"/circulars/\d+/"))
    assert Draft.objects.get().number == "RG14-020"


def test_an_error_far_down_the_page_comes_into_view(page, administrator):
    webhook = Webhook.objects.create(name="Quoting", url="http://localhost/", paused=True)
    page.set_viewport_size({"width": 390, "height": 400})
    sign_in(page, administrator, webhook.get_absolute_url())
    page.get_by_label("Name").fill(" ")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("“Name” is required.")).to_be_in_viewport()
