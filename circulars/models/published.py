"""Published circulars. A correction is a new version with tables of its own."""

from typing import Any

from django.db import models

from core.exchanges import exchange_url
from core.models import AppendOnly, Fact
from core.models.exchanges import exchange_field


def _figure(**options: Any) -> models.DecimalField:
    return models.DecimalField(max_digits=12, decimal_places=4, **options)


class Circular(Fact):
    """One version of a circular, or of a notice."""

    exchange = exchange_field()
    number = models.CharField(max_length=40)
    version = models.PositiveIntegerField()
    chain = models.CharField(max_length=10)
    subject = models.CharField(max_length=200, blank=True)
    issuer = models.CharField(max_length=200, blank=True)
    issued = models.DateField()
    effective = models.DateField()
    # A number and not a key: the circular that it names may not be on file.
    replaces = models.CharField(max_length=40, blank=True)
    relief_requests_to = models.CharField(max_length=200, blank=True)
    relief_rule = models.CharField(max_length=200, blank=True)
    unlisted_relief_through = models.CharField(max_length=10, blank=True)
    leaps_months = models.PositiveSmallIntegerField()
    index_leaps_months = models.PositiveSmallIntegerField()
    relief = models.JSONField(default=list)
    relief_assumption = models.TextField(blank=True)
    notes = models.JSONField(default=list)
    source = models.CharField(max_length=500, blank=True, default="")
    through = models.DateField(null=True)
    days = models.JSONField(default=list)
    underlying_exception = models.BooleanField(default=True)
    # These are for notices; see widthdesk.documents.parts.Document.
    list_action = models.CharField(max_length=10, blank=True, default="")
    exchanges = models.JSONField(default=list)
    removed = models.JSONField(default=list)
    keeps_wider = models.BooleanField(default=False)
    follows_list = models.BooleanField(default=False)
    retracted = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["exchange", "number", "version"], name="one_circular_a_version")
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return exchange_url("circular", self.exchange, self.number)


class Table(AppendOnly):
    circular = models.ForeignKey(Circular, models.PROTECT, related_name="tables")
    kind = models.CharField(max_length=10)
    caveats = models.JSONField(default=list)
    # The phases of each row. Empty: a band, or rows A and B.
    phases = models.JSONField(default=dict)

    class Meta:
        ordering = ["id"]


class Column(AppendOnly):
    table = models.ForeignKey(Table, models.PROTECT, related_name="columns")
    number = models.PositiveSmallIntegerField()
    default = models.BooleanField()
    leaps = models.BooleanField()
    breaker = models.BooleanField()
    groups = models.JSONField(default=list)
    starts = models.DateField(null=True)

    class Meta:
        ordering = ["id"]


class Membership(AppendOnly):
    column = models.ForeignKey(Column, models.PROTECT, related_name="members")
    symbol = models.CharField(max_length=12)
    starts = models.DateField(null=True)
    through = models.DateField(null=True)

    class Meta:
        ordering = ["id"]


class Cell(AppendOnly):
    """One amount in a column. Tiers, a flat width and a multiple have rows or fields of their own."""

    column = models.ForeignKey(Column, models.PROTECT, related_name="cells")
    row = models.CharField(max_length=20)
    width = _figure(null=True)
    multiple = _figure(null=True)
    of = models.PositiveSmallIntegerField(null=True)
    # Any other kind of amount, as the circular format has it.
    other_amount = models.JSONField(null=True)

    class Meta:
        ordering = ["id"]


class Tier(AppendOnly):
    cell = models.ForeignKey(Cell, models.PROTECT, related_name="tiers")
    low = _figure(null=True)
    low_included = models.BooleanField()
    high = _figure(null=True)
    high_included = models.BooleanField()
    width = _figure()

    class Meta:
        ordering = ["id"]
