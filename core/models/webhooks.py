"""Where events are sent, and what became of each."""

from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from core.models.exchanges import bundled_only
from core.models.history import Event
from widthdesk.values.exchanges import EVERY_EXCHANGE


class Webhook(models.Model):
    # How long a worker may hold a webhook: longer than its turn and its last attempt can take.
    LEASE = timedelta(seconds=60)

    name = models.CharField(max_length=100)
    url = models.CharField(max_length=1000)
    # Keys of WIDTHDESK_EVENT_TOPICS. Empty: every event.
    topics = models.JSONField(default=list)
    # Codes, or EVERY_EXCHANGE.
    exchanges = models.JSONField(default=bundled_only)
    paused = models.BooleanField(default=False)
    # Makes its messages' ids unlike any other sender's.
    nonce = models.CharField(max_length=16)
    # Signing needs the secret itself, so it can't be stored as a hash.
    secret = models.CharField(max_length=100)
    old_secret = models.CharField(max_length=100, blank=True)
    old_secret_until = models.DateTimeField(null=True)
    # No worker starts on it before this: another is sending to it, or its receiver is being left alone.
    busy_until = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("desk-webhook", args=[self.pk])

    @property
    def origin(self) -> str:
        """The URL without its path, in which some receivers keep a secret."""
        parts = urlsplit(self.url)
        return f"{parts.scheme}://{parts.netloc}"

    @property
    def rests(self) -> bool:
        """Whether its receiver is being left alone. A rest's last minute can't be told from a lease."""
        return self.busy_until is not None and self.busy_until > timezone.now() + self.LEASE

    def wants(self, kind: str, exchange: str = "") -> bool:
        """Whether it gets an event of this kind. One of no topic, or of no exchange, concerns everyone."""
        if exchange and not {exchange, EVERY_EXCHANGE}.intersection(self.exchanges):
            return False
        about = kind.partition(".")[0]
        topics = {
            topic for topic, (_, covered) in settings.WIDTHDESK_EVENT_TOPICS.items() if about in covered
        }
        if not self.topics or not topics:
            return True
        return not topics.isdisjoint(self.topics)


class Delivery(models.Model):
    """One event on its way to one webhook. With no event, it is a test message."""

    WAITING = "waiting"
    DELIVERED = "delivered"
    FAILED = "failed"

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    event = models.ForeignKey(Event, models.PROTECT, null=True, related_name="+")
    status = models.CharField(max_length=10, default=WAITING)
    queued_at = models.DateTimeField(db_index=True)
    due_at = models.DateTimeField(null=True, db_index=True)
    # Since it was queued or last replayed.
    failures = models.PositiveSmallIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["webhook", "event"], name="one_delivery_an_event")]

    def __str__(self) -> str:
        return f"delivery {self.pk}"


class DeliveryAttempt(models.Model):
    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="attempts")
    at = models.DateTimeField()
    milliseconds = models.PositiveIntegerField()
    status_code = models.PositiveSmallIntegerField(null=True)
    error = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.error or f"HTTP {self.status_code}"
