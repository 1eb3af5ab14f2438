"""Reads the settings of single sign-on."""

import re

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted

_ISSUER = re.compile(r"(https://[^/?#@\s]+|http://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?)(/[^?#\s]*)?")
_ROLE = re.compile(r"(requester|clerk|approver|administrator)\s*=\s*(.+)", re.IGNORECASE)


def parse_issuer(text: str) -> str:
    """The provider's address, which may be given as that of its discovery document, with a query."""
    issuer = text.partition("?")[0].removesuffix("/.well-known/openid-configuration").rstrip("/")
    if text and not (_ISSUER.fullmatch(issuer) and len(issuer) <= 255):
        raise BadValue(f"{quoted(text)} won't do. Give an https:// address, like https://login.example.com.")
    return issuer


def parse_discovery_query(text: str) -> str:
    """The query on the provider's address, such as Entra's `appid=…`. It is no part of the issuer."""
    query = text.partition("?")[2]
    if re.search(r"[#\s]", query):
        raise BadValue(f"{quoted(text)} won't do. Percent-encode any space or # in its query.")
    return query


def parse_roles(text: str) -> list[tuple[str, str]]:
    """Pairs of a role and a value of the claim that gives it, from `clerk=desk, approver=desk-leads`."""
    pairs = []
    separator = ";" if ";" in text else ","
    for part in map(str.strip, text.split(separator)):
        if not part:
            continue
        pair = _ROLE.fullmatch(part)
        # With both commas and semicolons between pairs, one pair would be read as part of a value.
        if not pair or any(_ROLE.match(rest.strip()) for rest in part.split(",")[1:]):
            raise BadValue(
                f"{quoted(part)} won't do. Give ROLE=VALUE, where the role is requester, clerk, approver or "
                "administrator. Put commas between pairs or, if a value has a comma, a semicolon after each."
            )
        pairs.append((pair[1].lower(), pair[2]))
    return pairs
