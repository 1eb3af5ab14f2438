"""The moment of each quote, from a date, a timestamp, or a date and a time in two columns.

Nearly every row can have a timestamp of its own, but days, clock times and hours repeat. So a
timestamp is cut into those parts, and each is read once.
"""

from datetime import time, tzinfo

import polars as pl

from widthdesk.quotes.cells.clocks import DAY, HOUR, SECOND, clock_texts, moment_from, parse_clocks, to_utc
from widthdesk.quotes.cells.days import day_memo
from widthdesk.quotes.cells.memo import Coded, Memo, distinct
from widthdesk.quotes.cells.stamps import JOINT, cut_stamps
from widthdesk.values.clock import CLOSE, EXCHANGE_ZONE, OPEN, iso
from widthdesk.values.text import quoted


class Moments:
    """Gives `micros` (UTC), `day` (the exchange's), `text`, and `problem`.

    A date alone means the close; `opening_micros` and `opening_text` then hold the opening.
    """

    def __init__(self, day_first: bool | None, zone: tzinfo, snapshot: time | None, default: str) -> None:
        self._zone, self._snapshot, self._default = zone, snapshot, default
        self._days, self._clocks = day_memo(day_first), Memo(parse_clocks)
        self._memo = Memo(self._parse, limit=100_000)

    def __call__(self, dates: pl.Series, times: pl.Series | None) -> Coded:
        texts = dates if times is None else dates + JOINT + times
        # Files are mostly in order of time, so a value tends to repeat the one before it.
        changed = texts.ne_missing(texts.shift())
        firsts, runs = texts.filter(changed), changed.cum_sum() - 1
        some = firsts.head(2000)
        if len(some) == some.n_unique() == 2000:  # Timestamps that never come back aren't worth remembering.
            return Coded(self._parse(firsts), runs)
        coded = self._memo(firsts)
        return Coded(coded.table, coded.codes.gather(runs))

    def _parse(self, texts: pl.Series) -> pl.DataFrame:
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
        if self._snapshot is not None:
            clock, untimed = clock.set(untimed, _since_midnight(self._snapshot)), untimed & False
        local = parts["number"] * DAY + clock
        micros = parts["epoch"].fill_null(
            to_utc(local.fill_null(0), parts["zone"], self._zone).set(local.is_null(), None)
        )
        untimed &= parts["epoch"].is_null()
        opening = pl.DataFrame({"micros": [None], "text": [None]}, {"micros": pl.Int64, "text": pl.String})
        if untimed.any():
            start = parts["number"].set(~untimed, None) * DAY
            micros = _exchange_time(start, CLOSE).zip_with(untimed, micros)
            opening = _in_exchange_words(_exchange_time(start, OPEN))
        return _in_exchange_words(micros).with_columns(
            opening_micros=opening["micros"] if untimed.any() else pl.lit(None, pl.Int64),
            opening_text=opening["text"] if untimed.any() else pl.lit(None, pl.String),
            problem=_problems(parts, days["problem"], micros),
        )


def _since_midnight(clock: time) -> int:
    return (clock.hour * 60 + clock.minute) * 60 * SECOND


def _exchange_time(day_starts: pl.Series, clock: time) -> pl.Series:
    zones = pl.repeat("", len(day_starts), eager=True)
    local = day_starts.fill_null(0) + _since_midnight(clock)
    return to_utc(local, zones, EXCHANGE_ZONE).set(day_starts.is_null(), None)


def _in_exchange_words(micros: pl.Series) -> pl.DataFrame:
    """Each moment's exchange day, and its text as `circulars.clock.iso` writes it."""
    hours, codes = distinct(micros.fill_null(0) // HOUR)
    texts = pl.Series([iso(moment_from(hour * HOUR)) for hour in hours], dtype=pl.String)
    by_hour = Coded(
        pl.DataFrame({"start": texts.str.head(11), "end": texts.str.tail(6)}).with_columns(
            offset=pl.col("end").str.head(3).cast(pl.Int64) * HOUR
        ),
        codes,
    )
    local = micros + by_hour["offset"]
    pieces = [by_hour["start"], clock_texts().gather(local % DAY // SECOND), by_hour["end"]]
    if (fraction := local % SECOND).max():
        digits = (fraction + SECOND).cast(pl.String).str.replace("1", ".", literal=True)
        pieces.insert(2, digits.set((fraction == 0).fill_null(False), ""))
    text = pl.concat_str(piece.alias(str(place)) for place, piece in enumerate(pieces))
    return pl.select(micros=micros, day=(local // DAY).cast(pl.Int32), text=text)


def _problems(parts: pl.DataFrame, of_days: pl.Series, micros: pl.Series) -> pl.Series:
    problems = pl.repeat(None, len(micros), dtype=pl.String, eager=True)
    failed = micros.is_null().arg_true()
    messages = []
    for (day, clock, written), of_day in zip(
        parts[failed].select("day", "time", "written").rows(), of_days.gather(failed), strict=True
    ):
        shown = quoted(written.replace(JOINT, " ").strip())
        if of_day or not day:
            messages.append(of_day or "It is empty. Give a date for the rows that have none.")
        elif clock is None:
            messages.append(f"{shown} has no possible time of day. Write it like 10:15 or 10:15:30.")
        else:
            messages.append(f"{shown} falls in a change of clocks. Give an offset, such as -06:00.")
    return problems.scatter(failed, pl.Series(messages, dtype=pl.String))
