"""What the pages of both reports on a file need."""

from collections.abc import Mapping
from urllib.parse import urlencode


def explaining_url(lookup_url: str, parameters: Mapping[str, str], known_at: str | None) -> str:
    """The address of the lookup that explains a verdict, under the rules as known when it was made."""
    query = dict(parameters)
    if known_at:
        query["known_at"] = known_at
    separator = "&" if "?" in lookup_url else "?"
    return lookup_url + separator + urlencode(query)
