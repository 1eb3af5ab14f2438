"""`make demo`, the tutorials, and the guide to setting up an exchange."""

import re
import shlex
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from circulars.models import Draft
from circulars.workflow import DRAFTS
from tests.asking import run
from tests.processes import free_port
from tests.support import ROOT


@pytest.mark.processes
@pytest.mark.long
def test_the_demo_serves_the_examples_from_a_database_of_its_own(site, api):
    port = free_port()
    demo = site.start(
        sys.executable, "docs/examples/demo.py", "--port", str(port), "--workers", "1", port=port
    )
    demo.wait_until(demo.answers)

    def width(query):
        return demo.call("GET", f"/api/v1/width/?{query}")[1]["max_width"]

    assert width("symbol=AGX&bid=250&at=2026-03-03&exchange=MIAX") == "40.00"
    assert width("symbol=AZO&bid=1&at=2024-08-05&phase=opening&exchange=ISE") == "3.00"
    assert width("symbol=AZO&bid=1&at=2024-08-05&leaps=true&exchange=ISE") == "10000000.00"
    assert api().get("/api/v1/exchanges/").json()["count"] == 1

    # Five drafts were written and approved, and three requests filed.
    mail = Path(re.search(r"mail is written to files in (.+)", demo.output)[1])

    def links_in_mail():
        return re.findall(r"http://[^/]+", "".join(file.read_text() for file in mail.glob("*")))

    demo.wait_until(lambda: len(links_in_mail()) == 13)
    assert set(links_in_mail()) == {f"http://127.0.0.1:{port}"}
    *_, sign_in, clerk, approver, address = demo.output.splitlines()
    assert f"http://127.0.0.1:{port}/desk/" in sign_in
    assert re.fullmatch(r" +first-clerk +\w{12,}", clerk)
    assert re.fullmatch(r" +first-approver +\w{12,}", approver)
    assert f"http://127.0.0.1:{port}/" in address
    assert demo.stop() == 0
    assert not mail.parent.exists()


def test_the_demo_refuses_a_taken_port_before_it_prints_passwords():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        command = [sys.executable, "docs/examples/demo.py", "--port", str(port)]
        demo = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (demo.returncode, demo.stdout) == (2, "")
    assert f"Port {port} is in use" in demo.stderr


@pytest.mark.long
@pytest.mark.browser
@pytest.mark.usefixtures("chromium_path")
def test_the_tutorials_can_be_followed_and_give_the_manuals_pictures(tmp_path):
    subprocess.run([sys.executable, "docs/examples/screenshots.py", "--out", tmp_path], cwd=ROOT, check=True)
    taken = {picture.name for picture in tmp_path.iterdir()}
    assert taken == {picture.name for picture in (ROOT / "docs/images").iterdir()}


def test_the_guides_commands_lead_to_its_answer(approver, monkeypatch):
    monkeypatch.chdir(ROOT)
    *steps, question = re.findall(
        r"^ +widthdesk (.+)$", (ROOT / "docs/exchanges.md").read_text(), re.MULTILINE
    )
    for step in steps:
        run(*shlex.split(step))
    for draft in Draft.objects.order_by("pk"):
        DRAFTS.approve(approver, draft.pk, draft.version)
    printed = run(*shlex.split(question))
    assert "at most $40.00 wide" in printed[0]
    assert "incomplete example" in printed[-1]
