import pytest
from django.db import OperationalError
from django.http import HttpResponse
from django.test import Client
from django.utils.deprecation import MiddlewareMixin

from core.middleware.api import END, START, SkipPageMiddleware

WIDTH = "/api/v1/width/?symbol=IBM&bid=1&at=2013-03-05"
AUTHENTICATION = "django.contrib.auth.middleware.AuthenticationMiddleware"
MARKS, HOOK = f"{__name__}.marks", f"{__name__}.NamesTheView"


def marks(get_response):
    def middleware(request):
        response = get_response(request)
        response["Marked"] = "yes"
        return response

    return middleware


class NamesTheView(MiddlewareMixin):
    def process_view(self, request, view, args, kwargs):
        return HttpResponse(f"{request.resolver_match.url_name} for {request.user}")


def marked(*paths):
    client = Client()
    return ["Marked" in client.get(path) for path in paths]


@pytest.fixture(params=["first", "last"])
def add(request, settings):
    def add_middleware(path):
        if request.param == "first":
            settings.MIDDLEWARE = [path, *settings.MIDDLEWARE]
        else:
            settings.MIDDLEWARE = [*settings.MIDDLEWARE, path]

    return add_middleware


def test_middleware_added_at_either_end_gets_pages_and_the_api(db, add, caplog):
    add(MARKS)
    assert marked("/", WIDTH, "/api/v1/docs/", "/api/v1/nothing/") == [True] * 4
    assert not caplog.records


def test_its_view_hook_gets_them_too(db, add):
    add(HOOK)
    answers = [Client().get(path).text for path in ("/", WIDTH)]
    assert answers == ["lookup for AnonymousUser", "api-width for AnonymousUser"]


def test_added_middleware_changes_no_answer_of_the_api(db, add):
    def answers():
        client = Client(enforce_csrf_checks=True, headers={"X-Request-ID": "same"})
        batch = [{"symbol": "IBM", "bid": "1", "at": "2013-03-05"}]
        responses = [
            client.get(WIDTH + "&steps=false"),
            client.get(WIDTH + "&exchange=NONE"),
            client.post("/api/v1/width/?steps=false", batch, "application/json"),
            client.get("/api/v1/decisions/"),
            client.post("/api/v1/width"),
        ]
        return [(each.status_code, dict(each.headers) | {"Marked": "yes"}) for each in responses]

    before = answers()
    add(MARKS)
    assert answers() == before
    assert [status for status, _ in before] == [200, 400, 200, 401, 308]


def test_an_outage_is_a_503_with_added_middleware_too(db, add, monkeypatch):
    def fail(*args):
        raise OperationalError("gone")

    add(MARKS)
    monkeypatch.setattr("core.api.views.operation.last_beat", fail)
    answer = Client().get("/api/v1/health/")
    assert (answer.status_code, answer.json()["code"]) == (503, "database_unavailable")


def test_middleware_among_that_for_pages_is_warned_of_until_it_is_listed(db, settings, caplog):
    middleware = list(settings.MIDDLEWARE)
    middleware.insert(middleware.index(AUTHENTICATION) + 1, MARKS)
    settings.MIDDLEWARE = middleware
    assert marked("/", WIDTH) == [True, False]
    (warning,) = caplog.messages
    assert warning.startswith(f"{MARKS} gets no API requests") and "WIDTHDESK_PAGE_MIDDLEWARE" in warning

    caplog.clear()
    settings.WIDTHDESK_PAGE_MIDDLEWARE = [*settings.WIDTHDESK_PAGE_MIDDLEWARE, MARKS]
    assert marked("/", WIDTH) == [True, False]
    assert not caplog.records


def test_a_list_without_the_end_still_serves_and_says_what_the_api_misses(db, settings, caplog):
    settings.MIDDLEWARE = [*(path for path in settings.MIDDLEWARE if path != END), f"{__name__}.marks"]
    assert marked("/", WIDTH) == [True, False]
    assert f"Add {END} to MIDDLEWARE" in caplog.text
    assert f"{__name__}.marks gets no API requests" in caplog.text


def test_our_own_middleware_leaves_the_api_its_quick_path(db, settings):
    settings.MIDDLEWARE = ["config.metrics.Metrics", *settings.MIDDLEWARE]
    assert START in settings.MIDDLEWARE and Client().get(WIDTH).status_code == 200
    assert SkipPageMiddleware(marks).calls_views
