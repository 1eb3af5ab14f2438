"""Circulars on their way to publication, and the files that they came from."""

from django.db import models
from django.urls import reverse

from core.exchanges import on_exchanges
from core.models.exchanges import exchange_field
from core.models.proposals import PENDING, Proposal
from widthdesk.documents.parts import FULL_LISTS, NOTICES


class Draft(Proposal):
    exchange = exchange_field()
    # Empty only where an import found none.
    number = models.CharField(max_length=40, blank=True)
    chain = models.CharField(max_length=10)
    # In the circular format. Until it is published, it may have errors.
    data = models.JSONField()
    # The published version that it corrects.
    corrects = models.PositiveIntegerField(null=True)
    # What an import read, the passages that it did not understand, and how it settled doubts.
    source = models.TextField(blank=True)
    unread = models.JSONField(default=list)
    remarks = models.JSONField(default=list)
    # The passages that would be unread, had the desk not taught that they change nothing.
    passed_over = models.JSONField(default=list)
    # Whether a person has changed what the import read, apart from its heading.
    edited_by_hand = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["exchange", "number"],
                condition=models.Q(status=PENDING) & ~models.Q(number=""),
                name="one_draft_a_number",
            )
        ]

    def __str__(self) -> str:
        what = self.number or f"an unnumbered {'notice' if self.chain == NOTICES else 'circular'}"
        kind = "Draft"
        if self.corrects:
            kind = "Retraction" if self.retracts else "Correction"
        return f"{kind} of {what}{on_exchanges([self.exchange])}"

    def get_absolute_url(self) -> str:
        return reverse("desk-draft", args=[self.pk])

    @property
    def exchanges(self) -> set[str]:
        """Its own exchange, and any other that its data names."""
        codes = {self.exchange}
        for part in [self.data, *(self.data.get("relief") or [])]:
            codes.update(part.get("exchanges") or [])
        return codes

    @property
    def follows_list(self) -> bool:
        """Whether it is a full list that names no first day."""
        return self.data.get("list") in FULL_LISTS and not self.data.get("effective")

    @property
    def retracts(self) -> bool:
        """Whether it is a correction that retracts the published notice."""
        return bool(self.corrects) and self.data.get("retracted") is True

    @property
    def open_unread(self) -> int:
        return sum(not passage["resolution"] for passage in self.unread)


class DraftedNumber(models.Model):
    """The highest version that any draft of a number has had."""

    # A `qualified_number`.
    number = models.CharField(max_length=60, primary_key=True)
    version = models.PositiveIntegerField()

    def __str__(self) -> str:
        return self.number


class Original(models.Model):
    """The exchange's own file. It belongs to a draft or, once that is published, to the number."""

    draft = models.OneToOneField(Draft, models.PROTECT, null=True, related_name="+")
    exchange = exchange_field()
    number = models.CharField(max_length=40, blank=True)
    name = models.CharField(max_length=120)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    attached_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["exchange", "number"], condition=~models.Q(number=""), name="one_original_a_number"
            )
        ]

    def __str__(self) -> str:
        return self.name
