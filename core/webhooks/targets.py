"""Where a webhook may lead. The caller connects to these very addresses, and looks nothing up again."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from django.conf import settings
from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted

_NAT64 = ip_network("64:ff9b::/96")


def parse_target(text: str) -> Url:
    try:
        url = parse_url(text) if text.isprintable() and not {" ", "\\"} & set(text) else Url()
    except LocationParseError:
        url = Url()
    if url.scheme not in ("http", "https") or not url.host or url.port == 0:
        raise BadValue(f"{quoted(text)} is not a URL. Give one that starts with https:// or http://.")
    if url.auth:
        raise BadValue("A URL can't hold a user or a password. The signature is what tells us from others.")
    return url


def vetted_addresses(url: Url) -> list[str]:
    """The addresses of a URL's host. Raises BadValue unless webhooks may call them.

    All must pass, so that a name can't hide a private address among public ones.
    """
    host = (url.host or "").strip("[]")
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise BadValue(f"No address is known for {quoted(host)}. Check the name.") from None
    addresses = list(dict.fromkeys(str(entry[4][0]) for entry in found))
    for address in addresses:
        _check(host, _unwrapped(ip_address(address)))
    return addresses


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """The IPv4 address that an IPv6 one stands for, or else the address itself."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(int(address) & 0xFFFFFFFF)
    return address.ipv4_mapped or address.sixtofour or address


def _check(host: str, address: IPv4Address | IPv6Address) -> None:
    special = address.is_link_local or address.is_multicast or address.is_unspecified or address.is_reserved
    if special and not address.is_loopback:
        raise BadValue(f"{quoted(host)} is at {address}, where no receiver can be. Give another URL.")
    is_public = address.is_global and not getattr(address, "is_site_local", False)
    if not (is_public or settings.WIDTHDESK_PRIVATE_WEBHOOKS):
        raise BadValue(
            f"{quoted(host)} is at {address}, a private or loopback address. "
            "The operator can allow those with WIDTHDESK_PRIVATE_WEBHOOKS=true."
        )
