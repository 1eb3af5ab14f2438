"""The library of an earlier release, connected to this server, gives a list's widths."""

import io
import json
import os
import subprocess
import sys
import tarfile

import pytest

from tests.exchanges import flat_circular, put_on_file
from tests.relief.orders import Orders, entry
from tests.support import ROOT

# The last release whose library reads no rulebook of version 3.
RELEASE = "fc5aace"
DAYS = ["03-05", "03-06", "03-19", "06-18"]
PROGRAM = """
import json, sys, widthdesk
book = widthdesk.connect(sys.argv[1])
answers = [
    book.width(symbol, "1", at=f"2040-{day}", exchange=exchange).as_dict()
    for exchange in ("MIAX", "EMERALD") for symbol in ("AZO", "BA", "CAT", "KO") for day in sys.argv[2:]
]
print(json.dumps([widthdesk.__file__, [int(float(each["max_width"])) for each in answers]]))
"""


@pytest.fixture
def released_library(tmp_path):
    archive = subprocess.run(["git", "archive", RELEASE, "widthdesk"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("This checkout has no history.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(tmp_path)
    return tmp_path


@pytest.mark.processes
def test_a_released_library_gives_the_lists_widths(
    released_library, live_server, clock, clerk, approver, second_approver
):
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"))
    orders = Orders(clerk, approver, second_approver)
    both = {"exchanges": ["MIAX", "EMERALD"]}
    first = orders.publish(
        "Q1", entry("BA CAT", 10), entry("AZO", 40), list="replace", through="2040-03-16", **both
    )
    orders.publish("R", list="roll_over", effective="2040-03-19", through="2040-06-15", **both)
    orders.publish(
        "C-1", entry("AZO", 20, previous="40"), list="change", issued="2040-03-06", removed=["CAT"]
    )
    orders.publish("A-1", {"classes": ["KO"], "unstated": True}, through="2040-03-16")
    orders.undo(orders.withdraw(first, "2040-02-15", "BA"))

    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, live_server.url, *DAYS],
        cwd=released_library,
        env=os.environ | {"PYTHONPATH": str(released_library)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    path, widths = json.loads(done.stdout)
    assert path.startswith(str(released_library))
    on_miax = [40, 20, 20, 5, 10, 10, 10, 5, 10, 5, 5, 5, 5, 5, 5, 5]
    on_emerald = [40, 40, 40, 5, 10, 10, 10, 5, 10, 10, 10, 5, 5, 5, 5, 5]
    assert widths == on_miax + on_emerald
    assert orders.widths("AZO BA CAT KO", *DAYS) == on_miax
