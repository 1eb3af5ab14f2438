"""Sends the webhook deliveries that are due. Safe to run late, twice, or in several workers at once."""

import logging
import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from threading import BoundedSemaphore

from django.db import connection, transaction
from django.db.models import Min, Q, QuerySet
from django.utils import timezone

from core.actions.webhooks import set_paused
from core.actors import Machine
from core.models import Delivery, DeliveryAttempt, Webhook
from core.rulebooks import current_rulebook
from core.webhooks.messages import body_of, headers_of
from core.webhooks.posting import Reply, post

logger = logging.getLogger(__name__)

MINUTE = 60
HOUR = 60 * MINUTE
# Seconds from each failure to the next try. After the last, the delivery has failed.
WAITS = (5, 30, 2 * MINUTE, 10 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 24 * HOUR, 24 * HOUR)
# Seconds for which a receiver that is down or busy gets nothing, by how often in a row it has been so.
RESTS = WAITS[:4]
DOWN_OR_BUSY = (None, 429, 502, 503, 504)
LONGEST_RETRY_AFTER = 24 * HOUR
# Waits are stretched by up to this much, so that what failed together doesn't come back together.
JITTER = 1.2
TURN_SECONDS = 10
LOG_KEPT_FOR = timedelta(days=30)
GONE = 410

_connections = BoundedSemaphore(4)


@contextmanager
def _database() -> Iterator[None]:
    """Lends the block a database connection, and closes it after.

    Every receiver has a thread, so none may keep a connection while it waits for an answer.
    """
    with _connections:
        try:
            yield
        finally:
            if not connection.in_atomic_block:
                connection.close()


def _due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__lte=timezone.now(), webhook__paused=False)


def _free() -> QuerySet[Webhook]:
    return Webhook.objects.filter(Q(busy_until=None) | Q(busy_until__lt=timezone.now()))


def webhooks_with_work() -> list[int]:
    return list(_free().filter(pk__in=_due().values("webhook")).order_by("pk").values_list("pk", flat=True))


def deliver(webhook_id: int) -> float | None:
    """Sends one webhook's due deliveries, oldest first. Gives the seconds until its next turn, if any."""
    with _database():
        lease = timezone.now() + Webhook.LEASE
        has_work = _due().filter(webhook=webhook_id).exists()
        if not (has_work and _free().filter(pk=webhook_id).update(busy_until=lease)):
            return None
    rest = 0.0
    try:
        rest = _take_turn(webhook_id)
    finally:
        with _database():
            until = timezone.now() + timedelta(seconds=rest) if rest else None
            Webhook.objects.filter(pk=webhook_id, busy_until=lease).update(busy_until=until)
    with _database():
        # Asked after letting go, since a task that came during the turn was turned away.
        waiting = Delivery.objects.filter(webhook=webhook_id, webhook__paused=False)
        due_at = waiting.aggregate(first=Min("due_at"))["first"]
    return max(rest, (due_at - timezone.now()).total_seconds()) if due_at else None


def _take_turn(webhook_id: int) -> float:
    """Sends for up to TURN_SECONDS. Gives the seconds for which the receiver is then to be left alone."""
    ends = time.monotonic() + TURN_SECONDS
    while time.monotonic() < ends:
        with _database():
            due = _due().filter(webhook=webhook_id).select_related("webhook", "event")
            delivery = due.order_by("id").first()
            if delivery is None:
                break
            body = body_of(delivery, current_rulebook())
        at = timezone.now()
        began = time.monotonic()
        reply = post(delivery.webhook.url, body, headers_of(delivery, body, at))
        attempt = DeliveryAttempt(
            delivery=delivery,
            at=at,
            milliseconds=int((time.monotonic() - began) * 1000),
            status_code=reply.status,
            error=reply.error[:300],
        )
        jitter = random.uniform(1, JITTER)
        with _database():
            _record(attempt, reply, jitter)
            rest = _rest(webhook_id, reply)
            if rest:
                return rest * jitter
    return 0


def _record(attempt: DeliveryAttempt, reply: Reply, jitter: float) -> None:
    delivery = attempt.delivery
    status, wait = _outcome(delivery, reply)
    due_at = timezone.now() + timedelta(seconds=wait * jitter) if wait else None
    failures = delivery.failures if status == Delivery.DELIVERED else delivery.failures + 1
    with transaction.atomic():
        # It may have been replayed meanwhile, or removed with its webhook.
        if Delivery.objects.select_for_update().filter(pk=delivery.pk).first():
            unchanged = Delivery.objects.filter(pk=delivery.pk, queued_at=delivery.queued_at)
            unchanged.update(status=status, due_at=due_at, failures=failures)
            attempt.save()
    if status != Delivery.DELIVERED:
        logger.warning("Delivery %s to webhook %s failed: %s", delivery.pk, delivery.webhook_id, attempt)
    if reply.status == GONE:
        set_paused(Machine.SYSTEM, delivery.webhook_id, paused=True)


def _outcome(delivery: Delivery, reply: Reply) -> tuple[str, int | None]:
    """The delivery's new status, and the seconds until its next try, if it gets one."""
    if reply.succeeded:
        return Delivery.DELIVERED, None
    if delivery.failures >= len(WAITS) or delivery.event is None:
        return Delivery.FAILED, None
    return Delivery.WAITING, WAITS[delivery.failures]


def _rest(webhook_id: int, reply: Reply) -> int:
    """The seconds for which a receiver that gave this reply is to get nothing."""
    asked = 0 if reply.succeeded else min(reply.retry_after, LONGEST_RETRY_AFTER)
    if reply.status not in DOWN_OR_BUSY:
        return asked
    latest = DeliveryAttempt.objects.filter(delivery__webhook=webhook_id).order_by("-id")
    earlier = latest.values_list("status_code", flat=True)[1 : len(RESTS)]
    in_a_row = 0
    for status_code in earlier:
        if status_code not in DOWN_OR_BUSY:
            break
        in_a_row += 1
    return max(asked, RESTS[in_a_row])


def forget_old_deliveries() -> None:
    old = Delivery.objects.filter(due_at=None, queued_at__lt=timezone.now() - LOG_KEPT_FOR)
    ids = list(old.values_list("id", flat=True)[:5000])
    if ids:
        old.filter(id__in=ids).delete()
