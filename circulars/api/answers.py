"""Circulars and drafts as the API and `import_circular --json` show them."""

from circulars.clock import iso
from circulars.compare.documents import compare
from circulars.document.write import Data, document_to_data
from circulars.drafts.review import Review
from circulars.models import Circular, Draft
from circulars.stored import as_document

PUBLISHED, DRAFT = "published", "draft"
_ALWAYS_THERE: Data = {"replaces": "", "relief": [], "notes": []}


def circular_data(circular: Circular) -> Data:
    return {
        "number": circular.number,
        "status": PUBLISHED,
        "version": circular.version,
        "recorded_at": iso(circular.recorded_at),
        **_ALWAYS_THERE,
        **document_to_data(as_document(circular)),
    }


def draft_data(draft: Draft, review: Review | None = None) -> Data:
    """A list has no room for each draft's review."""
    data = {
        "number": draft.number,
        "status": DRAFT if draft.pending else draft.status,
        "version": draft.version,
        "corrects": draft.corrects,
        "url": draft.get_absolute_url(),
        **_ALWAYS_THERE,
        **{name: value for name, value in draft.data.items() if name != "number"},
        "unread": [
            {name: passage[name] for name in ("text", "reason", "line", "resolution")}
            for passage in draft.unread
        ],
    }
    if review is None:
        return data
    changes = compare(review.baseline, review.document) if review.baseline and review.document else []
    return data | {
        "mistakes": review.mistakes,
        "warnings": [*draft.remarks, *review.warnings()],
        "compared_with": review.baseline.number if review.baseline else None,
        "changes": [change.text for change in changes],
    }
