from django.db import models
from django.urls import reverse

from core.models.proposals import PENDING, Proposal
from widthdesk.values.listings import Listing, RootAssignment, with_dates


class ReferenceProposal(Proposal):
    """A change to a class or a root that can change a width, and so waits for a second person."""

    CLASS, ROOT = "class", "root"

    subject = models.CharField(max_length=5)
    symbol = models.CharField(max_length=12, db_index=True)
    # A Listing or a RootAssignment; see `value`.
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

    @property
    def value(self) -> Listing | RootAssignment:
        return (Listing if self.subject == self.CLASS else RootAssignment)(**with_dates(self.values))
