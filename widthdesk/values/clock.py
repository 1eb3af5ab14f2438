"""An exchange's time. Moments are held in UTC, so that comparing them is exact and quick."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import orjson

from widthdesk.exceptions import BadValue
from widthdesk.values.dates import CHICAGO, FIRST_YEAR, LAST_YEAR, NEW_YORK, long_date, parse_date_or_time
from widthdesk.values.text import quoted

# The market's hours, in Chicago. They are the same instants for every exchange; see `market_moment`.
OPEN = time(8, 30)
CLOSE = time(15, 0)
ONE_DAY = timedelta(days=1)
INSTANT = timedelta(microseconds=1)
# Before and after every moment that can be asked about.
ALWAYS = datetime(1900, 1, 1, tzinfo=UTC)
NEVER = datetime(9000, 1, 1, tzinfo=UTC)
_LABELS = {CHICAGO.key: "CT", NEW_YORK.key: "ET"}


def parse_when(value: object) -> date | datetime:
    """Reads a date or a time. A time with no offset stays naive until `Clock.place` gives it a zone."""
    if type(value) is datetime and FIRST_YEAR <= value.year <= LAST_YEAR:
        return value
    return parse_date_or_time(value)


@dataclass(frozen=True, slots=True)
class Clock:
    """Where an exchange's days start and end, and how its times are read and shown."""

    zone: ZoneInfo

    @property
    def city(self) -> str:
        return self.zone.key.rpartition("/")[2].replace("_", " ")

    def label(self, moment: datetime | None = None) -> str:
        """The zone's name as it is shown after a time: CT, ET, or its own abbreviation at that moment."""
        if self.zone.key in _LABELS:
            return _LABELS[self.zone.key]
        local = self.local(moment) if moment else None
        return self.zone.tzname(local) or self.city

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.zone)

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()

    def moment_on(self, day: date, time_of_day: time) -> datetime:
        return datetime.combine(day, time_of_day, self.zone).astimezone(UTC)

    def start_of(self, day: date) -> datetime:
        return self.moment_on(day, time.min)

    def end_of(self, day: date) -> datetime:
        """The first moment after the day."""
        return self.start_of(day + ONE_DAY)

    def place(self, when: date | datetime) -> date | datetime:
        """Converts a time to UTC, taking a naive one as this clock's. A date comes back as it is.

        Raises BadValue if the clocks show that time twice or never.
        """
        if not isinstance(when, datetime):
            return when
        if when.tzinfo is None:
            when = when.replace(tzinfo=self.zone)
            if when.utcoffset() != when.replace(fold=1).utcoffset():
                typed = quoted(f"{when:%Y-%m-%d %H:%M}")
                offset = when.isoformat()[-6:]
                raise BadValue(f"{typed} falls in a change of clocks. Give an offset, such as {offset}.")
        return when.astimezone(UTC)

    def as_moment(self, when: date | datetime, time_of_day: time = time.min) -> datetime:
        """A date or a time as a moment in UTC. A date alone means `time_of_day` on it."""
        placed = self.place(when)
        return placed if isinstance(placed, datetime) else self.moment_on(placed, time_of_day)

    def parse_day_or_moment(self, value: object) -> date | datetime:
        """Reads a date, or a time as a moment in UTC."""
        return self.place(parse_when(value))

    def parse_moment(self, value: object) -> datetime:
        """Reads a moment, in UTC. A date alone means its start."""
        if type(value) is datetime and value.tzinfo and FIRST_YEAR <= value.year <= LAST_YEAR:
            return value if value.tzinfo is UTC else value.astimezone(UTC)
        return self.as_moment(parse_when(value))

    def parse_time(self, value: object) -> datetime:
        """Reads a moment, in UTC. A date alone is refused."""
        moment = self.parse_day_or_moment(value)
        if not isinstance(moment, datetime):
            raise BadValue(f"{quoted(value)} has no time of day. Write it like 2013-02-04 08:34.")
        return moment

    def iso(self, moment: datetime) -> str:
        # Every answer has a time, and orjson takes a third as long as `isoformat`. It refuses a subclass.
        return orjson.dumps(moment.astimezone(self.zone), default=datetime.isoformat)[1:-1].decode()

    def long_moment(self, moment: datetime) -> str:
        """A moment in words: its date, and its time unless that is midnight."""
        local = self.local(moment)
        if local.time() == time.min:
            return long_date(local)
        return f"{long_date(local)} at {local:%H:%M} {self.label(moment)}"

    def last_covered(self, ends_at: datetime) -> date | datetime:
        """A period's end as people are told it: the last day covered, or the time if it ends within a day."""
        if self.local(ends_at).time() == time.min:
            return self.day_of(ends_at - INSTANT)
        return ends_at

    def until(self, ends_at: datetime | None) -> str:
        """A period's end in words: “through” its last day, “until” a time, or “with no end”."""
        if ends_at is None or ends_at == NEVER:
            return "with no end"
        end = self.last_covered(ends_at)
        if isinstance(end, datetime):
            return f"until {self.long_moment(end)}"
        return f"through {long_date(end)}"


@cache
def clock_in(time_zone: str) -> Clock:
    return Clock(ZoneInfo(time_zone))


CENTRAL = clock_in(CHICAGO.key)


def market_moment(day: date, time_of_day: time) -> datetime:
    """The moment that a date alone means in a question. `time_of_day` is the market's OPEN or CLOSE."""
    return CENTRAL.moment_on(day, time_of_day)
