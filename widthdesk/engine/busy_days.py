"""A quick test that rules out relief and breakers on most days, however long a class's history.

Each class has a bitmap with two bits a day: one for grants, one for breakers. It is a ring: days that are
RING_DAYS apart share their bits. So a clear bit is certain, and a set one only means "look closer".
"""

from collections.abc import Iterable
from datetime import date

from widthdesk.engine.facts import Breaker, Grant
from widthdesk.values.clock import CENTRAL, Clock
from widthdesk.values.trading_days import FRIDAY, latest_day

# A day's two bits.
GRANT = 0b01
BREAKER = 0b10
RING_DAYS = 4096
NO_DAYS = bytes(RING_DAYS // 4)
_RING_BITS = 2 * RING_DAYS
_WHOLE_RING = (1 << _RING_BITS) - 1


def position(day: date) -> tuple[int, int]:
    """Where a day is in a ring: the index of its byte, and the shift of its two bits within that."""
    return divmod(2 * day.toordinal() % _RING_BITS, 8)


def last_possible_day(grant: Grant) -> date:
    return latest_day(grant.through)


def bits_of(fact: Grant | Breaker, clock: Clock) -> int:
    """The bits of the days on which a grant or a breaker may be running.

    A breaker has them through the next weekday, whatever the calendar; see `Day.carried_over`.
    """
    first_day = clock.day_of(fact.starts_at)
    if isinstance(fact, Grant):
        mark = GRANT
        day_count = (last_possible_day(fact) - first_day).days + 1
        day_count = min(max(day_count, 0), RING_DAYS)
    else:
        mark = BREAKER
        weekday = first_day.weekday()
        # From a Friday or a weekend, it runs through Monday.
        day_count = 2 if weekday < FRIDAY else 8 - weekday
    # In binary this is 0101...01, with one pair for each day.
    low_bit_of_each_day = (4**day_count - 1) // 3
    offset = (2 * first_day.toordinal()) % _RING_BITS
    return (mark * low_bit_of_each_day) << offset


def ring_of(bits: int) -> bytes:
    """The ring with these bits set. What runs past its end wraps round to its start."""
    bits |= bits >> _RING_BITS
    return (bits & _WHOLE_RING).to_bytes(len(NO_DAYS), "little")


def marked(ring: bytes, facts: Iterable[Grant | Breaker], clock: Clock = CENTRAL) -> bytes:
    """A copy of the ring, with the bits set for each day on which one of the facts may be running."""
    bits = int.from_bytes(ring, "little")
    for fact in facts:
        bits |= bits_of(fact, clock)
    return ring_of(bits)


def merged(ring: bytes, other: bytes) -> bytes:
    """A ring with every bit that is set in either."""
    bits = int.from_bytes(ring, "little") | int.from_bytes(other, "little")
    return bits.to_bytes(len(ring), "little")
