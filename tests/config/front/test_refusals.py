"""What the front turns away shows in the metrics and the log."""

import json

import pytest

from tests.config.front.clients import JSON, answer_to, answered
from tests.config.test_deploy import samples
from tests.processes import wait_until

pytestmark = pytest.mark.processes


def test_a_503_and_a_408_are_counted_and_logged_as_warnings(serve, tmp_path):
    clients = serve(front="tests.config.front.impatient:application", WIDTHDESK_METRICS="true")
    hold = tmp_path / "hold"
    hold.touch()
    too_slow = clients.stall("/api/v1/apr/", JSON)
    batches = [clients.begin("POST", "/api/v1/width/", "[]", JSON | {"X-Hold": str(hold)}) for _ in "ab"]
    (refused,) = wait_until(lambda: answered(batches))
    ids = [answer_to(each)[2]["X-Request-ID"] for each in (refused, too_slow)]
    hold.unlink()

    found = samples(clients.ask("GET", "/metrics")[1])
    assert found["widthdesk_requests_total", "POST", "/api/v1/width/", "503"] == 1
    assert found["widthdesk_requests_total", "POST", "/api/v1/apr/", "408"] == 1
    assert found["widthdesk_request_seconds_sum", "POST", "/api/v1/apr/"] >= 1
    lines = [json.loads(line) for line in clients.server.output.splitlines() if "request_id" in line]
    assert {line["request_id"]: (line["level"], line["route"], line["status"]) for line in lines} == {
        ids[0]: ("warning", "/api/v1/width/", 503),
        ids[1]: ("warning", "/api/v1/apr/", 408),
    }
