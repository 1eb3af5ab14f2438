import gc
import os
import shutil

import pytest
import time_machine
from django.db import connection
from hypothesis import HealthCheck, settings
from knox.models import AuthToken
from rest_framework.test import APIClient

from circulars.actions.bundle import load_bundle
from core.append_only import unprotect
from core.models import Role, User
from core.rulebooks import current_rulebook
from tests.exchanges import ExchangeDesk
from tests.processes import site  # noqa: F401
from tests.support import PASSWORD, moment

# By default the collector walks the thousands of collected tests again and again.
gc.set_threshold(100_000)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        load_bundle()


@pytest.fixture(autouse=True)
def _history_around_flushes(request):
    """A test with real commits ends in a flush, which the append-only triggers would refuse."""
    marker = request.node.get_closest_marker("django_db")
    commits = {"transactional_db", "live_server"} & set(request.fixturenames)
    if not (commits or (marker and marker.kwargs.get("transaction"))):
        yield
        return
    request.getfixturevalue("transactional_db")
    load_bundle()
    yield
    unprotect(connection)


@pytest.fixture
def book(db):
    return current_rulebook()


@pytest.fixture
def clock(db):
    """Starts on Monday, March 5, 2040: March's cycle ends on the 16th, April's on the 20th.

    It lies ahead because a change is never stamped before the last one. `clock(text)` moves it.
    """
    with time_machine.travel(moment("2040-03-05 08:25").timestamp()) as traveller:
        yield lambda text: traveller.move_to(moment(text).timestamp())


def _cast(username, role, **fields):
    @pytest.fixture(name=username)
    def user(db):
        email = f"{username}@example.com"
        return User.objects.create_user(username, email, PASSWORD, role=role, **fields)

    return user


requester = _cast("requester", Role.REQUESTER, firm="Example Trading")
clerk = _cast("clerk", Role.CLERK)
approver = _cast("approver", Role.APPROVER)
second_approver = _cast("second_approver", Role.APPROVER)
administrator = _cast("administrator", Role.APPROVER, is_staff=True, is_superuser=True)


@pytest.fixture
def api(db):
    """`api()` is a client with no token, `api(user)` one with that user's."""

    def client_for(user=None):
        client = APIClient()
        if user:
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {AuthToken.objects.create(user)[1]}")
        return client

    return client_for


@pytest.fixture
def exchange_desk(api, clerk, approver):
    return ExchangeDesk(api(clerk), api(approver))


@pytest.fixture(scope="session")
def chromium_path():
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH.")
    return found


@pytest.fixture
def page(chromium_path, live_server, monkeypatch):
    """A Playwright page on the live server. A script error or a CSP violation fails the test."""
    from playwright.sync_api import expect, sync_playwright

    # A page polls every two seconds, and the machine may be busy.
    expect.set_options(timeout=15_000)
    # Playwright's event loop makes Django think that the test is async.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    problems = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path)
        page = browser.new_context(base_url=live_server.url).new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda m: "Content Security Policy" in m.text and problems.append(m.text))
        yield page
        browser.close()
        # Inside the loop Django keeps a connection of its own, which nothing else would close.
        connection.close()
    assert not problems
