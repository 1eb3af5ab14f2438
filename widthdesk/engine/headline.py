"""A summary in one sentence, such as “Widens 3 classes by up to 20x, from 14 months ago”."""

from datetime import datetime, timedelta
from decimal import ROUND_UP, Decimal

from widthdesk.engine.diff import COVERS, UNCOVERS
from widthdesk.engine.facts import UNLISTED
from widthdesk.engine.summary import LargestChange, Summary
from widthdesk.values.clock import Clock
from widthdesk.values.comparison import NARROWS, UNLIMITED, WIDENS
from widthdesk.values.money import plain
from widthdesk.values.terms import SCOPE_WORDS
from widthdesk.values.text import classes_in_words, listed

NO_CHANGE = "Changes no limit."
MOST_EXCEPTIONS = 3
# A time ago is given in the largest unit of which it has at least two.
_UNITS = {
    "year": timedelta(days=365),
    "month": timedelta(days=30.4),
    "day": timedelta(days=1),
    "hour": timedelta(hours=1),
    "minute": timedelta(minutes=1),
}


def headline(summary: Summary, clock: Clock, now: datetime) -> str:
    if not summary.totals:
        return NO_CHANGE
    directions = [each for each in (WIDENS, NARROWS, COVERS, UNCOVERS) if each in summary.totals]
    changes = listed([total_in_words(summary, direction) for direction in directions])
    return f"{changes[0].upper()}{changes[1:]}, from {since_in_words(summary.since, clock, now)}."


def total_in_words(summary: Summary, direction: str) -> str:
    """All the changes in one direction, as a phrase: “narrows IBM by up to 50%”."""
    total = summary.totals[direction]
    classes = _classes_in_words(total.classes, summary.compared)
    if direction == COVERS:
        return f"sets new limits for {classes}"
    if direction == UNCOVERS:
        return f"leaves limits of {classes} with no circular"
    assert total.largest
    factor = total.largest.factor
    if direction == WIDENS:
        if factor == UNLIMITED:
            return f"widens {classes} to no limit"
        return f"widens {classes} by up to {_factor_in_words(factor)}"
    if factor == UNLIMITED:
        return f"narrows {classes} from no limit"
    percent = round(100 - 100 / factor)
    return f"narrows {classes} by up to {min(max(percent, 1), 99)}%"


def change_in_words(change: LargestChange) -> str:
    """One change as a sentence: “For IBM electronically, for bids up to $100, $5.00 narrows to $0.50.”"""
    series = "an unlisted stock" if change.symbol == UNLISTED else change.symbol
    if change.case.leaps:
        series += " LEAPS"
    where = f"For {series} {SCOPE_WORDS[change.case.scope]}"
    comparison = change.comparison
    if change.of_breaker:
        return f"{where}, a breaker's {plain(comparison.before)}x becomes {plain(comparison.after)}x."
    return f"{where}, {comparison.in_words()}."


def since_in_words(moment: datetime, clock: Clock, now: datetime) -> str:
    """Words a coming moment by its date, and a past one by its distance, in which a wrong year stands out."""
    if moment > now:
        return clock.long_moment(moment)
    for unit, length in _UNITS.items():
        count = (now - moment) // length
        if count >= 2:
            return f"{count} {unit}s ago"
    return "now"


def _factor_in_words(factor: Decimal) -> str:
    """A ratio like 1.25x, rounded up so that it never understates."""
    precision = Decimal("0.01") if factor < 10 else Decimal(1)
    return f"{plain(factor.quantize(precision, ROUND_UP))}x"


def _classes_in_words(changed: set[str], compared: set[str]) -> str:
    if UNLISTED not in changed:
        return min(changed) if len(changed) == 1 else f"{len(changed):,} classes"
    unchanged = compared - changed
    if len(unchanged) <= MOST_EXCEPTIONS:
        return classes_in_words((), unchanged)
    return f"all but {len(unchanged):,} classes"
