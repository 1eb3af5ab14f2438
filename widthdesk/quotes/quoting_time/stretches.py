"""Cutting standing quotes into stretches of open time, each with one limit and one verdict."""

from collections import Counter
from functools import cache, cached_property

import polars as pl

from widthdesk.quotes.cells.clocks import microseconds
from widthdesk.quotes.cells.columns import as_indexes, repeated, sorted_unique
from widthdesk.quotes.limits.judging import judge
from widthdesk.quotes.quoting_time.assigned import ASSIGNMENT_ROW
from widthdesk.quotes.quoting_time.hours import open_hours
from widthdesk.quotes.reading import Reading
from widthdesk.quotes.state.standing import with_both_sides
from widthdesk.quotes.verdicts import NO_QUOTE
from widthdesk.values.terms import ALL_PHASES, ELECTRONIC

# Why a quote counts for nothing.
COUNTS, MARKET_CLOSED, NOT_ASSIGNED, LONG_OR_ADJUSTED, AFTER_THE_CLOSE = range(5)


class Stretches:
    """Takes quotes as `standing_quotes` gives them, a batch at a time.

    Whether a series counts on a day, and in which class, goes by its first row of that day.
    """

    def __init__(self, reading: Reading, *, only_assigned: bool) -> None:
        self.quote_count = 0  # So far.
        self.counts_by_reason: Counter[int] = Counter()  # By why they count for nothing, if they do.
        self.spans: set[int] = set()  # Those of the series and stretches that count.
        self._reading = reading
        self._only_assigned = only_assigned
        self._hours = cache(self._hours_in_micros)
        self._last_series_day: pl.DataFrame | None = None  # The next batch may go on with it.

    def of(self, quotes: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The series whose days begin in a batch and count, and the batch's stretches.

        Both have `exchange`, `member`, `day` and `class_span`. A stretch is as `judge` returns it, from
        `micros` to `end`. Of a quote that is cut in several, only the first `is_new`.
        """
        if self._reading.options.updates:
            quotes = with_both_sides(quotes)
        begun = self._series_days(quotes.filter("is_first"))
        known = begun
        indexes = quotes["is_first"].cum_sum() - 1
        if self._last_series_day is not None:
            known = pl.concat([self._last_series_day, begun], rechunk=True)
            indexes = quotes["is_first"].cum_sum()
        self._last_series_day = known[-1:]
        quotes = quotes.hstack(known.select("class_span", "reason", "open", "close")[as_indexes(indexes)])
        counted = begun.filter(reason=COUNTS)
        stretches = self._judged(self._in_hours(quotes))
        self.spans.update(sorted_unique(counted["class_span"]), sorted_unique(stretches["span"]))
        return counted, stretches

    def _series_days(self, firsts: pl.DataFrame) -> pl.DataFrame:
        """For each first row of a series' day: its hours, its class, and the `reason` to leave it out."""
        days = firsts.select("exchange", "day").unique()
        hours = [self._hours(exchange, day) for exchange, day in days.iter_rows()]
        days = days.hstack(pl.DataFrame(hours, {"open": pl.Int64, "close": pl.Int64}, orient="row"))
        firsts = firsts.join(days, on=["exchange", "day"], how="left", maintain_order="left")
        spans, leaps = self._reading.cases.locate(firsts)
        reason = repeated(COUNTS, firsts.height, pl.Int8)
        if not self._reading.options.all_series:
            reason = reason.set((leaps == 1) | self._adjusted.gather(firsts["root"]), LONG_OR_ADJUSTED)
        if self._only_assigned:
            reason = reason.set(firsts["row"] != ASSIGNMENT_ROW, NOT_ASSIGNED)
        reason = reason.set(firsts["open"].is_null(), MARKET_CLOSED)
        return firsts.select("exchange", "member", "day", "open", "close", class_span=spans, reason=reason)

    @cached_property
    def _adjusted(self) -> pl.Series:
        """Whether each root has a digit. All are known by the first batch."""
        return pl.Series([any(map(str.isdigit, root)) for root in self._reading.roots.names])

    def _hours_in_micros(self, exchange: int, day: int) -> tuple[int | None, int | None]:
        hours = open_hours(self._reading, exchange, day)
        return (microseconds(hours[0]), microseconds(hours[1])) if hours else (None, None)

    def _in_hours(self, quotes: pl.DataFrame) -> pl.DataFrame:
        """The quotes that count and stood while their series was open, cut to that time."""
        micros, reason = pl.col("micros"), pl.col("reason")
        is_late = (reason == COUNTS) & (micros >= pl.col("close"))
        reasons = quotes.select(
            pl.when(is_late).then(AFTER_THE_CLOSE).otherwise(reason).filter(pl.col("row") != ASSIGNMENT_ROW)
        )
        self.counts_by_reason.update(dict(reasons.to_series().value_counts().iter_rows()))
        self.quote_count += reasons.height
        # A quote's own phase, such as the opening, is over by the time that it stands from the open.
        usual_phase = ALL_PHASES.index(self._reading.options.phase or ELECTRONIC)
        quotes = quotes.with_columns(
            micros=pl.max_horizontal(micros, "open"),
            end=pl.min_horizontal("until", "close"),
            phase=pl.when(micros < pl.col("open")).then(usual_phase).otherwise("phase"),
            is_new=True,
        )
        return quotes.filter(reason == COUNTS, pl.col("end") > micros)

    def _judged(self, quotes: pl.DataFrame) -> pl.DataFrame:
        """Judges each quote from its start, and again wherever its limit may change under it."""
        cases = self._reading.cases
        parts = []
        while True:
            judged = judge(quotes, cases).drop("outcome", strict=False)
            span_ends = cases.ends(judged["span"])
            outlasts = judged["end"] > span_ends
            if not outlasts.any():
                parts.append(judged)
                break
            parts.append(judged.with_columns(end=span_ends.zip_with(outlasts, judged["end"])))
            quotes = quotes.with_columns(micros=span_ends, is_new=False).filter(outlasts)
        stretches = pl.concat(parts)
        # With no circular, a check gives no other verdict. Here it matters only for a two-sided quote.
        verdict = pl.when(pl.col("width") >= 0).then("verdict").otherwise(NO_QUOTE)
        return stretches.with_columns(verdict=verdict, duration=pl.col("end") - pl.col("micros"))
