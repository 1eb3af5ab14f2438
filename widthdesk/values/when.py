"""The days on which something holds: a circular, one of its columns, or a class's place in a column."""

from datetime import date
from typing import NamedTuple

from widthdesk.values.clock import ONE_DAY
from widthdesk.values.dates import long_date
from widthdesk.values.text import listed


class When(NamedTuple):
    """A period from a first day through a last, where None is an open end.

    If it lists `days`, it holds only on those.
    """

    starts: date | None = None
    through: date | None = None
    days: tuple[date, ...] = ()

    def holds_on(self, day: date) -> bool:
        in_period = (self.starts or date.min) <= day <= (self.through or date.max)
        return in_period and (not self.days or day in self.days)

    @property
    def edges(self) -> set[date]:
        """The days at whose start it can begin or cease to hold."""
        edges = {day for day in (self.starts, *self.days) if day}
        edges.update(day + ONE_DAY for day in (*self.days, self.through) if day)
        return edges

    def __str__(self) -> str:
        if self.days:
            return f"only on {listed([long_date(day) for day in self.days])}"
        words = []
        if self.starts:
            words.append(f"from {long_date(self.starts)}")
        if self.through:
            words.append(f"through {long_date(self.through)}")
        return " ".join(words)
