"""Connections that get nowhere are closed, and no others."""

import resource
import socket
import sys
import time
from contextlib import suppress

import pytest

from config.server import MOST_CONNECTIONS
from tests.config.front import http2
from tests.config.front.clients import LOOKUP, MB, answer_to, answered, bearer, large_result
from tests.processes import wait_until

pytestmark = [
    pytest.mark.processes,
    pytest.mark.long,
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells how far a connection has got"),
]
ESTABLISHED = 1


def get(path, headers=None):
    lines = [f"{name}: {value}\r\n" for name, value in (headers or {}).items()]
    return f"GET {path} HTTP/1.1\r\nHost: localhost\r\n{''.join(lines)}\r\n".encode()


def is_open(client):
    """Asks the kernel, since reading would be a sign of life."""
    return client.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 1)[0] == ESTABLISHED


def test_connections_that_get_nowhere_are_closed_within_a_minute_and_slow_ones_are_not(
    serve, clerk, tmp_path
):
    clients, hold = serve(front="tests.config.front.holding:application"), tmp_path / "hold"
    hold.touch()
    staff, result = bearer(clerk), large_result(clerk, 40 * MB)
    waits_for_us = clients.begin("GET", "/api/v1/sheet/", headers={"X-Hold": str(hold)})
    reads_slowly = clients.begin("GET", result, headers=staff).getresponse()
    asks_now_and_then = clients.begin("GET", LOOKUP)
    stuck = {
        "silent": clients.connect(),
        "one byte": clients.connect(b"P"),
        "half of the headers": clients.connect(get(LOOKUP)[:-2]),
        "headers that never end": clients.connect(get(LOOKUP)[:-2] + b"X-Slow: "),
        "idle after an answer": clients.connect(get(LOOKUP)),
        "reads no download": clients.connect(get(result, staff)),
        "reads none of many answers": clients.connect(get("/static/widthdesk/base.css") * 1000),
        "HTTP/2, half of the opening": clients.connect(http2.OPENING[:10]),
        "HTTP/2, no request": clients.connect(http2.OPENING),
        "HTTP/2, idle after an answer": clients.connect(http2.request("GET", LOOKUP)),
        "HTTP/2, reads no download": clients.connect(http2.request("GET", result, staff)),
    }
    began, taken = time.monotonic(), 0
    while any(map(is_open, stuck.values())):
        assert time.monotonic() - began < 60, [name for name, client in stuck.items() if is_open(client)]
        time.sleep(1)
        with suppress(OSError):
            stuck["headers that never end"].send(b"a")
        taken += len(reads_slowly.read(32 * 1024))
        assert answer_to(asks_now_and_then)[0] == 200
        asks_now_and_then.request("GET", LOOKUP)

    assert not answered([waits_for_us])
    hold.unlink()
    assert answer_to(waits_for_us)[0] == 200
    assert taken + len(reads_slowly.read()) == 40 * MB


def test_a_worker_that_is_full_of_silent_connections_makes_room(serve):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard < 3 * MOST_CONNECTIONS:
        pytest.skip("too few files may be open")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * MOST_CONNECTIONS), hard))
    clients = serve(front="tests.config.front.impatient:application")
    silent = [clients.connect() for _ in range(MOST_CONNECTIONS + 10)]
    clients.assert_lookups_work()
    wait_until(lambda: not any(map(is_open, silent)))
