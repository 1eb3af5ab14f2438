"""Celery's tasks for mail, webhooks and the heartbeat."""

from celery import shared_task
from django.contrib.sessions.models import Session
from django.utils import timezone

from core.jobs import record_beat
from core.mail import send_due_mail
from core.webhooks.delivering import deliver, forget_old_deliveries, webhooks_with_work
from core.webhooks.queueing import TASK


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


@shared_task(name=TASK)
def deliver_webhooks(webhook_id: int | None = None) -> None:
    """Each webhook gets a task of its own, so that a slow receiver holds up no other."""
    if webhook_id is None:
        for each in webhooks_with_work():
            deliver_webhooks.delay(each)
        forget_old_deliveries()
    elif (wait := deliver(webhook_id)) is not None and wait <= LONGEST_COUNTDOWN:
        deliver_webhooks.apply_async([webhook_id], countdown=wait)
