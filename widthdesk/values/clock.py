"""Exchange time. Moments are held in UTC, so that comparing them is exact and quick."""

from datetime import UTC, date, datetime, time, timedelta

from widthdesk.exceptions import BadValue
from widthdesk.values.dates import CHICAGO, FIRST_YEAR, LAST_YEAR, long_date, parse_date_or_time
from widthdesk.values.text import quoted

EXCHANGE_ZONE = CHICAGO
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
    if type(value) is datetime and value.tzinfo and FIRST_YEAR <= value.year <= LAST_YEAR:
        return value.astimezone(UTC)
    parsed = parse_date_or_time(value)
    if not isinstance(parsed, datetime):
        return parsed
    if parsed.tzinfo is None:
        parsed = parsed.replace(tzinfo=EXCHANGE_ZONE)
    if parsed.utcoffset() != parsed.replace(fold=1).utcoffset():
        raise BadValue(f"{quoted(value)} falls in a change of clocks. Give an offset, such as -06:00.")
    return parsed.astimezone(UTC)


def as_moment(when: date | datetime, time_of_day: time = time.min) -> datetime:
    """A date or a time as a moment in UTC. `time_of_day` stands in where `when` is only a date."""
    return when.astimezone(UTC) if isinstance(when, datetime) else moment_on(when, time_of_day)


def iso(moment: datetime) -> str:
    return moment.astimezone(EXCHANGE_ZONE).isoformat()


def long_moment(moment: datetime) -> str:
    """A date, with its time unless that is midnight."""
    local = moment.astimezone(EXCHANGE_ZONE)
    return long_date(local) if local.time() == time.min else f"{long_date(local)} at {local:%H:%M} CT"


def parse_moment(value: object) -> datetime:
    """A moment. A date alone means its start."""
    return as_moment(parse_day_or_moment(value))


def parse_time(value: object) -> datetime:
    """A moment, which must have its time of day."""
    moment = parse_day_or_moment(value)
    if not isinstance(moment, datetime):
        raise BadValue(f"{quoted(value)} has no time of day. Write it like 2013-02-04 08:34.")
    return moment
