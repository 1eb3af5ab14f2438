"""Rows that are only ever added."""

from collections.abc import Iterable
from typing import Any, Self

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from core.models.accounts import User
from widthdesk.values.exchanges import EVERY_EXCHANGE


class AppendOnly(models.Model):
    """A model whose rows the database refuses to update or delete; see core.append_only."""

    class Meta:
        abstract = True


class FactQuerySet(models.QuerySet[Any]):
    def between(self, after: int, through: int) -> Self:
        """Rows recorded in a range of revisions, oldest first. The range leaves `after` out."""
        return self.filter(revision__gt=after, revision__lte=through).order_by("revision", "pk")

    def rows(self, after: int, through: int, fields: str) -> Iterable[Any]:
        """Rows recorded in a range of revisions, as tuples, which load far quicker than models.

        Each has the `fields`, which are separated by spaces, and then `recorded_at`. They can be read once.
        """
        return self.between(after, through).values_list(*fields.split(), "recorded_at").iterator()


class Fact(AppendOnly):
    """Something that can change an answer. Make it with `**change.stamp()`."""

    recorded_at = models.DateTimeField(editable=False)
    revision = models.PositiveBigIntegerField(db_index=True, editable=False)

    objects = FactQuerySet.as_manager()

    class Meta:
        abstract = True


class Revision(AppendOnly):
    """One change to the rules. The highest number is the current revision."""

    number = models.PositiveBigIntegerField(primary_key=True)
    recorded_at = models.DateTimeField()
    # Tells this revision from one of the same number that was rolled back, or restored over.
    nonce = models.CharField(max_length=16)

    def __str__(self) -> str:
        return f"revision {self.number}"


class EventQuerySet(models.QuerySet["Event"]):
    def on(self, exchange: str) -> Self:
        """The events of one exchange, or of every one, along with those about what all exchanges share."""
        return self if exchange == EVERY_EXCHANGE else self.filter(exchange__in=[exchange, ""])


class Event(AppendOnly):
    """A public record of a change. Ids rise in commit order."""

    # Empty if it is about what all exchanges share.
    exchange = models.CharField(max_length=16, blank=True, default="")
    kind = models.CharField(max_length=40)
    subject = models.CharField(max_length=60)
    recorded_at = models.DateTimeField()
    revision = models.PositiveBigIntegerField()
    data = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    objects = EventQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.kind} {self.subject}"


class AuditEntry(AppendOnly):
    at = models.DateTimeField(db_index=True)
    user = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    actor = models.CharField(max_length=150)
    action = models.CharField(max_length=60)
    record_type = models.CharField(max_length=40)
    record_id = models.CharField(max_length=150)
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)

    class Meta:
        indexes = [models.Index(fields=["record_type", "record_id"])]

    def __str__(self) -> str:
        return f"{self.action} {self.record_id} by {self.actor}"
