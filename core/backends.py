"""The authentication backend of a desk that has single sign-on."""

from typing import Any

from django.conf import settings
from django.contrib.auth.backends import ModelBackend

from core.models import User


class AccountBackend(ModelBackend):
    """Takes a password, and keeps a session alive, only while the account may sign in that way.

    Linking and unlinking change the password's hash, which ends the sessions that were made the other way.
    """

    def authenticate(self, *args: Any, **credentials: Any) -> User | None:
        user = super().authenticate(*args, **credentials)
        return user if user and user.may_use_password else None

    def get_user(self, user_id: Any) -> User | None:
        user = super().get_user(user_id)
        if user and (user.may_use_password or user.oidc_issuer == settings.WIDTHDESK_OIDC_ISSUER):
            return user
        return None
