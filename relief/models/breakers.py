"""Short sale circuit breakers."""

from django.db import models

from core.models import Fact


class Breaker(Fact):
    """A short sale breaker. It runs from its trigger to the end of the next trading day."""

    symbol = models.CharField(max_length=12)
    triggered_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["symbol", "triggered_at"]), models.Index(fields=["triggered_at"])]

    def __str__(self) -> str:
        return f"breaker on {self.symbol}"


class Rescission(Fact):
    """Ends a breaker early, at `at`. If that is at or before its trigger, it never applied."""

    breaker = models.ForeignKey(Breaker, models.PROTECT, related_name="rescissions")
    at = models.DateTimeField()
    reason = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"rescission of breaker {self.breaker_id}"
