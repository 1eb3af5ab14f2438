"""Classes, roots and closures. Of the rows that speak of a day, the one recorded last holds."""

from django.db import models

from core.models import Fact


class Kind(models.TextChoices):
    STOCK = "stock"
    ETF = "etf", "ETF"
    INDEX = "index"


class ClassRecord(Fact):
    symbol = models.CharField(max_length=12, db_index=True)
    name = models.CharField(max_length=200, blank=True)
    kind = models.CharField(max_length=5, choices=Kind.choices, default=Kind.STOCK)
    group = models.CharField(max_length=40, blank=True, help_text="As a column names it, such as UltraLong.")
    dpm = models.CharField("DPM", max_length=200, blank=True)
    starts = models.DateField(null=True, blank=True, help_text="Empty: it has always been so.")

    class Meta:
        verbose_name = "class"
        verbose_name_plural = "classes"

    def __str__(self) -> str:
        return self.symbol


class RootRecord(Fact):
    root = models.CharField(max_length=12, db_index=True)
    symbol = models.CharField(
        "class", max_length=12, blank=True, help_text="Empty: a root of no other class."
    )
    starts = models.DateField(null=True, blank=True)
    through = models.DateField(null=True, blank=True)
    assumed = models.BooleanField(default=False, help_text="The dates are our reading; answers say so.")

    class Meta:
        verbose_name = "root"

    def __str__(self) -> str:
        return self.root


class Closure(Fact):
    day = models.DateField(db_index=True)
    reason = models.CharField(max_length=200)
    closed = models.BooleanField(default=True, help_text="Clear this to take an earlier closure back.")

    def __str__(self) -> str:
        return str(self.day)
