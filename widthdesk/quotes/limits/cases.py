"""Finding each quote's case: its span of time, phase, LEAPS flag and breaker flag."""

from datetime import datetime
from typing import Any

import polars as pl

from widthdesk.engine.resolve import resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.quotes.cells.clocks import DAY, microseconds
from widthdesk.quotes.cells.columns import as_indexes, distinct, filled, sorted_unique
from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.cells.memo import Coded
from widthdesk.quotes.limits.schedules import Schedules
from widthdesk.quotes.limits.spans import NO_DAY, ClassDay, Spans
from widthdesk.quotes.limits.warnings import Warnings
from widthdesk.values.dates import long_date
from widthdesk.values.terms import ALL_PHASES

# Keys pack several small numbers into one, which is far quicker to look up than a group of columns.
_DAYS, _ROOTS, _DAY_MICROS = 2**17, 2**18, 2**38
_BREAKER_FLAGS = (False, True, None)
_CASES_IN_SPAN = len(ALL_PHASES) * len(_BREAKER_FLAGS) * 2
_MAX_REMEMBERED_DAYS = 500_000
_UNCOVERED = "No circular on file covers this moment for this class."


class Cases:
    def __init__(self, books: list[Rulebook], known_at: datetime, roots: list[str]) -> None:
        self.spans, self.schedules, self.warnings = Spans(known_at), Schedules(), Warnings()
        self.unserved: dict[str, None] = {}  # What the engine says of phases that no row serves.
        self._books, self._known_at, self._roots = books, known_at, roots
        self._days: dict[int, ClassDay] = {0: NO_DAY}
        self._schedule_of_case = pl.Series([0] * _CASES_IN_SPAN, dtype=pl.Int64)
        self._classes = pl.Series([None], dtype=pl.String)  # By span.

    def find(self, quotes: pl.DataFrame) -> tuple[pl.Series, pl.Series, Coded]:
        """Each quote's span, class and tier."""
        spans, leaps_from = self._spans(quotes)
        leaps = filled(quotes["expiration"] >= leaps_from, False).cast(pl.Int32)
        if "leaps" in quotes:
            leaps = quotes["leaps"].fill_null(leaps)
        breaker = quotes["breaker"].fill_null(2) if "breaker" in quotes else 2
        cases = ((spans * len(ALL_PHASES) + quotes["phase"]) * len(_BREAKER_FLAGS) + breaker) * 2 + leaps
        schedules = self._schedules(as_indexes(cases))
        self._warn(schedules, quotes["day"])
        return spans, self._classes[as_indexes(spans)], self.schedules.tiers_for(schedules, quotes["bid"])

    def _warn(self, schedules: pl.Series, days: pl.Series) -> None:
        for key in sorted_unique(schedules * _DAYS + filled(days, -1) + 1).to_list():
            number, day = divmod(key, _DAYS)
            if resolution := self.schedules.resolutions.get(number):
                self.warnings.about_day(resolution, day_from(day - 1))

    def _spans(self, quotes: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
        symbols = quotes["root"] + quotes["underlying"] * _ROOTS if "underlying" in quotes else quotes["root"]
        if "exchange" in quotes:
            symbols += quotes["exchange"] * _ROOTS**2
        numbers = quotes["day"]
        if quotes["problem"].count():
            unreadable = quotes["problem"].is_not_null()
            symbols, numbers = symbols.set(unreadable, 0), numbers.set(unreadable, None)
        values, codes = _distinct_keys(symbols, numbers)
        if len(self._days) > _MAX_REMEMBERED_DAYS:
            self._days = {0: NO_DAY}
        days = [self._days.get(key) or self._day(key) for key in values]
        spans = pl.Series([day.first_span for day in days], dtype=pl.Int32)[codes]
        if any(day.changes for day in days):
            split = pl.Series([bool(day.changes) for day in days])[codes].arg_true()
            passed = _changes_passed(days, values, codes[split], quotes[["micros", "day"]][split])
            spans.scatter(split, spans[split] + passed)
        return spans, pl.Series([day.first_leaps_day for day in days], dtype=pl.Int32)[codes]

    def _day(self, key: int) -> ClassDay:
        symbols, day = divmod(key, _DAYS)
        rest, root = divmod(symbols, _ROOTS)
        exchange, underlying = divmod(rest, _ROOTS)
        book = self._books[exchange]
        self._days[key] = self.spans.on(book, self._roots[root], self._roots[underlying], day - 1)
        return self._days[key]

    def _schedules(self, cases: pl.Series) -> pl.Series:
        if added := self.spans.spans[len(self._classes) :]:
            classes = pl.Series([span and span.option_class.symbol for span in added], dtype=pl.String)
            self._classes = pl.concat([self._classes, classes]).rechunk()
            room = len(added) * _CASES_IN_SPAN
            self._schedule_of_case = self._schedule_of_case.extend_constant(None, room).rechunk()
        schedules = self._schedule_of_case[cases]
        if not schedules.has_nulls():
            return schedules
        new = cases.filter(schedules.is_null()).unique().sort()
        self._schedule_of_case.scatter(new, [self._resolve(case) for case in new.to_list()])
        return self._schedule_of_case[cases]

    def _resolve(self, case: int) -> int:
        rest, leaps = divmod(case, 2)
        rest, breaker = divmod(rest, len(_BREAKER_FLAGS))
        number, phase = divmod(rest, len(ALL_PHASES))
        span = self.spans.spans[number]
        assert span is not None
        try:
            resolution = resolve(
                span.book,
                span.symbol,
                span.start,
                self._known_at,
                ALL_PHASES[phase],
                bool(leaps),
                _BREAKER_FLAGS[breaker],
            )
        except NoCircular as error:
            # The span's first day may not be the quote's, so a message that names it won't do.
            if long_date(span.book.clock.day_of(span.start)) in str(error):
                return self.schedules.uncovered(_UNCOVERED)
            self.unserved[f"{span.book.exchange.code}: {error}"] = None
            return self.schedules.uncovered(str(error))
        self.warnings.about_class(resolution)
        return self.schedules.number_of(resolution)


def _distinct_keys(numbers: pl.Series, days: pl.Series) -> tuple[list[int], pl.Series]:
    """The distinct keys of a number and a day, and the place of each row's. No day counts as day -1."""
    days = filled(days, -1)
    first: Any = days.min()
    last: Any = days.max()
    count = last - first + 1
    pairs, codes = distinct(numbers * count + (days - first))  # Packed closely, which is quicker.
    return [pair // count * _DAYS + pair % count + first + 1 for pair in pairs.to_list()], codes


def _changes_passed(
    days: list[ClassDay], keys: list[int], codes: pl.Series, quotes: pl.DataFrame
) -> pl.Series:
    """How many of its day's changes, such as a breaker at 10:15, lie at or before each quote."""
    changes: list[int] = []
    before = []
    for code, (day, key) in enumerate(zip(days, keys, strict=True)):
        before.append(len(changes))
        for moment in day.changes:
            changes.append(code * _DAY_MICROS + microseconds(moment) - (key % _DAYS - 1) * DAY)
    since_origin = filled(quotes["micros"] - quotes["day"].cast(pl.Int64) * DAY, 0)
    places = pl.Series(changes).search_sorted(codes.cast(pl.Int64) * _DAY_MICROS + since_origin, side="right")
    return places.cast(pl.Int32) - pl.Series(before, dtype=pl.Int32)[codes]
