"""What a provider's claims say of a person."""

from typing import Any, NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from core.models import Role


class Person(NamedTuple):
    subject: str
    # What they sign in to the provider as. It may be an address.
    name: str
    email: str
    # Empty if the claim gives none.
    role: str
    administrator: bool


def read_person(claims: dict[str, Any]) -> Person:
    held = role_claim(claims)
    values = [
        str(value) for value in (held if isinstance(held, list | dict) else [held]) if value is not None
    ]
    given = {role for role, value in settings.WIDTHDESK_OIDC_ROLES if value in values}
    role = next((role for role in reversed(Role.values) if role in given), "")
    # Entra often sends no `email`, and has the address as the user's name.
    addresses = (claims.get(name) for name in ("email", "preferred_username", "upn"))
    email = next(map(str, filter(_is_address, addresses)), "")
    name = str(claims.get("preferred_username") or email or claims.get("name") or claims["sub"])
    return Person(claims["sub"], name, email, role, bool(role) and "administrator" in given)


def role_claim(claims: dict[str, Any]) -> object:
    """The role claim's value, or None."""
    return _find(claims, settings.WIDTHDESK_OIDC_ROLE_CLAIM)


def _find(claims: object, path: str) -> object:
    """A dot leads into a nested claim, or is part of a name such as `https://example.com/roles`."""
    if not isinstance(claims, dict):
        return None
    if path in claims:
        return claims[path]
    inner = (_find(claims[name], path[len(name) + 1 :]) for name in claims if path.startswith(f"{name}."))
    return next((value for value in inner if value is not None), None)


def _is_address(value: object) -> bool:
    try:
        validate_email(str(value))
    except ValidationError:
        return False
    return len(str(value)) <= 254
