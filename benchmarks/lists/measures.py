"""What it costs to preview and publish a notice, by the list's history and by its size."""

import random
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice, product
from statistics import median
from string import ascii_uppercase

from django.utils import timezone

from benchmarks.lists.desk import Desk, new_desk, notice
from core.rulebooks import current_calendar
from widthdesk.documents.parts import CHANGE, REPLACE, ROLL_OVER
from widthdesk.values.clock import ONE_DAY

CLASSES, CHANGES_TIMED = 220, 21
SMALL_LIST, LARGE_LIST, ROUNDS = 1_250, 5_000, 3
QUARTER = timedelta(weeks=13)
WIDTHS = [10, 20, 40]
# The measure, its figure, the one it is held against, their ratio, and the target.
Row = tuple[str, str, str, str, str]


def history(quarters: int) -> Row:
    """A change to one class of a list with so many quarters of history, against one of a new list."""
    today = timezone.localdate()
    # Today is in the middle of the last quarter.
    last_start = today - timedelta(weeks=6)
    with new_desk() as desk:
        widths = _some_widths(CLASSES)
        desk.publish(notice(REPLACE, widths, last_start, _last_day(last_start)))
        new = _seconds_to_change(desk, widths, today)
    with new_desk() as desk:
        widths = _publish_history(desk, last_start - QUARTER * (quarters - 1), today)
        old = _seconds_to_change(desk, widths, today)
    name = f"A change to one class, after {quarters} quarters; on a new list"
    return name, f"{old * 1e3:.0f} ms", f"{new * 1e3:.0f} ms", f"{old / new:.2f}", "at most 2"


def size() -> Iterator[Row]:
    """A full list and a rollover of many classes against those of fewer, per class. The best round counts."""
    small, large = [], []
    for _ in range(ROUNDS):
        small.append(_microseconds_per_class(SMALL_LIST))
        large.append(_microseconds_per_class(LARGE_LIST))
    for action, what in [(REPLACE, "Replacing"), (ROLL_OVER, "Rolling over")]:
        ours = min(costs[action] for costs in large)
        other = min(costs[action] for costs in small)
        name = f"{what} a list of {LARGE_LIST:,} classes, per class; one of {SMALL_LIST:,}"
        yield name, f"{ours:.0f} µs", f"{other:.0f} µs", f"{ours / other:.2f}", "about 1"


def _publish_history(desk: Desk, first_day: date, today: date) -> dict[str, int]:
    """Publishes a list, a rollover each quarter, and a change every other trading day. Returns its widths."""
    chance, calendar = random.Random(1), current_calendar()
    widths = _some_widths(CLASSES)
    desk.publish(notice(REPLACE, widths, first_day, _last_day(first_day)))
    day = calendar.next_trading_day(first_day)
    while day < today:
        if day > _last_day(first_day):
            first_day += QUARTER
            desk.publish(notice(ROLL_OVER, {}, first_day, _last_day(first_day)))
        desk.publish(_change(widths, chance.choice(list(widths)), day))
        day = calendar.next_trading_day(calendar.next_trading_day(day))
    return widths


def _seconds_to_change(desk: Desk, widths: dict[str, int], today: date) -> float:
    """The median of changes to different classes."""
    symbols = list(widths)[:CHANGES_TIMED]
    seconds = [desk.seconds_to_publish(_change(widths, symbol, today)) for symbol in symbols]
    desk.require_widths(widths, today)
    return median(seconds)


def _change(widths: dict[str, int], symbol: str, day: date) -> dict[str, object]:
    """Gives a class its next width, and returns the notice that says so. That states no end."""
    previous = widths[symbol]
    widths[symbol] = _next_width(previous)
    data = notice(CHANGE, {symbol: widths[symbol]}, day)
    data["relief"][0]["previous"] = str(previous)
    return data


def _microseconds_per_class(classes: int) -> dict[str, float]:
    """The cost of replacing a list with one in which every fifth width differs, and of rolling that over."""
    today = timezone.localdate()
    widths = _some_widths(classes)
    with new_desk() as desk:
        desk.publish(notice(REPLACE, widths, today - QUARTER, _last_day(today)))
        for symbol in list(widths)[::5]:
            widths[symbol] = _next_width(widths[symbol])
        replacing = desk.seconds_to_publish(notice(REPLACE, widths, today, _last_day(today)))
        next_start = today + QUARTER
        rolling_over = desk.seconds_to_publish(notice(ROLL_OVER, {}, next_start, _last_day(next_start)))
        desk.require_widths(widths, next_start)
    return {REPLACE: replacing / classes * 1e6, ROLL_OVER: rolling_over / classes * 1e6}


def made_up_symbols(count: int) -> list[str]:
    return ["Z" + "".join(letters) for letters in islice(product(ascii_uppercase, repeat=3), count)]


def _some_widths(classes: int) -> dict[str, int]:
    return {symbol: WIDTHS[index % len(WIDTHS)] for index, symbol in enumerate(made_up_symbols(classes))}


def _next_width(width: int) -> int:
    return WIDTHS[(WIDTHS.index(width) + 1) % len(WIDTHS)]


def _last_day(first_day: date) -> date:
    return first_day + QUARTER - ONE_DAY
