"""Passages that the import passes over, because two people agreed that they change nothing."""

from django.conf import settings
from django.db import models

from circulars.models.drafts import Draft


class TaughtPassage(models.Model):
    # As `circulars.teaching.plain_text` gives it.
    text = models.TextField()
    # It holds for a notice that is for these exchanges, or some of them, and no other.
    exchanges = models.JSONField()
    # The draft whose publication taught it, and what its clerk said of the passage.
    draft = models.ForeignKey(Draft, models.PROTECT, related_name="+")
    resolution = models.TextField()
    clerk = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    approver = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    taught_at = models.DateTimeField()
    taken_back_at = models.DateTimeField(null=True)
    taken_back_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.text
