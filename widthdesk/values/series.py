"""Class symbols and series symbols, as people type them."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from widthdesk.exceptions import BadValue
from widthdesk.values.dates import parse_date
from widthdesk.values.money import parse_price
from widthdesk.values.text import first_full_match, quoted

CALL = "call"
PUT = "put"
OPTION_TYPES = {"call": CALL, "put": PUT, "c": CALL, "p": PUT}

_SEPARATORS = str.maketrans("", "", " \xa0'’./-")
_SYMBOL = re.compile(r"[A-Z]{1,8}\d?", re.ASCII)
_ROOT = r"(?P<root>[A-Z]+(?:[ '’./-][A-Z]{1,2})?\d?)"
_STRIKE = r"(?P<strike>\d{1,8}(?:\.\d+)?)"
_DATE = (
    r"(?P<date>\d{1,2}/\d{1,2}/\d{2,4}|\d{4}[-:/]\d\d[-:/]\d\d|\d{8}"
    r"|\d{1,2}[ -]?[A-Z]{3}[ -]?(?:20)?\d\d|[A-Z]{3,9} ?\d{1,2},?(?: ?['’]| 20)\d\d)"
)
_MONTH_DAY_YEAR = re.compile(r"([A-Z]+) ?(\d+),?(?: ?['’]| 20)(\d\d)")
_GAP = r" ?[ |:-] ?"
_TYPE = r"(?P<type>CALL|PUT|C|P)"
# Brokers who put the market before or after a series write its strike in thousandths, unpadded.
WITH_MARKET = re.compile(r"(?:US\.|(?=.*\.US$))([A-Z.]+\d?\d{6}[CP])(\d{1,8})(?:\.US)?", re.IGNORECASE)
# Bloomberg's market and sector, as in `IBM US 03/21/25 C250 Equity`.
BLOOMBERG_WORDS = re.compile(r"(?<=\S) {1,9}(?:US(?= |$)|(?:EQUITY|INDEX)$)", re.IGNORECASE)
# TD Ameritrade's `IBM_032125C250` has the month first. With no such month, or with eight digits of strike,
# it is OCC's form.
MONTH_FIRST = re.compile(r"_((?:0\d|1[0-2])\d\d)(\d\d)(?=[CP](?!\d{8})\d)", re.IGNORECASE)
_VENDORS_MARKS = re.compile(
    r"""
    ^[OI]:                                # Polygon's prefix
    | ^OPRA: | ^US\. | (?<=\w)\.US$       # the market
    | ^(\$\w+)\.X$                        # the .X of $SPX.X
    | (?<=\w)-{1,5}(?=\d{6}[CP]\d{8}$)    # E*TRADE's padding
    """,
    re.IGNORECASE | re.VERBOSE,
)
_OCC = re.compile(rf"{_ROOT}(?P<gap> ?)(?P<date>\d{{6}})(?P<type>[CP]){_STRIKE}", re.ASCII)
# One letter gives the month and the type: A to L for calls, M to X for puts.
_MONTH_LETTER = re.compile(
    rf"{_ROOT}(?P<year>\d\d)(?P<day>\d\d)(?P<letter>[A-X]){_STRIKE}(?:-[A-Z0-9]{{1,2}})?", re.ASCII
)
_SPELLED = [
    re.compile(rf"{_ROOT}{_GAP}{_DATE}{_GAP}{_TYPE}[ |:-]?\$?{_STRIKE}", re.ASCII),
    re.compile(rf"{_ROOT}{_GAP}{_DATE}{_GAP}\$?{_STRIKE}[ |:-]?{_TYPE}", re.ASCII),
]


class Series(NamedTuple):
    """The parts of a series symbol. A bare class or root has only the root."""

    root: str
    expiration: date | None = None
    type: str | None = None
    strike: Decimal | None = None


def parse_symbol(value: object) -> str:
    """Reads a class or a root, and gives its standard spelling: ` brk.b ` is BRKB."""
    symbol = str(value).strip().lstrip("^$.").translate(_SEPARATORS)
    if not (isinstance(value, str) and symbol.isascii() and _SYMBOL.fullmatch(symbol.upper())):
        raise BadValue(f"{quoted(value)} is not a symbol. Give a class or a root, like IBM or SPXW.")
    return symbol.upper()


def parse_series(value: object) -> Series:
    """Reads a class, a root or a whole series symbol."""
    bare = _without_vendors_marks(value) if isinstance(value, str) else value
    try:
        return Series(parse_symbol(bare))
    except BadValue:
        text = " ".join(str(bare)[:100].upper().split()).lstrip("^$.-")
    try:
        series = _read_series(text)
    except BadValue as error:
        raise BadValue(f"In the series symbol {quoted(value)}: {error}") from None
    if series is None:
        raise BadValue(
            f"{quoted(value)} is not a symbol. Give a class (IBM), a root (SPXW) "
            "or a series (SPX130316C01500000, IBM 4/20/13 C195)."
        )
    return series


def _without_vendors_marks(symbol: str) -> str:
    """Takes off what data vendors add to a symbol, and puts a month-first date in OCC's order."""
    with_market = WITH_MARKET.fullmatch(symbol.strip()[:100])
    if with_market:
        return f"{with_market[1]}{with_market[2]:0>8}"
    bare = _VENDORS_MARKS.sub(r"\1", symbol.strip())
    bare = BLOOMBERG_WORDS.sub("", bare)
    return MONTH_FIRST.sub(r"\2\1", bare).replace("_", " ")


def _read_series(text: str) -> Series | None:
    match = _OCC.fullmatch(text)
    if match:
        return _occ_series(match)
    match = _MONTH_LETTER.fullmatch(text)
    if match:
        return _month_letter_series(match)
    match = first_full_match(_SPELLED, text)
    if match:
        return _spelled_series(match)
    return None


def _occ_series(match: re.Match[str]) -> Series:
    """Reads a symbol like SPX130316C01500000."""
    digits = match["strike"]
    if match["gap"] and len(digits) == 4 and digits.endswith("00"):
        raise BadValue(
            f"the strike is ambiguous, {digits} or {int(digits) / 1000:g}. "
            f"Write it as {digits}.00 or as {digits:0>8}."
        )
    # Thousandths are padded to eight digits, or unpadded after a space in OptionMetrics' symbols.
    fewest_digits = 5 if match["gap"] else 6
    in_thousandths = digits.isdigit() and len(digits) >= fewest_digits
    strike = parse_price(Decimal(digits) / 1000 if in_thousandths else digits)
    expiration = parse_date("20" + match["date"])
    return Series(parse_symbol(match["root"]), expiration, OPTION_TYPES[match["type"].lower()], strike)


def _month_letter_series(match: re.Match[str]) -> Series:
    """Reads a symbol like SPX1316C1500."""
    is_put, month_index = divmod(ord(match["letter"]) - ord("A"), 12)
    expiration = parse_date(f"20{match['year']}-{month_index + 1:02}-{match['day']}")
    option_type = PUT if is_put else CALL
    return Series(parse_symbol(match["root"]), expiration, option_type, parse_price(match["strike"]))


def _spelled_series(match: re.Match[str]) -> Series:
    """Reads a symbol like IBM 4/20/13 C195."""
    expiration = parse_date(_MONTH_DAY_YEAR.sub(r"\1 \2 20\3", match["date"].replace(":", "-")))
    option_type = OPTION_TYPES[match["type"].lower()]
    return Series(parse_symbol(match["root"]), expiration, option_type, parse_price(match["strike"]))
