import pytest

from core.models import Webhook
from relief.actions.breakers import record_breaker
from tests.support import PASSWORD, assert_accessible, moment

pytestmark = pytest.mark.browser


def assert_usable(page):
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


def test_an_administrator_works_on_a_phone_in_the_dark(page, administrator):
    breaker, _ = record_breaker(administrator, "IBM", moment("2013-03-04 09:00"))
    webhook = Webhook.objects.create(name="Quoting", url="http://localhost/", paused=True)
    page.set_viewport_size({"width": 380, "height": 800})
    page.emulate_media(color_scheme="dark")
    page.goto("/desk/classes/SVXY/")
    assert_usable(page)
    page.get_by_label("Username").fill("administrator")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")

    page.get_by_label("Group").select_option("UltraShort")
    page.get_by_label("Explanation").fill("It is leveraged now")
    page.get_by_role("button", name="Propose the change").click()
    page.get_by_text("RG13-018 column 3: $10.00, $12.00").first.wait_for()
    assert page.get_by_role("button", name="Approve").count() == 0
    assert_usable(page)

    desk = ["classes", "breakers", f"breakers/{breaker.pk}", "audit", f"webhooks/{webhook.pk}"]
    for url in [*(f"/desk/{each}/" for each in desk), "/admin/", "/admin/core/user/", "/account/"]:
        assert page.goto(url).ok
        assert_usable(page)
    page.get_by_role("button", name="Sign out").click()
    page.get_by_role("link", name="Sign in").wait_for()
