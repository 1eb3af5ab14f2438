"""The seconds of each member's classes on each day."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

import polars as pl

from widthdesk.quotes.batch_reader import MAX_MEMBERS
from widthdesk.quotes.cells.days import DAY_RANGE
from widthdesk.quotes.quoting_time.hours import open_hours
from widthdesk.quotes.quoting_time.sums import RunningSums
from widthdesk.quotes.reading import Reading
from widthdesk.quotes.seconds import seconds_text, share_text, to_millis
from widthdesk.quotes.verdicts import NO_CIRCULAR, OK, TOO_WIDE
from widthdesk.tablefiles import TableError

MAX_MEMBER_DAYS = 20_000
# A class's span, which tells its exchange too, with the day and the member. One key is quickest to sum by.
_KEY = (pl.col("class_span").cast(pl.Int64) * DAY_RANGE + pl.col("day")) * MAX_MEMBERS + pl.col("member")
# The kinds of time in which a quote has two sides, each with its verdict.
QUOTED_TIMES = {"within": OK, "too_wide": TOO_WIDE, "uncovered": NO_CIRCULAR}


class MemberDay(NamedTuple):
    """A member's day on an exchange, each by its number."""

    exchange: int
    day: int
    member: int


@dataclass(frozen=True)
class Times:
    """The milliseconds of some series. While a quote was `uncovered`, no circular gave it a limit."""

    series: int = 0
    open: int = 0
    within: int = 0
    too_wide: int = 0
    uncovered: int = 0

    def __add__(self, other: "Times") -> "Times":
        return Times(
            series=self.series + other.series,
            open=self.open + other.open,
            within=self.within + other.within,
            too_wide=self.too_wide + other.too_wide,
            uncovered=self.uncovered + other.uncovered,
        )

    @property
    def share(self) -> float:
        """The share within the limit, roughly: for ranking."""
        return self.within / self.open

    def is_below(self, percent: Decimal | None) -> bool | None:
        """Whether the share is below a percentage. None if there is none, or if uncovered time decides."""
        if percent is None:
            return None
        if 100 * self.within >= percent * self.open:
            return False
        return True if 100 * (self.within + self.uncovered) < percent * self.open else None

    def figures(self) -> dict[str, Any]:
        """The figures as the result gives them. With uncovered time, the share is not known."""
        return {
            "series": self.series,
            "open_seconds": seconds_text(self.open),
            "within_seconds": seconds_text(self.within),
            "too_wide_seconds": seconds_text(self.too_wide),
            "unquoted_seconds": seconds_text(self.open - self.within - self.too_wide - self.uncovered),
            "uncovered_seconds": seconds_text(self.uncovered),
            "share": None if self.uncovered else share_text(self.within, self.open),
        }


class Totals:
    """Adds up series and stretches, as `Stretches.of` gives them."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._sums = RunningSums(["key"])
        self._member_days: set[tuple[int, ...]] = set()

    def add(self, series_days: pl.DataFrame, stretches: pl.DataFrame) -> None:
        """Raises TableError if there are too many members and days."""
        self._member_days.update(series_days.select(MemberDay._fields).unique().iter_rows())
        if len(self._member_days) > MAX_MEMBER_DAYS:
            raise TableError(
                f"The members and their days come to more than the limit of {MAX_MEMBER_DAYS:,}. Check the "
                "column that says whose quote it is (--by NAME), or report on fewer days at a time."
            )
        self._sums.add(series_days.select(key=_KEY, series=pl.lit(1, pl.Int64)))
        durations = {
            name: pl.col("duration") * (pl.col("verdict") == each) for name, each in QUOTED_TIMES.items()
        }
        self._sums.add(stretches.select(key=_KEY, **durations))

    def by_class(self) -> dict[MemberDay, dict[str, Times]]:
        """The times of each member's day by class, in the order of exchange, day, member and class."""
        sums = self._sums.total()
        if sums.is_empty():
            return {}
        reading = self._reading
        codes = pl.Series([book.exchange.code for book in reading.books])
        spans = sums["key"] // MAX_MEMBERS // DAY_RANGE
        exchanges = pl.Series(
            [reading.books.index(span.book) if span else 0 for span in reading.cases.spans.spans]
        )
        sums = (
            sums.with_columns(
                exchange=exchanges.gather(spans),
                day=pl.col("key") // MAX_MEMBERS % DAY_RANGE,
                member=pl.col("key") % MAX_MEMBERS,
                option_class=reading.cases.classes(spans),
            )
            .group_by(*MemberDay._fields, "option_class")
            .agg(pl.sum("series", *QUOTED_TIMES))
        )
        members = pl.Series(reading.members.names)
        sums = sums.sort(
            codes.gather(sums["exchange"]), "day", members.gather(sums["member"]), "option_class"
        )
        open_millis = cache(self._open_millis)
        times: dict[MemberDay, dict[str, Times]] = {}
        for exchange, day, member, option_class, series, within, too_wide, uncovered in sums.iter_rows():
            # Running sums are rounded, so that the parts never exceed the whole.
            quoted = [
                to_millis(within),
                to_millis(within + too_wide),
                to_millis(within + too_wide + uncovered),
            ]
            times.setdefault(MemberDay(exchange, day, member), {})[option_class] = Times(
                series=series,
                open=series * open_millis(exchange, day),
                within=quoted[0],
                too_wide=quoted[1] - quoted[0],
                uncovered=quoted[2] - quoted[1],
            )
        return times

    def _open_millis(self, exchange: int, day: int) -> int:
        hours = open_hours(self._reading, exchange, day)
        assert hours is not None
        return (hours[1] - hours[0]) // timedelta(milliseconds=1)
