"""Our side of Celery: asking a worker to start now, and knowing when beat last ran.

Jobs live in our tables, so one whose message is lost only waits for the next beat.
"""

import logging
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from functools import cache
from threading import BoundedSemaphore
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from core.models import Marker

logger = logging.getLogger(__name__)

# Off the request's thread, and bounded, so that a broker that hangs delays no one.
_sender = ThreadPoolExecutor(max_workers=1, thread_name_prefix="enqueue")
_free_slots = BoundedSemaphore(20)


def enqueue_on_commit(task_name: str, *args: object) -> None:
    """Queues the task once the current transaction has committed."""

    def hand_over() -> None:
        if settings.WIDTHDESK_NUDGE_WORKERS and _free_slots.acquire(blocking=False):
            _sender.submit(_send, task_name, args)

    transaction.on_commit(hand_over, robust=True)


def wait_until_enqueued() -> None:
    """Waits until every task has been handed to the broker, for a process that may be about to end."""
    _sender.submit(lambda: None).result()


@cache
def _producer() -> Any:
    """A Celery app that only sends. The workers' own is in config, which core can't import."""
    from celery import Celery

    app = Celery("widthdesk", set_as_current=False, fixups=[])
    app.config_from_object("django.conf:settings", namespace="CELERY")
    return app


def _send(task_name: str, args: tuple[object, ...]) -> None:
    try:
        app = _producer()
        options = {"max_retries": 0}
        if not settings.CELERY_BROKER_URL.startswith("sqla+"):
            # The embedded broker refuses options that it doesn't know.
            options |= {"socket_connect_timeout": 2, "socket_timeout": 2}  # Redis's
            options |= {"read_timeout": 2, "write_timeout": 2}  # RabbitMQ's
        with app.connection_for_write(connect_timeout=2, transport_options=options) as broker:
            app.send_task(task_name, args, connection=broker, retry=False, ignore_result=True)
    except Exception as error:
        logger.warning(
            "The broker didn't take %s (%s); beat will pick it up.", task_name, type(error).__name__
        )
    finally:
        _free_slots.release()


BEAT_MARKER = "beat-last-ran"


def record_beat() -> None:
    Marker.objects.update_or_create(name=BEAT_MARKER, defaults={"value": timezone.now().isoformat()})


def last_beat() -> datetime | None:
    marker = Marker.objects.filter(name=BEAT_MARKER).first()
    return datetime.fromisoformat(marker.value) if marker else None
