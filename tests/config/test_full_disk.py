"""WIDTHDESK_HOME on a small disk of the test's own."""

import re
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
import urllib3
from django.db import connection

from core.middleware.counters import Counters
from tests.processes import free_port
from tests.widthdesk.quotes.checking import QUOTES

WIDTH = "/api/v1/width/?symbol=KYAK&bid=1.50&phase=opening&at=2013-02-01"


class Disk:
    """A tmpfs in a mount namespace, which goes when the process that holds it does."""

    def __init__(self, site):
        self.site, home = site, site.folder / "home"
        home.mkdir()
        mount = [
            "unshare",
            "-rm",
            "sh",
            "-c",
            'mount -t tmpfs -o size=12m none "$0" && echo made && $1',
            home,
        ]
        if not shutil.which("unshare") or subprocess.run([*mount, "true"], capture_output=True).returncode:
            pytest.skip("This machine lets no test mount a tmpfs.")
        holder = site.start(*mount, "sleep 3600")
        holder.wait_until(lambda: "made" in holder.output)
        self._enter = ["nsenter", "-t", holder.popen.pid, "-U", "-m", "--preserve-credentials", "-w"]
        self.home, self.seen_from_here = home, Path(f"/proc/{holder.popen.pid}/root{home}")
        site.environment |= {"DATABASE_URL": "", "WIDTHDESK_RATE_LIMIT": "6000", "TMPDIR": str(home)}

    def start(self, *arguments, **options):
        return self.site.start(*self._enter, sys.executable, "manage.py", *arguments, **options)

    def run(self, *arguments):
        process = self.start(*arguments)
        return process.popen.wait(120), process.output

    def fill(self):
        with suppress(OSError), (self.seen_from_here / "filler").open("ab", buffering=0) as filler:
            while filler.write(bytes(4096)):
                pass

    def make_room(self):
        (self.seen_from_here / "filler").unlink()


@pytest.mark.processes
@pytest.mark.long
def test_a_server_starts_on_a_full_disk_answers_lookups_and_says_why_it_saves_nothing(site):
    disk, port = Disk(site), free_port()
    password = disk.run("adduser", "pat", "--role", "clerk")[1].split()[-1]
    disk.fill()
    server = disk.start("serve", "--web-only", "--workers", 1, "--port", port, port=port)
    server.wait_until(server.answers)
    url = f"http://127.0.0.1:{port}"

    def upload():
        fields = {"file": ("day.csv", QUOTES)}
        return urllib3.request("POST", f"{url}/api/v1/checks/", fields=fields, retries=False, timeout=60)

    def sign_in():
        cookie = urllib3.request("GET", f"{url}/sign-in/", timeout=60).headers["Set-Cookie"].partition(";")[0]
        form = {"username": "pat", "password": password, "csrfmiddlewaretoken": cookie.partition("=")[2]}
        options = {"headers": {"Cookie": cookie}, "retries": False, "timeout": 60}
        return urllib3.request("POST", f"{url}/sign-in/", fields=form, **options)

    def only_reads():
        assert server.call("GET", WIDTH)[1]["max_width"] == "1.00"
        assert server.call("GET", "/?symbol=KYAK")[0] == 200
        assert upload().json()["code"] == "disk_full"
        assert b"The disk is full" in sign_in().data

    only_reads()
    assert "at most $5.00" in disk.run("width", "IBM", "1", "--at", "2013-02-01")[1]
    for command in (["adduser", "kim", "--role", "clerk"], ["backup", disk.home / "backup.gz"]):
        status, output = disk.run(*command)
        assert status == 2 and re.fullmatch(".*(disk is full|No space left).*\n", output)
    disk.make_room()
    server.wait_until(lambda: upload().status == 202)
    assert sign_in().status == 302
    # Now it fills under a server that is writing.
    disk.fill()
    only_reads()
    assert "Traceback" not in server.output


def test_counts_go_on_in_the_process_while_their_file_cannot_be_written(tmp_path):
    for path in (Path("/dev/full"), tmp_path / "no such folder" / "counts"):
        table = Counters(path, "salt")
        assert [table.count("one", 100)[0] for _ in range(3)] == [1, 2, 3]


@pytest.mark.skipif(connection.vendor != "postgresql", reason="DATABASE_URL names no PostgreSQL.")
def test_postgresqls_full_disk_is_told_from_an_outage(api, clerk):
    with connection.cursor() as cursor:
        cursor.execute("CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'")
        cursor.execute("CREATE TRIGGER t BEFORE INSERT ON core_auditentry EXECUTE FUNCTION f()")
    answer = api(clerk).post("/api/v1/breakers/", {"symbol": "IBM", "triggered_at": "2013-03-01 10:00"})
    assert (answer.status_code, answer.json()["code"]) == (503, "disk_full")
