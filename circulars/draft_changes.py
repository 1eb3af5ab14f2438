"""How a draft has changed, and who changed it, for the notice of an edit conflict."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from circulars.models import Draft
from circulars.page_words import place_in_words
from core.models import AuditEntry
from widthdesk.documents.compare.documents import compare
from widthdesk.documents.read import FIELDS, read_document
from widthdesk.documents.write import Data
from widthdesk.exceptions import BadInput


def _writings(draft: Draft) -> QuerySet[AuditEntry]:
    """The audit entries that gave a draft its data, oldest first."""
    actions = ("draft.created", "draft.edited", "draft.imported")
    entries = AuditEntry.objects.filter(record_type="draft", record_id=str(draft.pk), action__in=actions)
    return entries.order_by("pk")


def last_writer(draft: Draft) -> str:
    return _writings(draft).values_list("actor", flat=True).last() or "the operator"


def data_at_version(draft: Draft, version: int) -> Data:
    """A draft's data as it was at one of its versions."""
    for before in _writings(draft).values_list("before", flat=True):
        if before and before["version"] >= version:
            return {name: value for name, value in before.items() if name in FIELDS}
    return draft.data


def differences(old: Data, new: Data) -> list[str]:
    """What differs between two texts of one draft, in sentences. Either may have mistakes."""
    try:
        before, after = read_document(old), read_document(new)
    except BadInput:
        return _field_by_field(old, new)
    # Only under one number does a comparison report every detail.
    changes = [change.text for change in compare(before, replace(after, number=before.number))]
    if before.number != after.number:
        changes.insert(0, f"The number changes from {before.number} to {after.number}.")
    return changes


def _field_by_field(old: Data, new: Data) -> list[str]:
    before, after = dict(_values(old)), dict(_values(new))
    changes = []
    for path in before | after:
        if path not in ("format", "exchange") and before.get(path) != after.get(path):
            place = place_in_words(path, new if path in after else old)
            changes.append(f"{place}: {before.get(path, 'nothing')} becomes {after.get(path, 'nothing')}.")
    return changes


def _values(part: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each value that is given in nested data, quoted, with its path."""
    if isinstance(part, dict | list):
        for key, value in part.items() if isinstance(part, dict) else enumerate(part):
            yield from _values(value, f"{path}.{key}" if path else str(key))
    elif part:
        yield path, "a tick" if part is True else f"“{part}”"
