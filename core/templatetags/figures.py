"""Filters for figures and dates, available in every template."""

from datetime import date, datetime
from decimal import Decimal

from django import template
from django.utils import timezone

from widthdesk.values import money as amounts
from widthdesk.values.clock import NEVER, Clock, clock_in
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
def limit(width: Decimal | str | None) -> str:
    """A width, like $2.80 or No limit."""
    return "" if width is None or width == "" else amounts.width_words(Decimal(width)).capitalize()


def _page_clock() -> Clock:
    return clock_in(timezone.get_current_timezone_name())


def zone_label(when: datetime) -> str:
    return _page_clock().label(when)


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
    """A moment, like Feb 1, 2013, 08:30 CT, in the time zone of the page."""
    return f"{day(when)}, {timezone.localtime(when):%H:%M} {zone_label(when)}" if when else ""


@register.filter
def end(ends_at: datetime | None) -> str:
    """A period's end, for a cell: its last day, or the time if it ends within a day. Empty if it has none."""
    if not ends_at or ends_at == NEVER:
        return ""
    last = _page_clock().last_covered(ends_at)
    return moment(last) if isinstance(last, datetime) else day(last)


@register.filter
def until(ends_at: datetime | None) -> str:
    """A period's end, for a sentence: “through” its last day, “until” a time, or “with no end”."""
    if not ends_at or ends_at == NEVER:
        return "with no end"
    within_a_day = isinstance(_page_clock().last_covered(ends_at), datetime)
    return f"until {end(ends_at)}" if within_a_day else f"through {end(ends_at)}"
