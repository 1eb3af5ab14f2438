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
    JOINT,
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
_MILLIS, _MICROS = (pl.Series([*(f"{mark}{n:03}" for n in range(1000)), ""]) for mark in (".", ""))


class Moments:
    """Gives `micros` (UTC), `day` (the exchange's), `text`, and `problem`.

    A date alone means the close; `opening_micros`, `opening_day` and `opening_text` then hold the opening.
    """

    def __init__(
        self, clock: Clock, day_first: bool | None, zone: tzinfo | None, snapshot: time | None, default: str
    ) -> None:
        self._clock, self._zone, self._snapshot = clock, zone or clock.zone, snapshot
        self._default = in_zone(default, clock)
        self._days, self._clocks = day_memo(day_first, "Dates"), Memo(parse_clocks)
        self._memo = Memo(self._parse, limit=100_000)
        self._notes: dict[str | None, None] = {}
        self.had_no_zone = False  # Whether some time of day has named none.

    @property
    def notes(self) -> list[str]:
        return [note for note in self._notes | self._days.notes | self._clocks.notes if note]

    def __call__(self, dates: pl.Series, times: pl.Series | None) -> Coded:
        texts = dates if times is None else dates + JOINT + times
        firsts, runs = runs_of(texts)
        some = firsts.head(2000)
        if len(some) == some.n_unique() == 2000:  # Timestamps that never come back aren't worth remembering.
            return Coded(self._parse(firsts), runs)
        coded = self._memo(firsts)
        return Coded(coded.table, coded.codes[runs])

    def _parse(self, texts: pl.Series) -> pl.DataFrame:
        """The usual forms of large files take a short cut."""
        if (local := local_seconds(texts)) is not None:
            in_utc = to_utc(local, None, self._zone)
            if not in_utc.has_nulls():
                self.had_no_zone = True
                return self._table(in_utc)
        if (micros := whole_unix_times(texts)) is not None:
            self._notes[unix_note("Times", texts[0])] = None
            return self._table(micros)
        if split := seconds_and_fractions(texts):
            seconds, runs, fractions = split
            micros = self._parse_any(seconds)["micros"]
            if not micros.has_nulls():  # Else the message must quote the whole text.
                return self._table(micros[runs] + fractions)
        return self._parse_any(texts)

    def _parse_any(self, texts: pl.Series) -> pl.DataFrame:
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
            clock, untimed = clock.set(untimed, _since_midnight(self._snapshot)), untimed & False
        local = parts["number"] * DAY + clock
        micros = to_utc(filled(local, 0), parts["zone"], self._zone).set(local.is_null(), None)
        micros = parts["epoch"].zip_with(in_unix_time, micros)
        untimed &= ~in_unix_time
        opening = None
        if untimed.any():
            whole_days = parts["number"].set(~untimed, None)
            micros = _market_moments(whole_days, CLOSE).zip_with(untimed, micros)
            opening = _in_exchange_words(_market_moments(whole_days, OPEN), self._clock)
        problems = _problems(parts, days["problem"], micros, self._clock) if micros.has_nulls() else None
        return self._table(micros, opening, problems)

    def _table(
        self, micros: pl.Series, opening: pl.DataFrame | None = None, problems: pl.Series | None = None
    ) -> pl.DataFrame:
        table = _in_exchange_words(micros, self._clock)
        openings = [repeated(None, len(micros), each.dtype) for each in table] if opening is None else opening
        return table.hstack(
            [
                *(each.alias(f"opening_{name}") for name, each in zip(table.columns, openings, strict=True)),
                (repeated(None, len(micros), pl.String) if problems is None else problems).alias("problem"),
            ]
        )


def in_zone(text: str, clock: Clock) -> str:
    """A time in ISO form, with the clock's offset. A date, or a time that the clock can't place, stays."""
    with suppress(BadValue):
        if isinstance(when := clock.place(parse_when(text)), datetime):
            return clock.iso(when)
    return text


def _since_midnight(clock: time) -> int:
    return (clock.hour * 60 + clock.minute) * 60 * SECOND


def _market_moments(days: pl.Series, time_of_day: time) -> pl.Series:
    numbers, codes = distinct(days.fill_null(0))
    moments = [microseconds(market_moment(day_from(number), time_of_day)) for number in numbers]
    return pl.Series(moments, dtype=pl.Int64).gather(codes).set(days.is_null(), None)


def _in_exchange_words(micros: pl.Series, clock: Clock) -> pl.DataFrame:
    """Each moment's exchange day, and its text as `Clock.iso` writes it."""
    quarters, codes = distinct(filled(micros, 0) // _QUARTER)
    starts = [clock.local(moment_from(quarter * _QUARTER)) for quarter in quarters]
    rows = [(start.isoformat()[:11], start.isoformat()[19:], start.utcoffset()) for start in starts]
    schema = pl.Schema({"start": pl.String(), "end": pl.String(), "offset": pl.Duration("us")})
    by_quarter = Coded(pl.DataFrame(rows, schema, orient="row"), codes)
    local = micros + by_quarter["offset"].cast(pl.Int64)
    seconds = as_indexes(local % DAY // SECOND)
    pieces = [by_quarter["start"], clock_texts()[seconds], by_quarter["end"]]
    if (fraction := as_indexes(local % SECOND)).max():
        whole = (fraction == 0).cast(pl.UInt32) * 1000
        pieces[2:2] = _MILLIS[fraction // 1000 + whole], _MICROS[fraction % 1000 + whole]
    text = pl.DataFrame({str(place): piece for place, piece in enumerate(pieces)}).select(
        pl.concat_str(pl.all())
    )
    return pl.DataFrame({"micros": micros, "day": (local // DAY).cast(pl.Int32), "text": text.to_series()})


def _problems(parts: pl.DataFrame, of_days: pl.Series, micros: pl.Series, clock: Clock) -> pl.Series:
    problems = repeated(None, len(micros), pl.String)
    failed = micros.is_null().arg_true()
    messages, offset = [], clock.iso(moment_from(0))[19:]
    for (day, time_of_day, written), of_day in zip(
        parts[failed].select("day", "time", "written").rows(), of_days.gather(failed), strict=True
    ):
        shown = quoted(written.replace(JOINT, " ").strip())
        if of_day or not day:
            messages.append(of_day or "It is empty. Give a date for the rows that have none.")
        elif time_of_day is None:
            messages.append(f"{shown} has no possible time of day. Write it like 10:15 or 10:15:30 ET.")
        else:
            messages.append(f"{shown} falls in a change of clocks. Give an offset, such as {offset}.")
    return problems.scatter(failed, pl.Series(messages, dtype=pl.String))
