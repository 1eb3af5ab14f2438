"""Filters for figures and dates, available in every template."""

from datetime import date, datetime
from decimal import Decimal

from django import template
from django.utils import timezone

from widthdesk.values import money as amounts
from widthdesk.values.dates import MONTH_NAMES
from widthdesk.values.text import some_of

register = template.Library()
register.filter(some_of)


@register.filter
def money(amount: Decimal | str | None) -> str:
    return "" if amount is None or amount == "" else amounts.money(Decimal(amount))


@register.filter
def dollars(amount: Decimal | str | None) -> str:
    return "" if amount is None or amount == "" else amounts.dollars(Decimal(amount))


@register.filter
def day(when: date | datetime | None) -> str:
    """A date, like Feb 1, 2013."""
    if not when:
        return ""
    if isinstance(when, datetime):
        when = timezone.localtime(when)
    return f"{MONTH_NAMES[when.month - 1][:3]} {when.day}, {when.year}"


@register.filter
def moment(when: datetime | None) -> str:
    """A moment, like Feb 1, 2013, 08:30 CT."""
    return f"{day(when)}, {timezone.localtime(when):%H:%M} CT" if when else ""
