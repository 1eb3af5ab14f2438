"""An exchange, and how its code and its time zone are read."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from widthdesk.exceptions import BadValue
from widthdesk.values.clock import ALWAYS, Clock, clock_in
from widthdesk.values.dates import CHICAGO, parse_zone
from widthdesk.values.text import quoted

# In place of a code, where a list can have every exchange's records.
EVERY_EXCHANGE = "all"
MAX_EXCHANGES = 50


@dataclass(frozen=True, slots=True)
class Exchange:
    """An options exchange. It never changes, since its time zone decides when its rules hold.

    The last two fields are words for answers: where a market order that is out of range goes, and on what
    condition relief is granted. Answers say nothing of either where it isn't known.
    """

    code: str
    name: str
    time_zone: str
    recorded_at: datetime
    out_of_range_route: str = ""
    relief_condition: str = ""

    @property
    def clock(self) -> Clock:
        return clock_in(self.time_zone)


# Every rulebook has this one. Whatever was stored with no exchange belongs to it.
BUNDLED_EXCHANGE = Exchange(
    code="CBOE",
    name="Chicago Board Options Exchange",
    time_zone=CHICAGO.key,
    recorded_at=ALWAYS,
    out_of_range_route="PAR",
    relief_condition="markets stay competitive",
)
CBOE = BUNDLED_EXCHANGE.code


def parse_exchange(value: object) -> str:
    """Reads an exchange's code, and gives it in capitals."""
    code = str(value).strip().upper()
    if code == EVERY_EXCHANGE.upper():
        raise BadValue(
            f"{quoted(value)} stands for every exchange, and only in lists. Give one exchange's code."
        )
    if not (isinstance(value, str) and re.fullmatch(r"[A-Z][A-Z0-9_-]{0,15}", code)):
        raise BadValue(
            f"{quoted(value)} is not an exchange's code. "
            "Give up to 16 letters, digits, hyphens and underscores, with a letter first."
        )
    return code


def parse_exchange_or_all(value: object) -> str:
    return EVERY_EXCHANGE if str(value).strip().lower() == EVERY_EXCHANGE else parse_exchange(value)


def parse_time_zone(value: object) -> str:
    """Reads a time zone, and gives its name. A bare offset is refused, since it has no summer time."""
    zone = parse_zone(value)
    if zone is UTC and not str(value).strip().startswith(("+", "-")):
        return "UTC"
    # These two are whatever the machine is set to.
    if not isinstance(zone, ZoneInfo) or zone.key in ("localtime", "posixrules"):
        raise BadValue(f"{quoted(value)} names no place. Give a zone like America/New_York, or ET or CT.")
    return zone.key


def shared_clock(exchanges: Iterable[Exchange]) -> Clock:
    """The clock of exchanges that are covered together. Raises BadValue unless they have one time zone."""
    first, *others = exchanges
    for other in others:
        if other.time_zone != first.time_zone:
            raise BadValue(
                f"{first.code} is in {first.time_zone} and {other.code} in {other.time_zone}, but exchanges "
                "that are covered together must share a time zone. Cover them separately."
            )
    return first.clock
