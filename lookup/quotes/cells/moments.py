"""The moment of each quote, from a date, a timestamp, or a date and a time in two columns.

Nearly every row can have a timestamp of its own, but days, clock times and hours repeat. So a
timestamp is cut into those parts, and each is read once.
"""

from datetime import time, tzinfo
from functools import cache

import polars as pl

from circulars.clock import CLOSE, EXCHANGE_ZONE, OPEN, iso
from core.values import quoted
from lookup.quotes.cells.clocks import DAY, HOUR, SECOND, moment_from, parse_clocks, to_utc
from lookup.quotes.cells.days import day_memo
from lookup.quotes.cells.memo import Coded, Memo, distinct

_JOINT = "\x1f"
_STAMP = r"^(.*?[0-9])(?:[Tt_-]|,?\s+(?:at\s+|@\s*)?)([0-9]{1,2}:[0-9].*)$"
_LAST_SECOND = 7_258_118_400  # The end of 2199.


class Moments:
    """Gives `micros` (UTC), `day` (the exchange's), `text`, and `problem`.

    A date alone means the close; `opening_micros` and `opening_text` then hold the opening.
    """

    def __init__(self, day_first: bool | None, zone: tzinfo, snapshot: time | None, default: str) -> None:
        self._zone, self._snapshot, self._default = zone, snapshot, default
        self._days, self._clocks = day_memo(day_first), Memo(parse_clocks)
        self._memo = Memo(self._parse, limit=100_000)

    def __call__(self, dates: pl.Series, times: pl.Series | None) -> Coded:
        texts = dates if times is None else dates + _JOINT + times
        # Files are mostly in order of time, so a value tends to repeat the one before it.
        changed = texts.ne_missing(texts.shift())
        firsts, runs = texts.filter(changed), changed.cum_sum() - 1
        some = firsts.head(2000)
        if len(some) == some.n_unique() == 2000:  # Timestamps that never come back aren't worth remembering.
            return Coded(self._parse(firsts), runs)
        coded = self._memo(firsts)
        return Coded(coded.table, coded.codes.gather(runs))

    def _parse(self, texts: pl.Series) -> pl.DataFrame:
        parts = self._cut(texts)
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

    def _cut(self, texts: pl.Series) -> pl.DataFrame:
        stamp, apart = texts, pl.repeat("", len(texts), eager=True)
        if _JOINT in texts[0]:
            stamp, apart = texts.str.splitn(_JOINT, 2).struct.unnest()
            apart = apart.fill_null("").str.strip_chars()
        stamp = stamp.str.strip_chars()
        stamp = stamp.set(stamp == "", self._default)
        epoch = pl.repeat(None, len(stamp), dtype=pl.Int64, eager=True)
        if stamp.str.contains("^[0-9]{4}-[0-9-]{5}(?:[ T][0-9]{2}:|$)").all():
            day, clock = stamp.str.slice(0, 10), stamp.str.slice(11)
        else:
            stamp = stamp.str.replace(
                r"^((?:19|20)[0-9]{6})[T ]?([0-9]{2})([0-9]{2})([0-9]{2})(Z?)$", "$1 $2:$3:$4$5"
            )
            day, clock = stamp.str.extract_groups(_STAMP).struct.unnest()
            epoch = _epoch(stamp)
            day = day.fill_null(stamp.str.replace(r"^([0-9]{5})[.,][0-9]+$", "$1")).set(
                epoch.is_not_null(), ""
            )
            clock = clock.fill_null(stamp.str.extract(r"^[0-9]{5}([.,][0-9]+)$")).fill_null("")
        clock, fraction = _without_fraction(apart.zip_with(apart != "", clock))
        return pl.DataFrame(
            {"day": day, "clock": clock, "fraction": fraction, "epoch": epoch, "apart": apart != ""}
        ).with_columns(written=texts)


def _without_fraction(clocks: pl.Series) -> tuple[pl.Series, pl.Series]:
    """`10:15:00.25Z` as `10:15:00Z` and 250,000. A spreadsheet's share of a day becomes a clock time."""
    if not clocks.str.contains("[.,]").any():
        return clocks, pl.zeros(len(clocks), pl.Int64, eager=True)
    whole, rest = pl.first().struct[0], pl.first().struct[1].fill_null("")
    after = rest.str.strip_chars_start("0123456789")
    digits = rest.str.head(rest.str.len_chars() - after.str.len_chars())
    table = clocks.str.replace(",", ".", literal=True).str.splitn(".", 2).to_frame()
    table = table.select(whole=whole, after=after, digits=digits, written=clocks)
    has_seconds = (pl.col("digits") != "") & (pl.col("whole").str.count_matches(":", literal=True) == 2)
    micros = pl.col("digits").str.head(6).str.pad_end(6, "0").cast(pl.Int64)
    clock = pl.when(has_seconds).then(pl.col("whole") + pl.col("after")).otherwise("written")
    is_share = pl.col("whole").is_in(["", "0"]) & (pl.col("digits") != "") & (pl.col("after") == "")
    if table.select(is_share.any()).item():
        share = ("0." + pl.col("digits")).cast(pl.Float64, strict=False)
        seconds = (share * 86400).round().cast(pl.UInt32).clip(0, 86399)
        clock = pl.when(is_share).then(pl.lit(_clock_texts()).gather(seconds)).otherwise(clock)
    table = table.select(clock=clock, fraction=pl.when(has_seconds).then(micros).otherwise(0))
    return table["clock"], table["fraction"]


def _epoch(stamps: pl.Series) -> pl.Series:
    """Seconds since 1970, or their thousandths, millionths or billionths, in microseconds."""
    digits = stamps.str.extract(r"^([0-9]{10}(?:[0-9]{3}){0,3}|[0-9]{10}\.[0-9]*)$")
    micros = digits.str.replace(".", "", literal=True).str.head(16).str.pad_end(16, "0").cast(pl.Int64)
    return micros.set((micros >= _LAST_SECOND * SECOND).fill_null(False), None)


def _since_midnight(clock: time) -> int:
    return (clock.hour * 60 + clock.minute) * 60 * SECOND


def _exchange_time(day_starts: pl.Series, clock: time) -> pl.Series:
    zones = pl.repeat("", len(day_starts), eager=True)
    local = day_starts.fill_null(0) + _since_midnight(clock)
    return to_utc(local, zones, EXCHANGE_ZONE).set(day_starts.is_null(), None)


@cache
def _clock_texts() -> pl.Series:
    pairs = pl.Series([f"{number:02}" for number in range(60)])
    second = pl.int_range(86400, eager=True)
    return (
        pairs.gather(second // 3600) + ":" + pairs.gather(second // 60 % 60) + ":" + pairs.gather(second % 60)
    )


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
    pieces = [by_hour["start"], _clock_texts().gather(local % DAY // SECOND), by_hour["end"]]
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
        shown = quoted(written.replace(_JOINT, " ").strip())
        if of_day or not day:
            messages.append(of_day or "It is empty. Give a date for the rows that have none.")
        elif clock is None:
            messages.append(f"{shown} has no possible time of day. Write it like 10:15 or 10:15:30.")
        else:
            messages.append(f"{shown} falls in a change of clocks. Give an offset, such as -06:00.")
    return problems.scatter(failed, pl.Series(messages, dtype=pl.String))
