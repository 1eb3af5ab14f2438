"""Tags and filters for a file check's summary."""

import re
from datetime import date
from typing import Any
from urllib.parse import urlencode

from django import template

from lookup.pages.drawings import share_chart
from widthdesk.quotes.layout.kinds import LABELS
from widthdesk.quotes.verdicts import FAULTS, VERDICT_LABELS
from widthdesk.tablefiles.table import size_text
from widthdesk.values.terms import PHASE_NAMES

register = template.Library()

CLASSES_SHOWN, CLASSES_LISTED = 7, 500


@register.inclusion_tag("lookup/checks/summary.html", takes_context=True)
def quote_summary(
    context: template.Context, summary: dict[str, Any], lookup_url: str = "/"
) -> dict[str, Any]:
    """Draws a check's summary.

    `lookup_url` is the page that explains a quote from the parameters of `width/`, if any.
    """
    # A link has to explain the verdict as it was made, whatever has been recorded since.
    known_at = summary["known_at"] or (context.get("rules_changed") and summary["checked_at"])
    pinned = {"known_at": known_at} if known_at else {}
    counts = summary["verdicts"]
    return {
        **{name: context.get(name) for name in ("user", "check", "attached", "csrf_token")},
        "summary": summary,
        "verdicts": [
            (label, counts[name], name in FAULTS)
            for name, label in VERDICT_LABELS.items()
            if counts[name] or name in ("ok", "too_wide")
        ],
        "worst": [
            row
            | {
                "url": f"{lookup_url}?{urlencode(row['lookup'] | pinned)}",
                "phase_name": PHASE_NAMES[row["phase"]],
            }
            for row in summary["worst"]
        ],
        "lookup_links": bool(lookup_url),
        "chart": share_chart(summary["shares"]),
        "first_classes": summary["classes"][:CLASSES_SHOWN],
        "more_classes": summary["classes"][CLASSES_SHOWN:CLASSES_LISTED],
        "unlisted_classes": len(summary["classes"][CLASSES_LISTED:]),
        "unlisted_rows": counts["unreadable"] + counts["crossed"] - len(summary["bad_rows"]),
        "columns": [(LABELS[column["kind"]], column) for column in summary["columns"]],
    }


register.filter("size", size_text)


@register.filter
def without_flags(message: str) -> str:
    """A remedy names the command's flag in brackets. On a page the form beside it does that job."""
    return re.sub(r" \(--[^)]*\)", "", message)


@register.filter
def iso_day(text: str) -> date:
    return date.fromisoformat(text)
