"""The installed `widthdesk` command, in a folder that is the user's own."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.relief.support import events_of, grant

COMMAND = Path(sys.executable).parent / "widthdesk"
LOOKUP = [COMMAND, "width", "KYAK", "1.50", "--phase", "opening", "--at", "2013-02-01"]
pytestmark = pytest.mark.processes


@pytest.fixture
def folder(tmp_path, home):
    folder = tmp_path / "own"
    folder.mkdir()
    home.rename(folder / "home")
    for name in ("config", "core", "lookup", "relief", "circulars", "mysite"):
        (folder / f"{name}.py").write_text("raise SystemExit('the user\\'s own module was run')")
    (folder / "extended.py").write_text("from config.settings import *\nWIDTHDESK_OPERATOR = 'Extended'")
    return folder


def run(folder, command, settings_module):
    environment = os.environ | {
        "PYTHONPATH": str(folder),
        "DJANGO_SETTINGS_MODULE": settings_module,
        "WIDTHDESK_HOME": str(folder / "home"),
        "DATABASE_URL": "",
    }
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("module", ["mysite", "not_there.settings", "config.settings.local"])
def test_the_users_modules_and_settings_break_neither_the_command_nor_the_import(folder, module):
    assert "at most $1.00 wide" in run(folder, LOOKUP, module)
    script = "import widthdesk; print(widthdesk.bundled().width('KYAK', 1, phase='opening', at='2013-02-01'))"
    assert "max_width=Decimal('1.00')" in run(folder, [sys.executable, "-c", script], module)


def test_settings_that_build_on_ours_are_used(folder):
    assert "WIDTHDESK_OPERATOR = 'Extended'" in run(folder, [COMMAND, "diffsettings"], "extended")


def test_worker_and_beat_expire_a_grant_whatever_the_users_modules(site, folder, clerk, approver):
    own = {"PYTHONPATH": str(folder), "DJANGO_SETTINGS_MODULE": "mysite"}
    over = grant(clerk, approver, starts="2013-03-04", through="2013-03")
    # Fetching one task at a time, it would take a second over each of those that beat sends first.
    worker = site.start(COMMAND, "worker", "--concurrency", 1, "--prefetch-multiplier", 20, **own)
    site.start(COMMAND, "beat", **own)
    worker.wait_until(lambda: "relief.expired" in events_of(over))
    assert worker.stop() == 0
