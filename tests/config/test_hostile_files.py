"""Every way in for a file refuses a small one with huge contents, within 1 GiB, and names the limit.

Each case prints its time and its peak memory, which `-s` shows. HOSTILE=all tries every file on every way.
"""

import os
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from html import unescape
from pathlib import Path
from threading import Event

import pytest
import urllib3

from circulars.actions.drafts import create_draft
from lookup.models import QuoteCheck
from tests.circulars.samples import successor_data
from tests.widthdesk.tablefiles.hostile import FILES, HARMLESS, streams

pytestmark = pytest.mark.processes

COMMONEST = ["parquet, one long text", "xlsx, one shared text", "xlsx, a stray cell"]
ON_EVERY_WAY = list(FILES) if os.environ.get("HOSTILE") == "all" else COMMONEST
QUOTE_FILES = [name for name in FILES if not name.startswith(("yaml", "pdf"))]
NAMES_A_LIMIT = re.compile(r"limit of \d|more than \d")
LIBRARY_CHECK = """
import sys, widthdesk
try:
    widthdesk.bundled().check(sys.argv[1])
except widthdesk.BadInput as refusal:
    print(refusal)
    sys.exit(2)
"""
CSRF_TOKEN = "a" * 32


@cache
def content_of(name):
    return FILES[name]()


def resident_bytes(pid):
    """The resident memory of a process and all its descendants."""
    total = 0
    with suppress(OSError):
        total += int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        for thread in Path(f"/proc/{pid}/task").iterdir():
            total += sum(map(resident_bytes, (thread / "children").read_text().split()))
    return total


@contextmanager
def within_a_gibibyte(process, way, name):
    done = Event()

    def watch():
        peak = 0
        while not done.wait(0.02):
            peak = max(peak, resident_bytes(process.popen.pid))
        return peak

    start = time.monotonic()
    with ThreadPoolExecutor(1) as thread:
        peak = thread.submit(watch)
        try:
            yield
        finally:
            done.set()
    print(f"\n| {way} | {name} | {time.monotonic() - start:.1f} s | {peak.result() >> 20} MiB |")
    assert 0 < peak.result() < 2**30


def run(site, way, name, content=None):
    """Gives a file to a command or to the library. Returns the exit status and the output."""
    path = site.folder / "file"
    path.write_bytes(content or content_of(name))
    if way == "library":
        process = site.start(sys.executable, "-c", LIBRARY_CHECK, path)
    else:
        process = site.widthdesk(*way.split(), path)
    with within_a_gibibyte(process, way.split()[0], name):
        process.popen.wait(180)
    assert "Traceback" not in process.output
    return process.popen.returncode, process.output


def post(web, path, name, client=None):
    """Uploads a file as a guest, or as `client`'s user. Returns the status, and the text or address."""
    cookies = f"csrftoken={CSRF_TOKEN}"
    if client:
        cookies += f"; sessionid={client.cookies['sessionid'].value}"
    response = urllib3.request(
        "POST",
        f"http://127.0.0.1:{web.port}{path}",
        fields={"file": ("file", content_of(name))},
        headers={"Cookie": cookies, "X-CSRFToken": CSRF_TOKEN},
        timeout=180,
        retries=False,
    )
    return response.status, response.headers.get("Location") or unescape(response.data.decode())


def assert_names_a_limit(way, name, text):
    if "circular" in way and "check" not in way and name == "parquet, one long text":
        assert "neither text nor a PDF" in text
    elif name in COMMONEST:  # The others are not huge on every way: a reader may not look at their bulk.
        assert NAMES_A_LIMIT.search(text), text


def long_but(quick, names):
    return [pytest.param(name, marks=[] if name == quick else [pytest.mark.long]) for name in names]


@pytest.mark.parametrize("name", long_but("xlsx, one shared text", QUOTE_FILES))
def test_check_quotes(site, name):
    result = site.folder / "result.csv"
    status, output = run(site, f"check_quotes --out {result}", name)
    if name in HARMLESS:
        assert (status, result.read_text().count(",ok,")) == (0, 1)
    else:
        assert (status, result.exists()) == (2, False)
        assert NAMES_A_LIMIT.search(output), output


@pytest.mark.long
@pytest.mark.parametrize("name", ON_EVERY_WAY)
@pytest.mark.parametrize("way", ["library", "import_circular", "import_classes", "import_breakers"])
def test_the_library_and_the_imports(site, way, name):
    status, output = run(site, way, name)
    assert status == 2 or name in HARMLESS
    assert_names_a_limit(way, name, output)


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("pdf, one stream", "limit of 640 MB of memory"),
        ("yaml, aliases", "aliases are not read"),
        ("yaml, many values", "not a single value|limit of 30 seconds"),
        ("zip, many names", "limit of 10 MB once unpacked"),
    ],
)
def test_a_circular_of_another_format(site, name, cause):
    status, output = run(site, "import_circular", name)
    assert status == 2 and re.search(cause, output), output


@pytest.mark.long
@pytest.mark.parametrize("name", COMMONEST[1:])
def test_receive_leaves_it_to_a_clerk(site, name):
    _, output = run(site, "receive", name)
    assert output.startswith("needs_clerk") and NAMES_A_LIMIT.search(output), output


@pytest.mark.long
@pytest.mark.parametrize(("name", "unit"), [("one line", b" "), ("many values", b"[],")])
def test_restore(site, name, unit):
    content = streams(b"[", unit, 2000 if unit == b" " else 100, b"[]]\n")
    status, output = run(site, "restore", name, content)
    assert status == 2 and "limit of 640 MB of memory" in output, output


@pytest.mark.long
def test_a_clerks_upload_never_takes_the_web_worker_with_it(site, client, clerk, settings):
    client.force_login(clerk)
    draft = create_draft(clerk, successor_data())
    web = site.web(WIDTHDESK_SECRET_KEY=settings.SECRET_KEY)
    for path in (
        "/desk/circulars/import/",
        "/desk/classes/import/",
        "/desk/breakers/import/",
        f"{draft.get_absolute_url()}check/",
    ):
        for name in ON_EVERY_WAY:
            with within_a_gibibyte(web, path, name):
                status, text = post(web, path, name, client)
            assert status < 500
            if status == 302:  # A notice that can't be read is kept for the clerk, with the reason.
                text = unescape(client.get(text, follow=True).text)
            assert_names_a_limit(path, name, text)
    assert web.answers()
    assert "Traceback" not in web.output


@pytest.mark.long
def test_a_guests_check_fails_once_with_the_reason(site, settings):
    site.redis()
    site.environment["WIDTHDESK_UPLOAD_DIR"] = str(settings.WIDTHDESK_UPLOAD_DIR)
    web = site.web()
    worker = site.celery("worker", "--concurrency", 1)
    for path in ("/check/", "/api/v1/checks/"):
        for name in ON_EVERY_WAY:
            with within_a_gibibyte(worker, path, name):
                status, text = post(web, path, name)
                if status != 413:
                    check = worker.wait_until(QuoteCheck.objects.filter(state__in=["done", "failed"]).first)
                    assert (check.run, check.stalls) == (1, 0)
                    text = check.error
                    check.delete()
            assert_names_a_limit(path, name, text)
    assert "Traceback" not in worker.output
