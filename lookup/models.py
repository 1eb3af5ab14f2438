"""Uploaded quote files, and the reports made from them. Neither bears on any width."""

import uuid
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone


class QuoteCheck(models.Model):
    """One uploaded file, and the state of the job that checks it."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    class Format(models.TextChoices):
        CSV = "csv", "CSV"
        XLSX = "xlsx", "Excel"
        PARQUET = "parquet", "Parquet"

    class Report(models.TextChoices):
        CHECK = "check", "Each quote"
        QUOTING_TIME = "quoting_time", "Quoting time"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    # For a sender who is not signed in: the digest of a key that only they hold.
    guest = models.CharField(max_length=64, blank=True, db_index=True)
    name = models.CharField(max_length=200)
    size = models.BigIntegerField()  # With any file of assigned series.
    # As they were sent, with `report` unless that is the check, and the name of any file `assigned`.
    options = models.JSONField(default=dict)
    result_format = models.CharField(max_length=8, choices=Format.choices, default=Format.CSV)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    state = models.CharField(max_length=8, choices=State.choices, default=State.WAITING, db_index=True)
    # Rises with every start, so that a worker that was given up on can't overwrite a later one's work.
    run = models.PositiveIntegerField(default=0)
    stalls = models.PositiveSmallIntegerField(default=0)
    seen_at = models.DateTimeField(null=True)
    percent = models.PositiveSmallIntegerField(default=0)

    summary = models.JSONField(null=True)
    result_size = models.BigIntegerField(default=0)
    error = models.TextField(blank=True)
    # What the sender can choose from to mend an error: `header`, `columns` and `parts`. Also `is_fix`.
    choices = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"check of {self.name}"

    @property
    def finished(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)

    @property
    def is_quoting_time(self) -> bool:
        return self.options.get("report") == self.Report.QUOTING_TIME

    @property
    def assigned_name(self) -> str:
        """The name of the file of assigned series, if there is one. It waits while each quote is checked."""
        return self.options.get("assigned", "")

    @property
    def report_options(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if name != "assigned"}

    @property
    def removed_at(self) -> datetime:
        return self.created_at + timedelta(days=settings.WIDTHDESK_UPLOAD_DAYS)

    @property
    def folder(self) -> Path:
        return settings.WIDTHDESK_UPLOAD_DIR / str(self.id)

    @property
    def input_path(self) -> Path:
        return self.folder / "input"

    @property
    def assigned_path(self) -> Path:
        return self.folder / "assigned"

    @property
    def result_path(self) -> Path:
        return self.folder / f"result-{self.run}.{self.result_format}"


class NeedReport(models.Model):
    """How much of a grant one file's quotes needed. It is a copy, and outlives the upload."""

    grant = models.ForeignKey("relief.Grant", models.PROTECT, related_name="+")
    upload = models.UUIDField()
    run = models.PositiveIntegerField()
    file_name = models.CharField(max_length=200)
    figures = models.JSONField()
    attached_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    attached_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["grant", "upload", "run"], name="need_report_once")]

    def __str__(self) -> str:
        return f"need for grant {self.grant_id} in {self.file_name}"
