"""Puts a backup's rows in place of the database's, in one transaction with any migrations.

The rows go into the schema that they came from, and are migrated from there like any old database.
If this database's tables are newer already, that is done in a scratch one first.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

from django.apps.registry import Apps
from django.conf import settings
from django.db import DataError, IntegrityError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField, Model
from django.utils import timezone

import widthdesk_command
from config import first_use
from config.backup.archive import ArchiveHeader, Batch, count_rows, read_batches, read_header
from config.backup.saving import save_backup
from config.backup.tables import applied_migrations, emptied_models
from core import append_only
from core.actors import Machine
from core.changes import block_other_changes, changing
from core.exceptions import Conflict
from core.jobs import BEAT_MARKER
from widthdesk.exceptions import BadValue


class Restored(NamedTuple):
    made_at: str
    rows: int
    # Where the contents that it replaced were saved.
    kept: Path | None


def restore_backup(path: Path, replace: bool) -> Restored:
    rows = count_rows(path)
    header = read_header(path)
    with first_use.alone(), TemporaryDirectory(dir=settings.WIDTHDESK_HOME) as scratch:
        first_use.refuse_later_tables()
        if applied_migrations() - _migrations_of(header):
            path = _upgraded(path, Path(scratch))
        kept = None
        try:
            with _all_or_nothing():
                kept = _back_up_current(replace)
                _load(_migrate_to_backup(read_header(path)), path)
                first_use.upgrade_database()
                _record(header["made_at"], rows, kept)
        except (BadValue, Conflict, DataError, IntegrityError) as error:
            # After any other error, such as a lost connection, the commit may have gone through.
            if kept:
                kept.unlink()
            if isinstance(error, DataError | IntegrityError):
                raise BadValue(f"The database refused a row, so nothing was restored: {error}") from None
            raise
    return Restored(header["made_at"], rows, kept)


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    """A transaction that blocks other changes, and in which tables can be migrated."""
    # Django alters SQLite's tables only with foreign keys off, and checks the keys afterwards.
    with connection.constraint_checks_disabled(), transaction.atomic():
        block_other_changes()
        _check_foreign_keys("IMMEDIATE")
        yield


def _check_foreign_keys(when: Literal["IMMEDIATE", "DEFERRED"]) -> None:
    """Says when PostgreSQL checks foreign keys. It won't alter a table that has checks still to come."""
    if connection.vendor == "postgresql":
        connection.cursor().execute(f"SET CONSTRAINTS ALL {when}")


def _migrations_of(header: ArchiveHeader) -> set[tuple[str, str]]:
    wanted = {(app, name) for app, name in header["migrations"]}
    if wanted - set(MigrationLoader(None).graph.nodes):
        raise BadValue(f"The backup is from a later release ({header['release']}). Upgrade widthdesk first.")
    return wanted


def _upgraded(path: Path, scratch: Path) -> Path:
    """Converts a backup to this release's schema, by way of a SQLite database in the folder `scratch`."""
    upgraded = scratch / "upgraded.jsonl.gz"
    environment = os.environ | {
        "WIDTHDESK_HOME": str(scratch),
        "DATABASE_URL": "",
        "DJANGO_SETTINGS_MODULE": "config.settings",
    }
    for arguments in (["restore", str(path.resolve())], ["backup", str(upgraded)]):
        command = [sys.executable, widthdesk_command.__file__, *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        if done.returncode:
            raise BadValue(f"The backup can't be upgraded, so nothing was restored. {done.stderr.strip()}")
    return upgraded


def _migrate_to_backup(header: ArchiveHeader) -> Apps:
    """Brings the tables up to the backup's, and gives its models."""
    executor = MigrationExecutor(connection)
    wanted = _migrations_of(header)
    applied = applied_migrations()
    if applied - wanted:
        raise Conflict("This database has tables of a later release. Upgrade widthdesk first.")
    # In the graph's order, which dependencies decide.
    full_plan = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    missing = wanted - applied
    plan = [
        (migration, backwards)
        for migration, backwards in full_plan
        if (migration.app_label, migration.name) in missing
    ]
    return executor.migrate(sorted(wanted), plan).apps


def _back_up_current(replace: bool) -> Path | None:
    """Backs up the database that is about to be replaced, and gives that file's path.

    One that only the program itself has written to holds nothing to lose, and gives None.
    """
    applied = applied_migrations()
    if not any(app == "core" for app, _ in applied):
        return None
    # Its tables may be those of an earlier release.
    apps = MigrationLoader(None).project_state(sorted(applied)).apps
    if not apps.get_model("core.AuditEntry").objects.exclude(actor=Machine.SYSTEM).exists():
        return None
    if not replace:
        raise Conflict(
            "This database is in use, and restoring would replace all of it. "
            "Restore into a new one, or pass --replace, which backs this one up first."
        )
    kept = settings.WIDTHDESK_HOME / f"replaced-{timezone.localtime():%Y%m%d-%H%M%S-%f}.jsonl.gz"
    save_backup(kept, apps)
    return kept


def _load(apps: Apps, path: Path) -> None:
    models = emptied_models(apps)
    with append_only.lifted(connection), connection.cursor() as cursor:
        _check_foreign_keys("DEFERRED")
        for model in models:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
        for batch in read_batches(path):
            _insert(apps.get_model(batch["model"]), batch)
        connection.check_constraints()
    _check_foreign_keys("IMMEDIATE")
    apps.get_model("core.Marker").objects.filter(name=BEAT_MARKER).delete()
    if connection.vendor == "postgresql":
        for model in models:
            _advance_ids(model)


def _record(made_at: str, rows: int, kept: Path | None) -> None:
    """Audits the restore, and announces it if it replaced a database that was in use."""
    with changing(Machine.OPERATOR) as change:
        before = {"kept_in": kept.name} if kept else None
        change.audit("database.restored", "backup", before, {"made_at": made_at, "rows": rows})
        if kept:
            change.announce("database.restored", "backup", {"made_at": made_at})


def _insert(model: type[Model], batch: Batch) -> None:
    """Inserts rows by plain SQL, since saving a model would stamp its auto_now fields anew."""
    database = connections["default"]
    quote = connection.ops.quote_name
    by_name = {field.attname: field for field in model._meta.local_fields}
    fields = [by_name[name] for name in batch["fields"]]
    columns = ", ".join(quote(str(field.column)) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    rows = []
    for row in batch["rows"]:
        cells = zip(fields, row, strict=True)
        rows.append([field.get_db_prep_save(field.to_python(value), database) for field, value in cells])
    with database.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})", rows)


def _advance_ids(model: type[Model]) -> None:
    """Moves the id sequences forward, and never back: a client that polls events must not see an id twice."""
    if isinstance(model._meta.pk, AutoField):
        table = connection.ops.quote_name(model._meta.db_table)
        column = str(model._meta.pk.column)
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT setval(s, GREATEST(nextval(s), (SELECT max({column}) + 1 FROM {table})), false) "
                "FROM pg_get_serial_sequence(%s, %s) AS s",
                [table, column],
            )
