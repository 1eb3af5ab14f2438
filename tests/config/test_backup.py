import gzip
import json
import sqlite3
import threading
from contextlib import closing
from datetime import date
from itertools import groupby

import pytest
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import IntegrityError, connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from circulars.actions.drafts import attach_to_circular, create_draft
from circulars.actions.reference import classify, set_closure
from circulars.originals import Upload
from circulars.published import find_circular
from config.backup import saving
from config.backup.tables import saved_models
from core.actions.tokens import create_token
from core.models import AuditEntry, Event, Marker
from relief import actions
from relief.actions.breakers import record_breaker
from relief.models import Breaker
from tests.asking import ask, run, width
from tests.circulars.samples import approve_proposal, successor_data
from tests.config.commands import manage
from tests.processes import wait_until
from tests.relief.support import grant
from tests.support import moment
from widthdesk.exceptions import BadValue
from widthdesk.values.listings import Listing

pytestmark = pytest.mark.django_db(transaction=True)

SYMBOLS = ["IBM", "KO", "SVXY", "KYAK"]


@pytest.fixture
def history(clerk, approver):
    """Something of every kind. Gives the moments between the changes, to the microsecond."""
    create_token(clerk, clerk, "Kept")
    first = grant(clerk, approver, classes=["IBM"], explanation="Fusión “pending”\n=1")
    amendment = actions.amend(clerk, first.pk, {"classes": ["IBM", "KO"], "explanation": "Both"})
    actions.approve(approver, amendment.pk, 1)
    record_breaker(clerk, "KO", moment("2013-03-04 09:00:00.123456"))
    approve_proposal(approver, classify(clerk, "SVXY", Listing(kind="etf", group="UltraLong"), "Why").pk, 1)
    attach_to_circular(
        clerk, find_circular("CBOE", "RG13-018"), Upload("original.pdf", b"%PDF-" + bytes(range(256)))
    )
    create_draft(clerk, successor_data())
    set_closure(clerk, date(2013, 3, 15), "Storm")
    return [event.recorded_at for event in Event.objects.order_by("id")][-5:]


def contents():
    found = {
        m._meta.label: list(m._base_manager.order_by("pk").values())
        for m in saved_models(apps)
        if m is not Marker
    }
    found["core.AuditEntry"] = [row for row in found["core.AuditEntry"] if row["record_type"] != "database"]
    found["core.Event"] = [row for row in found["core.Event"] if row["kind"] != "database.restored"]
    return found


def answers(moments):
    return [ask(symbol, known_at=at.isoformat()) for symbol in SYMBOLS for at in moments]


def edited(path, change):
    header, *rest = gzip.decompress(path.read_bytes()).decode().splitlines()
    lines = change(json.loads(header), rest)
    path.write_bytes(gzip.compress("\n".join([json.dumps(lines[0]), *lines[1:]]).encode()))


@pytest.mark.processes
def test_everything_survives_a_trip_through_sqlite_into_this_database(history, tmp_path, clerk):
    """On PostgreSQL this goes both ways between the two."""
    rows, said = contents(), answers(history)
    run("backup", tmp_path / "out.gz")
    for words in (["restore", tmp_path / "out.gz"], ["backup", tmp_path / "back.gz"]):
        result = manage(tmp_path / "embedded", *words, DATABASE_URL="")
        assert result.returncode == 0, result.stderr
    record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))
    last_event, widened = Event.objects.latest("id").pk, width("IBM")
    run("restore", tmp_path / "back.gz", "--replace")
    assert contents() == rows and answers(history) == said
    assert width("IBM") != widened
    assert Event.objects.get(kind="database.restored").pk > last_event
    assert record_breaker(clerk, "GE", moment("2013-03-04 09:00"))[1]
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        AuditEntry.objects.update(actor="someone else")


def test_a_change_made_during_a_backup_is_not_held_up_and_not_half_in_it(clerk, tmp_path, monkeypatch):
    def change():
        record_breaker(clerk, "MEANWHIL", moment("2013-03-04 09:00"))
        connection.close()

    def interrupted(apps, batches=saving._batches):
        rows = batches(apps)
        yield next(rows)
        writer = threading.Thread(target=change)
        writer.start()
        writer.join(20)
        assert not writer.is_alive()
        yield from rows

    monkeypatch.setattr(saving, "_batches", interrupted)
    run("backup", tmp_path / "b.gz")
    assert Breaker.objects.exists() and b"MEANWHIL" not in gzip.decompress((tmp_path / "b.gz").read_bytes())
    assert (tmp_path / "b.gz").stat().st_mode & 0o777 == 0o600


def test_a_database_in_use_is_replaced_only_when_asked_and_is_kept(clerk, tmp_path):
    run("backup", tmp_path / "b.gz")
    with pytest.raises(CommandError, match="--overwrite"):
        run("backup", tmp_path / "b.gz")
    record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))
    with pytest.raises(CommandError, match="--replace"):
        run("restore", tmp_path / "b.gz")
    kept = run("restore", tmp_path / "b.gz", "--replace")[-1].split()[-1].rstrip(".")
    assert not Breaker.objects.exists()
    run("restore", kept, "--replace")
    assert Breaker.objects.exists()


def test_a_backup_holds_no_session_and_everyone_signs_in_again_after_a_restore(client, clerk, tmp_path):
    client.force_login(clerk)
    assert client.get("/desk/").status_code == 200
    run("backup", tmp_path / "b.gz")
    assert client.session.session_key.encode() not in gzip.decompress((tmp_path / "b.gz").read_bytes())
    run("restore", tmp_path / "b.gz", "--replace")
    assert client.get("/desk/")["Location"] == "/sign-in/?next=/desk/"


def test_a_bad_backup_is_refused_and_changes_nothing(history, tmp_path):
    path, rows = tmp_path / "b.gz", contents()
    run("backup", path)
    whole = path.read_bytes()
    later = {"migrations": [["core", "9999_later"]]}
    spoilers = [
        ("damaged", lambda: path.write_bytes(whole[: len(whole) // 2])),
        ("not a backup", lambda: path.write_text("symbol,name\n")),
        ("can't be opened", path.unlink),
        ("cut short", lambda: edited(path, lambda header, rest: [header, *rest[1:]])),
        ("later release", lambda: edited(path, lambda header, rest: [header | later, *rest])),
        (
            "refused a row",
            lambda: edited(
                path,
                lambda header, rest: [header, *(line.replace('"approver", ', '"clerk", ') for line in rest)],
            ),
        ),
    ]
    for words, spoil in spoilers:
        path.write_bytes(whole)
        spoil()
        with pytest.raises(CommandError, match=words):
            run("restore", path, "--replace")
    assert contents() == rows
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        AuditEntry.objects.update(actor="someone else")


@pytest.mark.processes
@pytest.mark.long
def test_a_backup_of_an_earlier_schema_is_migrated_forward(clerk, tmp_path):
    """The earlier release is played by one that lacks a library's tables and its latest migrations."""
    record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))
    run("backup", tmp_path / "b.gz")

    def earlier(header, rest):
        kept = [m for m in header["migrations"] if m[0] != "sessions" and (m[0] != "axes" or m[1] < "0003")]
        return [header | {"migrations": kept}, *rest]

    edited(tmp_path / "b.gz", earlier)
    record_breaker(clerk, "KO", moment("2013-03-04 09:00"))
    run("restore", tmp_path / "b.gz", "--replace")
    assert [width(symbol) for symbol in ("IBM", "KO")] == ["1.50", "0.50"]
    assert manage(tmp_path, "restore", tmp_path / "b.gz", DATABASE_URL="").returncode == 0
    assert manage(tmp_path, "migrate", "--check", DATABASE_URL="").returncode == 0
    answer = manage(tmp_path, "width", "IBM", "1", "--at", "2013-03-04", "--json", DATABASE_URL="")
    assert json.loads(answer.stdout)["max_width"] == "15.00"


@pytest.mark.processes
@pytest.mark.long
def test_a_server_gives_the_old_answer_or_the_new_throughout_a_restore(site, clerk, tmp_path):
    def served():
        status, answer = server.call("GET", "/api/v1/width/?symbol=IBM&bid=1&at=2013-03-04")
        return answer["max_width"] if status == 200 else status

    run("backup", tmp_path / "b.gz")
    record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))
    server = site.web()
    seen = [served()]
    restore = site.widthdesk("restore", tmp_path / "b.gz", "--replace")
    wait_until(lambda: seen.append(served()) or restore.popen.poll() is not None)
    assert restore.popen.returncode == 0
    assert [width for width, _ in groupby([*seen, served()])] == ["15.00", "5.00"]


def test_a_database_of_a_later_release_is_refused_and_left_as_it_is(history, tmp_path, clerk, settings):
    run("backup", tmp_path / "b.gz")
    record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))
    rows, files = contents(), set(settings.WIDTHDESK_HOME.glob("replaced-*"))
    migrations = MigrationRecorder(connection)
    migrations.record_applied("relief", "9999_later")
    try:
        with pytest.raises(ImproperlyConfigured, match="tables of a later release"):
            run("restore", tmp_path / "b.gz", "--replace")
    finally:
        migrations.record_unapplied("relief", "9999_later")
    assert contents() == rows and set(settings.WIDTHDESK_HOME.glob("replaced-*")) == files


def test_a_restore_whose_last_step_fails_changes_nothing(history, tmp_path, clerk, monkeypatch, settings):
    def refuse():
        raise BadValue("The bundle doesn't fit.")

    run("backup", tmp_path / "b.gz")
    record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))
    rows, files = contents(), set(settings.WIDTHDESK_HOME.glob("replaced-*"))
    monkeypatch.setattr("config.first_use.load_bundle", refuse)
    with pytest.raises(CommandError, match="doesn't fit"):
        run("restore", tmp_path / "b.gz", "--replace")
    assert contents() == rows and set(settings.WIDTHDESK_HOME.glob("replaced-*")) == files
    assert width("IBM") == "1.50"


@pytest.mark.processes
@pytest.mark.long
def test_a_refusal_leaves_the_tables_of_an_earlier_release_unmigrated(tmp_path):
    def dump():
        with closing(sqlite3.connect(tmp_path / "widthdesk.sqlite3")) as database:
            return list(database.iterdump())

    assert manage(tmp_path, "migrate", "core", "0002", DATABASE_URL="").returncode == 0
    with closing(sqlite3.connect(tmp_path / "widthdesk.sqlite3")) as database, database:
        database.execute(
            "INSERT INTO core_auditentry (at, actor, action, record_type, record_id) "
            "VALUES (datetime(), 'operator', 'user.created', 'user', '1')"
        )
    before = dump()
    path = tmp_path / "b.gz"
    run("backup", path)
    whole = path.read_bytes()
    assert "--replace" in manage(tmp_path, "restore", path, DATABASE_URL="").stderr
    edited(path, lambda header, rest: [header, *(line.replace('"RG13-018"', "null") for line in rest)])
    assert "refused a row" in manage(tmp_path, "restore", path, "--replace", DATABASE_URL="").stderr
    assert dump() == before and not list(tmp_path.glob("replaced-*"))
    path.write_bytes(whole)
    done = manage(tmp_path, "restore", path, "--replace", DATABASE_URL="")
    [kept] = tmp_path.glob("replaced-*")
    assert done.returncode == 0 and str(kept) in done.stdout
    assert b"user.created" in gzip.decompress(kept.read_bytes())
