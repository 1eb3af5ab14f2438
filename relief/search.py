"""Finds requests by a word, for the queue and the API."""

from contextlib import suppress
from datetime import date

from django.db.models import Q

from circulars.directory import class_symbols
from circulars.series import parse_symbol
from core.values import BadValue


def naming(symbol: str, today: date) -> Q:
    """Requests that name the symbol or its class, or are for all classes."""
    found = Q(all_classes=True)
    for name in {symbol, class_symbols([symbol], today)[symbol]}:
        # SQLite can't look into a JSON list, but its text will do.
        found |= Q(classes__icontains=f'"{name}"')
    return found


def matching(text: str, today: date, staff: bool) -> Q:
    """By id, class, circular, firm or explanation; for staff, also by who wrote it."""
    found = Q(firm__icontains=text) | Q(explanation__icontains=text) | Q(grant__circular__iexact=text)
    if staff:
        found |= Q(created_by__username__iexact=text)
    if (number := text.removeprefix("#")).isdecimal():
        found |= Q(pk=int(number))
    with suppress(BadValue):
        # Any short word could be a symbol, and would find every grant for all classes.
        found |= naming(parse_symbol(text), today) & Q(all_classes=False)
    return found
