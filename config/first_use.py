"""Brings the database up to this release: its tables, then the bundled circulars."""

import hashlib
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.metadata import version
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.loader import MigrationLoader

from circulars.actions.bundle import load_bundle
from config import OWN_APPS
from core.models import Marker
from widthdesk.bundle import BUNDLE_FOLDER

MARKER = "prepared-for"
POSTGRES_LOCK = 0x77640002


def prepare_database() -> None:
    """Migrates the database and loads the bundled circulars, unless this release has done so already.

    It takes one query when there is nothing to do, and is safe to run from several processes at once.
    """
    release = _release_fingerprint()
    if _prepared_for(release):
        return
    with alone():
        if not _prepared_for(release):
            refuse_later_tables()
            upgrade_database()


def upgrade_database() -> None:
    """Migrates the database and loads the bundled circulars. Call it within `alone()`."""
    call_command("migrate", verbosity=0, interactive=False)
    load_bundle()
    Marker.objects.update_or_create(name=MARKER, defaults={"value": _release_fingerprint()})


def refuse_later_tables() -> None:
    """Refuses a database of a later release, whose rules this one might not see, and so answer wrongly."""
    loader = MigrationLoader(connection)
    unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
    if any(app in OWN_APPS for app, _ in unknown):
        raise ImproperlyConfigured(
            "This database has tables of a later release. Upgrade widthdesk, or restore a backup "
            "from this release into a new database."
        )


def _release_fingerprint() -> str:
    """A digest of all that calls for preparing again: the holidays, the migrations and the bundle."""
    digest = hashlib.sha256(version("holidays").encode())
    for app in apps.get_app_configs():
        migrations = sorted(path.name for path in Path(app.path).glob("migrations/0*.py"))
        digest.update(str(migrations).encode())
    for path in sorted(BUNDLE_FOLDER.glob("*.yaml")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _prepared_for(release: str) -> bool:
    try:
        return Marker.objects.filter(name=MARKER, value=release).exists()
    except DatabaseError:
        return False


@contextmanager
def alone() -> Iterator[None]:
    """Holds the lock under which tables are made or migrated."""
    if connection.vendor == "postgresql":
        # A transaction's lock, on a connection of its own: PgBouncer would hand a session's lock to others.
        with closing(connection.copy()) as holder, holder.cursor() as cursor:
            holder.set_autocommit(False)
            while not cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [POSTGRES_LOCK]).fetchone()[0]:
                # Waits outside a transaction, so as to leave the pool to whoever has the lock.
                holder.rollback()
                time.sleep(0.2)
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            try:
                yield
            finally:
                holder.rollback()
    else:
        from filelock import FileLock

        with FileLock(settings.WIDTHDESK_HOME / "prepare.lock"):
            yield
