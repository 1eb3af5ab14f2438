"""Cutting timestamps into their parts, whichever way they are written."""

import re

import polars as pl

from widthdesk.quotes.cells.clocks import DAY, SECOND, clock_texts
from widthdesk.quotes.cells.columns import repeated, runs_of
from widthdesk.values.file_dates import UNIX_TIME

JOINER = "\x1f"  # Between a date and a time that come from two columns.
_STAMP = r"^(.*?[0-9])(?:[Tt_-]|,?\s+(?:at\s+|@\s*)?)([0-9]{1,2}:[0-9].*)$"
_STARTS_LIKE_ISO = "^[0-9]{4}-[0-9-]{5}(?:[ T][0-9]{2}:|$)"
_COMPACT = r"^((?:19|20)[0-9]{6})[T ]?([0-9]{2})([0-9]{2})([0-9]{2})(Z?)$"  # 20130204161500
_CLOCK = r"[0-9]{2}:[0-9]{2}:[0-9]{2}"
_FRACTION = r"\.[0-9]+"
_TO_THE_SECOND = r"^(?:19[7-9]|2[01][0-9])[0-9]-[0-9]{2}-[0-9]{2}[ T][0-2][0-9]:[0-5][0-9]:[0-5][0-9]$"
_LAST_SECOND = 7_258_118_400  # The end of 2199.


def cut_stamps(texts: pl.Series, default: str) -> pl.DataFrame:
    """Cuts timestamps into the texts `day` and `clock`, and a `fraction` of a second.

    A Unix time has its whole moment in `epoch` instead. `apart` says that the time of day came from a
    column of its own, and `written` has the whole text. An empty date is read as `default`.
    """
    stamp = texts
    apart = repeated("", len(texts))
    if JOINER in texts[0]:
        stamp, apart = texts.str.splitn(JOINER, 2).struct.unnest()
        apart = apart.fill_null("").str.strip_chars()
    stamp = stamp.str.strip_chars()
    day, clock, epoch = _day_clock_and_epoch(stamp.set(stamp == "", default))
    clock, fraction = _without_fraction(apart.zip_with(apart != "", clock))
    parts = {"day": day, "clock": clock, "fraction": fraction, "epoch": epoch, "apart": apart != ""}
    return pl.DataFrame({**parts, "written": texts})


def _day_clock_and_epoch(stamp: pl.Series) -> tuple[pl.Series, pl.Series, pl.Series]:
    if stamp.str.contains(_STARTS_LIKE_ISO).all():
        return stamp.str.slice(0, 10), stamp.str.slice(11), repeated(None, len(stamp), pl.Int64)
    epoch = _epoch(stamp)
    if not epoch.has_nulls():
        blank = repeated("", len(stamp))
        return blank, blank, epoch
    if (stamp.str.len_bytes() > stamp.str.len_chars()).any():
        stamp = stamp.str.normalize("NFKC")
        epoch = _epoch(stamp)
    stamp = stamp.str.replace(_COMPACT, "$1 $2:$3:$4$5")
    day, clock = stamp.str.extract_groups(_STAMP).struct.unnest()
    # A spreadsheet's serial number has the day before its decimal mark, and the time of day after it.
    day = day.fill_null(stamp.str.replace(r"^([0-9]{5})[.,][0-9]+$", "$1")).set(epoch.is_not_null(), "")
    clock = clock.fill_null(stamp.str.extract(r"^[0-9]{5}([.,][0-9]+)$")).fill_null("")
    return day, clock, epoch


def _without_fraction(clocks: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Splits off the fraction of a second: `10:15:00.25Z` as `10:15:00Z` and 250,000.

    A spreadsheet's share of a day becomes a clock time.
    """
    if not clocks.str.contains("[.,]").any():
        return clocks, repeated(0, len(clocks), pl.Int64)
    if clocks.str.contains(f"^{_CLOCK}{_FRACTION}$").all():
        return clocks.str.head(8), _micros(clocks.str.slice(9, 6))
    whole = pl.first().struct[0]
    rest = pl.first().struct[1].fill_null("")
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


def _micros(digits: pl.Series) -> pl.Series:
    """The microseconds in a fraction of a second, given as at most six digits."""
    if digits.str.len_bytes().min() != 6:
        digits = digits.str.pad_end(6, "0")
    return digits.cast(pl.Int64)


def seconds_and_fractions(texts: pl.Series) -> tuple[pl.Series, pl.Series, pl.Series] | None:
    """Cuts ISO times into whole seconds and fractions. None unless all have a fraction and one zone.

    Gives each run's whole second with that zone, each row's run, and its fraction in microseconds.
    """
    start = "[0-9]{4}-[0-9-]{5}[ T]" + _CLOCK
    first = re.fullmatch(f"{start}{_FRACTION}(Z|[-+][0-9:]+)", texts[0])
    if not first:
        return None
    zone = first[1]
    seconds, runs = runs_of(texts.str.head(19))
    if not seconds.str.contains(f"^{start}$").all():
        return None
    ends = texts.str.slice(19)
    if not ends.str.contains(f"^{_FRACTION}{re.escape(zone)}$").all():
        return None
    fractions = _micros(ends.str.strip_suffix(zone).str.slice(1, 6))
    return seconds + zone, runs, fractions


def local_seconds(texts: pl.Series) -> pl.Series | None:
    """Reads local times as microseconds since 1970. None unless all are ISO, to the second, with no zone.

    Midnight may stand for a date, so it is left to the thorough parser.
    """
    if not re.fullmatch(_TO_THE_SECOND, texts[0]) or not texts.str.contains(_TO_THE_SECOND).all():
        return None
    form = f"%Y-%m-%d{texts[0][10]}%H:%M:%S"
    local = texts.str.to_datetime(form, time_unit="us", strict=False, cache=False).cast(pl.Int64)
    return None if local.has_nulls() or (local % DAY == 0).any() else local


def whole_unix_times(texts: pl.Series) -> pl.Series | None:
    """Reads Unix times as microseconds. None unless all are whole numbers of one length."""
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
    """Reads Unix times in any unit as microseconds. Any other text gives null."""
    digits = stamps.set(~stamps.str.contains(UNIX_TIME), None)
    micros = digits.str.replace(".", "", literal=True).str.head(16).str.pad_end(16, "0").cast(pl.Int64)
    return micros.set((micros >= _LAST_SECOND * SECOND).fill_null(False), None)
