"""The parameters of each lookup, for the library, the API, its schema, the commands and the pages."""

import re
from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from functools import lru_cache
from typing import Any, NamedTuple

from widthdesk.engine.bands import AprQuestion, OepwQuestion
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.width import WidthQuestion
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.caching import quick_cache
from widthdesk.values.class_lists import refuse_several
from widthdesk.values.clock import (
    CLOSE,
    INSTANT,
    NEVER,
    OPEN,
    Clock,
    market_moment,
    parse_when,
)
from widthdesk.values.dates import parse_date
from widthdesk.values.exchanges import parse_exchange
from widthdesk.values.money import parse_price
from widthdesk.values.series import BLOOMBERG_WORDS, OPTION_TYPES, Series, parse_series
from widthdesk.values.terms import ALL_PHASES, ELECTRONIC, OPENING, parse_phase
from widthdesk.values.text import MOST_UNKNOWN, parse_choice, parse_yes_no, quoted, unknown_name


class Parameter(NamedTuple):
    """One parameter of a lookup: how it is read, described and shown."""

    parse: Callable[[Any], Any]
    help: str
    example: str
    required: bool = False
    choices: tuple[str, ...] = ()
    # Whether it takes a list.
    many: bool = False
    # Its field on a page: the label, what it means when empty, and the words for each choice of a list.
    label: str = ""
    if_empty: str = ""
    words: Mapping[str, str] | None = None


Parameters = Mapping[str, Parameter]
Values = Mapping[str, Any]

LONGEST_VALUE = 100
_ISO_TIME = re.compile(
    r"20\d\d-\d\d-\d\dT(?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d{1,6})?(?:Z|[-+]\d\d:00)?", re.ASCII
)


_parse_when_cached = quick_cache(parse_when, 4096)


def _parse_time(text: str) -> date | datetime:
    """Reads a date or a time.

    ISO times skip the cache: in a batch each can differ, and they parse quickly.
    """
    if _ISO_TIME.fullmatch(text):
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    return _parse_when_cached(text)


@lru_cache(maxsize=64)
def _for_text(parse: Callable[[Any], Any]) -> Callable[[str], Any]:
    """A parser with a cache, since a batch repeats the same few symbols and prices."""
    return _parse_time if parse is parse_when else quick_cache(parse, 16_384)


class _SpacedSymbol(Series):
    """A bare symbol with a space in it. Only the directory can tell whether it is one, or two."""

    typed: str


def _parse_symbol(value: object) -> Series:
    series = parse_series(value)
    if series.expiration or len(str(value).split()) == 1:
        return series
    spaced = _SpacedSymbol(*series)
    spaced.typed = BLOOMBERG_WORDS.sub("", str(value).strip())
    return spaced


def require_one_symbol(values: Values, book: Rulebook) -> None:
    """Raises BadInput if the symbol is two, like “IBM KO”."""
    symbol = values["symbol"]
    if isinstance(symbol, _SpacedSymbol):
        try:
            refuse_several(symbol.typed, book)
        except BadValue as error:
            raise BadInput({"symbol": [str(error)]}) from None


EXCHANGE = Parameter(
    parse_exchange,
    "An exchange's code. Default: the desk's own (WIDTHDESK_EXCHANGE).",
    "CBOE",
    label="Exchange",
)
WHEN = {
    "at": Parameter(
        parse_when,
        "The moment asked about, in the exchange's time unless it has an offset. A date means 09:30 in New "
        "York for the opening and the OEPW, and 16:00 there otherwise. Default: known_at, or now.",
        "2013-02-01",
        label="Date",
        if_empty="Now",
    ),
    "known_at": Parameter(
        parse_when,
        "Answer from what was recorded by then. A date means its end.",
        "2013-02-01",
        label="As known at",
        if_empty="Now",
    ),
}
_SYMBOL = Parameter(_parse_symbol, "A class, a root or a whole series symbol.", "KYAK", required=True)
_UNDERLYING_HELP = (
    "The underlying's {} on its primary market; for an index, the exchange's calculated one. 0 is no quote."
)

WIDTH = {
    "symbol": _SYMBOL,
    "bid": Parameter(parse_price, "The quote's bid.", "1.50", required=True),
    "ask": Parameter(parse_price, "The quote's ask, to learn whether the quote complies.", "2.50"),
    "phase": Parameter(parse_phase, "Default: electronic.", "opening", choices=ALL_PHASES),
    "expiration": Parameter(
        parse_date,
        "The series' expiration, which tells whether it is a LEAPS.",
        "2013-03-16",
        label="Expiration",
    ),
    "leaps": Parameter(
        parse_yes_no,
        "Whether the series is a LEAPS. Overrides the expiration.",
        "false",
        label="LEAPS",
        if_empty="By expiration",
        words={"true": "LEAPS", "false": "Near term"},
    ),
    "breaker": Parameter(
        parse_yes_no,
        "Whether a short sale breaker is in effect. Overrides the record.",
        "false",
        label="Short sale breaker",
        if_empty="As recorded",
        words={"true": "In effect", "false": "Not in effect"},
    ),
    "type": Parameter(
        lambda value: parse_choice(value, OPTION_TYPES),
        "Call or put.",
        "call",
        choices=("call", "put"),
        label="Type",
        if_empty="Not given",
        words={"call": "Call", "put": "Put"},
    ),
    "strike": Parameter(parse_price, "The series' strike.", "35", label="Strike"),
    "underlying_bid": Parameter(parse_price, _UNDERLYING_HELP.format("bid"), "39.95", label="Underlying bid"),
    "underlying_ask": Parameter(parse_price, _UNDERLYING_HELP.format("ask"), "40.05", label="Underlying ask"),
    "underlying_last": Parameter(
        parse_price, "The underlying's last sale.", "40", label="Underlying last sale"
    ),
    **WHEN,
    "exchange": EXCHANGE,
}
APR = {
    "symbol": _SYMBOL,
    "bid": Parameter(parse_price, "The national best bid.", "10.00", required=True),
    "ask": Parameter(parse_price, "The national best offer, to learn where a market order goes.", "15.01"),
    "booth": Parameter(
        parse_yes_no,
        "Whether the firm has such orders routed to its booth.",
        "false",
        label="Market orders route to",
        if_empty="PAR",
        words={"true": "The firm's booth"},
    ),
    **WHEN,
    "exchange": EXCHANGE,
}
OEPW = {
    "symbol": _SYMBOL,
    "bid": Parameter(parse_price, "The highest quote bid.", "3.00", required=True),
    "ask": Parameter(parse_price, "The lowest quote offer.", "3.40", required=True),
    "price": Parameter(
        parse_price, "An opening price, to learn whether the series opens.", "3.60", label="Opening price"
    ),
    "halo": Parameter(
        parse_yes_no,
        "Whether HAL-O is active.",
        "false",
        label="HAL-O",
        if_empty="Not active",
        words={"true": "Active"},
    ),
    "nbbo_bid": Parameter(
        parse_price, "The national best bid. Counts only with HAL-O.", "3.10", label="NBBO bid"
    ),
    "nbbo_ask": Parameter(
        parse_price, "The national best offer. Counts only with HAL-O.", "3.30", label="NBBO ask"
    ),
    **WHEN,
    "exchange": EXCHANGE,
}


class ParameterReader:
    """Reads the values of some parameters. One reader can serve any number of questions."""

    def __init__(self, parameters: Parameters) -> None:
        self._parameters = parameters
        # Each name is there twice, since Python finds our own copy of it far sooner than a caller's.
        self._text_parsers = {name: (name, _for_text(each.parse)) for name, each in parameters.items()}
        self._required = [name for name, each in parameters.items() if each.required]

    def read(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Parses the values that were given. An empty one counts as left out.

        Raises BadInput with every error.
        """
        values = {}
        errors: dict[str, list[str]] = {}
        for name, value in given.items():
            known = self._text_parsers.get(name)
            if known is None:
                if len(errors) < MOST_UNKNOWN:
                    errors[name[:LONGEST_VALUE]] = [unknown_name(name, self._parameters, "a parameter")]
                continue
            name, parse_text = known
            try:
                if isinstance(value, str):
                    if len(value) > LONGEST_VALUE:
                        raise BadValue(f"{quoted(value)} is too long. {self._remedy(name)}")
                    if value.strip():
                        values[name] = parse_text(value)
                elif isinstance(value, (list, dict)):
                    raise BadValue(f"{quoted(value)} is more than one value. Give just one.")
                elif value is not None:
                    values[name] = self._parameters[name].parse(value)
            except BadValue as error:
                errors[name] = [str(error)]
        for name in self._required:
            if name not in values and name not in errors:
                errors[name] = [f"This is required. {self._remedy(name)}"]
        if errors:
            raise BadInput(errors)
        return values

    def _remedy(self, name: str) -> str:
        return f"Give a value like {self._parameters[name].example}."


def read_parameters(parameters: Parameters, given: Mapping[str, Any]) -> dict[str, Any]:
    """Parses the values of one question. Raises BadInput with every error."""
    return ParameterReader(parameters).read(given)


def _day_or_moment(values: Values, name: str, clock: Clock) -> date | datetime | None:
    """One parameter as a date or as a moment in UTC, or None if it was left out. Raises BadInput."""
    when = values.get(name)
    if not when:
        return None
    try:
        return clock.place(when)
    except BadValue as error:
        raise BadInput({name: [str(error)]}) from None


def known_at_of(values: Values, clock: Clock) -> datetime:
    """The last moment whose records count: `known_at`, or else NEVER. A date means its end.

    Raises BadInput.
    """
    if "known_at" not in values:
        return NEVER
    known_at = _day_or_moment(values, "known_at", clock) or NEVER
    return known_at if isinstance(known_at, datetime) else clock.end_of(known_at) - INSTANT


def at_of(values: Values, clock: Clock, now: datetime, time_of_day: time = CLOSE) -> datetime:
    """The moment asked about: `at`, or else `known_at`, or else now. A date means `time_of_day` on it.

    Raises BadInput.
    """
    at = _day_or_moment(values, "at", clock) or _day_or_moment(values, "known_at", clock) or now
    return at if isinstance(at, datetime) else market_moment(at, time_of_day)


def _question_fields(values: Values, clock: Clock, now: datetime, time_of_day: time) -> dict[str, Any]:
    fields = {**values}
    fields["symbol"] = values["symbol"].root
    fields["at"] = at_of(values, clock, now, time_of_day)
    if "known_at" in values:
        fields["known_at"] = known_at_of(values, clock)
    fields.pop("exchange", None)
    return fields


def width_question(values: Values, clock: Clock, now: datetime) -> WidthQuestion:
    """Builds the engine's question from parsed values.

    An expiration, type or strike that is given outright wins over the symbol's.
    """
    fields = _question_fields(values, clock, now, OPEN if values.get("phase") == OPENING else CLOSE)
    series = values["symbol"]
    if series.expiration:
        fields = {"expiration": series.expiration, "type": series.type, "strike": series.strike, **fields}
    return WidthQuestion(**fields)


def common_width_question(
    book: Rulebook,
    symbol: Any,
    bid: Any,
    ask: Any,
    phase: Any,
    at: Any,
    known_at: Any,
    expiration: Any,
    leaps: Any,
) -> WidthQuestion | None:
    """Builds the question that `width_question` would, straight from a caller's arguments and much faster.

    It takes only the usual types, and a bare class or root. For anything else, bad values too, it gives None.
    """
    if type(symbol) is not str or len(symbol) >= LONGEST_VALUE:
        return None
    if type(at) is not datetime or (known_at is not None and type(known_at) is not datetime):
        return None
    if phase is not None and phase not in ALL_PHASES:
        return None
    if leaps is not None and type(leaps) is not bool:
        return None
    try:
        if symbol not in book.classes:
            series = _for_text(_parse_symbol)(symbol)
            if series.expiration or isinstance(series, _SpacedSymbol):
                return None
            symbol = series.root
        bid = parse_price(bid)
        ask = None if ask is None else parse_price(ask)
        at = book.clock.parse_moment(at)
        known_at = NEVER if known_at is None else book.clock.parse_moment(known_at)
        expiration = None if expiration is None else parse_date(expiration)
    except BadValue:
        return None
    # By position, since keywords would slow every lookup.
    return WidthQuestion(symbol, bid, at, known_at, phase or ELECTRONIC, ask, expiration, leaps)


def apr_question(values: Values, clock: Clock, now: datetime) -> AprQuestion:
    return AprQuestion(**_question_fields(values, clock, now, CLOSE))


def oepw_question(values: Values, clock: Clock, now: datetime) -> OepwQuestion:
    return OepwQuestion(**_question_fields(values, clock, now, OPEN))
