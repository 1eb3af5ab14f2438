"""Tags and filters for the summaries of uploads."""

import re
from datetime import date, datetime
from typing import Any

from django import template

from core.exchanges import on_exchanges
from core.forms.wording import in_page_words
from lookup.pages.drawings import share_chart
from lookup.pages.quote_reports import explaining_url
from widthdesk.engine.warnings import LEADING
from widthdesk.quotes.kinds import LABELS
from widthdesk.quotes.options import ALL_OPTIONS
from widthdesk.quotes.seconds import percent, seconds
from widthdesk.quotes.verdicts import FAULTS, VERDICT_LABELS, judged_count, verdicts_to_show
from widthdesk.tablefiles.table import size_text
from widthdesk.values.clock import clock_in
from widthdesk.values.exchanges import BUNDLED_EXCHANGE, CBOE
from widthdesk.values.terms import PHASE_NAMES

register = template.Library()

CLASSES_SHOWN = 7
CLASSES_LISTED = 500
# What a file says is between quotation marks, and stays as it is.
_FLAG_IN_BRACKETS = re.compile(r"“[^”]*”| \(--(?P<flag>[a-z-]+)(?P<value>[^)]*)\)")


@register.inclusion_tag("lookup/checks/summary.html", takes_context=True)
def quote_summary(
    context: template.Context, summary: dict[str, Any], lookup_url: str = "/"
) -> dict[str, Any]:
    """Draws a check's summary.

    `lookup_url` is the page that explains a quote from the parameters of `width/`, if any.
    """
    known_at = context.get("links_known_at")
    counts = summary["verdicts"]
    zones = {row["exchange"]: row["time_zone"] for row in summary.get("exchanges", [])}
    worst = [_worst_row(row, zones, lookup_url, known_at) for row in summary["worst"]]
    return {
        **{name: context.get(name) for name in ("user", "check", "attached", "csrf_token")},
        "summary": summary,
        "leading_warnings": LEADING,
        "verdicts": [
            (VERDICT_LABELS[name], counts[name], name in FAULTS) for name in verdicts_to_show(counts)
        ],
        "exchange_words": on_exchanges(list(zones) or [summary.get("exchange", CBOE)]),
        "mixed": len(zones) > 1,
        "worst": worst,
        "one_zone": len({row["zone"] for row in worst}) == 1,
        "lookup_links": bool(lookup_url),
        "chart": share_chart(summary["shares"]),
        "first_classes": summary["classes"][:CLASSES_SHOWN],
        "more_classes": summary["classes"][CLASSES_SHOWN:CLASSES_LISTED],
        "unlisted_classes": len(summary["classes"][CLASSES_LISTED:]),
        "unlisted_rows": counts["unreadable"] + counts["crossed"] - len(summary["bad_rows"]),
    }


def _worst_row(
    row: dict[str, Any], zones: dict[str, str], lookup_url: str, known_at: str | None
) -> dict[str, Any]:
    """One of the widest quotes, with its phase and time zone in words, and the link that explains it."""
    # A summary that names no exchange is the bundled one's.
    query = row["lookup"] | {"exchange": row.get("exchange", CBOE)}
    clock = clock_in(zones.get(row.get("exchange", ""), BUNDLED_EXCHANGE.time_zone))
    return row | {
        "url": explaining_url(lookup_url, query, known_at),
        "phase_name": PHASE_NAMES[row["phase"]],
        "zone": clock.label(datetime.fromisoformat(row["at"])),
    }


register.filter("size", size_text)
register.filter(judged_count)
register.filter(percent)
register.filter(seconds)


@register.filter
def kind_label(kind: str) -> str:
    return LABELS[kind]


@register.filter
def basis_in_words(basis: str) -> str:
    """A result's `basis`, with the codes of its warnings as words."""
    for code in LEADING:
        basis = basis.replace(code, code.replace("_", " "))
    return basis


@register.filter
def without_flags(message: str) -> str:
    """A message with the page's fields in place of the command's flags.

    A flag in brackets just goes, if the message names its field already or it has no one field.
    """

    def reword(match: re.Match[str]) -> str:
        if not match["flag"]:
            return match[0]
        option = ALL_OPTIONS.get(match["flag"].replace("-", "_"))
        if not option or not option.label or option.label.lower() in message.lower():
            return ""
        value = match["value"].strip()
        if option.words and len(option.words) == 1:
            [value] = option.words.values()
        # A value in capitals only stands for one.
        if not value or value.isupper():
            return f" (“{option.label}”)"
        return f" (“{option.label}”: {value})"

    labels = {name: each.label for name, each in ALL_OPTIONS.items() if each.label}
    return in_page_words(_FLAG_IN_BRACKETS.sub(reword, message), labels=labels)


@register.filter
def iso_day(text: str) -> date:
    return date.fromisoformat(text)


@register.filter
def iso_moment(text: str) -> datetime:
    return datetime.fromisoformat(text)
