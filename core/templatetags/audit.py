from typing import Any

from django import template
from django.conf import settings
from django.urls import NoReverseMatch, reverse

from core.audit.differences import differences
from core.models import AuditEntry, User

register = template.Library()
register.filter(differences)

MOST_ENTRIES = 50


@register.inclusion_tag("audit/trail.html", takes_context=True)
def audit_trail(context: template.Context, record_type: str, record_id: object) -> dict[str, Any]:
    """A record's history, in one query. It names staff, so others see only that of their own account."""
    user = getattr(context.get("request"), "user", None)
    if not isinstance(user, User):
        return {}
    if not (user.is_clerk or (record_type, str(record_id)) == ("account", user.username)):
        return {}
    record = {"record_type": record_type, "record_id": str(record_id)}
    entries = list(AuditEntry.objects.filter(**record).order_by("-id")[: MOST_ENTRIES + 1])
    return {**record, "user": user, "entries": entries[:MOST_ENTRIES], "more": len(entries) > MOST_ENTRIES}


@register.filter
def deed(entry: AuditEntry) -> str:
    """`account.token_created` is "Token created"."""
    return entry.action.partition(".")[2].replace("_", " ").capitalize()


@register.filter
def record_page(entry: AuditEntry) -> str:
    try:
        return reverse(settings.WIDTHDESK_RECORD_PAGES[entry.record_type], args=[entry.record_id])
    except (KeyError, NoReverseMatch):
        return ""
