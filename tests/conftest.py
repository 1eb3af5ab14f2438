import gc
import logging.handlers

import pytest
import time_machine
from django.db import connection
from django.utils.crypto import get_random_string
from hypothesis import HealthCheck, settings
from knox.models import AuthToken
from rest_framework.test import APIClient

from core import workflow
from core.append_only import unprotect
from core.models import Role, User
from core.rulebooks import current_rulebook
from tests.browser import browser, chromium_path, page  # noqa: F401
from tests.bundle import LoadedBundle
from tests.exchanges import ExchangeDesk
from tests.processes import site  # noqa: F401
from tests.support import PASSWORD, moment

# Collecting the tests leaves next to no garbage.
gc.set_threshold(100_000)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Puts the browser's tests last, and keeps pytest-django's order otherwise."""
    items.sort(key=lambda item: "browser" in item.fixturenames)


def pytest_collection_finish():
    # The modules and the collected tests last for the whole run, so the collector can skip them.
    gc.freeze()


def pytest_runtest_setup():
    # Measured to be quicker than both the default and far rarer collections. Some commands set their own.
    gc.set_threshold(5_000, 10, 100)


@pytest.fixture(scope="session", autouse=True)
def _csrf_tokens_that_spell_nothing():
    """Keeps tokens to a, b and c. An ordinary one now and then holds a word that a test looks for."""

    def random_string(length, allowed_chars):
        return get_random_string(length, "ab")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("django.middleware.csrf.get_random_string", random_string)
        yield


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        return LoadedBundle()


@pytest.fixture
def db(db, django_db_setup):
    django_db_setup.restore_rulebook()


@pytest.fixture(autouse=True)
def _history_around_flushes(request):
    """Refills the database before a test with real commits, and lets the flush after it pass the triggers."""
    marker = request.node.get_closest_marker("django_db")
    commits = {"transactional_db", "live_server"} & set(request.fixturenames)
    if not (commits or (marker and marker.kwargs.get("transaction"))):
        yield
        return
    request.getfixturevalue("transactional_db")
    request.getfixturevalue("django_db_setup").restore_rows()
    yield
    unprotect(connection)


@pytest.fixture(autouse=True)
def contained_faults():
    """The errors that the desk hid behind "can't be assessed". A test that expects some clears the list."""
    handler = logging.handlers.BufferingHandler(capacity=10_000)
    workflow.logger.addHandler(handler)
    yield handler.buffer
    workflow.logger.removeHandler(handler)
    for record in handler.buffer:
        raise record.exc_info[1]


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


def _user_fixture(username, role, **fields):
    @pytest.fixture(name=username)
    def user(db):
        email = f"{username}@example.com"
        return User.objects.create_user(username, email, PASSWORD, role=role, **fields)

    return user


requester = _user_fixture("requester", Role.REQUESTER, firm="Example Trading")
clerk = _user_fixture("clerk", Role.CLERK)
approver = _user_fixture("approver", Role.APPROVER)
second_approver = _user_fixture("second_approver", Role.APPROVER)
administrator = _user_fixture("administrator", Role.APPROVER, is_staff=True, is_superuser=True)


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
