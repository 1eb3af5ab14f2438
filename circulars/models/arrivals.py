"""The log of the mails and files that arrived, and what became of each. It is for staff alone.

The two queries that every mail takes are plain SQL, since writing them is most of what the ORM would cost.
"""

import hashlib
from typing import Self

from django.conf import settings
from django.db import connection, models
from django.urls import reverse

from circulars.models.drafts import Draft
from core.models.proposals import APPROVED, PENDING

MOST_WORDS = 10


class ReceivedFile(models.Model):
    """A mail or a file, byte for byte. It is kept once, however often it arrives."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def keep(cls, content: bytes) -> str:
        """Stores a file unless it is there already, and gives its key."""
        sha256 = hashlib.sha256(content).hexdigest()
        insert = f"INSERT INTO {cls._meta.db_table} (sha256, content) VALUES (%s, %s) ON CONFLICT DO NOTHING"
        with connection.cursor() as cursor:
            cursor.execute(insert, [sha256, content])
        return sha256


class ArrivalQuerySet(models.QuerySet["Arrival"]):
    def search(self, words: str, outcome: str) -> Self:
        """The arrivals with all the words, and with the outcome if one is given; newest first."""
        found = self.filter(outcome=outcome) if outcome else self
        for word in words.split()[:MOST_WORDS]:
            mentions = models.Q()
            for field in ("subject", "sender", "text", "name", "part", "number", "reason"):
                mentions |= models.Q(**{f"{field}__icontains": word})
            found = found.filter(mentions)
        found = found.select_related("draft", "uploaded_by", "overruled_by")
        return found.defer("text", "draft__source", "draft__unread").order_by("-pk")


class Arrival(models.Model):
    """A line of the log. A mail that holds several notices has one for each."""

    class Outcome(models.TextChoices):
        NEEDS_CLERK = "needs_clerk", "Needs a clerk"
        READY = "ready", "Ready"
        DUPLICATE = "duplicate", "Duplicate"
        UNRELATED = "unrelated", "Unrelated"

    class Via(models.TextChoices):
        MAILBOX = "mailbox", "The mailbox"
        COMMAND = "command", "A command"
        API = "api", "The API"
        PAGE = "page", "The Import page"

    class Check(models.TextChoices):
        PASSED = "passed"
        FAILED = "failed"

    received_at = models.DateTimeField()
    via = models.CharField(max_length=10, choices=Via)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    # Its place in the mailbox, so that a poll that was cut short stores nothing twice.
    mailbox_key = models.CharField(max_length=200, blank=True, db_index=True)
    file = models.ForeignKey(ReceivedFile, models.PROTECT, related_name="arrivals")
    name = models.CharField(max_length=255, blank=True)
    # Which of the mail's notices this is, from 0, and its attachment's name if it is not the mail's text.
    position = models.PositiveSmallIntegerField(default=0)
    part = models.CharField(max_length=255, blank=True)

    subject = models.CharField(max_length=500, blank=True)
    sender = models.CharField(max_length=320, blank=True)
    sent_at = models.DateTimeField(null=True)
    # What the mail server said of the sender's authenticity, and what that comes to.
    authenticity = models.TextField(blank=True)
    sender_check = models.CharField(max_length=10, choices=Check, blank=True)
    # Its text, for searching.
    text = models.TextField(blank=True)

    outcome = models.CharField(max_length=12, choices=Outcome, db_index=True)
    reason = models.TextField()
    # The draft that it made or repeats, and that one's number at the time.
    draft = models.ForeignKey(Draft, models.PROTECT, null=True, related_name="arrivals")
    number = models.CharField(max_length=40, blank=True)
    # The codes of the exchanges that it was read to be for.
    exchanges = models.JSONField(default=list)
    # Hashes that its copies share: of its words and day, and of what it was read to say.
    words_key = models.CharField(max_length=64, blank=True, db_index=True)
    meaning_key = models.CharField(max_length=64, blank=True, db_index=True)
    # When approvers were told of it, if it is a new draft's.
    told_at = models.DateTimeField(null=True)
    overruled_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    objects = ArrivalQuerySet.as_manager()

    def __str__(self) -> str:
        return self.subject or self.part or self.name or f"Arrival {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("desk-arrival", args=[self.pk])

    @classmethod
    def is_logged(cls, mailbox_key: str) -> bool:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT 1 FROM {cls._meta.db_table} WHERE mailbox_key = %s", [mailbox_key])
            return bool(cursor.fetchall())

    @property
    def raised_work(self) -> bool:
        return self.outcome in (self.Outcome.READY, self.Outcome.NEEDS_CLERK)

    @property
    def live_draft(self) -> Draft | None:
        """The draft that it made, if that is pending or published. Not one that it only added to."""
        if not (self.raised_work and self.draft and self.draft.created_at >= self.received_at):
            return None
        return self.draft if self.draft.status in (PENDING, APPROVED) else None
