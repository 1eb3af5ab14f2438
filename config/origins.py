"""Reads WIDTHDESK_CORS_ORIGINS."""

import re

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted


def parse_origins(text: str) -> list[str]:
    """Reads a list of origins, separated by commas. `*` is any, and `none` is none."""
    origins = [each.removesuffix("/") for each in text.lower().replace(",", " ").split() if each != "none"]
    for origin in origins:
        if not re.fullmatch(r"\*|https?://[\w.\[\]:-]+", origin):
            raise BadValue(
                f"{quoted(origin)} is no origin. Give the likes of https://app.example.com, * or none."
            )
    return origins
