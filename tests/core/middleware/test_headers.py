"""What API clients expect of every answer: an id, compression, and access from other origins."""

import gzip
import json
import logging

import pytest

from config.origins import parse_origins
from core.logs import JsonFormatter, TextFormatter
from widthdesk.exceptions import BadValue

pytestmark = pytest.mark.django_db
LOOKUP = "/api/v1/width/?symbol=IBM&bid=1"


@pytest.mark.parametrize(
    ("sent", "kept"), [("order-17", True), ("", False), ("a b", False), ("x" * 61, False)]
)
def test_an_answer_and_its_lines_in_the_log_have_the_same_id(client, caplog, sent, kept):
    caplog.set_level(logging.INFO)
    for formatter in (JsonFormatter(), TextFormatter()):
        caplog.handler.setFormatter(formatter)
        own = client.get(LOOKUP, headers={"X-Request-ID": sent})["X-Request-ID"]
        assert (own == sent) == kept and own in caplog.text.splitlines()[-1]
    assert client.get("/no-such-page/")["X-Request-ID"] != client.get("/no-such-page/")["X-Request-ID"]


@pytest.mark.parametrize(
    ("url", "compressed"),
    [
        ("/api/v1/sheet/?at=2013-02-01", True),
        ("/api/v1/sheet.csv?at=2013-02-01", True),
        ("/api/v1/rulebook/", True),
        (LOOKUP + "&at=2013-02-01", False),
        ("/circulars/RG13-018/pdf/", False),
    ],
)
def test_large_text_is_compressed_for_whoever_accepts_it(client, url, compressed):
    plain, packed = client.get(url), client.get(url, headers={"Accept-Encoding": "gzip, br"})
    assert "Content-Encoding" not in plain and ("Content-Encoding" in packed) == compressed
    if compressed:
        assert gzip.decompress(packed.content) == plain.content
        assert int(packed["Content-Length"]) == len(packed.content) < len(plain.content) / 3


def test_a_compressed_sheet_is_still_revalidated(client):
    headers = {"Accept-Encoding": "gzip"}
    etag = client.get("/api/v1/sheet/", headers=headers)["ETag"]
    assert client.get("/api/v1/sheet/", headers=headers | {"If-None-Match": etag}).status_code == 304


def test_the_operator_can_name_the_origins(client, settings):
    settings.CORS_ALLOW_ALL_ORIGINS, settings.CORS_ALLOWED_ORIGINS = (
        False,
        parse_origins("https://App.example.com/"),
    )
    answers = [
        client.get(LOOKUP, headers={"Origin": f"https://{name}.example.com"}) for name in ("app", "other")
    ]
    assert [each.get("Access-Control-Allow-Origin") for each in answers] == ["https://app.example.com", None]
    assert parse_origins("none") == []
    with pytest.raises(BadValue, match="no origin"):
        parse_origins("app.example.com")


@pytest.mark.browser
def test_a_page_of_another_origin_sends_a_batch(page, live_server):
    # The same server under its other name is another origin.
    other = live_server.url.replace("localhost", "127.0.0.1")
    page.route(f"{other}/blank", lambda route: route.fulfill(body="Blank", content_type="text/html"))
    page.context.grant_permissions(["local-network-access"])
    page.goto(f"{other}/blank")
    body = json.dumps([{"symbol": "IBM", "bid": "1", "phase": "opening", "at": "2013-02-01"}])
    script = """async ([url, body]) => {
        const headers = {"Content-Type": "application/json"};
        const answer = await fetch(url, {method: "POST", body, headers});
        return [(await answer.json())[0].max_width, answer.headers.has("X-Request-ID")];
    }"""
    assert page.evaluate(script, [f"{live_server.url}/api/v1/width/", body]) == ["0.50", True]
