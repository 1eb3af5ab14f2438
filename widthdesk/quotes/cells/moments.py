"""The moment of each quote, from a date, a timestamp, or a date and a time in two columns.

Nearly every row can have a timestamp of its own, but days, clock times and hours repeat. So a
timestamp is cut into those parts, and each is read once.
"""

from contextlib import suppress
from datetime import datetime, time, tzinfo

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.clocks import (
    DAY,
    SECOND,
    clock_texts,
    microseconds,
    moment_from,
    parse_clocks,
    to_utc,
)
from widthdesk.quotes.cells.columns import as_indexes, distinct, filled, repeated, runs_of
from widthdesk.quotes.cells.days import day_from, day_memo, unix_note
from widthdesk.quotes.cells.memo import Coded, Memo
from widthdesk.quotes.cells.stamps import (
    JOINER,
    cut_stamps,
    local_seconds,
    seconds_and_fractions,
    whole_unix_times,
)
from widthdesk.values.clock import CLOSE, OPEN, Clock, market_moment, parse_when
from widthdesk.values.text import quoted

# Offsets, and the moments at which they change, are whole quarters of an hour.
_QUARTER = 900 * SECOND
# The two halves of a fraction's text. The last of each is for a whole second.
_MILLIS = pl.Series([f".{number:03}" for number in range(1000)] + [""])
_MICROS = pl.Series([f"{number:03}" for number in range(1000)] + [""])


class MomentReader:
    """Reads dates and times as `micros` (UTC), `day` (the exchange's), `problem` and, `with_texts`, `at`.

    A date alone means the close; `opening_micros`, `opening_day` and `opening_at` then hold the opening.
    """

    def __init__(
        self,
        clock: Clock,
        *,
        day_first: bool | None,
        zone: tzinfo | None,
        snapshot: time | None,
        default: str,
        with_texts: bool,
    ) -> None:
        self._with_texts = with_texts
        self._clock = clock
        self._zone = zone or clock.zone
        self._snapshot = snapshot
        self._default = in_zone(default, clock)
        self._days = day_memo(day_first, label="Dates")
        self._clocks = Memo(parse_clocks)
        self._memo = Memo(self._parse, limit=100_000)
        self._notes: dict[str | None, None] = {}
        self.had_no_zone = False  # Whether some time of day has come without a zone.

    @property
    def notes(self) -> list[str]:
        return [note for note in self._notes | self._days.notes | self._clocks.notes if note]

    def __call__(self, dates: pl.Series, times: pl.Series | None) -> Coded:
        texts = dates if times is None else dates + JOINER + times
        firsts, runs = runs_of(texts)
        sample = firsts.head(2000)
        if len(sample) == sample.n_unique() == 2000:  # Timestamps that never repeat aren't worth caching.
            return Coded(self._parse(firsts), runs)
        coded = self._memo(firsts)
        return Coded(coded.table, coded.codes[runs])

    def _parse(self, texts: pl.Series) -> pl.DataFrame:
        """Reads timestamps, by a short cut if they all have one of the forms that large files use."""
        local = local_seconds(texts)
        if local is not None:
            in_utc = to_utc(local, None, self._zone)
            if not in_utc.has_nulls():
                self.had_no_zone = True
                return self._table(in_utc)
        micros = whole_unix_times(texts)
        if micros is not None:
            self._notes[unix_note("Times", texts[0])] = None
            return self._table(micros)
        split = seconds_and_fractions(texts)
        if split:
            seconds, runs, fractions = split
            micros = self._parse_any(seconds)["micros"]
            if not micros.has_nulls():  # Else the message must quote the whole text.
                return self._table(micros[runs] + fractions)
        return self._parse_any(texts)

    def _parse_any(self, texts: pl.Series) -> pl.DataFrame:
        """Reads timestamps of any form, or of mixed forms."""
        parts = cut_stamps(texts, self._default)
        days = self._days(parts["day"])
        clocks = self._clocks(parts["clock"])
        parts = parts.with_columns(
            number=days["day"].cast(pl.Int64), time=clocks["clock"] + parts["fraction"], zone=clocks["zone"]
        )
        # Spreadsheets and databases write a plain date with a time of midnight.
        midnight = (pl.col("time") == 0) & (pl.col("zone") == "") & ~pl.col("apart")
        untimed = parts.select((pl.col("clock") == "") | midnight.fill_null(False)).to_series()
        clock = parts["time"]
        in_unix_time = parts["epoch"].is_not_null()
        if in_unix_time.any():
            self._notes[unix_note("Times", texts[in_unix_time.arg_max() or 0].strip())] = None
        self.had_no_zone |= (~untimed & ~in_unix_time & clock.is_not_null() & (parts["zone"] == "")).any()
        if self._snapshot is not None:
            clock = clock.set(untimed, _since_midnight(self._snapshot))
            untimed = repeated(False, len(untimed))
        local = parts["number"] * DAY + clock
        micros = to_utc(filled(local, 0), parts["zone"], self._zone).set(local.is_null(), None)
        micros = parts["epoch"].zip_with(in_unix_time, micros)
        untimed &= ~in_unix_time
        opening = None
        if untimed.any():
            whole_days = parts["number"].set(~untimed, None)
            micros = _market_moments(whole_days, CLOSE).zip_with(untimed, micros)
            opening = _in_exchange_time(_market_moments(whole_days, OPEN), self._clock, self._with_texts)
        problems = _problems(parts, days["problem"], micros, self._clock) if micros.has_nulls() else None
        return self._table(micros, opening, problems)

    def _table(
        self, micros: pl.Series, opening: pl.DataFrame | None = None, problems: pl.Series | None = None
    ) -> pl.DataFrame:
        """All of the reader's columns. Those of `opening` and `problems` are null unless given."""
        table = _in_exchange_time(micros, self._clock, self._with_texts)
        added = []
        for column in table:
            values = repeated(None, len(micros), column.dtype) if opening is None else opening[column.name]
            added.append(values.alias(f"opening_{column.name}"))
        if problems is None:
            problems = repeated(None, len(micros), pl.String)
        return table.hstack([*added, problems.alias("problem")])


def in_zone(text: str, clock: Clock) -> str:
    """A time in ISO form, with the clock's offset. A date, or an impossible time, stays as it is."""
    with suppress(BadValue):
        when = clock.place(parse_when(text))
        if isinstance(when, datetime):
            return clock.iso(when)
    return text


def _since_midnight(clock: time) -> int:
    return (clock.hour * 60 + clock.minute) * 60 * SECOND


def _market_moments(days: pl.Series, time_of_day: time) -> pl.Series:
    """The market's opening or close on each day, in microseconds since 1970."""
    numbers, codes = distinct(days.fill_null(0))
    moments = [microseconds(market_moment(day_from(number), time_of_day)) for number in numbers]
    return pl.Series(moments, dtype=pl.Int64).gather(codes).set(days.is_null(), None)


def _in_exchange_time(micros: pl.Series, clock: Clock, with_texts: bool) -> pl.DataFrame:
    """Each moment's exchange day, and its text as `Clock.iso` writes it."""
    quarters, codes = distinct(filled(micros, 0) // _QUARTER)
    starts = [clock.local(moment_from(quarter * _QUARTER)) for quarter in quarters]
    rows = [(start.isoformat()[:11], start.isoformat()[19:], start.utcoffset()) for start in starts]
    schema = pl.Schema({"start": pl.String(), "end": pl.String(), "offset": pl.Duration("us")})
    by_quarter = Coded(pl.DataFrame(rows, schema, orient="row"), codes)
    local = micros + by_quarter["offset"].cast(pl.Int64)
    table = pl.DataFrame({"micros": micros, "day": (local // DAY).cast(pl.Int32)})
    if not with_texts:
        return table
    seconds = as_indexes(local % DAY // SECOND)
    pieces = {"date": by_quarter["start"], "clock": clock_texts()[seconds]}
    fraction = as_indexes(local % SECOND)
    if fraction.max():
        to_blank = (fraction == 0).cast(pl.UInt32) * 1000
        pieces["millis"] = _MILLIS[fraction // 1000 + to_blank]
        pieces["micros"] = _MICROS[fraction % 1000 + to_blank]
    pieces["offset"] = by_quarter["end"]
    text = pl.DataFrame(pieces).select(pl.concat_str(pl.all()))
    return table.hstack([text.to_series().alias("at")])


def _problems(parts: pl.DataFrame, day_problems: pl.Series, micros: pl.Series, clock: Clock) -> pl.Series:
    """Why each timestamp with no moment could not be read."""
    problems = repeated(None, len(micros), pl.String)
    failed = micros.is_null().arg_true()
    offset = clock.iso(moment_from(0))[19:]
    messages = []
    for (day, time_of_day, written), day_problem in zip(
        parts[failed].select("day", "time", "written").rows(), day_problems.gather(failed), strict=True
    ):
        shown = quoted(written.replace(JOINER, " ").strip())
        if day_problem or not day:
            messages.append(day_problem or "It is empty. Give a date for the rows that have none.")
        elif time_of_day is None:
            messages.append(f"{shown} has no possible time of day. Write it like 10:15 or 10:15:30 ET.")
        else:
            messages.append(f"{shown} falls in a change of clocks. Give an offset, such as {offset}.")
    return problems.scatter(failed, pl.Series(messages, dtype=pl.String))
