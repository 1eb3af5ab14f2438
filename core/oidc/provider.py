"""Talking to the provider, through mozilla-django-oidc. Import it only when someone signs in."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from threading import BoundedSemaphore
from typing import Any

import jwt
import requests
from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.views import OIDCAuthenticationRequestView

from core.exceptions import NotAllowed
from core.oidc.claims import Claims, Person, is_held_elsewhere, read_person, role_claim
from core.oidc.token_endpoint import redeem_code

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 5
CLOCK_SKEW_SECONDS = 60
# Only those with a public key: never `none`, or one that is keyed with the client's secret.
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "ES256", "ES384"]
# The library reads the provider's JSON without checking its shape.
BAD_ANSWERS = (SuspiciousOperation, jwt.PyJWTError, LookupError, TypeError, AttributeError)
FAILURES = (requests.RequestException, *BAD_ANSWERS)
UNREACHABLE = "Your company's sign-in service isn't answering. Try again in a moment. Lookups still work."
UNUSABLE = (
    "The answer from your company's sign-in service couldn't be accepted. "
    "Try again, and then tell an administrator: the reason is in the server's log."
)

# A provider that hangs may hold only some of a web worker's threads. The others answer lookups.
_free_slots = BoundedSemaphore(2)


def redirect_to_provider(request: HttpRequest) -> HttpResponse:
    """Starts a sign-in. The session keeps the attempt under its `state`, with a `next` that is safe."""
    with _calling_provider():
        response = _Request(_discover()).get(request)
    # The library keeps one `next` for the session, but each tab has its own.
    *_, attempt = request.session["oidc_states"].values()
    attempt["next"] = request.session.pop("oidc_login_next")
    return response


def identify(request: HttpRequest, attempt: dict[str, Any]) -> Person:
    """Asks the provider who has signed in, by the code that it sent back."""
    with _calling_provider():
        client = _Client(_discover())
        person: Person = client.authenticate(
            request, nonce=attempt["nonce"], code_verifier=attempt["code_verifier"]
        )
    return person


@contextmanager
def _calling_provider() -> Iterator[None]:
    """Turns a failure into a message for the user, and logs its reason for the operator."""
    if not _free_slots.acquire(timeout=0.25):
        raise NotAllowed(UNREACHABLE)
    try:
        yield
    except FAILURES as error:
        logger.error("Single sign-on failed: %r", error)
        raise _refusal_for(error) from None
    finally:
        _free_slots.release()


def _refusal_for(error: Exception) -> NotAllowed:
    if not isinstance(error, requests.RequestException):
        return NotAllowed(UNUSABLE)
    refused = error.response is not None and error.response.status_code < 500
    return NotAllowed(UNUSABLE if refused else UNREACHABLE)


def _fetch(url: str, query: str = "") -> Any:
    response = requests.get(url, params=query, timeout=TIMEOUT_SECONDS)
    response.raise_for_status()
    return response.json()


def _discover() -> dict[str, Any]:
    """Reads the library's settings from the provider.

    They are never cached, so that no one is sent to a provider that is down.
    """
    issuer = settings.WIDTHDESK_OIDC_ISSUER
    found = _fetch(f"{issuer}/.well-known/openid-configuration", settings.WIDTHDESK_OIDC_DISCOVERY_QUERY)
    if found["issuer"].rstrip("/") != issuer:
        raise SuspiciousOperation(f"WIDTHDESK_OIDC_ISSUER is {issuer}, but the provider is {found['issuer']}")
    return {
        "issuer": found["issuer"],
        "auth_methods": found.get("token_endpoint_auth_methods_supported") or [],
        "OIDC_OP_AUTHORIZATION_ENDPOINT": found["authorization_endpoint"],
        "OIDC_OP_TOKEN_ENDPOINT": found["token_endpoint"],
        "OIDC_OP_USER_ENDPOINT": found.get("userinfo_endpoint"),
        "OIDC_OP_JWKS_ENDPOINT": found["jwks_uri"],
        "OIDC_RP_CLIENT_ID": settings.WIDTHDESK_OIDC_CLIENT_ID,
        "OIDC_RP_CLIENT_SECRET": settings.WIDTHDESK_OIDC_CLIENT_SECRET,
        "OIDC_RP_SCOPES": " ".join(
            dict.fromkeys(["openid", "email", "profile", *settings.WIDTHDESK_OIDC_SCOPES])
        ),
        # This only makes the library fetch the provider's keys. Any of ALGORITHMS will do.
        "OIDC_RP_SIGN_ALGO": "RS256",
        "OIDC_USE_PKCE": True,
        "OIDC_TIMEOUT": TIMEOUT_SECONDS,
    }


class _Discovered:
    """Gives one of the library's classes its settings from discovery."""

    def __init__(self, discovered: dict[str, Any]) -> None:
        self.discovered = discovered
        super().__init__()

    def get_settings(self, name: str, default: object = None) -> Any:
        return self.discovered.get(name, default)


class _Request(_Discovered, OIDCAuthenticationRequestView):
    def get(self, request: HttpRequest) -> HttpResponse:
        response = super().get(request)
        # The library adds `?` even to an endpoint that has a query.
        endpoint = self.OIDC_OP_AUTH_ENDPOINT
        if "?" in endpoint:
            response["Location"] = response["Location"].replace(f"{endpoint}?", f"{endpoint}&", 1)
        return response


class _Client(_Discovered, OIDCAuthenticationBackend):
    """A backend whose `authenticate` gives a Person. The library's picks an account by address."""

    def get_token(self, payload: dict[str, str]) -> Any:
        """Redeems the code. The library knows one way to send the secret, and doesn't encode it."""
        grant = {name: value for name, value in payload.items() if not name.startswith("client_")}
        post = partial(requests.post, self.OIDC_OP_TOKEN_ENDPOINT, timeout=TIMEOUT_SECONDS)
        return redeem_code(post, grant, self.discovered["auth_methods"])

    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """Finds the key that signed a token.

        The library's method needs the token to name it, which a provider with one key may leave out.
        """
        header = jwt.get_unverified_header(token)
        if header["alg"] not in ALGORITHMS:
            raise SuspiciousOperation(
                f"The token is signed with {header['alg']}. Have the provider use RS256"
            )
        keys = [key for key in _fetch(self.OIDC_OP_JWKS_ENDPOINT)["keys"] if key.get("use", "sig") == "sig"]
        for key in keys:
            id_fits = header.get("kid") in (None, key.get("kid"))
            algorithm_fits = key.get("alg", header["alg"]) == header["alg"]
            if id_fits and algorithm_fits:
                return jwt.PyJWK(key, header["alg"])
        raise SuspiciousOperation(f"The provider has no key for {header}")

    def get_payload_data(self, token: str, key: jwt.PyJWK) -> Claims:
        """Verifies an ID token, and gives its claims. The library checks neither issuer nor audience."""
        return self._verified(token, key, audience=self.OIDC_RP_CLIENT_ID)

    def _verified(self, token: str, key: jwt.PyJWK, audience: str | None) -> Claims:
        claims = jwt.decode(
            token,
            key,
            algorithms=ALGORITHMS,
            options={"require": ["exp", "iat", "sub"], "verify_aud": audience is not None},
            audience=audience,
            issuer=self.discovered["issuer"],
            leeway=CLOCK_SKEW_SECONDS,
        )
        if claims.get("azp", self.OIDC_RP_CLIENT_ID) != self.OIDC_RP_CLIENT_ID:
            raise SuspiciousOperation("The token was issued to another client")
        if not (0 < len(claims["sub"]) <= 255 and claims["sub"].isprintable()):
            raise SuspiciousOperation("The token's subject is malformed")
        return claims

    def get_or_create_user(self, access_token: str, id_token: str, payload: Claims) -> Person:
        """Reads the person from the ID token and, for what that lacks, the user info and the access token."""
        user_info: Claims = {}
        failure = None
        if self.OIDC_OP_USER_ENDPOINT and (role_claim(payload) is None or "email" not in payload):
            try:
                user_info = self._user_info(access_token, id_token, payload)
            except FAILURES as error:
                logger.warning("The provider's user info can't be read: %r", error)
                failure = error
        access_claims: Claims = {}
        if role_claim(payload, user_info) is None:
            access_claims = self._access_claims(access_token, payload["sub"])
        if failure and role_claim(payload, access_claims) is None and not is_held_elsewhere(payload):
            raise _refusal_for(failure)
        person = read_person(payload, user_info, access_claims)
        return person._replace(user_info_failed=failure is not None and "email" not in payload)

    def _user_info(self, access_token: str, id_token: str, payload: Claims) -> Claims:
        claims: Claims = self.get_userinfo(access_token, id_token, payload)
        if claims["sub"] != payload["sub"]:
            raise SuspiciousOperation("The user info is about someone else")
        return claims

    def _access_claims(self, token: str, subject: str) -> Claims:
        """The access token's claims, if the provider signed it for this person and for us. Else none.

        Keycloak puts roles only there. Its audience is other services, so that is not checked.
        """
        try:
            claims = self._verified(token, self.retrieve_matching_jwk(token), audience=None)
        except BAD_ANSWERS as error:
            logger.info("The access token is not one that we can read: %r", error)
            return {}
        return claims if claims["sub"] == subject else {}
