"""The quotes in a FIX message: first their fields by tag, then their cells by heading."""

import re
from functools import lru_cache

from widthdesk.tablefiles.fix_messages import SOH, DamagedMessage
from widthdesk.tablefiles.fix_tags import MESSAGE_TAGS
from widthdesk.tablefiles.keyed import LONGEST_CELL, Cells
from widthdesk.values.text import quoted

_PUT_OR_CALL = {"0": "put", "1": "call", "OP": "put", "OC": "call"}
SERIES = re.compile(r"[A-Z].{0,7}\d{6}[CP]\d")
_TIME = re.compile(r"(\d{4})(\d\d)(\d\d)-(\d\d:\d\d:\d\d(?:\.\d+)?)")
_MONTH = re.compile(r"\d{6}(?:w[1-5])?")


def quote_entries(body: str, tags: set[str]) -> list[Cells]:
    """Each quote's fields by tag, with those of its set and its message. Raises DamagedMessage."""
    message: Cells = {}
    # Each quote set's own fields, and its entries. The first is for entries outside any set.
    sets: list[tuple[Cells, list[Cells]]] = [({}, [])]
    current = message
    for field in body.split(SOH)[:-1]:
        tag, _, value = field.partition("=")
        if tag not in tags:
            continue
        if tag == "299":  # QuoteEntryID starts an entry.
            current = {}
            sets[-1][1].append(current)
        elif tag == "302":  # QuoteSetID starts a set.
            current = {}
            sets.append((current, []))
        fields = message if tag in MESSAGE_TAGS else current
        fields[tag] = joined(fields[tag], value) if tag in fields else value

    check_count(message, "296", len(sets) - 1)  # NoQuoteSets
    check_count(message, "295", len(sets[0][1]))  # NoQuoteEntries
    quotes = []
    for own, entries in sets:
        check_count(own, "295", len(entries))
        for entry in entries:
            quotes.append(message | own | entry)
        if not entries and ("132" in own or "133" in own):  # The set has a bid or an offer of its own.
            quotes.append(message | own)
    if quotes or "295" in message or "296" in message:
        return quotes
    return [message]


def joined(earlier: str, value: str) -> str:
    """The values of a tag that repeats, as some may. A second price or symbol makes its cell unreadable."""
    return f"{earlier}; {value}"[:LONGEST_CELL]


def check_count(fields: Cells, tag: str, count: int) -> None:
    """Raises DamagedMessage if a tag declares another number of sets or entries than there are."""
    if tag in fields and fields[tag].lstrip("0") != str(count).lstrip("0"):
        declared = quoted(f"{tag}={fields[tag]}")
        raise DamagedMessage(f"the FIX message says {declared}, but holds {count}")


def is_an_option(fields: Cells) -> bool:
    """Whether a quote is of an option, by SecurityType, CFICode and NoLegs. One without them is."""
    return (
        fields.get("167", "OPT").upper().startswith(("OPT", "PUT", "CALL"))
        and fields.get("461", "O").upper().startswith(("O", "X"))
        and fields.get("555", "0") == "0"
    )


def is_rejected(fields: Cells) -> bool:
    """Whether a quote says so itself, by QuoteStatus, QuoteEntryStatus or a QuoteEntryRejectReason."""
    return "5" in (fields.get("297"), fields.get("1167")) or fields.get("368", "0") != "0"


def quote_cells(fields: Cells) -> Cells:
    """A quote's cells by heading, from its fields by tag."""
    get = fields.get
    return {
        **sending_cells(fields),
        **series_cells(fields),
        "BidPx": get("132", ""),
        "OfferPx": get("133", ""),
        "BidSize": get("134") or get("293", ""),
        "OfferSize": get("135") or get("294", ""),
        "FixQuoteID": get("117", ""),
    }


def sending_cells(fields: Cells) -> Cells:
    """When a message was first sent, and who sent it to whom: `MM1->EXCH`, or by a hub `HUB/MM1->EXCH`."""
    get = fields.get
    sender = get("49", "")
    if "115" in fields:  # OnBehalfOfCompID
        sender = f"{sender}/{fields['115']}"
    return {
        "at": _in_iso(get("60") or get("122") or get("52", "")),  # A message that is sent again has 122.
        "FixSession": f"{sender}->{get('56', '')}",
    }


def series_cells(fields: Cells) -> Cells:
    """The cells that name a series, or as much of one as the fields give."""
    get = fields.get
    underlying = _with_suffix(get("311", ""), get("312", ""))
    symbol = _with_suffix(get("55", ""), get("65", "")) or underlying
    if "202" not in fields:  # The series may be in SecurityID or SecurityDesc.
        symbol = next(filter(SERIES.match, (symbol, get("48", ""), get("107", ""))), symbol)
    side = get("201", "")
    return {
        "Symbol": symbol,
        "UnderlyingSymbol": underlying,
        "MaturityDate": get("541") or _maturity(get("200", ""), get("205", "")),
        "PutOrCall": _PUT_OR_CALL.get(side or get("461", "")[:2], side),
        "StrikePrice": get("202", ""),
    }


@lru_cache(maxsize=16)  # A message's entries mostly share their time.
def _in_iso(text: str) -> str:
    """A FIX time in ISO form. Any other text is marked, so that it isn't taken for a local time."""
    time = _TIME.fullmatch(text)
    if time:
        return "{}-{}-{}T{}Z".format(*time.groups())
    return f"{text} (no FIX time)" if text else ""


def _with_suffix(symbol: str, suffix: str) -> str:
    """A symbol with its suffix: BRK and B give BRK.B. FIX 4.4 writes [N/A] for no symbol."""
    if symbol == "[N/A]":
        return ""
    return f"{symbol}.{suffix}" if len(suffix) == 1 and symbol.isalpha() else symbol


def _maturity(month_year: str, day: str) -> str:
    """A MaturityMonthYear with its MaturityDay. The reader of expirations takes 202503 or 202503w2 alone."""
    if day and _MONTH.fullmatch(month_year):
        return f"{month_year[:4]}-{month_year[4:6]}-{day:0>2}"
    return month_year
