"""What people decided about relief. The grants and withdrawals follow from these rows."""

from django.db import models

from core.models import Fact


class ReliefChange(Fact):
    """An approval, a publication, a withdrawal or its undoing, as `widthdesk.replay.stored` writes it."""

    kind = models.CharField(max_length=12)
    data = models.JSONField()
    # For a withdrawal or its undoing: the relief, and why.
    relief = models.ForeignKey("relief.ReliefRequest", models.PROTECT, null=True, related_name="changes")
    reason = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"
