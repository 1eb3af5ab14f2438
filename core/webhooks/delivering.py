"""Sends what is due. Safe to run late, twice, or in several workers at once."""

import logging
import time
from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from core.actions.webhooks import set_paused
from core.actors import Machine
from core.models import Delivery, Webhook
from core.webhooks.messages import body_of, headers_of
from core.webhooks.posting import Reply, post

logger = logging.getLogger(__name__)

MINUTE, HOUR = 60, 3600
# Seconds from each failure to the next try. After the last, the delivery has failed.
WAITS = (5, 30, 2 * MINUTE, 10 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 24 * HOUR, 24 * HOUR)
TURN_SECONDS = 10
# Longer than a turn and its last attempt can take. A worker that dies holds a webhook up this long.
LEASE = timedelta(seconds=60)
LOG_KEPT_FOR = timedelta(days=30)
GONE = 410


def _due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__lte=timezone.now(), webhook__paused=False)


def webhooks_with_work() -> list[int]:
    return list(_due().order_by("webhook").values_list("webhook", flat=True).distinct())


def deliver(webhook_id: int) -> int | None:
    """One turn for one webhook, oldest first. Gives the seconds until another is wanted, if one is."""
    due, webhook = _due().filter(webhook=webhook_id), Webhook.objects.filter(pk=webhook_id)
    now = timezone.now()
    free = webhook.filter(Q(busy_until=None) | Q(busy_until__lt=now))
    if not (due.exists() and free.update(busy_until=now + LEASE)):
        return None
    try:
        waits, reachable = _take_turn(webhook_id)
    finally:
        webhook.filter(busy_until=now + LEASE).update(busy_until=None)
    # Asked after letting go, since a nudge that came during the turn was turned away.
    if reachable and _due().filter(webhook=webhook_id).exists():
        return 0
    return min(waits, default=None)


def _take_turn(webhook_id: int) -> tuple[list[int], bool]:
    waits, ends = [], time.monotonic() + TURN_SECONDS
    while time.monotonic() < ends:
        delivery = _due().filter(webhook=webhook_id).select_related("webhook", "event").order_by("id").first()
        if delivery is None:
            break
        reply, wait = _attempt(delivery)
        waits += [wait] if wait else []
        if reply.status == GONE:
            set_paused(Machine.SYSTEM, webhook_id, True)
        if reply.status in (None, 429, 502, 503, 504):
            # It is down or busy, and the rest would fare no better.
            return waits, False
    return waits, True


def _attempt(delivery: Delivery) -> tuple[Reply, int | None]:
    at, began, body = timezone.now(), time.monotonic(), body_of(delivery)
    reply = post(delivery.webhook.url, body, headers_of(delivery, body, at))
    milliseconds = int((time.monotonic() - began) * 1000)
    status, wait = _outcome(delivery, reply)
    due_at = timezone.now() + timedelta(seconds=wait) if wait else None
    failures = delivery.failures + (status != Delivery.DELIVERED)
    with transaction.atomic():
        # It may have been replayed meanwhile, or removed with its webhook.
        if row := Delivery.objects.select_for_update().filter(pk=delivery.pk).first():
            unchanged = Delivery.objects.filter(pk=row.pk, queued_at=delivery.queued_at)
            unchanged.update(status=status, due_at=due_at, failures=failures)
            row.attempts.create(
                at=at, milliseconds=milliseconds, status_code=reply.status, error=reply.error[:300]
            )
    if status != Delivery.DELIVERED:
        reason = reply.error or f"HTTP {reply.status}"
        logger.warning("Delivery %s to webhook %s failed: %s", delivery.pk, delivery.webhook_id, reason)
    return reply, wait


def _outcome(delivery: Delivery, reply: Reply) -> tuple[str, int | None]:
    if reply.status and 200 <= reply.status < 300:
        return Delivery.DELIVERED, None
    if delivery.failures >= len(WAITS) or delivery.event is None:
        return Delivery.FAILED, None
    return Delivery.WAITING, max(WAITS[delivery.failures], min(reply.retry_after, HOUR))


def forget_old_deliveries() -> None:
    old = Delivery.objects.filter(due_at=None, queued_at__lt=timezone.now() - LOG_KEPT_FOR)
    if ids := list(old.values_list("id", flat=True)[:5000]):
        old.filter(id__in=ids).delete()
