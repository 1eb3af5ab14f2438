"""Checking an uploaded file on a worker."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Any

from django.conf import settings
from django.db import DatabaseError, connection
from django.db.models import QuerySet
from django.utils import timezone

from core import disk
from core.rulebooks import present, rulebook_for
from lookup.checks.reports import read_options
from lookup.checks.senders import unpacked_limit
from lookup.models import QuoteCheck
from widthdesk.exceptions import BadInput
from widthdesk.tablefiles import SeveralParts, TableError
from widthdesk.tablefiles.capped import OverCap
from widthdesk.values.clock import NEVER

logger = logging.getLogger(__name__)
State = QuoteCheck.State


class _Superseded(Exception):
    """The check was removed, or handed to another worker."""


class _Heartbeat:
    """Records a running check's progress, from a thread, since loading a workbook can take long."""

    def __init__(self, claimed: QuerySet[QuoteCheck]) -> None:
        self._claimed = claimed
        self._percent = 0
        self._superseded = False

    def progress(self, fraction: float) -> None:
        if self._superseded:
            raise _Superseded
        self._percent = min(int(100 * fraction), 99)

    @contextmanager
    def running(self) -> Iterator[None]:
        stop = Event()
        thread = Thread(target=self._beat, args=[stop], daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()

    def _beat(self, stop: Event) -> None:
        while not stop.wait(min(1, settings.WIDTHDESK_CHECK_STALL_SECONDS / 4)):
            try:
                self._superseded = not self._claimed.update(percent=self._percent, seen_at=timezone.now())
            except DatabaseError:
                connection.close()
        connection.close()


def run_check(check: QuoteCheck) -> None:
    """Checks an uploaded file that this worker has claimed."""
    claimed = QuoteCheck.objects.filter(pk=check.pk, state=State.RUNNING, run=check.run)
    _clear_earlier_results(check)
    heartbeat = _Heartbeat(claimed)
    with heartbeat.running():
        outcome = _outcome(check, heartbeat)
    if not (outcome and claimed.update(**outcome)):
        check.result_path.unlink(missing_ok=True)


def _outcome(check: QuoteCheck, heartbeat: _Heartbeat) -> dict[str, Any] | None:
    """Checks the file, and returns the fields to store. None if the check is no longer this worker's."""
    # Polars is slow to import.
    from polars.exceptions import PanicException

    from widthdesk.quotes.layout.layout import LayoutError

    choices: dict[str, Any] = {}
    try:
        summary = _storable(_summary_of(check, heartbeat))
        choices = _column_choices(summary)
        size = check.result_path.stat().st_size
        return {
            "state": State.DONE,
            "percent": 100,
            "summary": summary,
            "choices": choices,
            "result_size": size,
        }
    except _Superseded:
        return None
    except OverCap as error:
        # With its file gone, the check can't be run again.
        check.input_path.unlink(missing_ok=True)
        message = str(error)
    except (BadInput, TableError) as error:
        message = str(error)
        if isinstance(error, LayoutError):
            choices = _column_choices(error.choices)
        elif isinstance(error, SeveralParts):
            choices = {"parts": error.parts[:200]}
        elif isinstance(error.__cause__, OverCap):
            # It was the file of assigned series, whose errors are reworded.
            check.assigned_path.unlink(missing_ok=True)
    except (Exception, PanicException) as error:
        logger.exception("Check %s failed.", check.id)
        message = "The check failed through a fault on our side. Check again, or tell the operator."
        if disk.is_disk_full(error):
            check.result_path.unlink(missing_ok=True)
            message = f"{disk.TITLE}, so the result can't be saved. Tell the operator, and then check again."
    return {"state": State.FAILED, "result_size": 0, **_storable({"error": message, "choices": choices})}


def _summary_of(check: QuoteCheck, heartbeat: _Heartbeat) -> dict[str, Any]:
    """Makes the report that was asked for, and writes its result."""
    from widthdesk.quotes.check import check_file
    from widthdesk.quotes.quoting_time.log import LogFile
    from widthdesk.quotes.quoting_time.report import report_quoting_time

    options = read_options(check.report_options)
    book = rulebook_for(options.known_at or NEVER).on(options.exchange)
    checked_at = {"checked_at": book.clock.iso(present(book))}
    if not check.input_path.exists():
        raise TableError("The file is no longer on the server. Send it again.")
    arguments: dict[str, Any] = {
        "out": check.result_path,
        "max_bytes": unpacked_limit(check.owner_id),
        "on_progress": heartbeat.progress,
    }
    if not check.is_quoting_time:
        return check_file(check.input_path, book, options, **arguments) | checked_at
    if check.assigned_name:
        if not check.assigned_path.exists():
            raise TableError("The file of assigned series is no longer on the server. Send one, or drop it.")
        arguments["assigned"] = LogFile(check.assigned_name, check.assigned_path)
    files = [LogFile(check.name, check.input_path)]
    return report_quoting_time(files, book, options, with_timelines=True, **arguments) | checked_at


def _column_choices(described: dict[str, Any]) -> dict[str, Any]:
    """What the form needs to offer a file's columns."""
    from widthdesk.tablefiles.fix import is_fix_header

    header = described["header"]
    return {"header": header, "columns": described["columns"], "is_fix": is_fix_header(header)}


def _clear_earlier_results(check: QuoteCheck) -> None:
    with suppress(OSError):
        for path in check.folder.iterdir():
            if path not in (check.input_path, check.assigned_path):
                path.unlink()


def _storable(value: Any) -> Any:
    """Data with no NUL in its text. PostgreSQL takes no NUL, and a workbook's text can hold one."""
    if isinstance(value, dict):
        return {name: _storable(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_storable(item) for item in value]
    return value.replace("\x00", "") if isinstance(value, str) else value
