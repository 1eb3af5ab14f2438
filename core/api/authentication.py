from typing import Any

from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from knox.auth import TokenAuthentication
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed

from core.models import TokenName


class BearerToken(TokenAuthentication):
    """Knox's token check, guarded against bytes that would crash it. It applies the token's own limits."""

    def authenticate_credentials(self, token: bytes) -> Any:
        user, found = self._find(token)
        if found.expiry and found.expiry <= timezone.now():
            when = timezone.localtime(found.expiry).isoformat(timespec="seconds")
            raise AuthenticationFailed(
                f"The token has expired, at {when}. Make a new one on your account page."
            )
        if user.is_approver:
            barred = TokenName.objects.filter(token_key=found.token_key, cannot_decide=True)
            user.barred_from_deciding = barred.exists()
        return user, found

    def _find(self, token: bytes) -> Any:
        try:
            if token.isalnum():
                return super().authenticate_credentials(token)
        except AuthenticationFailed:
            pass
        raise AuthenticationFailed("The token is wrong or revoked. Make a new one on your account page.")

    def _cleanup_token(self, auth_token: AuthToken) -> bool:
        """Keeps expired tokens. Knox would delete them, with no audit entry, and then call them wrong."""
        return False


class BearerTokenScheme(OpenApiAuthenticationExtension):
    target_class = "core.api.authentication.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": "From your account page, or `adduser --token`.",
        }
