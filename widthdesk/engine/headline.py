"""A proposal's consequences in one sentence, such as “Widens 3 classes by up to 20x, from 14 months ago”."""

from datetime import datetime, timedelta
from decimal import ROUND_UP, Decimal

from widthdesk.documents.compare.cells import difference_in_words
from widthdesk.engine.consequences import (
    COVERS,
    NARROWS,
    UNCOVERS,
    UNLIMITED,
    WIDENS,
    Consequences,
    WidthMove,
)
from widthdesk.engine.facts import UNLISTED
from widthdesk.values.clock import Clock
from widthdesk.values.money import plain
from widthdesk.values.terms import SCOPE_WORDS
from widthdesk.values.text import classes_in_words, listed

MOST_EXCEPTIONS = 3
# Each is used from two of it on.
_UNITS = {
    "year": timedelta(days=365),
    "month": timedelta(days=30.4),
    "day": timedelta(days=1),
    "hour": timedelta(hours=1),
    "minute": timedelta(minutes=1),
}


def headline(found: Consequences, clock: Clock, now: datetime) -> str:
    if not found.shifts:
        return "Changes no limit."
    order = (WIDENS, NARROWS, COVERS, UNCOVERS)
    parts = listed([shift_in_words(found, each) for each in order if each in found.shifts])
    return f"{parts[0].upper()}{parts[1:]}, from {since_in_words(found.since, clock, now)}."


def shift_in_words(found: Consequences, direction: str) -> str:
    shift = found.shifts[direction]
    classes = _classes(shift.classes, found.compared)
    if direction == COVERS:
        return f"sets new limits for {classes}"
    if direction == UNCOVERS:
        return f"leaves limits of {classes} with no circular"
    assert shift.largest
    if (factor := shift.largest.factor) == UNLIMITED:
        return f"{direction} {classes} {'to' if direction == WIDENS else 'from'} no limit"
    if direction == WIDENS:
        return f"widens {classes} by up to {times(factor)}"
    return f"narrows {classes} by up to {min(max(round(100 - 100 / factor), 1), 99)}%"


def move_in_words(move: WidthMove) -> str:
    """Such as “For IBM electronically, for bids up to $100, $5.00 narrows to $0.50”."""
    who = "an unlisted stock" if move.symbol == UNLISTED else move.symbol
    where = f"For {who}{' LEAPS' * move.case.leaps} {SCOPE_WORDS[move.case.scope]}"
    if move.bids is None:
        return f"{where}, a breaker's {plain(move.before)}x becomes {plain(move.after)}x."
    return f"{where}, {difference_in_words(move.bids, move.before, move.after)}."


def times(factor: Decimal) -> str:
    """A ratio like 1.25x, rounded up so that it never understates."""
    return f"{plain(factor.quantize(Decimal('0.01' if factor < 10 else 1), ROUND_UP))}x"


def _classes(changed: set[str], compared: set[str]) -> str:
    if UNLISTED not in changed:
        return min(changed) if len(changed) == 1 else f"{len(changed):,} classes"
    if len(left := compared - changed) <= MOST_EXCEPTIONS:
        return classes_in_words((), left)
    return f"all but {len(left):,} classes"


def since_in_words(moment: datetime, clock: Clock, now: datetime) -> str:
    """A past moment by its distance, in which a wrong year stands out; a coming one by its date."""
    if moment > now:
        return clock.long_moment(moment)
    counts = ((unit, (now - moment) // length) for unit, length in _UNITS.items())
    return next((f"{count} {unit}s ago" for unit, count in counts if count >= 2), "now")
