"""What the pages of both reports on a file need."""

from collections.abc import Mapping
from decimal import ROUND_DOWN, Decimal
from urllib.parse import urlencode

_HUNDREDTH = Decimal("0.01")


def explaining_url(lookup_url: str, parameters: Mapping[str, str], known_at: str | None) -> str:
    """The address of the lookup that explains a verdict, under the rules as known when it was made."""
    query = dict(parameters)
    if known_at:
        query["known_at"] = known_at
    separator = "&" if "?" in lookup_url else "?"
    return lookup_url + separator + urlencode(query)


def percent(share: Decimal | str | None) -> str:
    """A share, like 59.99%. It is rounded down, so that it never seems to reach what it doesn't."""
    if share is None:
        return "not known"
    exact = 100 * Decimal(share)
    if 0 < exact < _HUNDREDTH:
        return "under 0.01%"
    return f"{exact.quantize(_HUNDREDTH, ROUND_DOWN)}%"
