"""Triggers by which the database itself refuses to change or delete history.

They are put back after every migration, because SQLite drops a table's triggers when it rebuilds it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from core.models import AppendOnly

REFUSAL = "history is append-only"
_FUNCTION = "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS"


def protect(connection: BaseDatabaseWrapper) -> None:
    """Makes the triggers on every append-only table that exists."""
    with transaction.atomic(connection.alias), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                f"{_FUNCTION} $$ BEGIN RAISE integrity_constraint_violation "
                f"USING MESSAGE = '{REFUSAL}'; END $$"
            )
        for table in _tables(connection):
            if connection.vendor == "postgresql":
                cursor.execute(
                    f"CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
                    "EXECUTE FUNCTION refuse_change()"
                )
            else:
                for verb in ("update", "delete"):
                    cursor.execute(
                        f"CREATE TRIGGER IF NOT EXISTS {table}_no_{verb} BEFORE {verb} ON {table} "
                        f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
                    )


def unprotect(connection: BaseDatabaseWrapper) -> None:
    """Drops the triggers, for a migration that must rewrite history."""
    with connection.cursor() as cursor:
        for table in _tables(connection):
            if connection.vendor == "postgresql":
                cursor.execute(f"DROP TRIGGER IF EXISTS append_only ON {table}")
            else:
                for verb in ("update", "delete"):
                    cursor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{verb}")


@contextmanager
def lifted(connection: BaseDatabaseWrapper) -> Iterator[None]:
    """Lifts the triggers, for restoring a backup. Use it in a transaction, so that no one else sees that."""
    assert connection.in_atomic_block
    if connection.vendor == "postgresql":
        # Dropping the triggers would lock readers out too.
        connection.cursor().execute(f"{_FUNCTION} $$ BEGIN RETURN NULL; END $$")
    else:
        unprotect(connection)
    yield
    protect(connection)


def after_migration(using: str, **_: Any) -> None:
    protect(connections[using])


def _tables(connection: BaseDatabaseWrapper) -> list[str]:
    existing = set(connection.introspection.table_names())
    tables = (model._meta.db_table for model in apps.get_models() if issubclass(model, AppendOnly))
    return [table for table in tables if table in existing]
