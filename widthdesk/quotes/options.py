"""What a user can say about a file of quotes. The library, command, page and API all read it here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, tzinfo
from decimal import Decimal
from typing import Any

from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.parameters import EXCHANGE, WIDTH, Parameter, known_at_of, read_parameters, require_one_symbol
from widthdesk.quotes.kinds import LABELS
from widthdesk.values.clock import parse_when
from widthdesk.values.dates import parse_date, parse_zone
from widthdesk.values.exchanges import BUNDLED_EXCHANGE
from widthdesk.values.money import plain
from widthdesk.values.series import parse_series
from widthdesk.values.terms import ELECTRONIC, PHASE_NAMES, parse_phase
from widthdesk.values.text import parse_choice, parse_yes_no, quoted, unknown_name

MAX_KEPT = 50
_CLOCK = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d))? ?([ap]m)?(?: ET)?", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Options:
    """The options of a file check, or of a report of quoting time.

    `exchange`, `phase`, `at`, `symbol` and `expiration` serve rows without their own.
    """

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
    exchange: str | None = None
    _typed: dict[tuple[str, date], date] = field(default_factory=dict, compare=False, repr=False)
    expiration: date | None = None
    updates: bool = False
    by: str | None = None
    # Only for quoting time.
    required: Decimal | None = None  # A percentage.
    close: time | None = None  # In New York.
    all_series: bool = False
    call_code: str | None = None  # Which of "0" and "1" is a call, in a column of types.

    @property
    def carried(self) -> list[str]:
        """The headings of the columns to carry into the result."""
        return [*self.keep, self.by] if self.by else list(self.keep)

    def as_typed(self, name: str) -> date | datetime | None:
        """`at` or `known_at` as the user typed it, so that any exchange can give it its own zone."""
        value = getattr(self, name)
        return self._typed.get((name, value), value)


def parse_options(
    given: Mapping[str, Any], book: Rulebook | None = None, known: Mapping[str, Parameter] | None = None
) -> Options:
    """Reads the options of a check from their text. Raises BadInput.

    `column` and `keep` are lists; whatever is empty counts as not given. The options that are `known` are
    by default a check's.

    With `book`, the exchange must be on file, `symbol` must be just one, and `at` and `known_at` are read in
    its zone. Without, they are read in the bundled exchange's, and `check_file` reads them again for the
    rulebook that it gets.
    """
    known = known or OPTIONS
    values, errors = {}, {}
    for name, value in given.items():
        try:
            if name not in known:
                raise BadValue(unknown_name(name, known, "an option"))
            if value not in (None, "", []):
                values[name] = known[name].parse(value)
        except BadValue as error:
            errors[name] = [str(error)]
    clock = (book.on(values.get("exchange")) if book else BUNDLED_EXCHANGE).clock
    if book and "symbol" in values:
        try:
            asked = read_parameters({"symbol": WIDTH["symbol"]}, {"symbol": values["symbol"]})
            require_one_symbol(asked, book)
        except BadInput as bad:
            errors |= bad.errors
    typed = {}
    for name in ("at", "known_at"):
        if not values.get(name):
            continue
        try:
            placed = clock.place(values[name]) if name == "at" else known_at_of(values, clock)
            typed[name, placed] = values[name]
            values[name] = placed
        except BadValue as error:
            errors[name] = [str(error)]
        except BadInput as bad:
            errors |= bad.errors
    if errors:
        raise BadInput(errors)
    return Options(**values, _typed=typed)


def _parse_symbol(value: str) -> str:
    parse_series(value)
    return value.strip()


def _parse_name(value: str) -> str:
    if len(value) > 300 or not value.isprintable():
        raise BadValue(f"{quoted(value)} is not a usable name. Give at most 300 printable characters.")
    return value.strip()


def _parse_columns(pairs: list[str]) -> dict[str, str]:
    kinds = {kind: kind for kind in LABELS} | {"at": "date", "series": "symbol", "root": "symbol"}
    columns = {}
    for pair in pairs:
        kind, equals, heading = pair.partition("=")
        if not equals:
            raise BadValue(f"{quoted(pair)} has no equals sign. Write KIND=NAME, like bid=our_bid.")
        columns[parse_choice(kind, kinds)] = _parse_name(heading)
    return columns


def _parse_kept(headings: list[str]) -> tuple[str, ...]:
    if len(headings) > MAX_KEPT:
        raise BadValue(f"{len(headings)} columns are too many to keep. Give at most {MAX_KEPT}.")
    names = [_parse_name(heading) for heading in headings]
    return tuple(name for name in names if name)


def _parse_call_code(value: str) -> str:
    if value.strip() not in ("0", "1"):
        raise BadValue(f"{quoted(value)} is no code for a call. Give 0 or 1.")
    return value.strip()


def _parse_percent(value: str) -> Decimal:
    number = re.fullmatch(r"(\d{1,3}(?:\.\d{1,4})?) ?%?", value.strip().replace(",", "."), re.ASCII)
    if not number or Decimal(number[1]) > 100:
        raise BadValue(f"{quoted(value)} is not a percentage. Give one from 0 to 100, like 60.")
    percent = Decimal(number[1])
    if 0 < percent < 1 and "%" not in value:
        raise BadValue(
            f"{quoted(value)} may be a share or a percentage. Write {plain(percent * 100)} or {percent}%."
        )
    return percent


def _parse_close(value: str) -> time:
    parts = _CLOCK.fullmatch(value.strip())
    if parts:
        hour = int(parts[1])
        if parts[4] and hour <= 12:
            hour = hour % 12 + (12 if parts[4].lower() == "pm" else 0)
        if 13 <= hour <= 23:  # Any earlier, and a half day would close before it opens.
            return time(hour, int(parts[2]), int(parts[3] or 0))
    raise BadValue(f"{quoted(value)} is no usable close. Give New York's time, from 13:00 on, like 16:15.")


_BY_VALUES = "`true` or `false`. By default the file's values decide."
OPTIONS = {
    "exchange": EXCHANGE,
    "phase": Parameter(
        parse_phase,
        "For rows without their own: `opening`, `open_outcry`, `electronic` (the default) or `reopening`.",
        "opening",
        label="Phase",
        if_empty=PHASE_NAMES[ELECTRONIC],
        words={phase: name for phase, name in PHASE_NAMES.items() if phase != ELECTRONIC},
    ),
    "at": Parameter(
        parse_when,
        "The date, or date and time, of rows without their own.",
        "2013-02-01",
        label="Date",
        if_empty="from the file",
    ),
    "symbol": Parameter(
        _parse_symbol, "The class of rows without their own.", "IBM", label="Symbol", if_empty="from the file"
    ),
    "expiration": Parameter(
        parse_date,
        "The expiration of rows without their own.",
        "2014-01-18",
        label="Expiration",
        if_empty="from the file",
    ),
    "known_at": Parameter(
        parse_when,
        "Use the rules as they were recorded by then.",
        "2013-02-01",
        label="Rules as known at",
        if_empty="now",
    ),
    "time_zone": Parameter(
        parse_zone,
        "Of times that name none: `ET`, `UTC`, `Europe/London`, ... Default: the exchange's.",
        "ET",
        label="Time zone",
        if_empty="the exchange's",
    ),
    "day_first": Parameter(
        parse_yes_no,
        _BY_VALUES,
        "true",
        label="Order of dates",
        if_empty="Automatic",
        words={"no": "Month first", "yes": "Day first"},
    ),
    "decimal_comma": Parameter(
        parse_yes_no,
        _BY_VALUES,
        "true",
        label="Decimal mark",
        if_empty="Automatic",
        words={"no": "Point: 1.50", "yes": "Comma: 1,50"},
    ),
    "call_code": Parameter(
        _parse_call_code,
        "Where types are numbers, the one for a call: `0` or `1`. The other is a put.",
        "1",
        label="Types as numbers",
        if_empty="None",
        words={"0": "0 is a call", "1": "1 is a call"},
    ),
    "encoding": Parameter(
        _parse_name, "Of a text file that is not Unicode.", "cp1250", label="Encoding", if_empty="automatic"
    ),
    "part": Parameter(
        _parse_name,
        "The sheet of a workbook, or the file in an archive.",
        "Sheet2",
        label="Sheet, or file in a zip",
    ),
    "column": Parameter(
        _parse_columns,
        "`KIND=NAME` takes the column NAME (or `#3`) for KIND; `KIND=` takes none.",
        "bid=our_bid",
        many=True,
    ),
    "keep": Parameter(
        _parse_kept,
        "Columns to carry into the result.",
        "trader",
        many=True,
        label="Columns to keep",
        if_empty="firm, trader",
    ),
    "updates": Parameter(
        parse_yes_no,
        "A row holds only what changed, and an empty side keeps its last price.",
        "true",
        label="Each row is",
        if_empty="A whole quote",
        words={"yes": "Only what changed"},
    ),
    "by": Parameter(
        _parse_name,
        "The column, or FIX tag, that says whose quote it is.",
        "member",
        label="Member's column",
        if_empty="one member",
    ),
}
OPTION_NAMES = tuple(OPTIONS)  # A released name.

# The options that only a report of quoting time has.
REPORT_OPTIONS = {
    "required": Parameter(
        _parse_percent,
        "The percentage of each day for which a member must quote within the limit.",
        "60",
        label="Required, in percent",
        if_empty="none",
    ),
    "close": Parameter(
        _parse_close,
        "The usual close, in New York. A half day's moves by as much.",
        "16:15",
        label="Close, in New York",
        if_empty="16:00",
    ),
    "all_series": Parameter(
        parse_yes_no,
        "Count LEAPS and adjusted series too.",
        "true",
        label="LEAPS and adjusted series",
        if_empty="Left out",
        words={"yes": "Counted"},
    ),
}
QUOTING_TIME_OPTIONS = {name: each for name, each in OPTIONS.items() if name != "keep"} | REPORT_OPTIONS
ALL_OPTIONS = OPTIONS | REPORT_OPTIONS
