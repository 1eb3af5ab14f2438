"""The Celery app, which `widthdesk worker` and `widthdesk beat` run."""

import os
import sqlite3
from contextlib import closing
from typing import Any

from celery import Celery, signals
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
# The system checks import every page, which a worker has no use for.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("widthdesk")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.worker_init.connect
@signals.beat_init.connect
def prepare_embedded_broker(**_: Any) -> None:
    """Makes the embedded broker's tables, under a lock.

    Kombu makes its tables on first use, and fails if two processes do so at once.
    """
    path = settings.WIDTHDESK_EMBEDDED_BROKER
    if path:
        from filelock import FileLock

        with FileLock(path.with_suffix(".lock")), app.connection_for_write() as broker:
            with closing(sqlite3.connect(path, timeout=30)) as database:
                database.execute("PRAGMA journal_mode=WAL")
            for queue in settings.CELERY_TASK_QUEUES:
                broker.default_channel.queue_declare(queue)


@app.task(name="config.sweep_broker")
def sweep_broker() -> None:
    """Deletes the embedded broker's delivered messages, which it would keep and read past at each poll."""
    path = settings.WIDTHDESK_EMBEDDED_BROKER
    if path:
        with closing(sqlite3.connect(path, timeout=30)) as database, database:
            database.execute("DELETE FROM kombu_message WHERE NOT visible")
