from django.db import models
from django.urls import reverse

from core.approval import PENDING, Proposal


class ReferenceProposal(Proposal):
    """A change to a class or a root that can change a width, and so waits for a second person."""

    CLASS, ROOT = "class", "root"

    subject = models.CharField(max_length=5)
    symbol = models.CharField(max_length=12, db_index=True)
    # A Listing or a Rooting; see circulars.reference.timelines.
    values = models.JSONField()
    explanation = models.TextField()

    class Meta:
        constraints = [
            # So that what an approver sees as "before" can't move under them.
            models.UniqueConstraint(
                fields=["subject", "symbol"],
                condition=models.Q(status=PENDING),
                name="one_pending_proposal_a_symbol",
            )
        ]

    def __str__(self) -> str:
        return f"proposal {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("desk-proposal", args=[self.pk])
