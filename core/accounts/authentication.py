from typing import Any

from knox.auth import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed


class BearerToken(TokenAuthentication):
    """Knox's check, which would crash on bytes that no token has."""

    def authenticate_credentials(self, token: bytes) -> Any:
        try:
            if token.isalnum():
                return super().authenticate_credentials(token)
        except AuthenticationFailed:
            pass
        raise AuthenticationFailed("The token is wrong or revoked. Make a new one on your account page.")
