"""Methods and headers that are seldom sent."""

import gzip
import json

import pytest

from tests.config.front import http2
from tests.config.front.clients import JSON, KYAK, LOOKUP, MB, MULTIPART, bearer, large_result, upload_of

pytestmark = pytest.mark.processes

BATCH = json.dumps([KYAK]).encode()
UNREADABLE_TYPES = [
    "a/b; a*=bogus''%41",
    "application/json; a*=idna''%41%ff",
    "application/json; a*=1; a*0=2",
    "application/json; charset=hex",
    "application/json; charset=undefined",
    "application/json; charset=idna",
    "application/json; charset=utf-16",
    "application/json; charset=utf-7",
    "application/json; charset*=utf-8''%00",
]


def test_the_answer_to_a_head_has_no_content_over_http_2(serve, clerk):
    clients, staff = serve(), bearer(clerk)
    assert b'"max_width":"1.00"' in http2.content_of_answer(clients.connect(http2.request("GET", LOOKUP)))
    for path in (LOOKUP, "/", "/no-such-page/", "/static/widthdesk/base.css", large_result(clerk, MB)):
        assert http2.content_of_answer(clients.connect(http2.request("HEAD", path, staff))) == b""
        lengths = [clients.ask(method, path, None, staff)[2]["Content-Length"] for method in ("HEAD", "GET")]
        assert lengths[0] == lengths[1]


@pytest.mark.parametrize("target", ["config.asgi:application", "config.wsgi:application"])
def test_a_type_or_an_encoding_that_cannot_be_read_is_named(serve, target):
    clients = serve(target=target)
    for content_type in UNREADABLE_TYPES:
        for request in [("GET", LOOKUP, None), ("POST", "/api/v1/width/", BATCH), ("POST", "/check/", b"a")]:
            status, answer, _ = clients.ask(*request, {"Content-Type": content_type})
            assert (content_type, status, "The Content-Type" in str(answer)) == (content_type, 415, True)
        for path in ("/api/v1/schema/", "/api/v1/sheet/", "/"):
            assert (path, clients.ask("GET", path, headers={"Accept": content_type})[0]) == (path, 200)
    for charset in ("UTF-8", '"utf-8"', "ISO-8859-1", "unheard-of"):
        headers = {"Content-Type": f"application/json; charset={charset}", "Content-Encoding": "identity"}
        assert clients.ask("POST", "/api/v1/width/", BATCH, headers)[1][0]["max_width"] == "1.00"

    for path, body, headers in [
        ("/api/v1/width/", BATCH, JSON),
        ("/api/v1/checks/", upload_of(9), MULTIPART),
    ]:
        sent = headers | {"Content-Encoding": "GZip"}
        status, answer, headers = clients.ask("POST", path, gzip.compress(body), sent)
        assert (status, headers["Accept-Encoding"]) == (415, "identity")
        assert answer["detail"].startswith("The body is compressed with gzip. Send it uncompressed")
    for body, cause in [
        (gzip.compress(BATCH), "compressed with gzip"),
        (BATCH.decode().encode("utf-16"), "UTF-16"),
    ]:
        status, answer, _ = clients.ask("POST", "/api/v1/width/", body, JSON)
        assert (status, cause in answer["body"][0]) == (400, True)
