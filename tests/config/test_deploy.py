"""The files in deploy/: the units' own commands, behind the shipped nginx file."""

import configparser
import io
import shlex
import subprocess
import sys

import pytest
import urllib3
from knox.models import AuthToken
from prometheus_client.parser import text_string_to_metric_families

from tests.processes import free_port, is_listening, wait_until
from tests.support import ROOT, find_program

pytestmark = pytest.mark.processes
DEPLOY = ROOT / "deploy"


def arguments_of(unit):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(unit)
    return shlex.split(parser["Service"]["ExecStart"].replace("%%", "%"))[1:]


def test_systemd_finds_no_fault_in_the_units(tmp_path):
    units = [*DEPLOY.glob("*.service"), DEPLOY / "widthdesk.target"]
    for unit in units:
        (tmp_path / unit.name).write_text(
            unit.read_text().replace("/opt/widthdesk/bin/widthdesk", sys.executable)
        )
    verified = subprocess.run(
        [find_program("systemd-analyze"), "verify", *(tmp_path / unit.name for unit in units)],
        capture_output=True,
        text=True,
    )
    assert verified.returncode == 0 and "widthdesk" not in verified.stderr, verified.stderr
    wanted = (DEPLOY / "widthdesk.target").read_text().partition("Wants=")[2].partition("\n")[0].split()
    assert sorted(wanted) == sorted(unit.name for unit in units[:-1])


def start_nginx(site, web_port):
    folder, plain, secure = site.folder, free_port(), free_port()
    openssl = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem"
    )
    names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"]
    subprocess.run([*openssl.split(), *names], cwd=folder, check=True, capture_output=True)
    shipped = (DEPLOY / "nginx.conf").read_text()
    for theirs, ours in {
        "listen 80;": f"listen 127.0.0.1:{plain};",
        "listen 443 ": f"listen 127.0.0.1:{secure} ",
        "127.0.0.1:8000": f"127.0.0.1:{web_port}",
        "/etc/widthdesk": str(folder),
        "widths.example.com": "localhost",
    }.items():
        assert theirs in shipped
        shipped = shipped.replace(theirs, ours)
    scratch = "".join(
        f"{each}_temp_path {folder};" for each in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    whole = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
    whole += f" http {{ access_log off; {scratch}\n{shipped}}}"
    (folder / "nginx.conf").write_text(whole)
    nginx = site.start(find_program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf")
    nginx.wait_until(lambda: is_listening(secure))
    return plain, secure


def samples(text):
    families = text_string_to_metric_families(text)
    return {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}


@pytest.mark.long
def test_the_units_commands_serve_a_desk_behind_nginx(site, clerk):
    web_port = free_port()
    plain, secure = start_nginx(site, web_port)
    lines = (DEPLOY / "widthdesk.env").read_text().splitlines()
    shipped = dict(line.split("=", 1) for line in lines if line and not line.startswith("#"))
    site.redis()
    site.environment = shipped | site.environment | {"WIDTHDESK_URL": f"https://localhost:{secure}"}
    for unit in sorted(DEPLOY.glob("*.service"), reverse=True):
        arguments = arguments_of(unit)
        if unit.name == "widthdesk-web.service":
            arguments += ["--port", web_port, "--workers", 2]
        process = site.widthdesk(*arguments, port=web_port)
    process.wait_until(lambda: is_listening(web_port))

    https = urllib3.HTTPSConnectionPool(
        "localhost", secure, ca_certs=str(site.folder / "cert.pem"), retries=False
    )
    moved = urllib3.request("GET", f"http://127.0.0.1:{plain}/desk/", redirect=False)
    assert moved.status == 308 and moved.headers["Location"].startswith("https://")
    for _ in range(20):
        answer = https.request("GET", "/api/v1/width/?symbol=KYAK&bid=1.50&phase=opening&at=2013-02-01")
    assert answer.json()["max_width"] == "1.00" and "Strict-Transport-Security" in answer.headers
    assert https.request("GET", "/desk/").headers["Location"] == "/sign-in/?next=/desk/"
    assert https.request("GET", "/metrics").status == 404
    in_chunks = io.BytesIO(b" " * 9_000_000)
    too_large = https.request(
        "POST", "/api/v1/width/", in_chunks, headers={"Content-Type": "application/json"}
    )
    assert (too_large.status, too_large.json()["code"]) == (413, "too_large")

    # Over nginx's own default limit of 1 MB.
    token = {"Authorization": f"Bearer {AuthToken.objects.create(clerk)[1]}"}
    quotes = b"symbol,date,bid,ask\n" + b"IBM,2013-02-01,1.00,7.00\n" * 50_000
    check = https.request(
        "POST", "/api/v1/checks/", fields={"file": ("day.csv", quotes)}, headers=token
    ).json()
    summary = wait_until(lambda: https.request("GET", check["url"], headers=token).json()["summary"])
    assert summary["verdicts"]["too_wide"] == 50_000

    def settled():
        found = samples(process.call("GET", "/metrics")[1])
        return found["widthdesk_beat_age_seconds",] < 60 and found

    metrics = wait_until(settled)
    assert metrics["widthdesk_requests_total", "GET", "/api/v1/width/", "200"] == 20
    assert metrics["widthdesk_request_seconds_count", "GET", "/api/v1/width/"] == 20
    assert metrics["widthdesk_revision",] == answer.json()["revision"]
    assert process.stop() == 0
