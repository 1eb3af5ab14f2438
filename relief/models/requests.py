from django.db import models

from core.approval import Proposal


class ReliefRequest(Proposal):
    """The desk's record of one relief, from request to expiry. Widths never depend on it."""

    classes = models.JSONField(default=list)
    all_classes = models.BooleanField(default=False)
    terms = models.JSONField()
    starts_at = models.DateTimeField(null=True)
    through = models.CharField(max_length=10, blank=True)
    explanation = models.TextField()
    firm = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"relief {self.pk}"
