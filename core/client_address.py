"""Whose request this is, for the lockout and the rate limit."""

from functools import lru_cache
from ipaddress import IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest

UNKNOWN = "0.0.0.0"


def client_address(request: HttpRequest) -> str:
    """The client's IP address.

    Each proxy appends its caller to X-Forwarded-For. What comes before our proxies' entries can be forged.
    """
    proxies = settings.WIDTHDESK_PROXIES
    if proxies:
        hops = request.META.get("HTTP_X_FORWARDED_FOR", "").rsplit(",", proxies)
        if len(hops) >= proxies:
            forwarded = _normalised(hops[-proxies].strip()[:60])
            if forwarded:
                return forwarded
    return _normalised(request.META.get("REMOTE_ADDR", "")) or UNKNOWN


@lru_cache(maxsize=4096)
def _normalised(text: str) -> str | None:
    # Some proxies add the port: 192.0.2.1:443, [2001:db8::1]:443.
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        address = ip_address(text)
    except ValueError:
        return None
    if isinstance(address, IPv6Address):
        # One subscriber holds a whole /64.
        return str(address.ipv4_mapped or IPv6Address(int(address) >> 64 << 64))
    return str(address)
