"""The audit log, as a page and as a download. The download is streamed, so its size doesn't matter."""

import csv
import io
from collections.abc import Iterator

import orjson
from django.conf import settings
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from core.actors import Machine
from core.forms.audit import AuditSearchForm
from core.models import AuditEntry, Role
from core.permissions import role_required
from widthdesk.tablefiles.formulas import as_text
from widthdesk.values.exchanges import CBOE

# The actions that the program itself takes only when it loads the bundle.
LOADING = ("circular.published", "relief.approved")


@role_required(Role.CLERK)
@require_safe
def audit_log(request: HttpRequest) -> HttpResponseBase:
    form = AuditSearchForm(request.GET)
    entries = form.entries()
    format = request.GET.get("format", "")
    if form.is_valid() and format in CONTENT_TYPES:
        return export_response(entries, format)
    if settings.WIDTHDESK_EXCHANGE != CBOE and not form.has_changed():
        # Another exchange's desk sees the loading of the bundled circulars only in searches and downloads.
        entries = entries.exclude(user=None, actor=Machine.SYSTEM, action__in=LOADING)
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    return render(request, "core/audit/log.html", {"form": form, "page": page})


FIELDS = ("id", "at", "actor", "action", "record_type", "record_id", "before", "after")
CONTENT_TYPES = {"csv": "text/csv; charset=utf-8", "jsonl": "application/jsonl"}
BATCH = 1000


def export_response(entries: QuerySet[AuditEntry], format: str) -> StreamingHttpResponse:
    chunks = _csv(entries) if format == "csv" else _json_lines(entries)
    response = StreamingHttpResponse(chunks, content_type=CONTENT_TYPES[format])
    response["Content-Disposition"] = content_disposition_header(True, f"audit-log.{format}") or "attachment"
    return response


def _batches(entries: QuerySet[AuditEntry]) -> Iterator[list[dict[str, object]]]:
    """The entries in batches, oldest first.

    Each has its own query, since it may be read on another thread.
    """
    last = 0
    while rows := list(entries.filter(id__gt=last).order_by("id").values(*FIELDS)[:BATCH]):
        last = rows[-1]["id"]
        yield [{**row, "at": timezone.localtime(row["at"]).isoformat()} for row in rows]


def _json_lines(entries: QuerySet[AuditEntry]) -> Iterator[bytes]:
    for batch in _batches(entries):
        yield b"".join(orjson.dumps(row, option=orjson.OPT_APPEND_NEWLINE) for row in batch)


def _csv(entries: QuerySet[AuditEntry]) -> Iterator[str]:
    yield ",".join(FIELDS) + "\r\n"
    for batch in _batches(entries):
        text = io.StringIO()
        csv.writer(text).writerows([_cell(value) for value in row.values()] for row in batch)
        yield text.getvalue()


def _cell(value: object) -> object:
    return orjson.dumps(value).decode() if isinstance(value, dict | list) else as_text(value)
