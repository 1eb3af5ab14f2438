import json
import logging

import pytest

from core.actions.passwords import issue_reset_link
from core.actions.tokens import create_token
from core.logs import JsonFormatter, TextFormatter
from core.webhooks.messages import new_secret
from tests.support import PASSWORD


@pytest.mark.parametrize("formatter", [JsonFormatter(), TextFormatter()])
@pytest.mark.parametrize(
    ("message", "secret"),
    [
        ("Can't reach redis://:{}@localhost:6379/0", "pa@ss"),
        ("Bad URL postgres://desk:{}@localhost/db", "hunter"),
        ("host=localhost password={} user=desk", "hunter"),
        ("Authorization: Bearer {}", "abc123"),
        ("Token {} is wrong", "0f" * 32),
        ("Internal Server Error: /set-password/MQ/{}/", "cx1-9f3a"),
        pytest.param("Signing with {}", new_secret(), id="signing secret"),
    ],
)
def test_a_secret_in_a_message_or_a_traceback_is_blanked(formatter, message, secret):
    error = ValueError(message.format(secret))
    record = logging.makeLogRecord(
        {"msg": str(error), "levelname": "ERROR", "exc_info": (ValueError, error, None)}
    )
    line = formatter.format(record)
    assert secret not in line and line.count("[hidden]") == 2


def test_requests_are_logged_as_json_by_route_with_no_secret_in_the_first_place(
    client, administrator, caplog
):
    caplog.set_level(logging.INFO)
    link, token = (
        issue_reset_link(administrator, administrator),
        create_token(administrator, administrator, "Log"),
    )
    client.get(link)
    client.post("/sign-in/", {"username": PASSWORD, "password": PASSWORD})
    client.get("/api/v1/relief/?q=private", HTTP_AUTHORIZATION=f"Bearer {token}")
    lines = [json.loads(JsonFormatter().format(r)) for r in caplog.records if r.name == "widthdesk.requests"]
    assert [(line["method"], line["route"], line["status"]) for line in lines] == [
        ("GET", "/set-password/<slug:uidb64>/<slug:token>/", 302),
        ("POST", "/sign-in/", 200),
        ("GET", "/api/v1/relief/", 200),
    ]
    assert not any(secret in caplog.text for secret in (link, token, PASSWORD, "private"))
