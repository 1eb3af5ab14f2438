"""Reads the settings of the mailbox: where it is, and whose mail is read."""

import re
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted

_SENDER = re.compile(r"(?:[a-z0-9_.+=%'-]+@)?[a-z0-9-]+(?:\.[a-z0-9-]+)+")
# It quotes nothing, since any part of a malformed URL may be the password.
_BAD_URL = (
    "It can't be read. Give one like imaps://user:password@host/INBOX, "
    "with any / # ? % or @ in the user or the password percent-encoded."
)


@dataclass(frozen=True)
class Account:
    host: str
    port: int
    user: str
    password: str = field(repr=False)
    folder: str


def parse_account(text: str) -> Account | None:
    """Reads `imaps://user:password@host:port/FOLDER`. The port and the folder may be left out."""
    if not text:
        return None
    try:
        url = urlsplit(text)
        port = url.port or 993
    except ValueError:
        raise BadValue(_BAD_URL) from None
    if url.scheme != "imaps":
        raise BadValue("It must start with imaps://, since mail is only fetched over TLS.")
    if not (url.hostname and url.username and url.password) or re.search("[?#]", text) or "@" in url.path:
        raise BadValue(_BAD_URL)
    if re.search(r"[\x00-\x1f]", unquote(text)):
        raise BadValue("It holds a control character. Remove it.")
    folder = unquote(url.path.strip("/")) or "INBOX"
    return Account(url.hostname, port, unquote(url.username), unquote(url.password), folder)


def parse_senders(text: str) -> frozenset[str]:
    """Reads addresses and domains, with commas or spaces between them."""
    senders = [each.removeprefix("@") for each in re.findall(r"[^\s,;]+", text.lower())]
    for sender in senders:
        if not _SENDER.fullmatch(sender):
            raise BadValue(f"{quoted(sender)} won't do. Give an address or a whole domain, like example.com.")
    return frozenset(senders)


def is_listed(address: str, senders: frozenset[str]) -> bool:
    """Whether an address, or its very domain, is among the senders. A subdomain is another domain."""
    return "@" in address and (address in senders or address.rpartition("@")[2] in senders)
