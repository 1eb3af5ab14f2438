import os
import socket
from datetime import timedelta

import pytest
import time_machine
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone

from core.tasks import heartbeat

pytestmark = pytest.mark.django_db

WIDTH = "/api/v1/width/?symbol=IBM&bid=1"


def failing_with(error):
    def fail(*_):
        raise error

    return connection.execute_wrapper(fail)


@pytest.mark.parametrize("path", ["/api/v1/nothing/", "/api/v2/width/", "/api/v1/relief/x/", "/api/v1/a%00/"])
def test_an_unknown_api_route_is_a_404_in_json(path):
    response = Client(enforce_csrf_checks=True).post(path)
    assert (response.status_code, response.json()["code"]) == (404, "not_found")


def test_an_unknown_page_is_a_page(client):
    assert "There is no such page" in client.get("/nothing/").text


def test_a_missing_slash_keeps_the_method(client):
    response = client.post("/api/v1/width?x=1")
    assert (response.status_code, response.url) == (308, "/api/v1/width/?x=1")


def test_a_strange_host_is_refused_in_both(client):
    assert "WIDTHDESK_ALLOWED_HOSTS" in client.get(WIDTH, HTTP_HOST="strange.test").json()["request"][0]
    assert client.get("/", HTTP_HOST="strange.test").status_code == 400


def test_a_session_is_no_credential_for_the_api(client, clerk):
    client.force_login(clerk)
    assert client.post("/api/v1/breakers/", {}, content_type="application/json").status_code == 401


def test_a_form_without_its_token_is_explained():
    assert "out of date" in Client(enforce_csrf_checks=True).post("/sign-in/").text


def test_without_the_database_api_and_pages_say_so_and_then_recover(client, clerk):
    client.force_login(clerk)
    with failing_with(OperationalError("server closed the connection")):
        answers = [client.get(path) for path in (WIDTH, "/api/v1/health/", "/?q=IBM+1", "/desk/", "/admin/")]
    assert {(answer.status_code, answer["Retry-After"]) for answer in answers} == {(503, "5")}
    assert answers[0].json()["code"] == "database_unavailable"
    assert "<h1>The database can&#x27;t be reached" in answers[-1].text
    assert client.get(WIDTH).status_code == client.get("/desk/").status_code == 200


def test_a_bug_is_a_500_in_json_that_gives_nothing_away():
    with failing_with(RuntimeError("a private detail")):
        response = Client(raise_request_exception=False).get(WIDTH)
    assert (response.status_code, response.json()["code"]) == (500, "server_error")
    assert "private" not in response.text


@pytest.mark.django_db(transaction=True)
@pytest.mark.skipif(connection.vendor != "postgresql", reason="only PostgreSQL has a connection to lose")
def test_a_connection_that_was_dropped_while_idle_costs_no_request(client):
    client.get(WIDTH)
    with socket.socket(fileno=os.dup(connection.connection.fileno())) as our_own:
        our_own.shutdown(socket.SHUT_RDWR)
    assert client.get(WIDTH).status_code == 200


def test_health_tells_when_beat_last_ran(client):
    def health():
        return client.get("/api/v1/health/").json()

    assert (health()["beat_last_ran"], health()["beat_is_late"]) == (None, True)
    with time_machine.travel(timezone.now(), tick=False) as clock:
        heartbeat()
        assert (health()["beat_last_ran"], health()["beat_is_late"]) == (
            timezone.localtime().isoformat(),
            False,
        )
        clock.shift(timedelta(minutes=4))
        assert health()["beat_is_late"]


@pytest.mark.parametrize("path", ["/", "/sign-in/", "/nothing/", "/api/v1/docs/", WIDTH])
def test_every_answer_has_a_strict_content_security_policy(client, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert "default-src" in policy and "frame-ancestors 'none'" in policy
    assert not any(word in policy for word in ("unsafe", "*", "http"))
