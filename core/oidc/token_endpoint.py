"""Trades a code for tokens, proving the client's secret in whichever way the provider takes.

Discovery lists the ways that a provider knows, but not the one that our client is registered for.
"""

import logging
import time
from collections.abc import Callable
from typing import Any
from urllib.parse import quote_plus

import requests
from django.conf import settings

logger = logging.getLogger(__name__)

IN_THE_FORM = "client_secret_post"
BASIC = "client_secret_basic"
# RFC 6749 (2.3.1) has the id and the secret form-encoded, but some providers don't decode them.
BASIC_UNENCODED = "client_secret_basic, not encoded"

# When each way was last refused. It is tried last from then on, which spares the provider failed requests,
# and lets the next sign-in through where a refusal uses up the code.
_refused_at: dict[str, float] = {}


def redeem_code(post: Callable[..., requests.Response], grant: dict[str, str], listed: list[str]) -> Any:
    """Gives the tokens for a grant. `post` sends to the token endpoint, and `listed` is discovery's ways."""
    for way in _ways_to_try(listed):
        response = post(**_with_secret(grant, way))
        if not _refuses_the_client(response):
            break
        logger.info("The provider refused the client's secret as %s.", way)
        _refused_at[way] = time.monotonic()
    if response.status_code != 200:
        message = f"The token endpoint answered {response.status_code}: {response.text[:500]!r}"
        raise requests.HTTPError(message, response=response)
    return response.json()


def _ways_to_try(listed: list[str]) -> list[str]:
    basic = [BASIC]
    if _with_secret({}, BASIC) != _with_secret({}, BASIC_UNENCODED):
        basic.append(BASIC_UNENCODED)
    ways = [IN_THE_FORM, *basic] if IN_THE_FORM in listed else [*basic, IN_THE_FORM]
    return sorted(ways, key=lambda way: _refused_at.get(way, 0))


def _with_secret(grant: dict[str, str], way: str) -> dict[str, Any]:
    """The arguments of a request that carries the client's id and secret in this way, and in no other."""
    client = {
        "client_id": settings.WIDTHDESK_OIDC_CLIENT_ID,
        "client_secret": settings.WIDTHDESK_OIDC_CLIENT_SECRET,
    }
    if way == IN_THE_FORM:
        return {"data": grant | client}
    login = [quote_plus(part) if way == BASIC else part for part in client.values()]
    return {"data": grant, "auth": tuple(part.encode() for part in login)}


def _refuses_the_client(response: requests.Response) -> bool:
    """Whether another way may do better. Providers name this error variously, but agree on a bad code's."""
    return response.status_code in (400, 401, 403) and "invalid_grant" not in response.text
