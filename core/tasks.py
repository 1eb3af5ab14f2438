"""Celery's tasks for mail, webhooks and the heartbeat."""

import logging
from concurrent.futures import ThreadPoolExecutor

from celery import shared_task
from django.contrib.sessions.models import Session
from django.utils import timezone

from core.actions.webhooks import MOST_WEBHOOKS
from core.delivering import deliver, forget_old_deliveries, webhooks_with_work
from core.jobs import record_beat
from core.mail import send_due_mail
from core.webhooks.queueing import TASK

logger = logging.getLogger(__name__)


@shared_task(name="core.heartbeat")
def heartbeat() -> None:
    record_beat()
    # Django leaves this to a cron job, which no operator should have to remember.
    Session.objects.filter(expire_date__lt=timezone.now()).delete()


@shared_task(name="core.send_mail")
def send_mail() -> None:
    send_due_mail()


# Longer waits are left to beat.
LONGEST_COUNTDOWN = 60
_receivers = ThreadPoolExecutor(MOST_WEBHOOKS, thread_name_prefix="webhook")


@shared_task(name=TASK)
def deliver_webhooks(webhook_id: int | None = None) -> None:
    """Gives each webhook a thread, and returns. So a receiver that hangs holds none of the worker's slots."""
    webhook_ids = [webhook_id] if webhook_id else webhooks_with_work()
    for each in webhook_ids:
        _receivers.submit(_deliver, each)
    if webhook_id is None:
        forget_old_deliveries()


def _deliver(webhook_id: int) -> None:
    try:
        wait = deliver(webhook_id)
        if wait is not None and wait <= LONGEST_COUNTDOWN:
            deliver_webhooks.apply_async([webhook_id], countdown=wait)
    except Exception:
        logger.exception("Webhook %s was not served; beat will pick it up.", webhook_id)
