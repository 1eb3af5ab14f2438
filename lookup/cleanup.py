"""The periodic task: removes old uploads, and restarts checks that a worker or the broker lost."""

import shutil
from contextlib import suppress
from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.db.models import F
from django.utils import timezone

from core.jobs import enqueue_on_commit
from lookup.actions import TASK, remove
from lookup.models import QuoteCheck

MAX_STALLS = 3
_ENQUEUED_AT_ONCE = 10
State = QuoteCheck.State


def restart_stalled_checks() -> None:
    silent_since = timezone.now() - timedelta(seconds=settings.WIDTHDESK_CHECK_STALL_SECONDS)
    stalled = QuoteCheck.objects.filter(state=State.RUNNING, seen_at__lt=silent_since)
    # A file that brings down every worker that takes it must not go round for ever.
    stalled.filter(stalls__gte=MAX_STALLS - 1).update(
        state=State.FAILED,
        error=f"The check was cut short {MAX_STALLS} times, perhaps for lack of memory. "
        "Save the file as CSV or split it, and send it again.",
    )
    stalled.update(state=State.WAITING, stalls=F("stalls") + 1, percent=0)
    waiting = QuoteCheck.objects.filter(state=State.WAITING).order_by("created_at")
    for check_id in waiting.values_list("id", flat=True)[:_ENQUEUED_AT_ONCE]:
        enqueue_on_commit(TASK, str(check_id))


def remove_old_checks() -> None:
    oldest = timezone.now() - timedelta(days=settings.WIDTHDESK_UPLOAD_DAYS)
    for check in QuoteCheck.objects.filter(created_at__lte=oldest).only("id"):
        remove(check)
    # A folder has no row if its server died while taking it in, or if its owner was deleted.
    for folder in settings.WIDTHDESK_UPLOAD_DIR.glob("*-*-*-*-*"):
        with suppress(OSError, ValueError):
            old = folder.stat().st_mtime <= oldest.timestamp()
            if old and not QuoteCheck.objects.filter(pk=UUID(folder.name)).exists():
                shutil.rmtree(folder)
