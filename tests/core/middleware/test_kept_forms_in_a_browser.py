"""Two people who use one browser in turn. Neither the server nor the browser shows one the other's form."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.support import PASSWORD

pytestmark = pytest.mark.browser

TYPED = "Typed with care"
FORMS = [
    ("/desk/relief/new/", "[name=explanation]"),
    ("/desk/circulars/import/", "textarea[name=text]"),
    ("/admin/core/user/add/", "[name=firm]"),
]


def sign_in(page, user):
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(lambda url: "/sign-in/" not in url)


def sign_out(page):
    page.goto("/account/")
    page.get_by_role("button", name="Sign out").click()
    page.wait_for_url("/")


def go_back_to(page, address, steps):
    """Goes back to the address, and waits until the browser has filled in what it will."""
    page.evaluate(f"history.go(-{steps})")
    page.wait_for_url(address)
    page.wait_for_timeout(300)


@pytest.fixture
def typing(page, administrator):
    """`typing(address, box)` signs the administrator in, and types into that box."""

    def start(address, box):
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(address)
        sign_in(page, administrator)
        page.locator(box).fill(TYPED)
        return page

    return start


def test_a_form_that_was_kept_is_not_shown_to_the_next_person_even_by_back(typing, requester):
    address, box = FORMS[0]
    page = typing(address, box)
    Session.objects.all().delete()
    page.get_by_role("button", name="Send for approval").click()
    sign_in(page, requester)
    expect(page.get_by_role("status")).to_contain_text("under another account")
    expect(page.locator(box)).to_have_value("")
    go_back_to(page, address, 2)
    assert page.locator(box).input_value() == ""
    assert TYPED not in page.evaluate("JSON.stringify([localStorage, sessionStorage, history.state])")


@pytest.mark.parametrize(("address", "box"), FORMS)
@pytest.mark.parametrize("same_person", [True, False])
def test_back_after_a_sign_out_brings_typing_back_only_to_its_author(
    typing, administrator, approver, address, box, same_person
):
    approver.is_superuser = True
    approver.save()
    page = typing(address, box)
    sign_out(page)
    page.goto("/sign-in/")
    sign_in(page, administrator if same_person else approver)
    go_back_to(page, address, 4)
    expect(page.locator(box)).to_have_value(TYPED if same_person else "")
