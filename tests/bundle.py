"""The bundled circulars and classes, loaded once for a run and put back cheaply for each test."""

from contextlib import contextmanager

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from config.first_use import prepare_database
from core import rulebooks
from relief.models import change_log
from widthdesk.replay.log import ChangeLog


class LoadedBundle:
    """Loads the bundle into an empty database, and remembers the rows and the rulebook that it made."""

    def __init__(self):
        # As on first use, so that the commands that tests start find nothing left to prepare.
        prepare_database()
        self.rows = {
            model: list(model.objects.all())
            for app in ("core", "circulars", "relief")
            for model in apps.get_app_config(app).get_models()
            if not model._meta.proxy
        }
        rulebooks.current_rulebook()
        self.held_rulebook = rulebooks._held

    def restore_rows(self):
        """Fills a database that a test with real commits has left empty."""
        with transaction.atomic(), connection.cursor() as cursor:
            for model, rows in self.rows.items():
                if rows and not model.objects.exists():
                    model.objects.bulk_create(rows)
            for statement in connection.ops.sequence_reset_sql(no_style(), list(self.rows)):
                cursor.execute(statement)

    def restore_rulebook(self):
        """Spares a test from reading every fact again because the last test's changes were rolled back."""
        rulebooks._held = self.held_rulebook
        # That rulebook keeps its lineage, so the last test's log of relief would pass as this one's.
        change_log._held = (None, 0, ChangeLog())


@contextmanager
def rolled_back():
    """Undoes what the block changes, in the database and in this process's rulebook."""
    rulebooks.current_rulebook()
    held_rulebook = rulebooks._held
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
    rulebooks._held = held_rulebook
