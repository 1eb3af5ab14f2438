from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from knox.auth import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed


class BearerToken(TokenAuthentication):
    """Knox's token check, guarded against bytes that would crash it."""

    def authenticate_credentials(self, token: bytes) -> Any:
        try:
            if token.isalnum():
                return super().authenticate_credentials(token)
        except AuthenticationFailed:
            pass
        raise AuthenticationFailed("The token is wrong or revoked. Make a new one on your account page.")


class BearerTokenScheme(OpenApiAuthenticationExtension):
    target_class = "core.api.authentication.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": "From your account page, or `adduser --token`.",
        }
