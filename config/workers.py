"""How `serve`, `worker` and `beat` start Celery."""

import sys

from django.conf import settings
from django.db import connection

from core.commands import Command


def celery_commands() -> dict[str, list[str]]:
    """The command of each Celery process, by name.

    Short tasks mostly wait, so they get threads. A file check gets a process, which gives its memory back.
    """
    celery = [
        sys.executable,
        "-W",
        "ignore::UserWarning:celery.platforms",
        "-m",
        "celery",
        "-A",
        "config",
        "--quiet",
    ]
    worker = [*celery, "worker", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    return {
        "worker": [
            *worker,
            *("--hostname", "desk@%h", "--queues", settings.CELERY_TASK_DEFAULT_QUEUE),
            *("--pool", "threads", "--concurrency", "8"),
        ],
        "file worker": [
            *worker,
            *("--hostname", "files@%h", "--queues", settings.WIDTHDESK_FILES_QUEUE),
            *("--pool", "prefork", "--concurrency", "2", "--max-memory-per-child", "400000"),
        ],
        "beat": [*celery, "beat"],
    }


class CeleryCommand(Command):
    """Runs the Celery command of the same name, and hands it every argument."""

    def run_from_argv(self, argv: list[str]) -> None:
        from config.celery import app

        # A worker's child processes must not share this connection.
        connection.close()
        app.start(argv[1:])
