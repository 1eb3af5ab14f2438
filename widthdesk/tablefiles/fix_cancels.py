"""What a QuoteCancel (35=Z) names. In its rows, an empty cell means any."""

from widthdesk.tablefiles.fix_messages import SOH, DamagedMessage
from widthdesk.tablefiles.fix_quotes import (
    SERIES,
    check_count,
    is_an_option,
    joined,
    sending_cells,
    series_cells,
)
from widthdesk.tablefiles.fix_tags import MESSAGE_TAGS
from widthdesk.tablefiles.keyed import Cells
from widthdesk.values.text import quoted

# The values of QuoteCancelType (298).
_FOR_SYMBOLS = "1"
_FOR_SECURITY_TYPES = "2"
_FOR_UNDERLYINGS = "3"
_ALL = "4"
_BY_QUOTE_ID = "5"
_BY_QUOTE_TYPE = "6"

# An entry has no id of its own. The next one starts where one of these comes again.
_FIRST_TAGS = {"55", "311", "48", "167", "461"}
_OF_MESSAGE = MESSAGE_TAGS | {"60", "295", "336", "625"}


def cancel_entries(body: str, tags: set[str]) -> list[Cells]:
    """The fields by tag of each thing that is cancelled, with those of its message. Raises DamagedMessage."""
    message: Cells = {}
    entries: list[Cells] = []
    for field in body.split(SOH)[:-1]:
        tag, _, value = field.partition("=")
        if tag not in tags:
            continue
        if tag in _FIRST_TAGS and (not entries or tag in entries[-1]):
            entries.append({})
        fields = entries[-1] if entries and tag not in _OF_MESSAGE else message
        fields[tag] = joined(fields[tag], value) if tag in fields else value

    if not entries or message.get("298") in (_ALL, _BY_QUOTE_ID):
        return [message]
    check_count(message, "295", len(entries))  # NoQuoteEntries
    return [message | entry for entry in entries]


def cancel_cells(fields: Cells) -> Cells | None:
    """A cancel's cells by heading, or None if it can end no quote of an option. Raises DamagedMessage."""
    named = None if fields.get("537") == "0" else _named(fields)  # QuoteType 0 is indicative.
    if named is None:
        return None
    return named | sending_cells(fields) | {"FixCancel": "yes"}


def _named(fields: Cells) -> Cells | None:
    series = series_cells(fields)
    symbol = series["Symbol"]
    cancel_type = fields.get("298") or (_FOR_SYMBOLS if symbol or "48" in fields else _BY_QUOTE_ID)
    if cancel_type == _ALL:
        return {}
    is_an_underlying_stock = cancel_type == _FOR_UNDERLYINGS and fields.get("167") == "CS"
    if not (is_an_option(fields) or is_an_underlying_stock):
        return None

    if cancel_type == _FOR_SYMBOLS:
        _require(symbol, "a Symbol (55)")
        if fields.get("48", symbol) != symbol and not SERIES.match(symbol):
            _require(series["StrikePrice"], "a StrikePrice (202) to tell which series its SecurityID (48) is")
        return series
    if cancel_type == _FOR_SECURITY_TYPES:
        _require(fields.get("167") or fields.get("461"), "a SecurityType (167)")
        return {"PutOrCall": series["PutOrCall"]}
    if cancel_type == _FOR_UNDERLYINGS:
        return {"Symbol": _require(series["UnderlyingSymbol"] or symbol, "an UnderlyingSymbol (311)")}
    if cancel_type == _BY_QUOTE_ID:
        return {"FixQuoteID": _require(fields.get("117"), "a QuoteID (117)")}
    if cancel_type == _BY_QUOTE_TYPE and fields.get("537") == "1":  # All that are tradeable.
        return series
    raise DamagedMessage(f"the FIX cancel has {quoted(f'298={cancel_type}')}, so what it ends can't be told")


def _require(value: str | None, what: str) -> str:
    if not value:
        raise DamagedMessage(f"the FIX cancel lacks {what}, so what it ends can't be told")
    return value
