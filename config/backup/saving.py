"""Writes a backup from one snapshot, which holds up no lookup and no change."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

from django.apps import apps as current_apps
from django.apps.registry import Apps
from django.db import connection, transaction
from django.db.models import BinaryField
from django.utils import timezone

from config.backup.archive import FORMAT, VERSION, ArchiveHeader, Batch, write_archive
from config.backup.tables import applied_migrations, saved_models
from widthdesk.exceptions import BadValue

BATCH_ROWS = 500


def save_backup(path: Path, apps: Apps = current_apps) -> int:
    """Writes a backup, and gives the number of rows.

    The file appears whole or not at all, and only its owner can read it.
    """
    try:
        with tempfile.TemporaryDirectory(prefix=".backup-", dir=path.parent) as folder:
            unfinished = Path(folder) / path.name
            unfinished.touch(mode=0o600)
            with unfinished.open("wb") as file, _snapshot():
                count = write_archive(file, _header(), _batches(apps))
                file.flush()
                os.fsync(file.fileno())
            unfinished.replace(path)
    except OSError as error:
        raise BadValue(f"{path} can't be written: {error.strerror}. Name another place.") from None
    return count


def _header() -> ArchiveHeader:
    return {
        "format": FORMAT,
        "version": VERSION,
        "release": version("widthdesk"),
        "made_at": timezone.localtime().isoformat(),
        "migrations": sorted(map(list, applied_migrations())),
    }


def _batches(apps: Apps) -> Iterator[Batch]:
    for model in saved_models(apps):
        fields = [field.attname for field in model._meta.local_fields]
        holds_files = any(isinstance(field, BinaryField) for field in model._meta.local_fields)
        size = 1 if holds_files else BATCH_ROWS
        # A query for each batch, since without server-side cursors one query would load the whole table.
        rows = model._base_manager.order_by("pk").values_list("pk", *fields)
        batch = list(rows[:size])
        while batch:
            yield {"model": model._meta.label_lower, "fields": fields, "rows": [row[1:] for row in batch]}
            batch = list(rows.filter(pk__gt=batch[-1][0])[:size])


@contextmanager
def _snapshot() -> Iterator[None]:
    """Makes every query in the block see the database as it was at one moment."""
    if connection.in_atomic_block:
        # The caller holds the lock on changes.
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    else:
        # Not atomic(), which we have set to take SQLite's write lock.
        connection.cursor().execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.cursor().execute("ROLLBACK")
