"""The parameters of each lookup. The API, its schema, the commands and the page all read them here."""

from collections.abc import Callable, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, NamedTuple

from circulars.clock import parse_day_or_moment
from circulars.series import OPTION_TYPES, parse_series
from circulars.terms import PHASES, parse_phase
from core.dates import parse_date
from core.values import BadInput, BadValue, parse_choice, parse_price, parse_yes_no, quoted


class Parameter(NamedTuple):
    parse: Callable[[Any], Any]
    help: str
    example: str
    required: bool = False
    choices: tuple[str, ...] = ()


Parameters = Mapping[str, Parameter]

# A batch repeats the same few symbols and times.
_remember = lru_cache(maxsize=16_384, typed=True)
_series, _day_or_moment, _date = (
    _remember(parse_series),
    _remember(parse_day_or_moment),
    _remember(parse_date),
)
_price, _phase = _remember(parse_price), _remember(parse_phase)
_LONGEST_VALUE = 100

WHEN = {
    "at": Parameter(
        _day_or_moment,
        "The moment asked about, in Chicago time unless it has an offset. A date means 08:30 for the opening "
        "and the OEPW, and 15:00 otherwise. Default: known_at, or now.",
        "2013-02-01",
    ),
    "known_at": Parameter(
        _day_or_moment, "Answer from what was recorded by then. A date means its end.", "2013-02-01"
    ),
}
_SYMBOL = Parameter(_series, "A class, a root or a whole series symbol.", "KYAK", required=True)
_PRIMARY = (
    "The underlying's {} on its primary market; for an index, the exchange's calculated one. 0 is no quote."
)

WIDTH = {
    "symbol": _SYMBOL,
    "bid": Parameter(_price, "The quote's bid.", "1.50", required=True),
    "ask": Parameter(_price, "The quote's ask, to learn whether the quote complies.", "2.50"),
    "phase": Parameter(_phase, "Default: electronic.", "opening", choices=PHASES),
    "expiration": Parameter(
        _date, "The series' expiration, which tells whether it is a LEAPS.", "2013-03-16"
    ),
    "leaps": Parameter(parse_yes_no, "Whether the series is a LEAPS. Overrides the expiration.", "false"),
    "breaker": Parameter(
        parse_yes_no, "Whether a short sale breaker is in effect. Overrides the record.", "false"
    ),
    "type": Parameter(
        lambda value: parse_choice(value, OPTION_TYPES), "Call or put.", "call", choices=("call", "put")
    ),
    "strike": Parameter(_price, "The series' strike.", "35"),
    "underlying_bid": Parameter(_price, _PRIMARY.format("bid"), "39.95"),
    "underlying_ask": Parameter(_price, _PRIMARY.format("ask"), "40.05"),
    "underlying_last": Parameter(_price, "The underlying's last sale.", "40"),
    **WHEN,
}
APR = {
    "symbol": _SYMBOL,
    "bid": Parameter(_price, "The national best bid.", "10.00", required=True),
    "ask": Parameter(_price, "The national best offer, to learn where a market order goes.", "15.01"),
    "booth": Parameter(parse_yes_no, "Whether the firm has such orders routed to its booth.", "false"),
    **WHEN,
}
OEPW = {
    "symbol": _SYMBOL,
    "bid": Parameter(_price, "The highest quote bid.", "3.00", required=True),
    "ask": Parameter(_price, "The lowest quote offer.", "3.40", required=True),
    "price": Parameter(_price, "An opening price, to learn whether the series opens.", "3.60"),
    "halo": Parameter(parse_yes_no, "Whether HAL-O is active.", "false"),
    "nbbo_bid": Parameter(_price, "The national best bid. Counts only with HAL-O.", "3.10"),
    "nbbo_ask": Parameter(_price, "The national best offer. Counts only with HAL-O.", "3.30"),
    **WHEN,
}


def read_parameters(parameters: Parameters, given: Mapping[str, Any]) -> dict[str, Any]:
    """The values that were given; an empty one counts as left out. Raises BadInput with every mistake."""
    values = {}
    errors: dict[str, list[str]] = {}
    for name, value in given.items():
        parameter = parameters.get(name)
        if parameter is None:
            if len(errors) < len(parameters):
                errors[name[:_LONGEST_VALUE]] = [_unknown(name, parameters)]
        elif isinstance(value, list | dict):
            errors[name] = [f"{quoted(value)} is more than one value. Give just one."]
        elif isinstance(value, str) and len(value) > _LONGEST_VALUE:
            errors[name] = [f"{quoted(value)} is too long. Give a value like {parameter.example}."]
        elif value is not None and not (isinstance(value, str) and not value.strip()):
            try:
                values[name] = parameter.parse(value)
            except BadValue as error:
                errors[name] = [str(error)]
    for name, parameter in parameters.items():
        if parameter.required and name not in values and name not in errors:
            errors[name] = [f"This is required. Give a value like {parameter.example}."]
    if errors:
        raise BadInput(errors)
    return values


def _unknown(name: str, parameters: Parameters) -> str:
    close = get_close_matches(name[:_LONGEST_VALUE].lower(), list(parameters), n=1)
    remedy = f"Did you mean {close[0]}?" if close else f"Use: {', '.join(parameters)}."
    return f"{quoted(name)} is not a parameter. {remedy}"
