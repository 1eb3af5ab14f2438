"""What a provider's claims say of a person."""

import logging
from typing import Any, NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from core.exceptions import NotAllowed
from core.models import Role
from widthdesk.values.text import quoted

logger = logging.getLogger(__name__)

Claims = dict[str, Any]


class Person(NamedTuple):
    subject: str
    # What they sign in to the provider as. It may be an address.
    name: str
    email: str
    # Empty if the claim gives none.
    role: str
    administrator: bool
    # Whether the user info, which may have held their address, couldn't be read.
    user_info_failed: bool = False


def read_person(
    id_token: Claims, user_info: Claims | None = None, access_token: Claims | None = None
) -> Person:
    """Reads a person from the first of these that has each claim. The access token gives only roles.

    Raises NotAllowed if none has the role claim: its absence doesn't say that they have no role.
    """
    claims = (user_info or {}) | id_token
    email = _email(claims)
    name = str(claims.get("preferred_username") or email or claims.get("name") or claims["sub"])
    claim = role_claim(id_token, user_info, access_token)
    if claim is None:
        wanted = settings.WIDTHDESK_OIDC_ROLE_CLAIM
        sent = sorted(claims | (access_token or {}))
        logger.warning("%r came with no claim %s. The claims sent are %s.", name, wanted, sent)
        raise NotAllowed(_why_absent(claims, name))
    roles = _roles_given(claim)
    # Of several roles, the highest counts.
    role = next((role for role in reversed(Role.values) if role in roles), "")
    if not role:
        logger.warning("%r has no role: the claim %s is %r.", name, settings.WIDTHDESK_OIDC_ROLE_CLAIM, claim)
    return Person(
        subject=claims["sub"],
        name=name,
        email=email,
        role=role,
        administrator=bool(role) and "administrator" in roles,
    )


def role_claim(*sources: Claims | None) -> object:
    """The role claim's value in the first source that has it, or None."""
    for claims in sources:
        value = _find(claims, settings.WIDTHDESK_OIDC_ROLE_CLAIM)
        if claims and value is not None and not is_held_elsewhere(claims):
            return value
    return None


def is_held_elsewhere(claims: Claims) -> bool:
    """Whether the provider says that it left the role claim out, as Entra does with over 200 groups."""
    wanted = settings.WIDTHDESK_OIDC_ROLE_CLAIM
    return wanted in (claims.get("_claim_names") or {}) or (
        wanted == "groups" and bool(claims.get("hasgroups"))
    )


def _why_absent(claims: Claims, name: str) -> str:
    if is_held_elsewhere(claims):
        cause = "It says that the list is too long to send, as when someone is in too many groups."
        remedy = "send only the groups that are assigned to widthdesk, or use app roles"
    else:
        cause = "Either that account has no role in widthdesk, or the service isn't set up to send the claim."
        remedy = "check both"
    return (
        f"Your company's sign-in service sent no {quoted(settings.WIDTHDESK_OIDC_ROLE_CLAIM)} claim for "
        f"{quoted(name)}, so your role is unknown. {cause} Nothing was changed here. "
        f"Ask whoever manages company accounts to {remedy}."
    )


def _roles_given(claim: object) -> set[str]:
    """The roles that WIDTHDESK_OIDC_ROLES gives for the role claim's values."""
    held = claim if isinstance(claim, list | dict) else [claim]
    values = [str(value) for value in held if value is not None]
    return {role for role, value in settings.WIDTHDESK_OIDC_ROLES if value in values}


def _email(claims: Claims) -> str:
    # Entra often sends no `email`, and has the address as the user's name.
    for name in ("email", "preferred_username", "upn"):
        if _is_address(claims.get(name)):
            return str(claims[name])
    return ""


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
