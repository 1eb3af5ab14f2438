import pytest

from core.models import User
from tests.core.accounts.conftest import CALLBACK
from tests.core.accounts.test_sign_in import NEW
from tests.core.test_staff_pages_in_a_browser import assert_usable
from tests.support import PASSWORD

pytestmark = pytest.mark.browser


@pytest.fixture
def phone(page, provider, live_server):
    page.set_viewport_size({"width": 380, "height": 800})
    provider.set_up(redirect_uris=[live_server.url + CALLBACK])
    return page


def authorize(page, subject):
    page.get_by_placeholder("sub").fill(subject)
    page.get_by_role("button", name="Authorize").click()
    page.wait_for_url("http://localhost:*/**")
    # So that the provider asks again the next time.
    page.context.clear_cookies(domain="127.0.0.1")


def sign_in(page, name, password):
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(password)
    page.keyboard.press("Enter")


def test_an_administrator_signs_in_through_the_provider_and_invites_a_firm(
    phone, provider, settings, live_server
):
    settings.WIDTHDESK_PASSWORDS, settings.WIDTHDESK_URL = "firms", live_server.url
    provider.knows("ann", ["leads", "it"])
    phone.goto("/admin/core/user/")
    assert_usable(phone)
    phone.get_by_role("link", name="Sign in with your company account").click()
    authorize(phone, "ann")
    phone.get_by_role("link", name="Invite a firm's user").click()
    for label, text in {"Name": "Bob Roy", "Email": "bob@firm.example", "Firm": "Example Trading"}.items():
        phone.get_by_label(label).fill(text)
    phone.get_by_role("button", name="Invite").click()
    link = phone.locator("#invitation-link").inner_text()
    assert_usable(phone)

    phone.context.clear_cookies()
    phone.goto(link)
    for box in phone.get_by_label("New password").all():
        box.fill(NEW)
    phone.get_by_role("button", name="Set the password").click()
    sign_in(phone, "bob.roy", NEW)
    phone.get_by_role("heading", name="Your relief requests").wait_for()


def test_a_clerk_moves_from_a_password_to_the_provider(phone, provider, clerk):
    provider.knows("ann", email=clerk.email)
    phone.goto("/account/")
    phone.get_by_role("link", name="Sign in with your company account").click()
    authorize(phone, "ann")
    phone.get_by_text("already has your address").wait_for()
    sign_in(phone, "clerk", PASSWORD)
    phone.get_by_role("link", name="Link yours to this account").click()
    authorize(phone, "ann")
    phone.get_by_label("Your widthdesk password").fill(PASSWORD)
    assert_usable(phone)
    phone.get_by_role("button", name="Link the accounts").click()
    phone.get_by_role("button", name="Sign out").click()
    phone.get_by_role("link", name="Sign in").click()
    phone.get_by_role("link", name="Sign in with your company account").click()
    authorize(phone, "ann")
    phone.get_by_role("button", name="Menu").click()
    phone.get_by_role("link", name="clerk", exact=True).wait_for()
    assert User.objects.get().oidc_subject == "ann"
