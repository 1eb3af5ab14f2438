"""Reads WIDTHDESK_CORS_ORIGINS."""

import re

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted


def parse_origins(text: str) -> list[str]:
    """Origins apart by commas, `*` for any, or `none`."""
    origins = [each.removesuffix("/") for each in text.lower().replace(",", " ").split() if each != "none"]
    for origin in origins:
        if not re.fullmatch(r"\*|https?://[\w.\[\]:-]+", origin):
            raise BadValue(
                f"{quoted(origin)} is no origin. Give the likes of https://app.example.com, * or none."
            )
    return origins
