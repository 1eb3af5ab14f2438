"""Bodies in chunks, and bodies past a limit, under `serve` and under plain WSGI."""

import json
import socket
import time

import pytest

from lookup.models import QuoteCheck
from relief import actions
from tests.config.front.clients import JSON, KYAK, MB, MULTIPART, answer_to, answered, bearer, upload_of
from tests.relief.support import asked, times

pytestmark = pytest.mark.processes

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
TO_DOUBLE = json.dumps({"terms": times(2), "version": 1}).encode()


def multiple_of(request):
    request.refresh_from_db()
    return request.terms[0]["multiple"]


def test_a_body_in_chunks_is_read_but_only_if_it_is_whole(serve, clerk):
    clients, request, staff = serve(), actions.submit(clerk, asked(terms=times(20))), bearer(clerk)
    path = f"/api/v1/relief/{request.pk}/"
    no_last_chunk = b"%x\r\n%s\r\nzz\r\n" % (len(TO_DOUBLE), TO_DOUBLE)
    broken = clients.begin("PATCH", path, no_last_chunk, JSON | staff | {"Transfer-Encoding": "chunked"})
    assert (answer_to(broken)[0], multiple_of(request)) == (400, "20")

    assert clients.ask("PATCH", path, [TO_DOUBLE[:9], TO_DOUBLE[9:]], JSON | staff)[0] == 200
    assert multiple_of(request) == "2"
    assert clients.ask("POST", "/api/v1/checks/", [upload_of(20 * MB)], MULTIPART | staff)[0] == 202
    assert QuoteCheck.objects.get().input_path.read_bytes() == b"q" * 20 * MB


@pytest.mark.long
def test_a_body_past_its_routes_limit_gets_a_413_that_the_client_can_read(serve, clerk, client):
    clients, body = serve(WIDTHDESK_UPLOAD_MB="25"), upload_of(30 * MB)
    client.force_login(clerk)
    signed_in = MULTIPART | {"Cookie": f"sessionid={client.cookies['sessionid'].value}"}
    for path, headers, words in [
        ("/sign-in/", FORM, "over 2,621,440 bytes"),
        ("/no-such-page/", FORM, "over 2,621,440 bytes"),
        ("/api/v1/width/", JSON, "over 8,000,000 bytes"),
        ("/desk/circulars/import/", signed_in, "limit of 20 MB"),
        ("/desk/breakers/import/", signed_in, "limit of 10 MB"),
        ("/desk/circulars/1/check/", signed_in, "limit of 20 MB"),
        ("/api/v1/checks/", MULTIPART, "limit of 10 MB. Zip it, or sign in"),
        ("/api/v1/checks/", MULTIPART | bearer(clerk), "limit of 25 MB"),
        ("/check/", MULTIPART, "limit of 10 MB"),
        ("/check/", signed_in, "limit of 25 MB"),
    ]:
        for sent in (body, [body]):
            status, answer, _ = clients.ask("POST", path, sent, headers)
            assert (path, status, words in str(answer)) == (path, 413, True)
        # The length is enough.
        assert clients.stall(path, headers, length=5000 * MB).getresponse().status == 413
    assert clients.ask("POST", "/api/v1/checks/", body, MULTIPART | {"Authorization": "Bearer old"})[0] == 401
    assert answer_to(clients.stall("/api/v1/width/", JSON, length=5000 * MB))[1]["code"] == "too_large"
    assert not QuoteCheck.objects.exists()

    secret = "s" * 32
    signed_in = signed_in | {"Cookie": f"{signed_in['Cookie']}; csrftoken={secret}", "X-CSRFToken": secret}
    assert clients.ask("POST", "/check/", upload_of(20 * MB), signed_in)[0] == 302


@pytest.mark.long
def test_a_sender_that_only_trickles_gets_a_408_though_it_is_never_silent(serve):
    clients = serve(front="tests.config.front.impatient:application")
    trickling = clients.stall("/api/v1/width/", JSON)
    for _ in range(300):
        if answered([trickling]):
            break
        trickling.send(b" ")
        time.sleep(0.1)
    else:
        pytest.fail("It was never refused.")
    assert answer_to(trickling)[0] == 408


def test_a_batch_counts_as_one_request_and_a_static_file_as_none(serve):
    clients = serve(WIDTHDESK_RATE_LIMIT="1000")

    def left_after_a_batch():
        headers = clients.ask("POST", "/api/v1/width/", json.dumps([KYAK] * 5), JSON)[2]
        return int(headers["RateLimit-Remaining"])

    left = left_after_a_batch()
    assert clients.ask("GET", "/static/widthdesk/base.css")[0] == 200
    assert left_after_a_batch() == left - 1


def test_a_client_that_asks_first_is_not_told_to_send_too_much(serve):
    clients = serve()
    for length, status in [(9 * MB, b"413"), (MB, b"100")]:
        with socket.create_connection(("127.0.0.1", clients.server.port), 60) as client:
            head = "POST /api/v1/width/ HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"
            client.sendall(f"{head}Content-Length: {length}\r\n\r\n".encode())
            assert client.recv(100).split()[1] == status


def test_plain_wsgi_has_the_same_limits_and_refuses_chunks(serve, clerk):
    clients, request = serve(target="config.wsgi:application"), actions.submit(clerk, asked(terms=times(20)))
    path, headers = f"/api/v1/relief/{request.pk}/", JSON | bearer(clerk)
    in_chunks = b"%x\r\n%s\r\n0\r\n\r\n" % (len(TO_DOUBLE), TO_DOUBLE)
    status, answer, _ = clients.ask("PATCH", path, in_chunks, headers | {"Transfer-Encoding": "chunked"})
    assert (status, answer["code"], multiple_of(request)) == (411, "length_required", "20")
    assert answer_to(clients.stall("/sign-in/", FORM, length=5000 * MB))[0] == 413
    assert (clients.ask("PATCH", path, TO_DOUBLE, headers)[0], multiple_of(request)) == (200, "2")
    clients.assert_lookups_work()
