"""The model's calendar, and the days on which histories play."""

from calendar import FRIDAY
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

CHICAGO, NEW_YORK = ZoneInfo("America/Chicago"), ZoneInfo("America/New_York")
DAY = timedelta(days=1)
FOR_EVER = datetime(3000, 1, 1, tzinfo=CHICAGO)
# Around a change of clocks, on March 11, and the end of a cycle, on the 16th. No holiday falls near.
DAYS = [date(2040, 3, 5) + DAY * n for n in range(17)]


class Calendar:
    """A `through` is a last day, a cycle as (year, month), or None for no end."""

    def __init__(self, zone):
        self.zone = zone
        # Each is a day, and whether it is closed. Later entries lie over earlier ones.
        self.closures = []

    def midnight(self, day):
        return datetime.combine(day, time.min, self.zone)

    def day_of(self, moment):
        return moment.astimezone(self.zone).date()

    def is_open(self, day):
        return day.weekday() <= FRIDAY and not dict(self.closures).get(day)

    def open_day_from(self, day):
        while not self.is_open(day):
            day += DAY
        return day

    def open_day_until(self, day):
        while not self.is_open(day):
            day -= DAY
        return day

    def last_day(self, through):
        if not isinstance(through, tuple):
            return through
        third_week = [date(*through, number) for number in range(15, 22)]
        [friday] = [day for day in third_week if day.weekday() == FRIDAY]
        return self.open_day_until(friday)

    def end(self, through):
        return self.midnight(self.last_day(through) + DAY) if through else FOR_EVER
