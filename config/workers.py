"""How `serve`, `worker` and `beat` start Celery."""

import sys
from collections.abc import Iterable

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from core.commands import WidthdeskCommand
from widthdesk.values.text import quoted

BROKER_SCHEMES = (
    "redis",
    "rediss",
    "redis+socket",
    "amqp",
    "amqps",
    "pyamqp",
    "sqla+sqlite",
    "sqla+postgresql",
)


def check_broker(schemes: Iterable[str] = BROKER_SCHEMES) -> None:
    """Refuses a CELERY_BROKER_URL that Celery would crash on. The broker itself may be down."""
    from kombu import Connection

    url = settings.CELERY_BROKER_URL
    remedy = "Give a redis:// or amqp:// URL, or none."
    scheme = url.partition(":")[0]
    if scheme == "sentinel":
        # Only settings that build on ours can name the master.
        if "master_name" not in getattr(settings, "CELERY_BROKER_TRANSPORT_OPTIONS", {}):
            raise ImproperlyConfigured(f"CELERY_BROKER_URL: Redis Sentinel is not supported. {remedy}")
    elif not url.startswith(tuple(f"{each}://" for each in schemes)):
        raise ImproperlyConfigured(f"CELERY_BROKER_URL starts with {quoted(scheme)}. {remedy}")
    try:
        broker = Connection(url, ssl=settings.CELERY_BROKER_USE_SSL)
        if scheme in ("redis", "rediss"):
            # Raises unless the path is a database's number.
            int(broker.virtual_host.removeprefix("/") or 0)
    except (KeyError, TypeError, ValueError):
        raise ImproperlyConfigured(
            "CELERY_BROKER_URL can't be read. Give one like redis://:password@host:6379/0, "
            "with any / # ? or @ in the password percent-encoded."
        ) from None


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
    desk_worker = [*worker, "--hostname", "desk@%h", "--queues", settings.CELERY_TASK_DEFAULT_QUEUE]
    desk_worker += ["--pool", "threads", "--concurrency", "8"]
    file_worker = [*worker, "--hostname", "files@%h", "--queues", settings.WIDTHDESK_FILES_QUEUE]
    file_worker += ["--pool", "prefork", "--concurrency", "2", "--max-memory-per-child", "400000"]
    return {"worker": desk_worker, "file worker": file_worker, "beat": [*celery, "beat"]}


class CeleryCommand(WidthdeskCommand):
    """Runs the Celery command of the same name, and hands it every argument."""

    def run_from_argv(self, argv: list[str]) -> None:
        from kombu.transport import TRANSPORT_ALIASES

        from config.celery import app

        # Whoever runs Celery by hand may use any broker that it knows.
        check_broker([*BROKER_SCHEMES, *TRANSPORT_ALIASES])
        # A worker's child processes must not share this connection.
        connection.close()
        app.start(argv[1:])
