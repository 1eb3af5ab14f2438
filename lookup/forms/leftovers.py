"""Keeps what was given for one symbol from deciding the verdict on the next.

The form carries a hidden note of its symbol, and of the values that belong to that symbol. So the server
can tell a value that is left over from one that was typed along with the new symbol.
"""

from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode

from widthdesk.exceptions import BadValue
from widthdesk.values.series import Series, parse_series

# The fields that describe one symbol. The rest, such as the date, describe the question.
OF_THE_SYMBOL = (
    "expiration",
    "leaps",
    "breaker",
    "type",
    "strike",
    "underlying_bid",
    "underlying_ask",
    "underlying_last",
    "price",
    "halo",
    "nbbo_bid",
    "nbbo_ask",
)
# These belong to a symbol only if they came with it in a link. Once typed, they stay.
OF_THE_LINK = ("known_at", "phase", "booth")


def sort_out(
    note: str | None, symbol: str, typed: Mapping[str, str], unfinished: bool
) -> tuple[list[str], str]:
    """Gives the names of the fields that are left over from another symbol, and the form's next note.

    A link has no note. An `unfinished` symbol is still being typed, so values that were filled in ahead
    of it aren't yet its own.
    """
    series = _series(symbol)
    if series is None:
        return [], note or ""
    noted = dict(parse_qsl(note or ""))
    values = {name: typed[name] for name in OF_THE_SYMBOL if typed.get(name)}
    for name in OF_THE_LINK:
        if typed.get(name) and (note is None or noted.get(name) == typed[name]):
            values[name] = typed[name]
    leftovers = []
    if _series(noted.get("symbol", "")) != series:
        leftovers = [name for name, value in values.items() if noted.get(name) == value]
        if unfinished:
            values = {}
    its_own = {name: value for name, value in values.items() if name not in leftovers}
    return leftovers, urlencode({"symbol": symbol, **its_own})


def _series(symbol: str) -> Series | None:
    try:
        return parse_series(symbol)
    except BadValue:
        return None
