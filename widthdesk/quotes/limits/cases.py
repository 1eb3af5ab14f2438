"""Finding each quote's case: its span of time, phase, LEAPS flag and breaker flag."""

from datetime import datetime
from typing import Any

import polars as pl

from widthdesk.engine.resolve import resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.quotes.cells.clocks import DAY, microseconds
from widthdesk.quotes.cells.columns import as_indexes, distinct, filled, sorted_unique
from widthdesk.quotes.cells.days import DAY_RANGE, day_from
from widthdesk.quotes.cells.memo import Coded
from widthdesk.quotes.limits.schedules import Schedules
from widthdesk.quotes.limits.spans import NO_DAY, ClassDay, Spans, SymbolSpan
from widthdesk.quotes.limits.warnings import EngineWarnings
from widthdesk.values.dates import long_date
from widthdesk.values.terms import ALL_PHASES

# Keys pack several small numbers into one, which is far quicker to look up than a group of columns.
# These are the ranges that a key leaves for each.
_ROOTS = 2**18
_DAY_MICROS = 2**38
_BREAKER_FLAGS = (False, True, None)
_NO_BREAKER_FLAG = _BREAKER_FLAGS.index(None)
_CASES_IN_SPAN = len(ALL_PHASES) * len(_BREAKER_FLAGS) * 2
_MAX_REMEMBERED_DAYS = 500_000
_UNCOVERED = "No circular on file covers this moment for this class."


class Cases:
    """Finds the limit of each quote, asking the engine once for each distinct case."""

    def __init__(self, books: list[Rulebook], known_at: datetime, roots: list[str], max_spans: float) -> None:
        self.spans = Spans(known_at, max_spans)
        self.schedules = Schedules()
        self.warnings = EngineWarnings()
        self.notes: dict[str, None] = {}  # The engine's messages on phases for which a circular has no row.
        self.uncovered: dict[str, str] = {}  # Why no circular covers some quote, by exchange.
        self._books = books
        self._known_at = known_at
        self._roots = roots
        self._days: dict[int, ClassDay] = {0: NO_DAY}
        self._schedule_of_case = pl.Series([0] * _CASES_IN_SPAN, dtype=pl.Int64)
        self._classes = pl.Series([None], dtype=pl.String)  # By span.
        self._ends = pl.Series([None], dtype=pl.Int64)  # By span.

    def find(self, quotes: pl.DataFrame) -> tuple[pl.Series, pl.Series, Coded]:
        """Each quote's span, class and tier."""
        spans, leaps = self.locate(quotes)
        breaker = quotes["breaker"].fill_null(_NO_BREAKER_FLAG) if "breaker" in quotes else _NO_BREAKER_FLAG
        cases = ((spans * len(ALL_PHASES) + quotes["phase"]) * len(_BREAKER_FLAGS) + breaker) * 2 + leaps
        schedules = self._schedules(as_indexes(cases))
        self._warn(schedules, quotes["day"])
        return spans, self.classes(spans), self.schedules.tiers_for(schedules, quotes["bid"])

    def locate(self, quotes: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
        """Each quote's span, and 1 if it is of a LEAPS or else 0."""
        spans, leaps_from = self._spans(quotes)
        self._note_new_spans()
        leaps = filled(quotes["expiration"] >= leaps_from, False).cast(pl.Int32)
        if "leaps" in quotes:
            leaps = quotes["leaps"].fill_null(leaps)
        return spans, leaps

    def classes(self, spans: pl.Series) -> pl.Series:
        return self._classes[as_indexes(spans)]

    def ends(self, spans: pl.Series) -> pl.Series:
        """When each span ends, in microseconds."""
        return self._ends[as_indexes(spans)]

    def _warn(self, schedules: pl.Series, days: pl.Series) -> None:
        """Collects the engine's warnings for each distinct schedule and day."""
        for key in sorted_unique(schedules * DAY_RANGE + filled(days, -1) + 1).to_list():
            number, day = divmod(key, DAY_RANGE)
            resolution = self.schedules.resolutions.get(number)
            if resolution:
                self.warnings.about_day(resolution, day_from(day - 1))

    def _spans(self, quotes: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
        """Each quote's span, and the first expiration that counts as LEAPS for it."""
        symbols = quotes["root"]
        if "underlying" in quotes:
            symbols += quotes["underlying"] * _ROOTS
        if "exchange" in quotes:
            symbols += quotes["exchange"] * _ROOTS**2
        numbers = quotes["day"]
        if quotes["problem"].count():
            unreadable = quotes["problem"].is_not_null()
            symbols = symbols.set(unreadable, 0)
            numbers = numbers.set(unreadable, None)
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
        symbols, day = divmod(key, DAY_RANGE)
        rest, root = divmod(symbols, _ROOTS)
        exchange, underlying = divmod(rest, _ROOTS)
        book = self._books[exchange]
        self._days[key] = self.spans.on(book, self._roots[root], self._roots[underlying], day - 1)
        return self._days[key]

    def _note_new_spans(self) -> None:
        """Lengthens the columns that go by span, or by case."""
        added = [span for span in self.spans.spans[len(self._classes) :] if span]
        if added:
            classes = pl.Series([span.option_class.symbol for span in added])
            self._classes = pl.concat([self._classes, classes]).rechunk()
            ends = pl.Series([microseconds(span.end) for span in added])
            self._ends = pl.concat([self._ends, ends]).rechunk()
            room = len(added) * _CASES_IN_SPAN
            self._schedule_of_case = self._schedule_of_case.extend_constant(None, room).rechunk()

    def _schedules(self, cases: pl.Series) -> pl.Series:
        """The number of each case's schedule. Cases that are new go to the engine."""
        schedules = self._schedule_of_case[cases]
        if not schedules.has_nulls():
            return schedules
        new = cases.filter(schedules.is_null()).unique().sort()
        self._schedule_of_case.scatter(new, [self._resolve(case) for case in new.to_list()])
        return self._schedule_of_case[cases]

    def _resolve(self, case: int) -> int:
        """Asks the engine about one case, and returns the number of its schedule."""
        rest, leaps = divmod(case, 2)
        rest, breaker = divmod(rest, len(_BREAKER_FLAGS))
        number, phase = divmod(rest, len(ALL_PHASES))
        span = self.spans.spans[number]
        assert span is not None
        try:
            resolution = resolve(
                span.book,
                span.symbol,
                at=span.start,
                known_at=self._known_at,
                phase=ALL_PHASES[phase],
                leaps=bool(leaps),
                breaker=_BREAKER_FLAGS[breaker],
            )
        except NoCircular as error:
            self.uncovered.setdefault(span.book.exchange.code, _without_its_day(error, span))
            # The span's first day may not be the quote's, so a message that names it won't do.
            if long_date(span.book.clock.day_of(span.start)) in str(error):
                return self.schedules.uncovered(_UNCOVERED)
            self.notes[f"{span.book.exchange.code}: {error}"] = None
            return self.schedules.uncovered(str(error))
        self.warnings.about_class(resolution)
        return self.schedules.number_of(resolution, span.missing)


def _without_its_day(error: NoCircular, span: SymbolSpan) -> str:
    """Why no circular covers a span, in words that hold for each of its quotes."""
    day = long_date(span.book.clock.day_of(span.start))
    return str(error).replace(day, "their dates", 1)


def _distinct_keys(numbers: pl.Series, days: pl.Series) -> tuple[list[int], pl.Series]:
    """The distinct keys of a number and a day, and each row's index among them. No day is day -1."""
    days = filled(days, -1)
    first: Any = days.min() or 0  # There may be no rows.
    last: Any = days.max() or 0
    count = last - first + 1
    pairs, codes = distinct(numbers * count + (days - first))  # Packed closely, which is quicker.
    keys = []
    for pair in pairs.to_list():
        number, days_after_first = divmod(pair, count)
        keys.append(number * DAY_RANGE + first + days_after_first + 1)
    return keys, codes


def _changes_passed(
    days: list[ClassDay], keys: list[int], codes: pl.Series, quotes: pl.DataFrame
) -> pl.Series:
    """How many of its day's changes, such as a breaker at 10:15, lie at or before each quote."""
    changes: list[int] = []
    before = []
    for code, (day, key) in enumerate(zip(days, keys, strict=True)):
        before.append(len(changes))
        for moment in day.changes:
            changes.append(code * _DAY_MICROS + microseconds(moment) - (key % DAY_RANGE - 1) * DAY)
    since_origin = filled(quotes["micros"] - quotes["day"].cast(pl.Int64) * DAY, 0)
    indexes = pl.Series(changes).search_sorted(
        codes.cast(pl.Int64) * _DAY_MICROS + since_origin, side="right"
    )
    return indexes.cast(pl.Int32) - pl.Series(before, dtype=pl.Int32)[codes]
