import pytest
from playwright.sync_api import expect

from circulars.models import Arrival
from tests.browser import sign_in
from tests.circulars.arrivals.desk import LISTING, SUBJECT, mail
from tests.dovecot import dovecot  # noqa: F401
from tests.support import assert_accessible, tick_warnings

pytestmark = [pytest.mark.browser, pytest.mark.processes]


def test_from_a_mail_in_the_mailbox_to_a_changed_lookup(page, site, dovecot, exchanges, approver):  # noqa: F811
    def expect_opening(width):
        page.goto("/?q=KYAK+2&at=2026-03-10&exchange=BOX")
        expect(page.locator("#opening .figure")).to_have_text(width)

    notice = mail()
    notice["Authentication-Results"] = "mx.firm.example; dmarc=pass header.from=exchange.example"
    dovecot.deliver(mail(**LISTING), notice)
    # Its beat and its worker read the mailbox. Nothing here calls them.
    server = site.serve(**dovecot.environment)
    server.wait_until(lambda: Arrival.objects.count() == 2)
    expect_opening("$5.00")

    sign_in(page, approver, "/desk/")
    page.get_by_role("link", name="Received").click()
    expect(page.get_by_role("row", name="New listing")).to_contain_text("Unrelated")
    assert_accessible(page)
    page.get_by_role("link", name=SUBJECT).click()
    expect(page.get_by_role("region", name="Outcome")).to_contain_text("Ready")
    assert_accessible(page)

    page.get_by_role("link", name="Draft of UNNUMBERED-20260303-1 on BOX").click()
    expect(page.get_by_role("main")).to_contain_text("alerts@exchange.example")
    expect(page.get_by_role("main")).to_contain_text("dmarc=pass")
    tick_warnings(page)
    page.get_by_role("button", name="Approve and publish").click()
    expect(page.locator("#decide")).to_have_count(0)

    page.context.clear_cookies()
    expect_opening("$10.00")
