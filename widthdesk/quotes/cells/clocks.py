"""Times of day, and the zones they are given in."""

from datetime import UTC, datetime, timedelta, tzinfo
from functools import cache, lru_cache

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.columns import distinct
from widthdesk.values.dates import ZONE_NAME, parse_zone

SECOND = 10**6  # Times are counted in microseconds.
HOUR = 3600 * SECOND
DAY = 24 * HOUR

_CLOCK = (
    r"^([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?\s*(?:([ap])\.?m\.?)??"
    rf"\s*({ZONE_NAME}|[-+](?:0[0-9]|1[0-4])(?::?[0-5][0-9])?)?$"
)
_ZONE_NOTE = "Times that name a zone were read in it."
_DAY_BEFORE = r"^[0-9][0-9/.-]{5,9}[ t]"  # Spreadsheets put a date before a time on its own.


def parse_clocks(texts: pl.Series) -> pl.DataFrame:
    """Reads times of day.

    Gives `clock`, in microseconds since midnight or null if unreadable, `zone` as written, and a `note`.
    """
    text = texts.str.strip_chars().str.to_lowercase().str.replace(_DAY_BEFORE, "")
    text = text.str.replace(r"^([0-9]{1,2}?)([0-9]{2})(?:\.0)?$", "$1:$2")
    text = text.str.replace(r"^([0-9]{1,2})([0-9]{2})([0-9]{2})(?:\.0)?$", "$1:$2:$3")
    if text.str.contains("[-+]").any():
        # An offset needs neither GMT before it nor a place after it: `GMT-5`, `-05:00[America/New_York]`.
        text = text.str.replace(r"(?:gmt|utc)([-+])([0-9])$", "${1}0$2")
        text = text.str.replace(r"(?:gmt|utc)?([-+][0-9:]{2,5})(?: ?\[.*\])?$", "$1")
    parts = text.str.extract_groups(_CLOCK).struct.rename_fields(["h", "m", "s", "half", "zone"])
    unknown = [name for name in parts.struct["zone"].drop_nulls().unique() if not _is_zone(name)]
    hour = pl.col("h").cast(pl.Int64)
    minute = pl.col("m").cast(pl.Int64)
    second = pl.col("s").cast(pl.Int64).fill_null(0)
    half = pl.col("half")  # The a of am, or the p of pm.
    possible = (minute < 60) & (second < 60) & pl.when(half.is_null()).then(hour < 24).otherwise(hour <= 12)
    hours_for_pm = pl.when(half == "p").then(12).otherwise(0)
    hour = pl.when(half.is_null()).then(hour).otherwise(hour % 12 + hours_for_pm)
    zone = pl.col("zone").fill_null("")
    known = ~zone.is_in(unknown)
    return parts.struct.unnest().select(
        clock=pl.when(possible & known).then((hour * 3600 + minute * 60 + second) * SECOND),
        zone=pl.when(known).then(zone).otherwise(pl.lit("")),
        note=pl.when(known & zone.str.contains("^[a-z]{2}")).then(pl.lit(_ZONE_NOTE)),
    )


def _is_zone(name: str) -> bool:
    try:
        return bool(parse_zone(name))
    except BadValue:
        return False


def milliseconds_as_clocks(text: pl.Expr) -> pl.Expr:
    """Milliseconds since midnight as times of day. 0 is no time, and anything else stays as it is."""
    number = text.str.strip_chars().str.strip_suffix(".0").cast(pl.Int64, strict=False)
    number = pl.when(number.is_between(0, DAY // 1000 - 1)).then(number)
    clock = pl.lit(clock_texts()).gather(number // 1000) + "." + (number % 1000).cast(pl.String).str.zfill(3)
    return pl.when(number == 0).then(pl.lit("")).otherwise(clock).fill_null(text)


def to_utc(local: pl.Series, zones: pl.Series | None, default_zone: tzinfo) -> pl.Series:
    """Converts local times to UTC. Null for a time that a change of clocks skips or repeats."""
    names = [""] if zones is None else zones.unique().to_list()
    keys = local // HOUR * len(names)  # One for each hour and zone, whose offset is then found once.
    if zones is not None and len(names) > 1:
        keys += zones.cast(pl.Enum(names)).to_physical().cast(pl.Int64)
    values, codes = distinct(keys)
    known = [parse_zone(name) if name else default_zone for name in names]
    offsets = [_offset(known[key % len(names)], key // len(names)) for key in values]
    return local - pl.Series(offsets, dtype=pl.Int64)[codes]


@lru_cache(maxsize=50_000)
def _offset(zone: tzinfo, local_hour: int) -> int | None:
    """A zone's offset in microseconds, in an hour counted from 1970. None in a change of clocks."""
    local = (datetime(1970, 1, 1) + timedelta(hours=local_hour)).replace(tzinfo=zone)
    offset = local.utcoffset()
    if offset is None or offset != local.replace(fold=1).utcoffset():
        return None
    return offset // timedelta(microseconds=1)


def microseconds(moment: datetime) -> int:
    """A moment as microseconds since 1970."""
    return (moment - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1)


def moment_from(count: int) -> datetime:
    """The moment that lies `count` microseconds after the start of 1970."""
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=count)


@cache
def clock_texts() -> pl.Series:
    """`HH:MM:SS` for each second of a day."""
    pairs = pl.Series([f"{number:02}" for number in range(60)])
    second = pl.int_range(86400, eager=True)
    return pairs[second // 3600] + ":" + pairs[second // 60 % 60] + ":" + pairs[second % 60]
