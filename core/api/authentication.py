from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from knox.auth import TokenAuthentication
from knox.crypto import hash_token
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed

from core.models import TokenName


class BearerToken(TokenAuthentication):
    """Finds the user of one of Knox's tokens, and applies the token's own limits.

    Knox's own search would delete expired tokens, with no audit entry, and then call them wrong.
    """

    def authenticate_credentials(self, token: bytes) -> Any:
        found = None
        if token.isalnum():
            found = tokens_matching(token.decode()).select_related("user").first()
        if found is None:
            raise AuthenticationFailed("The token is wrong or revoked. Make a new one on your account page.")
        if found.expiry and found.expiry <= timezone.now():
            when = timezone.localtime(found.expiry).isoformat(timespec="seconds")
            raise AuthenticationFailed(
                f"The token has expired, at {when}. Make a new one on your account page."
            )
        user = found.user
        if user.is_approver:
            barred = TokenName.objects.filter(token_key=found.token_key, cannot_decide=True)
            user.barred_from_deciding = barred.exists()
        return user, found


def tokens_matching(secret: str) -> QuerySet[AuthToken]:
    """A query for the active user's token that has this secret, expired or not."""
    return AuthToken.objects.filter(digest=hash_token(secret), user__is_active=True)


class BearerTokenScheme(OpenApiAuthenticationExtension):
    target_class = "core.api.authentication.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": "From your account page, or `adduser --token`.",
        }
