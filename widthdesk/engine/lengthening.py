"""The relief and the breakers that closing or opening a day makes last longer.

Ends are compared, and not widths: wider relief can hide a breaker until the day that it is withdrawn.
"""

from datetime import date, datetime
from typing import NamedTuple

from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ALWAYS, INSTANT, NEVER


class Widening(NamedTuple):
    """A breaker or a grant, for one class. A grant for all classes has no symbol."""

    kind: str
    id: int
    symbol: str


def lasting_longer(before: Rulebook, after: Rulebook, day: date) -> dict[Widening, datetime]:
    """What lasts longer on any exchange, with its new end. The rulebooks differ in whether `day` is open."""
    longer: dict[Widening, datetime] = {}
    for code, book in after.by_exchange.items():
        old_ends = _ends_of_running(before.on(code), day)
        for widening, ends_at in _ends_of_running(book, day).items():
            if ends_at > old_ends.get(widening, ALWAYS):
                longer.setdefault(widening, ends_at)
    return longer


def _ends_of_running(book: Rulebook, day: date) -> dict[Widening, datetime]:
    """The end of each breaker and grant that runs at some moment of a day."""
    start, end = book.clock.start_of(day), book.clock.end_of(day) - INSTANT
    ends = {}
    for symbol in book.breakers:
        for breaker, ends_at in breakers_during(book, symbol, start, end, NEVER):
            ends[Widening("breaker", breaker.id, symbol)] = ends_at
    for symbol in book.grants:
        for grant, ends_at in grants_during(book, symbol, start, end, NEVER):
            # Relief for all classes is met under every symbol, and counts once.
            if grant.classes or not symbol:
                ends[Widening("relief", grant.id, symbol)] = ends_at
    return ends
