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
    roles = _roles_given(claims)
    # Of several roles, the highest counts.
    role = next((role for role in reversed(Role.values) if role in roles), "")
    email = _email(claims)
    return Person(
        subject=claims["sub"],
        name=str(claims.get("preferred_username") or email or claims.get("name") or claims["sub"]),
        email=email,
        role=role,
        administrator=bool(role) and "administrator" in roles,
    )


def _roles_given(claims: dict[str, Any]) -> set[str]:
    """The roles that WIDTHDESK_OIDC_ROLES gives for the role claim's values."""
    claim = role_claim(claims)
    held = claim if isinstance(claim, list | dict) else [claim]
    values = [str(value) for value in held if value is not None]
    return {role for role, value in settings.WIDTHDESK_OIDC_ROLES if value in values}


def _email(claims: dict[str, Any]) -> str:
    # Entra often sends no `email`, and has the address as the user's name.
    for name in ("email", "preferred_username", "upn"):
        if _is_address(claims.get(name)):
            return str(claims[name])
    return ""


def role_claim(claims: dict[str, Any]) -> object:
    """The role claim's value, or None."""
    return _find(claims, settings.WIDTHDESK_OIDC_ROLE_CLAIM)


def _find(claims: object, path: str) -> object:
    """The claim at a path, or None.

    A dot leads into a nested claim, or is part of a name such as `https://example.com/roles`.
    """
    if not isinstance(claims, dict):
        return None
    if path in claims:
        return claims[path]
    for name, nested in claims.items():
        if path.startswith(f"{name}."):
            value = _find(nested, path.removeprefix(f"{name}."))
            if value is not None:
                return value
    return None


def _is_address(value: object) -> bool:
    try:
        validate_email(str(value))
    except ValidationError:
        return False
    return len(str(value)) <= 254
