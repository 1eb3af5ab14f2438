"""What a sender can do with an upload. Pages and API both come through here."""

import hashlib
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.core.files import File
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
from lookup.checks.reports import read_options
from lookup.checks.senders import Refused, Sender, unpacked_limit
from lookup.models import NeedReport, QuoteCheck
from widthdesk.exceptions import BadInput
from widthdesk.tablefiles import TooLarge
from widthdesk.tablefiles.unpacking import declared_size

TASK = "lookup.check_file"


def repeatable(
    sender: Sender,
    file: UploadedFile,
    options: Mapping[str, Any],
    result_format: str,
    idempotency_key: str,
    assigned: UploadedFile | None = None,
) -> tuple[Sender, UUID]:
    """Derives a sender and a check's id that are the same whenever the key comes with the same upload.

    So a guest who never got the first answer still gets the check's `key`.
    """
    user_id = sender.user.pk if sender.user else None
    upload = [user_id, idempotency_key, _digest_of(file), options, result_format]
    if assigned:
        upload.append(_digest_of(assigned))
    digest = salted_hmac(__name__, repr(upload), algorithm="sha512").digest()
    return Sender(sender.user, digest[16:48].hex()), UUID(bytes=digest[:16], version=4)


def submit(
    sender: Sender,
    file: UploadedFile,
    options: Mapping[str, Any],
    result_format: str,
    check_id: UUID | None = None,
    assigned: UploadedFile | None = None,
) -> QuoteCheck:
    """Stores an upload and queues its check. A `check_id` that is on file gives that check instead.

    Raises BadInput or Refused, and then keeps nothing.
    """
    earlier = QuoteCheck.objects.filter(pk=check_id).first() if check_id else None
    if earlier:
        return earlier
    read_options(options, has_assigned=assigned is not None)
    files = [file, assigned] if assigned else [file]
    _require_within_limits(sender, files)
    check = QuoteCheck(
        id=check_id or uuid4(),
        owner=sender.user,
        guest="" if sender.user else sender.guest,
        name=_display_name(file),
        size=_size_of(files),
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
        if assigned:
            _store(assigned, check.assigned_path)
            check.options["assigned"] = _display_name(assigned)
        check.save(force_insert=True)
    except BaseException:
        shutil.rmtree(check.folder, ignore_errors=True)
        raise
    enqueue_on_commit(TASK, str(check.id))
    return check


def check_again(
    check: QuoteCheck,
    options: Mapping[str, Any],
    result_format: str,
    assigned: UploadedFile | None = None,
    drop_assigned: bool = False,
) -> None:
    """Queues a finished check's file again with other options, under the rules as they are now.

    Its file of assigned series stays, unless it is dropped or another is given.
    Raises BadInput, Conflict or Refused, and then changes nothing.
    """
    read_options(options, has_assigned=assigned is not None)
    if not check.input_path.exists():
        raise Conflict("The file is no longer on the server, so it can't be checked again. Send another.")
    changes: dict[str, Any] = {"options": dict(options), "result_format": result_format}
    if assigned:
        _requeue_with_assigned(check, changes, assigned)
    elif drop_assigned:
        with transaction.atomic():
            _requeue(check, changes | {"size": check.input_path.stat().st_size})
            check.assigned_path.unlink(missing_ok=True)
    else:
        if check.assigned_name:
            changes["options"]["assigned"] = check.assigned_name
        _requeue(check, changes)
    enqueue_on_commit(TASK, str(check.id))


def _requeue_with_assigned(check: QuoteCheck, changes: dict[str, Any], assigned: UploadedFile) -> None:
    with File(check.input_path.open("rb")) as quotes:
        _require_within_limits(Sender(check.owner), [quotes, assigned], replaced_bytes=check.size)
        changes["size"] = _size_of([quotes, assigned])
    changes["options"]["assigned"] = _display_name(assigned)
    staged = check.folder / f"assigned-{uuid4()}"
    try:
        _store(assigned, staged)
        # No worker sees the check before its file is in place, and one that is running keeps its own.
        with transaction.atomic():
            _requeue(check, changes)
            staged.replace(check.assigned_path)
    finally:
        staged.unlink(missing_ok=True)


def _requeue(check: QuoteCheck, changes: dict[str, Any]) -> None:
    finished = QuoteCheck.objects.filter(pk=check.pk, state__in=[check.State.DONE, check.State.FAILED])
    if not finished.update(**changes, state=check.State.WAITING, percent=0, stalls=0, summary=None, error=""):
        raise Conflict("The file is being checked just now. Wait for the result.")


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
            if figures.get("share_of_time"):
                facts["share_of_time"] = figures["share_of_time"]
            change.audit("relief.report_attached", grant_id, after={"file": check.name, **facts})
    return report


def _require_within_limits(sender: Sender, files: Sequence[File], replaced_bytes: int = 0) -> None:
    """Raises Refused if one check's files, taken together, are past a limit of their sender's."""
    size = _size_of(files)
    together = " The file of assigned series counts toward the limit." if len(files) > 1 else ""
    if size > sender.max_bytes:
        raise Refused(sender.too_large + together)
    limit = unpacked_limit(sender.user)
    if sum(declared_size(file) for file in files) > limit:
        raise Refused(str(TooLarge(limit)) + together)
    added = size - replaced_bytes
    if sender.user is None and _guest_bytes_stored() + added > settings.WIDTHDESK_GUEST_STORAGE_BYTES:
        raise Refused("There is no room for more files from visitors just now. Sign in, or try another day.")


def _size_of(files: Sequence[File]) -> int:
    return sum(file.size or 0 for file in files)


def _digest_of(file: UploadedFile) -> str:
    content = hashlib.sha256()
    for chunk in file.chunks():
        content.update(chunk)
    file.seek(0)
    return content.hexdigest()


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
