"""The class directory and the calendar as they stand now, for forms and lists."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Q

from circulars.models import ClassRecord, Closure, RootRecord
from circulars.trading_days import TradingCalendar


def current_calendar() -> TradingCalendar:
    rows = Closure.objects.order_by("id").values_list("day", "reason", "closed")
    latest = {day: (reason, closed) for day, reason, closed in rows}
    return TradingCalendar({day: reason for day, (reason, closed) in latest.items() if closed})


def classes_on(day: date, symbols: Iterable[str] | None = None) -> dict[str, ClassRecord]:
    records = ClassRecord.objects.filter(Q(starts=None) | Q(starts__lte=day)).order_by("id")
    if symbols is not None:
        records = records.filter(symbol__in=list(symbols))
    return {record.symbol: record for record in records}


def roots_on(day: date) -> dict[str, str]:
    """Each root's class."""
    records = RootRecord.objects.filter(
        Q(starts=None) | Q(starts__lte=day), Q(through=None) | Q(through__gte=day)
    )
    latest = dict(records.order_by("id").values_list("root", "symbol"))
    return {root: symbol for root, symbol in latest.items() if symbol}


def class_symbols(roots: Iterable[str], day: date) -> dict[str, str]:
    """The class that each typed symbol belongs to, as a lookup on that day would find it."""
    classes = roots_on(day)
    undigited = {root: root.rstrip("0123456789") for root in roots}
    return {root: classes.get(root) or classes.get(bare, bare) for root, bare in undigited.items()}
