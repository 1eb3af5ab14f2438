from django.db import models


class Mail(models.Model):
    """The outbox: one message to one address, written in the transaction that it tells of."""

    to = models.CharField(max_length=254)
    subject = models.CharField(max_length=200)
    body = models.TextField()
    created_at = models.DateTimeField()
    # Null once it is sent, or given up.
    due_at = models.DateTimeField(null=True, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    sent_at = models.DateTimeField(null=True, db_index=True)
    error = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"mail {self.pk}"
