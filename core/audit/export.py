"""The audit log as a download, streamed so that its size doesn't matter."""

import csv
import io
from collections.abc import Iterator

import orjson
from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from core.models import AuditEntry
from core.spreadsheet import as_text

FIELDS = ("id", "at", "actor", "action", "record_type", "record_id", "before", "after")
CONTENT_TYPES = {"csv": "text/csv; charset=utf-8", "jsonl": "application/jsonl"}
BATCH = 1000


def export_response(entries: QuerySet[AuditEntry], format: str) -> StreamingHttpResponse:
    chunks = _csv(entries) if format == "csv" else _json_lines(entries)
    response = StreamingHttpResponse(chunks, content_type=CONTENT_TYPES[format])
    response["Content-Disposition"] = content_disposition_header(True, f"audit-log.{format}") or "attachment"
    return response


def _batches(entries: QuerySet[AuditEntry]) -> Iterator[list[dict[str, object]]]:
    """Oldest first. A query for each batch, because the server may ask for each on another thread."""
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
