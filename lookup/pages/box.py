"""Reads the lookup page's one box: a symbol, then perhaps a bid and an ask."""

import re

from widthdesk.exceptions import BadValue
from widthdesk.values.dates import parse_date
from widthdesk.values.series import BLOOMBERG_WORDS, parse_series
from widthdesk.values.text import quoted

LONGEST = 120
# A semicolon, or a comma that can't be one of thousands or of decimals.
_LIST_MARK = re.compile(r";|(?<!\d),|,(?!\d)")
_BETWEEN_PRICES = re.compile(
    r"""
    (?<=[\d.]) \s? (?:[/x×@]|to|at|by) \s? (?=[\d.$]|$)
    | (?<=[\d.]) (?: [-–—−]\s? | \s[-–—−](?:\s|$) )   # a dash that touches only the ask is its minus sign
    | (?<=\.\d\d) , | (?<=\.\d) ,                     # a comma after cents
    """,
    re.IGNORECASE | re.VERBOSE,
)
_MONTH_AND_DAY = re.compile(r"(?<!\S)(0?[1-9]|1[0-2])/(0?[1-9]|[12]\d|3[01])$")


def split_box(text: str) -> dict[str, str]:
    """Splits the box into `symbol`, `bid` and `ask`, unchecked. Raises BadValue if there are more."""
    if len(text) > LONGEST:
        raise BadValue(f"{quoted(text)} is too long. Type a symbol, a bid and an ask.")
    words = _LIST_MARK.sub(" ", text).split()
    length = _symbol_length(words)
    for word in words[length:]:
        if _is_date(word):
            raise BadValue(
                f"{quoted(word)} is a date. Put it under Date, or give a series: IBM 4/20/13 C195."
            )
    prices = [word for word in _BETWEEN_PRICES.sub(" ", " ".join(words[length:])).split() if word != "$"]
    if len(prices) > 2:
        raise BadValue(f"{quoted(text)} has too many parts. Type a symbol, a bid and an ask: KYAK 1.50 2.00.")
    return dict(zip(["symbol", "bid", "ask"], [" ".join(words[:length]), *prices], strict=False))


def doubt_about_box(text: str) -> str:
    """A warning for a quote that may have been meant as a day, like 12/24, or else an empty string."""
    match = _MONTH_AND_DAY.search(text.strip())
    return f"{quoted(match[0])} is read as a bid and an ask. A date goes under Date." if match else ""


def _is_date(word: str) -> bool:
    """Whether the word is a whole date, or a month and a day with a leading zero, which no price has."""
    if _MONTH_AND_DAY.match(word):
        return word.startswith("0") or "/0" in word
    try:
        parse_date(word)
    except BadValue:
        return False
    # A quote like 1.5-2.40 has the marks of a date too.
    return "." not in word


def _symbol_length(words: list[str]) -> int:
    """How many of the first words make up the symbol."""
    for length in range(len(words), 0, -1):
        try:
            if parse_series(" ".join(words[:length])).expiration:
                return length
        except BadValue:
            continue
    # A word like 130316C015 is a series gone wrong, and is better explained as one than as a price.
    for index in range(len(words) - 1, 0, -1):
        if re.fullmatch(r"(\d{6})?[CP]\d[\d.]*", words[index], re.IGNORECASE):
            return index + 1
    # A share class, as in BRK B.
    length = 2 if len(words) > 1 and words[1].isalpha() and len(words[1]) <= 2 else 1
    # Bloomberg's market and sector, as in SPX Index.
    while length < len(words) and BLOOMBERG_WORDS.search(f"{words[0]} {words[length]}"):
        length += 1
    return length
