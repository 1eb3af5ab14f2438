"""Queues deliveries as rows in the change's transaction: a rollback sends none, an outage loses none."""

from collections.abc import Iterable

from django.utils import timezone

from core.jobs import enqueue_on_commit
from core.models import Delivery, Event, Webhook

TASK = "core.deliver_webhooks"


def queue_events(events: list[Event]) -> None:
    queued = 0
    for webhook in Webhook.objects.only("topics", "exchanges"):
        queued += queue(webhook, [event.pk for event in events if webhook.wants(event.kind, event.exchange)])
    if queued:
        # One for all, since only so many tasks can wait to be sent.
        enqueue_on_commit(TASK)


def queue(webhook: Webhook, event_ids: Iterable[int | None]) -> int:
    """Queues events for a webhook, and gives their number. None is a test message.

    An event that was queued before starts afresh, and keeps its log.
    """
    now = timezone.now()
    queued = Delivery.objects.bulk_create(
        [Delivery(webhook=webhook, event_id=event_id, queued_at=now, due_at=now) for event_id in event_ids],
        batch_size=1000,
        update_conflicts=True,
        unique_fields=["webhook", "event"],
        update_fields=["status", "queued_at", "due_at", "failures"],
    )
    return len(queued)


def send_now(webhook: Webhook) -> None:
    """Asks a worker to deliver at once, even to a receiver that is being left alone."""
    if webhook.rests:
        Webhook.objects.filter(pk=webhook.pk, busy_until=webhook.busy_until).update(busy_until=None)
    enqueue_on_commit(TASK, webhook.pk)
