"""What tests in a real browser share. Each process of a run starts one Chromium."""

import pytest
from django.db import connection
from django.test import Client

from tests.support import find_program

FULL_BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
# No page lives long enough to repay a GPU process, an optimising compiler or the collector's threads.
FLAGS = [
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--in-process-gpu",
    "--js-flags=--no-opt --no-maglev --single-threaded --min-semi-space-size=32",
]


@pytest.fixture(scope="session")
def chromium_path():
    return find_program(*FULL_BROWSERS)


@pytest.fixture(scope="session")
def browser(live_server, django_db_setup):
    """Playwright's event loop stays on this thread until the run ends, so its tests come last."""
    from playwright.sync_api import expect, sync_playwright

    # The headless shell is the same engine without the windows, which cost a second for each test.
    program = find_program("chromium-headless-shell", *FULL_BROWSERS)
    # A page polls every two seconds, and the machine may be busy.
    expect.set_options(timeout=15_000)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # The loop makes Django think that the tests are async.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield browser
        browser.close()
        # Inside the loop Django keeps a connection of its own, which nothing else would close.
        connection.close()


@pytest.fixture
def page(browser, live_server):
    """A Playwright page on the live server. A script error or a CSP violation fails the test."""
    problems = []

    def note_violation(message):
        if "Content Security Policy" in message.text:
            problems.append(message.text)

    page = browser.new_context(base_url=live_server.url).new_page()
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("console", note_violation)
    yield page
    # The test may have opened others.
    for context in browser.contexts:
        context.close()
    assert not problems


def sign_in(page, user, address):
    """Opens the address in a new session of that user's, without the sign-in page."""
    client = Client()
    client.force_login(user)
    session = {"name": "sessionid", "value": client.cookies["sessionid"].value}
    page.context.clear_cookies()
    page.context.add_cookies([session | {"domain": "localhost", "path": "/"}])
    page.goto(address)
