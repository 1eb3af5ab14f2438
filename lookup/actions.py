"""What a sender can do with an upload. Pages and API both come through here."""

import hashlib
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.core.files.move import file_move_safe
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import F, Sum
from django.utils.crypto import salted_hmac

from core.actors import require_role
from core.changes import changing
from core.exceptions import Conflict
from core.jobs import enqueue_on_commit
from core.models import Role, User
from core.rulebooks import current_rulebook
from lookup.checks.senders import Refused, Sender, unpacked_limit
from lookup.models import NeedReport, QuoteCheck
from widthdesk.exceptions import BadInput
from widthdesk.quotes.options import parse_options
from widthdesk.tablefiles import TooLarge
from widthdesk.tablefiles.unpacking import declared_size

TASK = "lookup.check_file"


def repeatable(
    sender: Sender, file: UploadedFile, options: Mapping[str, Any], result_format: str, idempotency_key: str
) -> tuple[Sender, UUID]:
    """Derives a sender and a check's id that are the same whenever the key comes with the same upload.

    So a guest who never got the first answer still gets the check's `key`.
    """
    content = hashlib.sha256()
    for chunk in file.chunks():
        content.update(chunk)
    file.seek(0)
    user_id = sender.user.pk if sender.user else None
    upload = [user_id, idempotency_key, content.hexdigest(), options, result_format]
    digest = salted_hmac(__name__, repr(upload), algorithm="sha512").digest()
    return Sender(sender.user, digest[16:48].hex()), UUID(bytes=digest[:16], version=4)


def submit(
    sender: Sender,
    file: UploadedFile,
    options: Mapping[str, Any],
    result_format: str,
    check_id: UUID | None = None,
) -> QuoteCheck:
    """Stores an upload and queues its check. A `check_id` that is on file gives that check instead.

    Raises BadInput or Refused, and then keeps nothing.
    """
    earlier = QuoteCheck.objects.filter(pk=check_id).first() if check_id else None
    if earlier:
        return earlier
    parse_options(options, current_rulebook())
    size = file.size or 0
    if size > sender.max_bytes:
        raise Refused(sender.too_large)
    limit = unpacked_limit(sender.user)
    if declared_size(file) > limit:
        raise Refused(str(TooLarge(limit)))
    if sender.user is None and _guest_bytes_stored() + size > settings.WIDTHDESK_GUEST_STORAGE_BYTES:
        raise Refused("There is no room for more files from visitors just now. Sign in, or try another day.")
    check = QuoteCheck(
        id=check_id or uuid4(),
        owner=sender.user,
        guest="" if sender.user else sender.guest,
        name=_display_name(file),
        size=size,
        options=dict(options),
        result_format=result_format,
    )
    try:
        check.folder.mkdir(mode=0o700, parents=True)
    except FileExistsError:
        raise Conflict(
            "The same upload is being stored. Send it again in a moment, or with another key."
        ) from None
    try:
        _store(file, check.input_path)
        check.save(force_insert=True)
    except BaseException:
        shutil.rmtree(check.folder, ignore_errors=True)
        raise
    enqueue_on_commit(TASK, str(check.id))
    return check


def check_again(check: QuoteCheck, options: Mapping[str, Any], result_format: str) -> None:
    """Queues a finished check's file again with other options, under the rules as they are now."""
    parse_options(options, current_rulebook())
    if not check.input_path.exists():
        raise Conflict("The file is no longer on the server, so it can't be checked again. Send another.")
    finished = QuoteCheck.objects.filter(pk=check.pk, state__in=[check.State.DONE, check.State.FAILED])
    updated = finished.update(
        options=dict(options),
        result_format=result_format,
        state=check.State.WAITING,
        percent=0,
        stalls=0,
        summary=None,
        error="",
    )
    if not updated:
        raise Conflict("The file is being checked just now. Wait for the result.")
    enqueue_on_commit(TASK, str(check.id))


def remove(check: QuoteCheck) -> None:
    """Deletes a check, with its file and its result."""
    folder = check.folder
    QuoteCheck.objects.filter(pk=check.pk).delete()
    transaction.on_commit(lambda: shutil.rmtree(folder, ignore_errors=True))


def attach_report(user: User, check: QuoteCheck, grant_id: int, run: int | None = None) -> NeedReport:
    """Attaches a file's report of need to a grant.

    `run` is the result that the user was looking at. Attaching twice makes one report.
    """
    require_role(user, Role.CLERK)
    if check.summary is None or run not in (None, check.run):
        raise Conflict("The file has no result, or has been checked again. Look at the result first.")
    figures = next((report for report in check.summary["relief"] if report["grant"] == grant_id), None)
    if figures is None:
        message = f"No quote in this file falls under grant {grant_id}. Give one that it lists."
        raise BadInput({"grant": [message]})
    with changing(user) as change:
        details = {
            "file_name": check.name,
            "figures": figures,
            "attached_by": user,
            "attached_at": change.now,
        }
        report, created = NeedReport.objects.get_or_create(
            grant_id=grant_id, upload=check.id, run=check.run, defaults=details
        )
        if created:
            facts = {name: figures[name] for name in ("quotes", "needed", "multiple_for_95", "width_for_95")}
            change.audit("relief.report_attached", grant_id, after={"file": check.name, **facts})
    return report


def _display_name(file: UploadedFile) -> str:
    printable = "".join(char for char in file.name or "" if char.isprintable())
    return printable[-200:] or "quotes"


def _guest_bytes_stored() -> int:
    totals = QuoteCheck.objects.filter(owner=None).aggregate(stored=Sum(F("size") + F("result_size")))
    return totals["stored"] or 0


def _store(file: UploadedFile, path: Path) -> None:
    if hasattr(file, "temporary_file_path"):
        file_move_safe(file.temporary_file_path(), str(path))
    else:
        path.write_bytes(b"".join(file.chunks()))
