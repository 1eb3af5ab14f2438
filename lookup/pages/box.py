"""Reads the lookup page's one box: a symbol, then perhaps a bid and an ask."""

import re

from widthdesk.exceptions import BadValue
from widthdesk.values.series import parse_series
from widthdesk.values.text import quoted

_PRICE = r"\$?[\d.,]+"
# 1.50/2.00, 1.50 x 2.00, 1.50 @ 2.00
_QUOTE = re.compile(rf"(?<=\s)({_PRICE}) ?[/x@] ?({_PRICE})$", re.IGNORECASE)
LONGEST = 120


def split_box(text: str) -> dict[str, str]:
    """Splits the box into `symbol`, `bid` and `ask`, unchecked. Raises BadValue if there are more."""
    if len(text) > LONGEST:
        raise BadValue(f"{quoted(text)} is too long. Type a symbol, a bid and an ask.")
    words = _QUOTE.sub(r"\1 \2", " ".join(text.split())).split()
    length = _symbol_length(words)
    prices = [word for word in words[length:] if word != "$"]
    if len(prices) > 2:
        raise BadValue(f"{quoted(text)} has too many parts. Type a symbol, a bid and an ask: KYAK 1.50 2.00.")
    return dict(zip(["symbol", "bid", "ask"], [" ".join(words[:length]), *prices], strict=False))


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
    if len(words) > 1 and words[1].isalpha() and len(words[1]) <= 2:
        return 2
    return 1
