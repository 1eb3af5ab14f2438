"""Audit entries for pages: a record's history, and the values that an entry changed."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, tzinfo
from typing import Any, NamedTuple

from django import template
from django.conf import settings
from django.urls import NoReverseMatch, reverse
from django.utils import timezone
from django.utils.text import Truncator

from core.exchanges import exchange_url, split_number
from core.models import AuditEntry, User
from core.templatetags.figures import day, end, zone_label
from core.workflow import registered_workflows
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.terms import parse_terms
from widthdesk.values.text import classes_in_words

_MOMENT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+(Z|[-+]\d\d:\d\d)")

MOST_CLASSES = 8
MOST_IN_SUMMARY = 3
# The fields that a summary leads with.
_FIRST = (
    "classes",
    "except classes",
    "terms",
    "effect",
    "starts",
    "through",
    "at",
    "effective",
    "replaces",
    "reason",
)
# The fields that it leaves out.
_ROUTINE = ("status", "version", "format", "exchanges", "circular exchange", "chain")


class ChangedValue(NamedTuple):
    field: str
    before: str
    after: str


class Row(NamedTuple):
    """An entry in the log, with its record's exchanges and the zone in which its times are shown."""

    entry: AuditEntry
    exchanges: list[str]
    zone: tzinfo


def rows_of(entries: Sequence[AuditEntry], book: Rulebook) -> list[Row]:
    """The entries as rows. One about what all exchanges share is in the zone of `book`."""
    of_proposals = {}
    for workflow in registered_workflows.values():
        ids = {each.record_id for each in entries if each.record_type == workflow.record_type}
        for pk, proposal in workflow.model.objects.in_bulk(ids).items():
            of_proposals[workflow.record_type, str(pk)] = workflow.exchanges(proposal)
    rows = []
    for entry in entries:
        if entry.record_type == "circular":
            exchanges = [split_number(entry.record_id)[0]]
        elif entry.record_type == "exchange":
            exchanges = [entry.record_id]
        else:
            exchanges = of_proposals.get((entry.record_type, entry.record_id), [])
        own_book = book.by_exchange.get(exchanges[0], book) if exchanges else book
        rows.append(Row(entry, exchanges, own_book.clock.zone))
    return rows


def differences(entry: AuditEntry) -> list[ChangedValue]:
    """The values that an entry changed, as text."""
    before, after = _flat(entry.before, ""), _flat(entry.after, "")
    return [
        ChangedValue(field, before.get(field, ""), after.get(field, ""))
        for field in {**before, **after}
        if before.get(field, "") != after.get(field, "")
    ]


def summary(entry: AuditEntry) -> str:
    """An entry of many values in a line: the classes that it is about, and the changes that say most."""
    changed = differences(entry)
    notable = sorted((each for each in changed if _is_notable(each)), key=_rank)
    parts = subjects(entry)
    for each in (notable or changed)[:MOST_IN_SUMMARY]:
        after = _short(each.after) or "none"
        if each.before:
            parts.append(f"{each.field}: {_short(each.before)} → {after}")
        else:
            parts.append(f"{each.field}: {after}")
    line = "; ".join(parts)
    return line[:1].upper() + line[1:]


def subjects(entry: AuditEntry) -> list[str]:
    """What an entry is about: its classes, or else its symbol and its number."""
    values = entry.after if isinstance(entry.after, dict) else entry.before
    if not isinstance(values, dict):
        return []
    if isinstance(values.get("classes"), list):
        return [classes_in_words(values["classes"], values.get("except_classes") or (), MOST_CLASSES)]
    return [str(values[name]) for name in ("symbol", "number") if values.get(name)]


def _is_notable(value: ChangedValue) -> bool:
    if value.field in (*_ROUTINE, "symbol", "number"):
        return False
    if value.before:
        return True
    # A new record's classes are its subject already, and a flag that starts as "no" says nothing.
    return value.after != "no" and "classes" not in value.field


def _rank(value: ChangedValue) -> int:
    return _FIRST.index(value.field) if value.field in _FIRST else len(_FIRST)


def _short(text: str) -> str:
    return Truncator(text).chars(120)


def _flat(value: Any, path: str) -> dict[str, str]:
    """Flattens JSON into texts, each under a path of words like `relief 1 starts`."""
    if path.endswith("terms") and value:
        # A draft's terms may be unreadable, and are then shown as they were typed.
        with suppress(BadInput):
            return {path: "; ".join(map(str, parse_terms(value)))}
    if path == "ends at" and isinstance(value, str) and _MOMENT.fullmatch(value):
        return {"through": end(datetime.fromisoformat(value))}
    if isinstance(value, dict):
        parts = [(str(key).replace("_", " "), item) for key, item in sorted(value.items())]
    elif isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        parts = [(str(number), item) for number, item in enumerate(value, 1)]
    else:
        return {path or "value": _text(value)}
    flat: dict[str, str] = {}
    for name, item in parts:
        flat |= _flat(item, f"{path} {name}".lstrip())
    return flat


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and _MOMENT.fullmatch(value):
        with suppress(ValueError, OverflowError):
            local = timezone.localtime(datetime.fromisoformat(value))
            return f"{day(local)}, {local:%H:%M:%S} {zone_label(local)}"
    return "" if value is None else str(value)


register = template.Library()
register.filter(differences)
register.filter(summary)

MOST_ENTRIES = 50


@register.inclusion_tag("core/audit/trail.html", takes_context=True)
def audit_trail(context: template.Context, record_type: str, record_id: object) -> dict[str, Any]:
    """A record's history, in one query. It names staff, so others see only that of their own account."""
    user = getattr(context.get("request"), "user", None)
    if not isinstance(user, User):
        return {}
    own_account = record_type == "account" and str(record_id) == user.username
    if not (user.is_clerk or own_account):
        return {}
    record = {"record_type": record_type, "record_id": str(record_id)}
    entries = list(AuditEntry.objects.filter(**record).order_by("-id")[: MOST_ENTRIES + 1])
    return {**record, "user": user, "entries": entries[:MOST_ENTRIES], "more": len(entries) > MOST_ENTRIES}


@register.filter
def action_label(entry: AuditEntry) -> str:
    """An entry's action in words: `account.token_created` is "Token created"."""
    return entry.action.partition(".")[2].replace("_", " ").capitalize()


@register.filter
def record_page(entry: AuditEntry) -> str:
    """The path of the page of an entry's record, or an empty string if it has none."""
    try:
        if entry.record_type == "circular":
            return exchange_url(settings.WIDTHDESK_RECORD_PAGES["circular"], *split_number(entry.record_id))
        return reverse(settings.WIDTHDESK_RECORD_PAGES[entry.record_type], args=[entry.record_id])
    except (KeyError, NoReverseMatch):
        return ""


@register.filter
def record_type(entry: AuditEntry) -> str:
    return entry.record_type.replace("_", " ").capitalize()
