"""What a worker does when it has no room for a body or an answer."""

import json
import sys

import pytest

from lookup.answers import MAX_QUESTIONS
from tests.config.front.clients import (
    JSON,
    KYAK,
    MB,
    MULTIPART,
    assert_told_to_retry,
    bearer,
    large_result,
    upload_of,
)
from tests.processes import wait_until

pytestmark = [
    pytest.mark.processes,
    pytest.mark.long,
    pytest.mark.skipif(sys.platform != "linux", reason="it writes to /dev/full"),
]
CRAMPED = "tests.config.front.cramped:application"


def batch_of(count):
    return "POST", "/api/v1/width/", json.dumps([KYAK] * count), JSON


def test_large_answers_share_a_budget_that_small_ones_and_downloads_do_not_need(serve, clerk):
    clients, result = serve(front=CRAMPED), large_result(clerk, 5 * MB)
    # More than the buffers between the server and a client hold.
    paused = clients.begin(*batch_of(MAX_QUESTIONS)).getresponse()
    assert_told_to_retry(clients.begin(*batch_of(2000)))
    assert clients.ask(*batch_of(100))[0] == 200
    assert clients.begin("GET", result, headers=bearer(clerk)).getresponse().read() == bytes(5 * MB)
    assert len(json.load(paused)) == MAX_QUESTIONS
    wait_until(lambda: clients.ask(*batch_of(2000))[0] == 200)


def test_a_body_that_the_temporary_folder_has_no_room_for_gets_the_cause(serve):
    clients = serve(front=CRAMPED)
    status, answer, _ = clients.ask("POST", "/api/v1/checks/", upload_of(9 * MB), MULTIPART)
    assert (status, answer["code"]) == (503, "disk_full")
    assert clients.ask("POST", "/api/v1/checks/", upload_of(MB), MULTIPART)[0] == 202
