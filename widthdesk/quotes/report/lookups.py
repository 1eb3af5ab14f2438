"""The lookup that explains a quote's verdict."""

from collections.abc import Mapping
from typing import Any

from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.cells.prices import from_ticks
from widthdesk.quotes.cells.words import FLAG, TYPE
from widthdesk.quotes.kinds import UNDERLYING_PRICES
from widthdesk.quotes.limits.spans import SymbolSpan
from widthdesk.values.money import money
from widthdesk.values.terms import ALL_PHASES


def lookup_parameters(quote: Mapping[str, Any], span: SymbolSpan, at: str) -> dict[str, str]:
    """The parameters of `width/` for a row of a judged batch."""
    parameters = {
        "symbol": span.symbol,
        "exchange": span.book.exchange.code,
        "at": at,
        "phase": ALL_PHASES[quote["phase"]],
        "bid": money(from_ticks(quote["bid"])),
        "ask": money(from_ticks(quote["ask"])),
    }
    if quote["expiration"] is not None:
        parameters["expiration"] = day_from(quote["expiration"]).isoformat()
    if quote["type"] is not None:
        parameters["type"] = TYPE.meanings[quote["type"]]
    if quote["strike"] is not None:
        parameters["strike"] = money(from_ticks(quote["strike"]))
    for flag in ("leaps", "breaker"):
        if quote.get(flag) is not None:
            parameters[flag] = FLAG.meanings[quote[flag]]
    for kind in UNDERLYING_PRICES:
        if quote.get(kind):
            parameters[kind] = money(from_ticks(quote[kind]))
    return parameters
