import json
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.random_runs import short_and_long
from tests.support import ROOT

pytestmark = pytest.mark.processes
KYAK = ["width", "KYAK", "1.50", "--phase", "opening", "--at", "2/1/2013", "--json"]


def start(home, *arguments, **settings):
    inherited = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE")
    }
    environment = inherited | {"WIDTHDESK_HOME": str(home), **settings}
    command = [sys.executable, ROOT / "manage.py", *arguments]
    return subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def test_commands_that_start_together_on_a_new_home_all_answer(tmp_path):
    outputs = [process.communicate() for process in [start(tmp_path / "new home", *KYAK) for _ in range(3)]]
    assert [errors for _, errors in outputs] == [""] * 3
    assert {(json.loads(out)["max_width"], json.loads(out)["revision"]) for out, _ in outputs} == {
        ("1.00", 1)
    }
    assert (tmp_path / "new home" / "secret_key").stat().st_mode & 0o777 == 0o600


def test_a_database_of_another_kind_is_refused_with_the_remedy(tmp_path):
    process = start(tmp_path, *KYAK, DATABASE_URL="oracle://")
    assert "Give a postgres:// URL" in process.communicate()[1]
    assert process.returncode == 2


def test_a_terminal_without_curly_quotes_still_gets_the_answer(home):
    process = start(home, *KYAK[:-1], PYTHONIOENCODING="ascii")
    assert process.communicate()[0].startswith("KYAK: at most $1.00 wide")
    assert process.returncode == 0


def test_a_database_that_a_later_release_has_migrated_is_refused(home):
    with closing(sqlite3.connect(home / "widthdesk.sqlite3")) as database, database:
        database.execute(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('relief', '9999', date())"
        )
        database.execute("UPDATE core_marker SET value = 'a later release' WHERE name = 'prepared-for'")
    process = start(home, *KYAK)
    out, errors = process.communicate()
    assert (process.returncode, out) == (2, "") and errors.startswith("This database has tables of a later")


@short_and_long("seconds", short=4, long=35)
def test_on_sqlite_a_writer_waits_for_as_long_as_another_is_writing(home, seconds):
    with closing(sqlite3.connect(home / "widthdesk.sqlite3")) as other:
        other.execute("BEGIN IMMEDIATE")
        writer = start(home, "adduser", "patient", "--role", "clerk")
        interrupted = start(home, "adduser", "impatient", "--role", "clerk")
        with pytest.raises(subprocess.TimeoutExpired):
            writer.wait(seconds)
        interrupted.send_signal(signal.SIGINT)
        interrupted.communicate(timeout=20)
        other.rollback()
        assert writer.communicate()[1] == "" and writer.returncode == 0
        assert other.execute("SELECT username FROM core_user").fetchall() == [("patient",)]
