"""A worker lets go of what it has answered."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from lookup.answers import MAX_QUESTIONS
from tests.config.front.clients import JSON, KYAK

pytestmark = [
    pytest.mark.processes,
    pytest.mark.long,
    pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc"),
]


def peak_megabytes(server):
    """The most memory that the server's worker has held."""
    children = subprocess.check_output(["pgrep", "-P", str(server.popen.pid)], text=True).split()
    statuses = [Path(f"/proc/{pid}/status").read_text() for pid in children]
    return max(int(re.search(r"VmHWM:\s+(\d+)", status)[1]) for status in statuses) // 1024


def test_a_worker_does_not_grow_with_the_batches_that_it_has_answered(serve):
    clients, peaks = serve(), []
    questions = [KYAK | {"bid": f"{cents / 100:.2f}"} for cents in range(MAX_QUESTIONS - 1)]
    batch = json.dumps([*questions, KYAK | {"bid": "none"}])
    for _ in range(34):
        response = clients.begin("POST", "/api/v1/width/", batch, JSON).getresponse()
        assert response.read().count(b'"max_width"') == len(questions)
        peaks.append(peak_megabytes(clients.server))
    # The answers alone come to 300 MB.
    assert peaks[-1] - peaks[0] < 100
