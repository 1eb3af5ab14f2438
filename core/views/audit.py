"""The audit log, as a page and as a download. The download is streamed, so its size doesn't matter."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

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
from core.exchanges import rulebook_of
from core.forms.audit import AuditSearchForm
from core.models import AuditEntry, Role
from core.permissions import role_required
from core.templatetags.audit import Row, action_label, differences, record_type, rows_of, subjects
from core.templatetags.figures import moment
from widthdesk.engine.rulebook import Rulebook
from widthdesk.tablefiles.formulas import as_text
from widthdesk.values.exchanges import CBOE

Batches = Iterator[list[AuditEntry]]

# The actions that the program itself takes only when it loads the bundle.
LOADING = ("circular.published", "relief.approved")


@role_required(Role.CLERK)
@require_safe
def audit_log(request: HttpRequest) -> HttpResponseBase:
    form = AuditSearchForm(request.GET)
    book = rulebook_of(request)
    entries = form.entries()
    patterns = form.patterns()
    format = request.GET.get("format", "")
    if form.is_valid() and format in CONTENT_TYPES:
        return export_response(_batches(entries, patterns, book), format)
    if settings.WIDTHDESK_EXCHANGE != CBOE and not form.has_changed():
        # Another exchange's desk sees the loading of the bundled circulars only in searches and downloads.
        entries = entries.exclude(user=None, actor=Machine.SYSTEM, action__in=LOADING)
    ids: Any = entries.values_list("id", flat=True)
    if patterns:
        ids = [entry.pk for batch in _batches(entries, patterns, book) for entry in batch][::-1]
    page = Paginator(ids, 50).get_page(request.GET.get("page"))
    page.object_list = list(entries.filter(id__in=page.object_list))
    context = {"form": form, "page": page, "rows": rows_of(page.object_list, book)}
    return render(request, "core/audit/log.html", context)


def _batches(entries: QuerySet[AuditEntry], patterns: list[re.Pattern[str]], book: Rulebook) -> Batches:
    """The entries whose rows have all the patterns, in batches, oldest first.

    Each has its own query, since it may be read on another thread.
    """
    last = 0
    while batch := list(entries.filter(id__gt=last).order_by("id")[:BATCH]):
        last = batch[-1].pk
        if patterns:
            batch = [row.entry for row in rows_of(batch, book) if _matches(row, patterns)]
        yield batch


def _matches(row: Row, patterns: list[re.Pattern[str]]) -> bool:
    """Whether each pattern is in what the row shows, or in the values as they are stored and downloaded."""
    entry = row.entry
    parts = [f"{record_type(entry)} {entry.record_id}", entry.actor, entry.action, action_label(entry)]
    parts += [*row.exchanges, orjson.dumps([entry.before, entry.after]).decode()]
    with timezone.override(row.zone):
        parts += [moment(entry.at), *map(" ".join, differences(entry)), *subjects(entry)]
    text = "\n".join(parts)
    return all(pattern.search(text) for pattern in patterns)


FIELDS = ("id", "at", "actor", "action", "record_type", "record_id", "before", "after")
CONTENT_TYPES = {"csv": "text/csv; charset=utf-8", "jsonl": "application/jsonl"}
BATCH = 1000


def export_response(batches: Batches, format: str) -> StreamingHttpResponse:
    chunks = _csv(batches) if format == "csv" else _json_lines(batches)
    response = StreamingHttpResponse(chunks, content_type=CONTENT_TYPES[format])
    response["Content-Disposition"] = content_disposition_header(True, f"audit-log.{format}") or "attachment"
    return response


def _values(entry: AuditEntry) -> dict[str, object]:
    return {name: getattr(entry, name) for name in FIELDS} | {"at": timezone.localtime(entry.at).isoformat()}


def _json_lines(batches: Batches) -> Iterator[bytes]:
    for batch in batches:
        yield b"".join(orjson.dumps(_values(entry), option=orjson.OPT_APPEND_NEWLINE) for entry in batch)


def _csv(batches: Batches) -> Iterator[str]:
    yield ",".join(FIELDS) + "\r\n"
    for batch in batches:
        text = io.StringIO()
        csv.writer(text).writerows(map(_cell, _values(entry).values()) for entry in batch)
        yield text.getvalue()


def _cell(value: object) -> object:
    return orjson.dumps(value).decode() if isinstance(value, dict | list) else as_text(value)
