"""The API under wrk, and batches, on the product's own server on loopback."""

import os
import re
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

import orjson
import urllib3

from benchmarks.lookups import history
from benchmarks.lookups.in_process import Row
from config.server import web_command
from lookup.answers import MAX_QUESTIONS

ROUNDS = 3
SCRIPT = """
local queries, index = {}, 0
for line in io.lines(%r) do queries[#queries + 1] = line end
request = function()
  index = index %% #queries + 1
  return wrk.format("GET", wrk.path .. "?" .. queries[index])
end
"""


def measure(symbols: list[str], seconds: int, workers: int) -> Iterator[Row]:
    # More distinct questions than any cache of parsed values holds.
    asked = [
        {"symbol": q.symbol, "bid": str(q.bid), "phase": q.phase, "at": q.at.isoformat()}
        for q in history.questions(symbols, ROUNDS * MAX_QUESTIONS)
    ]
    home = Path(os.environ["WIDTHDESK_HOME"])
    (home / "queries").write_text("\n".join(map(urlencode, asked)))
    (home / "load.lua").write_text(SCRIPT % str(home / "queries"))
    batches = [asked[index::ROUNDS] for index in range(ROUNDS)]
    with _server(workers) as api:

        def load(route: str) -> float:
            return _wrk(f"{api}/{route}/", home / "load.lua", seconds)

        load("width")  # Every worker loads its rulebook.
        rounds = [
            (
                load("width"),
                load("stock"),
                _batch(api, batch),
                _batch(api, [question | {"at": batch[0]["at"]} for question in batch]),
            )
            for batch in batches
        ]
    ours, stock, spread, together = map(median, zip(*rounds, strict=True))
    for name, rate, target in [
        ("`GET width/`; the stock view", ours, "at least 1"),
        ("Questions in a batch, each at its own moment; the stock view", spread, "at least 10"),
        ("Questions in a batch, all at one moment; the stock view", together, "at least 10"),
    ]:
        yield name, f"{rate:,.0f}/s", f"{stock:,.0f}/s", f"{rate / stock:.1f}", target


@contextmanager
def _server(workers: int) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    api = f"http://127.0.0.1:{port}/api/v1"
    with subprocess.Popen(web_command("127.0.0.1", port, workers)) as server:
        try:
            patience = urllib3.Retry(total=120, backoff_factor=0.2, backoff_max=0.5)
            urllib3.request("GET", f"{api}/width/?symbol=IBM&bid=1", retries=patience, timeout=120)
            yield api
        finally:
            server.terminate()


def _wrk(url: str, script: Path, seconds: int) -> float:
    command = ["wrk", "--threads=1", "--connections=16", f"--duration={seconds}s", f"--script={script}", url]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    rate = re.search(r"Requests/sec:\s+([\d.]+)", report)
    assert rate and "Non-2xx" not in report, report
    return float(rate[1])


def _batch(api: str, questions: list[dict[str, str]]) -> float:
    body = orjson.dumps(questions)
    start = time.perf_counter()
    response = urllib3.request(
        "POST", f"{api}/width/", body=body, headers={"Content-Type": "application/json"}, timeout=120
    )
    taken = time.perf_counter() - start
    assert all("max_width" in answer for answer in orjson.loads(response.data))
    return len(questions) / taken
