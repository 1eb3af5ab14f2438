"""Exchange time. Moments are held in UTC, so that comparing them is exact and quick."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from core.dates import long_date, parse_date_or_time
from core.values import BadValue, quoted

EXCHANGE_ZONE = ZoneInfo("America/Chicago")
NEW_YORK = ZoneInfo("America/New_York")
OPEN, CLOSE = time(8, 30), time(15, 0)
ONE_DAY = timedelta(days=1)
INSTANT = timedelta(microseconds=1)
ALWAYS = datetime(1900, 1, 1, tzinfo=UTC)
NEVER = datetime(9000, 1, 1, tzinfo=UTC)


def day_of(moment: datetime) -> date:
    return moment.astimezone(EXCHANGE_ZONE).date()


def moment_on(day: date, time_of_day: time) -> datetime:
    return datetime.combine(day, time_of_day, EXCHANGE_ZONE).astimezone(UTC)


def start_of(day: date) -> datetime:
    return moment_on(day, time.min)


def end_of(day: date) -> datetime:
    """The first moment after the day."""
    return start_of(day + ONE_DAY)


def parse_day_or_moment(value: object) -> date | datetime:
    """A date, or a moment in UTC. A time with no offset is exchange time."""
    parsed = parse_date_or_time(value)
    if not isinstance(parsed, datetime):
        return parsed
    if parsed.tzinfo is None:
        parsed = parsed.replace(tzinfo=EXCHANGE_ZONE)
    if parsed.utcoffset() != parsed.replace(fold=1).utcoffset():
        raise BadValue(f"{quoted(value)} falls in a change of clocks. Give an offset, such as -06:00.")
    return parsed.astimezone(UTC)


def as_moment(when: date | datetime, time_of_day: time = time.min) -> datetime:
    """`time_of_day` stands in where `when` is only a date."""
    return when.astimezone(UTC) if isinstance(when, datetime) else moment_on(when, time_of_day)


def iso(moment: datetime) -> str:
    return moment.astimezone(EXCHANGE_ZONE).isoformat()


def long_moment(moment: datetime) -> str:
    """A date, with its time unless that is midnight."""
    local = moment.astimezone(EXCHANGE_ZONE)
    return long_date(local) if local.time() == time.min else f"{long_date(local)} at {local:%H:%M} CT"
