from django.db import models
from django.urls import reverse

from core.exceptions import Conflict, NotAllowed
from core.models.proposals import APPROVED, PENDING, REJECTED, Proposal, WhoAndWhen


class BackdatedChange(Proposal):
    """A breaker, closure or withdrawal that changes the past, and so needs a second person."""

    kind = models.CharField(max_length=12)
    # What is to be recorded. The workflow of its kind reads it.
    data = models.JSONField()
    explanation = models.TextField(blank=True)
    # Whether it took effect when it was made. If so, approval countersigns it and rejection undoes it.
    in_effect = models.BooleanField(default=False)
    # Its Assessment when it was made. Once it is in effect, the rules before it are no longer at hand.
    headline = models.TextField()
    cautions = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"backdated {self.kind} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse(f"desk-backdated_{self.kind}", args=[self.pk])

    @property
    def state(self) -> str:
        words = {PENDING: "to countersign", APPROVED: "countersigned", REJECTED: "undone"}
        return words[self.status] if self.in_effect else self.status

    def mark_rejected(self, change: WhoAndWhen, reason: str, version: int | None = None) -> None:
        if self.in_effect and self.written_by(change.actor):
            raise NotAllowed("You made this change, so another approver has to countersign it or undo it.")
        super().mark_rejected(change, reason, version)

    def mark_cancelled(self, change: WhoAndWhen, reason: str = "") -> None:
        if self.in_effect and self.pending:
            raise Conflict("This is in effect already. Have a second person countersign it or undo it.")
        super().mark_cancelled(change, reason)
