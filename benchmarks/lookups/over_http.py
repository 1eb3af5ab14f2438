"""The API under wrk, batches, and lookups beside other work, on the product's own server on loopback."""

import math
import os
import re
import socket
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import cycle
from pathlib import Path
from statistics import median
from threading import Event
from urllib.parse import urlencode, urlsplit

import orjson
import urllib3

from benchmarks.lookups import history
from benchmarks.lookups.in_process import Row
from config.server import FRONT, web_command
from lookup.answers import MAX_QUESTIONS

ROUNDS, BATCHES = 3, 7
STALLED_UPLOADS, BATCH_CLIENTS = 100, 8
FAILED = math.inf
SCRIPT = """
local queries, index = {}, 0
for line in io.lines(%r) do queries[#queries + 1] = line end
request = function()
  index = index %% #queries + 1
  return wrk.format("GET", wrk.path .. "?" .. queries[index])
end
"""
STALLED_UPLOAD = (
    b"POST /api/v1/checks/ HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 1000000\r\n"
    b"Content-Type: multipart/form-data; boundary=x\r\n\r\n--x\r\n"
)

_http = urllib3.PoolManager(maxsize=BATCH_CLIENTS + 1, retries=False, timeout=120)


def measure(symbols: list[str], seconds: int, workers: int) -> Iterator[Row]:
    # More distinct questions than any cache of parsed values holds.
    asked = [
        {"symbol": q.symbol, "bid": str(q.bid), "phase": q.phase, "at": q.at.isoformat()}
        for q in history.questions(symbols, BATCHES * MAX_QUESTIONS)
    ]
    home = Path(os.environ["WIDTHDESK_HOME"])
    queries = [urlencode(question) for question in asked]
    (home / "queries").write_text("\n".join(queries))
    (home / "load.lua").write_text(SCRIPT % str(home / "queries"))
    batches = [orjson.dumps(asked[index::BATCHES]) for index in range(BATCHES)]
    # The stock view is at its fastest on one thread.
    peer_server = _server(workers, "config.wsgi:application", "--blocking-threads", "1")
    with _server(workers, FRONT) as api, peer_server as peer:
        urls = f"{api}/width/", f"{peer}/stock/"
        for url in urls:
            _wrk(url, home / "load.lua", 1)  # Every worker warms up.
        rounds = [
            (
                *(_wrk(url, home / "load.lua", seconds) for url in urls),
                _batch_rate(f"{api}/width/", batches, seconds),
                _batch_rate(f"{api}/width/?steps=false", batches, seconds),
            )
            for _ in range(ROUNDS)
        ]
        ours, stock, with_steps, without = map(median, zip(*rounds, strict=True))
        for name, rate, target in [
            ("`GET width/`; the stock view", ours, "at least 1.5, toward 3"),
            ("Questions in a batch; the stock view", with_steps, "at least 20"),
            ("Questions in a batch without steps; the stock view", without, "at least 35"),
        ]:
            yield name, f"{rate:,.0f}/s", f"{stock:,.0f}/s", f"{rate / stock:.1f}", target
        yield _swing(f"{api}/width/", batches)
        yield from _beside_other_work(f"{api}/width/", queries, batches[0], seconds)


def _swing(url: str, batches: list[bytes]) -> Row:
    """How much longer the slowest batch takes than the usual one. The garbage collector would show here."""
    times = []
    for batch in batches * ROUNDS:
        start = time.perf_counter()
        _post(url, batch)
        times.append((time.perf_counter() - start) * 1000)
    slowest, usual = max(times), median(times)
    name = f"The slowest of {len(times)} batches; their median"
    return name, f"{slowest:.0f} ms", f"{usual:.0f} ms", f"{slowest / usual:.2f}", ""


def _beside_other_work(url: str, queries: list[str], batch: bytes, seconds: int) -> Iterator[Row]:
    idle, stalled, crowded = [], [], []
    for _ in range(ROUNDS):
        idle += _lookups(url, queries, seconds)
        with _stalled_uploads(url):
            stalled += _lookups(url, queries, seconds)
        with _batch_clients(url, batch):
            crowded += _lookups(url, queries, seconds)
    failed = f"{stalled.count(FAILED)} of {len(stalled):,}"
    yield f"Lookups that fail beside {STALLED_UPLOADS} stalled uploads", failed, "", "", "none"
    slow, quick = median(crowded) * 1000, median(idle) * 1000
    name = f"A lookup's median beside {BATCH_CLIENTS} batch clients; idle"
    yield name, f"{slow:.2f} ms", f"{quick:.2f} ms", f"{slow / quick:.1f}", "at most 15"


def _lookups(url: str, queries: list[str], seconds: int) -> list[float]:
    """Asks one lookup after another for some seconds, and returns the time of each."""
    times = []
    end = time.perf_counter() + seconds
    for query in cycle(queries):
        start = time.perf_counter()
        if start > end:
            break
        try:
            status = _http.request("GET", f"{url}?{query}", timeout=5).status
        except urllib3.exceptions.HTTPError:
            status = 0
        times.append(time.perf_counter() - start if status == 200 else FAILED)
    return times


@contextmanager
def _stalled_uploads(url: str) -> Iterator[None]:
    with ExitStack() as stack:
        for _ in range(STALLED_UPLOADS):
            client = stack.enter_context(socket.create_connection(("127.0.0.1", urlsplit(url).port or 80)))
            client.sendall(STALLED_UPLOAD)
        yield


@contextmanager
def _batch_clients(url: str, batch: bytes) -> Iterator[None]:
    done = Event()

    def keep_sending() -> None:
        while not done.is_set():
            _post(url, batch)

    with ThreadPoolExecutor(BATCH_CLIENTS) as pool:
        clients = [pool.submit(keep_sending) for _ in range(BATCH_CLIENTS)]
        try:
            time.sleep(0.5)
            yield
        finally:
            done.set()
        for client in clients:
            client.result()


@contextmanager
def _server(workers: int, target: str, *options: str) -> Iterator[str]:
    """Runs a web server on a free port of loopback, and gives the address of its API."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    api = f"http://127.0.0.1:{port}/api/v1"
    with subprocess.Popen([*web_command("127.0.0.1", port, workers, target), *options]) as server:
        try:
            patience = urllib3.Retry(total=240, backoff_factor=0.2, backoff_max=0.5)
            _http.request("GET", f"{api}/width/?symbol=IBM&bid=1", retries=patience)
            yield api
        finally:
            server.terminate()


def _wrk(url: str, script: Path, seconds: int) -> float:
    """The requests answered in a second under wrk's load."""
    command = ["wrk", "--threads=1", "--connections=16", f"--duration={seconds}s", f"--script={script}", url]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    rate = re.search(r"Requests/sec:\s+([\d.]+)", report)
    assert rate and "Non-2xx" not in report, report
    return float(rate[1])


def _post(url: str, batch: bytes) -> bytes:
    response = _http.request("POST", url, body=batch, headers={"Content-Type": "application/json"})
    assert response.status == 200, response.data
    return response.data


def _batch_rate(url: str, batches: list[bytes], seconds: int) -> float:
    """The questions answered in a second, when batches are sent one after another."""
    answered = 0
    taken = 0.0
    turns = cycle(batches)
    while taken < seconds:
        start = time.perf_counter()
        content = _post(url, next(turns))
        taken += time.perf_counter() - start
        assert sum("max_width" in answer for answer in orjson.loads(content)) == MAX_QUESTIONS
        answered += MAX_QUESTIONS
    return answered / taken
