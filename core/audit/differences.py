"""An entry's before and after, as the values that differ."""

import re
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from django.utils import timezone

from core.models import AuditEntry
from core.templatetags.figures import day

_MOMENT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+(Z|[-+]\d\d:\d\d)")


class Difference(NamedTuple):
    field: str
    before: str
    after: str


def differences(entry: AuditEntry) -> list[Difference]:
    before, after = _flat(entry.before, ""), _flat(entry.after, "")
    return [
        Difference(field, before.get(field, ""), after.get(field, ""))
        for field in {**before, **after}
        if before.get(field, "") != after.get(field, "")
    ]


def _flat(value: Any, path: str) -> dict[str, str]:
    if isinstance(value, dict):
        parts = [(str(key).replace("_", " "), item) for key, item in sorted(value.items())]
    elif isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        parts = [(str(number), item) for number, item in enumerate(value, 1)]
    else:
        return {path or "value": _text(value)}
    return {
        field: text for name, item in parts for field, text in _flat(item, f"{path} {name}".lstrip()).items()
    }


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and _MOMENT.fullmatch(value):
        with suppress(ValueError, OverflowError):
            local = timezone.localtime(datetime.fromisoformat(value))
            return f"{day(local)}, {local:%H:%M:%S} CT"
    return "" if value is None else str(value)
