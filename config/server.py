"""How `serve`, `worker` and `beat` start the web server and Celery."""

import sys

from django.conf import settings
from django.db import connection

from core.commands import Command

FRONT = "config.asgi:application"
# Of one worker. Further clients wait to be accepted.
MOST_CONNECTIONS = 4096


def web_command(host: str, port: int, workers: int, target: str = FRONT) -> list[str]:
    """Any other `target` is a WSGI application."""
    # Not RSGI: it buffers a paused download without limit, and ends a broken body like a whole one.
    interface = ("asginl", "--no-ws") if target == FRONT else ("wsgi", "--blocking-threads", "4")
    return [
        *(sys.executable, "-m", "granian", target),
        *("--interface", *interface, "--host", host, "--port", str(port)),
        *("--workers", str(workers), "--backpressure", str(MOST_CONNECTIONS)),
        *("--respawn-failed-workers", "--workers-kill-timeout", "10", "--log-level", "warning"),
    ]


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
