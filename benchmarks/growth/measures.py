"""The command, a web worker and an import of breakers, each against a peer in the same run."""

import gzip
import io
import os
import re
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from time import perf_counter, process_time

import orjson
import urllib3
from django.conf import settings
from django.core.management import call_command
from django.db import transaction
from django.test import Client
from django.utils import timezone

from benchmarks.growth.history import EXCHANGES, QUARTER, some_triggers
from benchmarks.lists.desk import SERIOUS_WARNINGS, notice
from benchmarks.lists.measures import Row
from circulars.actions.drafts import create_draft
from circulars.workflow import DRAFTS
from config.server import FRONT, web_command
from core.actors import Machine
from core.models import Role, User
from core.rulebooks import current_rulebook
from lookup.answers import WIDTH
from relief.models import Breaker
from widthdesk.documents.parts import CHANGE
from widthdesk.engine.active_relief import grants_during
from widthdesk.values.clock import NEVER
from widthdesk.values.dates import NEW_YORK

EXCHANGE = EXCHANGES[5]
ROUNDS, CHANGES = 7, 3
# Version 1 is served as version 2 is.
VERSIONS = (2, 3)
MOST_MEGABYTES = 500

_http = urllib3.PoolManager(retries=False, timeout=120)


def command() -> Iterator[Row]:
    """`widthdesk width` for a class with relief, against the bundled data. The best round of each counts."""
    question = {"symbol": _listed_class(), "bid": "1", "exchange": EXCHANGE, "at": str(timezone.localdate())}
    ours = [question["symbol"], "1", "--exchange", EXCHANGE, "--at", question["at"], "--json"]
    expected = WIDTH.answer(question)
    assert expected["set_by"] == "relief"
    _, printed = _width(ours, os.environ)
    assert orjson.loads(printed) == expected, "it differs from the whole rulebook's answer"
    with _bundled_data() as bundled:
        rounds = [(_width(ours, os.environ)[0], _width(["IBM", "1"], bundled)[0]) for _ in range(ROUNDS)]
    this, other = map(min, zip(*rounds, strict=True))
    yield _row("`widthdesk width`; on the bundled data", this, other, "at most 3")


def worker() -> Iterator[Row]:
    """A web worker's start, its `rulebook/` with and without gzip, and its memory through all of that."""
    with _bundled_data() as bundled, _server(bundled) as (_, _, bundled_start):
        pass
    peaks: list[float] = []
    for encoding in ("identity", "gzip"):
        with _server(os.environ) as (address, pid, start):
            if not peaks:
                yield _row("A worker's start; on the bundled data", start, bundled_start, "")
                yield _memory_row("A worker's memory after its start", _peak_megabytes(pid))
            first = {version: _rulebook(address, version, encoding)[0] for version in VERSIONS}
            later: dict[int, list[float]] = {version: [] for version in VERSIONS}
            for _ in range(CHANGES):
                number = _review_and_publish(address)
                for version in VERSIONS:
                    seconds, content = _rulebook(address, version, encoding)
                    assert f'"number":"{number}"'.encode() in content
                    later[version].append(seconds)
            for version in VERSIONS:
                name = f"`rulebook/` in version {version}, {encoding}, after a change; its first build"
                yield _row(name, median(later[version]), first[version], "at most 0.1")
            peaks.append(_peak_megabytes(pid))
    yield _memory_row("A worker's most memory, with reviews and `rulebook/`", max(peaks))


def breaker_import(count: int) -> Iterator[Row]:
    """The processor time to import so many past breakers, against a quarter as many, per breaker."""
    few = count // 4
    other = _seconds_to_import(few) / few * 1000
    this = _seconds_to_import(count) / count * 1000
    yield _row(f"Importing {count:,} past breakers, per 1,000; {few:,}", this, other, "about 1")


def _row(name: str, seconds: float, other: float, target: str) -> Row:
    return name, f"{seconds:.2f} s", f"{other:.2f} s", f"{seconds / other:.2g}", target


def _memory_row(name: str, megabytes: float) -> Row:
    return name, f"{megabytes:.0f} MB", f"{MOST_MEGABYTES} MB", f"{megabytes / MOST_MEGABYTES:.2g}", "under 1"


def _listed_class() -> str:
    """A class that has relief today."""
    book = current_rulebook(EXCHANGE)
    now = timezone.now()
    return next(symbol for symbol in book.grants if grants_during(book, symbol, now, now, NEVER))


@contextmanager
def _bundled_data() -> Iterator[Mapping[str, str]]:
    """The environment of a desk that has only the bundled rules, in SQLite."""
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as home:
        environment = os.environ | {"WIDTHDESK_HOME": home, "DATABASE_URL": ""}
        _width(["IBM", "1"], environment)
        yield environment


def _width(arguments: list[str], environment: Mapping[str, str]) -> tuple[float, bytes]:
    """The seconds that the command takes, and what it prints."""
    start = perf_counter()
    command = [sys.executable, "-m", "widthdesk_command", "width", *arguments]
    printed = subprocess.run(command, env=environment, check=True, capture_output=True).stdout
    return perf_counter() - start, printed


@contextmanager
def _server(environment: Mapping[str, str]) -> Iterator[tuple[str, int, float]]:
    """Runs one web worker on loopback. Gives its address, the server's id, and the seconds to an answer."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    address = f"http://127.0.0.1:{port}"
    start = perf_counter()
    with subprocess.Popen(web_command("127.0.0.1", port, 1, FRONT), env=environment) as server:
        try:
            patience = urllib3.Retry(total=2400, backoff_factor=0.05, backoff_max=0.05)
            answer = _http.request("GET", f"{address}/api/v1/width/?symbol=IBM&bid=1", retries=patience)
            assert answer.status == 200
            yield address, server.pid, perf_counter() - start
        finally:
            server.terminate()


def _peak_megabytes(server: int) -> float:
    """The most memory that the largest of a server's workers has had, as Linux reports it."""
    peaks = []
    for children in Path(f"/proc/{server}/task").glob("*/children"):
        for pid in children.read_text().split():
            peaks += re.findall(r"VmHWM:\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return max(map(int, peaks)) * 1024 / 1e6


def _rulebook(address: str, version: int, encoding: str) -> tuple[float, bytes]:
    """The seconds to fetch the whole rulebook, and its JSON."""
    url = f"{address}/api/v1/rulebook/?version={version}"
    start = perf_counter()
    response = _http.request("GET", url, headers={"Accept-Encoding": encoding}, decode_content=False)
    seconds = perf_counter() - start
    assert response.status == 200
    return seconds, gzip.decompress(response.data) if encoding == "gzip" else response.data


def _review_and_publish(address: str) -> str:
    """Has the server show the review of a change to the list, publishes that, and gives its number."""
    approver, _ = User.objects.get_or_create(username="approver", role=Role.APPROVER)
    revision = current_rulebook().revision
    number = f"CHANGE-{revision}"
    data = notice(CHANGE, {_listed_class(): 10 + revision % 20}, timezone.localdate())
    draft = create_draft(Machine.OPERATOR, {"format": 3, "exchange": EXCHANGE, "number": number, **data})
    client = Client()
    client.force_login(approver)
    cookie = f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"
    page = _http.request("GET", address + draft.get_absolute_url(), headers={"Cookie": cookie})
    assert page.status == 200
    DRAFTS.approve(approver, draft.pk, draft.version, acknowledged=SERIOUS_WARNINGS)
    return number


def _seconds_to_import(count: int) -> float:
    """Imports a list with about a hundred triggers a day, and rolls that back."""
    first_day = timezone.localdate() - QUARTER * max(count / 6_000, 0.5)
    lines = ["Symbol,Trigger Time"]
    for at, symbol in some_triggers(count, first_day, seed=3):
        lines.append(f"{symbol},{at.astimezone(NEW_YORK):%Y-%m-%d %H:%M:%S}")
    file = settings.WIDTHDESK_HOME / "breakers.csv"
    file.write_text("\n".join(lines))
    current_rulebook()
    with transaction.atomic():
        on_file = Breaker.objects.count()
        start = process_time()
        call_command("import_breakers", file, stdout=io.StringIO(), stderr=io.StringIO())
        seconds = process_time() - start
        # A few can fall in the same minute as another.
        assert Breaker.objects.count() - on_file > 0.99 * count
        transaction.set_rollback(True)
    return seconds
