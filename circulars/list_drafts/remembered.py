"""Keeps the last list that a clerk sent in the session, so that Back shows it again.

A browser can't be relied on for that: it stores no page of the desk.
"""

from django.http import HttpRequest

from circulars.models import Draft
from core.forms.base import KeptData

KEY = "list_draft"
_NOT_TYPED = ("csrfmiddlewaretoken", "key", "keep_mine")


def remember(request: HttpRequest, draft: Draft | None) -> None:
    """Keeps what was posted, and which draft it made."""
    fields = {name: values for name, values in request.POST.lists() if any(values) and name not in _NOT_TYPED}
    request.session[KEY] = {
        "page": request.get_full_path(),
        "fields": fields,
        "draft": draft.pk if draft else None,
    }


def remembered(request: HttpRequest) -> KeptData | None:
    """What was last sent from this page, unless its draft has been decided."""
    kept = request.session.get(KEY)
    if not kept or kept["page"] != request.get_full_path():
        return None
    if kept["draft"] and not Draft.objects.get(pk=kept["draft"]).pending:
        forget(request)
        return None
    return KeptData.of(kept["fields"])


def forget(request: HttpRequest) -> None:
    request.session.pop(KEY, None)
