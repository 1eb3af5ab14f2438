"""Cutting timestamps into their parts, whichever way they are written."""

import re

import polars as pl

from widthdesk.quotes.cells.clocks import DAY, SECOND, clock_texts
from widthdesk.quotes.cells.columns import repeated, runs_of
from widthdesk.quotes.cells.days import UNIX_TIME

JOINT = "\x1f"  # Between a date and a time that come from two columns.
_STAMP = r"^(.*?[0-9])(?:[Tt_-]|,?\s+(?:at\s+|@\s*)?)([0-9]{1,2}:[0-9].*)$"
_CLOCK, _FRACTION = r"[0-9]{2}:[0-9]{2}:[0-9]{2}", r"\.[0-9]+"
_TO_THE_SECOND = r"^(?:19[7-9]|2[01][0-9])[0-9]-[0-9]{2}-[0-9]{2}[ T][0-2][0-9]:[0-5][0-9]:[0-5][0-9]$"
_LAST_SECOND = 7_258_118_400  # The end of 2199.


def cut_stamps(texts: pl.Series, default: str) -> pl.DataFrame:
    """Gives the texts `day` and `clock`, a `fraction` of a second, or else `epoch`, the whole moment."""
    stamp, apart = texts, repeated("", len(texts))
    if JOINT in texts[0]:
        stamp, apart = texts.str.splitn(JOINT, 2).struct.unnest()
        apart = apart.fill_null("").str.strip_chars()
    stamp = stamp.str.strip_chars()
    stamp = stamp.set(stamp == "", default)
    epoch = repeated(None, len(stamp), pl.Int64)
    if stamp.str.contains("^[0-9]{4}-[0-9-]{5}(?:[ T][0-9]{2}:|$)").all():
        day, clock = stamp.str.slice(0, 10), stamp.str.slice(11)
    elif not (epoch := _epoch(stamp)).has_nulls():
        day = clock = repeated("", len(stamp))
    else:
        if (stamp.str.len_bytes() > stamp.str.len_chars()).any():
            stamp = stamp.str.normalize("NFKC")
            epoch = _epoch(stamp)
        stamp = stamp.str.replace(
            r"^((?:19|20)[0-9]{6})[T ]?([0-9]{2})([0-9]{2})([0-9]{2})(Z?)$", "$1 $2:$3:$4$5"
        )
        day, clock = stamp.str.extract_groups(_STAMP).struct.unnest()
        day = day.fill_null(stamp.str.replace(r"^([0-9]{5})[.,][0-9]+$", "$1")).set(epoch.is_not_null(), "")
        clock = clock.fill_null(stamp.str.extract(r"^[0-9]{5}([.,][0-9]+)$")).fill_null("")
    clock, fraction = _without_fraction(apart.zip_with(apart != "", clock))
    parts = {"day": day, "clock": clock, "fraction": fraction, "epoch": epoch, "apart": apart != ""}
    return pl.DataFrame({**parts, "written": texts})


def _without_fraction(clocks: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Splits off the fraction of a second: `10:15:00.25Z` as `10:15:00Z` and 250,000. A spreadsheet's share
    of a day becomes a clock time.
    """
    if not clocks.str.contains("[.,]").any():
        return clocks, repeated(0, len(clocks), pl.Int64)
    if clocks.str.contains(f"^{_CLOCK}{_FRACTION}$").all():
        return clocks.str.head(8), _micros(clocks.str.slice(9, 6))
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
        clock = pl.when(is_share).then(pl.lit(clock_texts()).gather(seconds)).otherwise(clock)
    table = table.select(clock=clock, fraction=pl.when(has_seconds).then(micros).otherwise(0))
    return table["clock"], table["fraction"]


def _micros(figures: pl.Series) -> pl.Series:
    """A fraction of a second, from at most six figures."""
    return (figures if figures.str.len_bytes().min() == 6 else figures.str.pad_end(6, "0")).cast(pl.Int64)


def seconds_and_fractions(texts: pl.Series) -> tuple[pl.Series, pl.Series, pl.Series] | None:
    """Cuts ISO times that all have a fraction and one zone.

    Gives each run's whole second with that zone, each row's run, and its fraction in microseconds.
    """
    start = "[0-9]{4}-[0-9-]{5}[ T]" + _CLOCK
    if not (first := re.fullmatch(f"{start}{_FRACTION}(Z|[-+][0-9:]+)", texts[0])):
        return None
    (seconds, places), ends = runs_of(texts.str.head(19)), texts.str.slice(19)
    if not (
        seconds.str.contains(f"^{start}$").all()
        and ends.str.contains(f"^{_FRACTION}{re.escape(first[1])}$").all()
    ):
        return None
    fractions = _micros(ends.str.strip_suffix(first[1]).str.slice(1, 6))
    return seconds + first[1], places, fractions


def local_seconds(texts: pl.Series) -> pl.Series | None:
    """The microseconds since 1970 on the clock's face, if all are ISO times to the second, with no zone.

    Midnight may stand for a date, so it is left to the thorough reader.
    """
    if not re.fullmatch(_TO_THE_SECOND, texts[0]) or not texts.str.contains(_TO_THE_SECOND).all():
        return None
    form = f"%Y-%m-%d{texts[0][10]}%H:%M:%S"
    local = texts.str.to_datetime(form, time_unit="us", strict=False, cache=False).cast(pl.Int64)
    return None if local.has_nulls() or (local % DAY == 0).any() else local


def whole_unix_times(texts: pl.Series) -> pl.Series | None:
    """The microseconds since 1970, if the texts are nothing but Unix times of one length."""
    length = len(texts[0])
    if length not in (10, 13, 16, 19) or (texts.str.len_bytes() != length).any():
        return None
    numbers = texts.cast(pl.Int64, strict=False)
    # A sign or a space leaves no room for so large a number.
    if numbers.has_nulls() or (numbers < 10 ** (length - 1)).any():
        return None
    micros = numbers // 1000 if length == 19 else numbers * 10 ** (16 - length)
    return micros if (micros < _LAST_SECOND * SECOND).all() else None


def _epoch(stamps: pl.Series) -> pl.Series:
    """Seconds since 1970, or their thousandths, millionths or billionths, in microseconds."""
    digits = stamps.set(~stamps.str.contains(UNIX_TIME), None)
    micros = digits.str.replace(".", "", literal=True).str.head(16).str.pad_end(16, "0").cast(pl.Int64)
    return micros.set((micros >= _LAST_SECOND * SECOND).fill_null(False), None)
