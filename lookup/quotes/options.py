"""What a user can say about a file of quotes. Command, page and API all spell it the same way."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from circulars.clock import EXCHANGE_ZONE, INSTANT, NEW_YORK, end_of, parse_day_or_moment
from circulars.series import parse_series
from circulars.terms import parse_phase
from core.values import BadInput, BadValue, parse_choice, parse_yes_no, quoted
from lookup.quotes.layout.kinds import LABELS

ZONES: dict[str, tzinfo] = {
    **dict.fromkeys(["ct", "cst", "cdt", "central", "chicago"], EXCHANGE_ZONE),
    **dict.fromkeys(["et", "est", "edt", "eastern", "ny", "newyork"], NEW_YORK),
    **dict.fromkeys(["utc", "gmt", "z"], UTC),
}
MAX_KEPT = 50


@dataclass(frozen=True)
class Options:
    """`phase`, `at` and `symbol` serve the rows that don't have their own."""

    phase: str | None = None
    at: date | datetime | None = None
    known_at: datetime | None = None
    symbol: str | None = None
    time_zone: tzinfo | None = None
    day_first: bool | None = None
    decimal_comma: bool | None = None
    encoding: str | None = None
    part: str | None = None
    column: dict[str, str] = field(default_factory=dict)  # Kind to heading; "" leaves the kind out.
    keep: tuple[str, ...] = ()


def parse_options(given: Mapping[str, Any]) -> Options:
    """Raises BadInput. `column` and `keep` are lists; whatever is empty counts as not given."""
    values, errors = {}, {}
    for name, value in given.items():
        try:
            if name not in _PARSERS:
                raise BadValue(f"There is no such option. Use one of: {', '.join(_PARSERS)}.")
            if value not in (None, "", []):
                values[name] = _PARSERS[name](value)
        except BadValue as error:
            errors[name] = [str(error)]
    if errors:
        raise BadInput(errors)
    return Options(**values)


def _known_at(value: str) -> datetime:
    when = parse_day_or_moment(value)
    return when if isinstance(when, datetime) else end_of(when) - INSTANT


def _symbol(value: str) -> str:
    parse_series(value)
    return value.strip()


def _zone(value: str) -> tzinfo:
    try:
        return ZONES.get(value.strip().lower().replace(" ", "")) or ZoneInfo(value.strip())
    except (LookupError, ValueError, OSError):
        raise BadValue(
            f"{quoted(value)} is not a time zone. Give CT, ET, UTC or one like Europe/London."
        ) from None


def _name(value: str) -> str:
    if len(value) > 300 or not value.isprintable():
        raise BadValue(f"{quoted(value)} is not a usable name. Give at most 300 printable characters.")
    return value.strip()


def _columns(pairs: list[str]) -> dict[str, str]:
    kinds = {kind: kind for kind in LABELS} | {"at": "date", "series": "symbol", "root": "symbol"}
    columns = {}
    for pair in pairs:
        kind, equals, heading = pair.partition("=")
        if not equals:
            raise BadValue(f"{quoted(pair)} has no equals sign. Write KIND=NAME, like bid=our_bid.")
        columns[parse_choice(kind, kinds)] = _name(heading)
    return columns


def _kept(headings: list[str]) -> tuple[str, ...]:
    if len(headings) > MAX_KEPT:
        raise BadValue(f"{len(headings)} columns are too many to keep. Give at most {MAX_KEPT}.")
    return tuple(filter(None, map(_name, headings)))


_PARSERS: dict[str, Callable[[Any], Any]] = {
    "phase": parse_phase,
    "at": parse_day_or_moment,
    "known_at": _known_at,
    "symbol": _symbol,
    "time_zone": _zone,
    "day_first": parse_yes_no,
    "decimal_comma": parse_yes_no,
    "encoding": _name,
    "part": _name,
    "column": _columns,
    "keep": _kept,
}
OPTION_NAMES = tuple(_PARSERS)
