"""Making and editing accounts. They are never deleted or renamed, because the audit log names them."""

import re
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError

from core.actions.passwords import check_strength, random_password, require_password_allowed, tell_owner
from core.actions.tokens import revoke_all_tokens
from core.actors import Actor, Machine, require_administrator
from core.changes import changing
from core.models import Role, User
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.text import quoted

EDITABLE = ("role", "email", "firm", "is_superuser", "is_active")


def add_user(actor: Actor, username: str, password: str | None, **fields: Any) -> User:
    """Makes an account. With no password, the account can't sign in until one is set."""
    require_administrator(actor)
    user = User(username=User.normalize_username(username), **fields)
    if password is not None:
        require_password_allowed(user)
        check_strength(password, user)
    user.password = make_password(password)
    _validate(user)
    with changing(actor) as change:
        check_name_is_free(user.username)
        user.save()
        change.audit("account.created", user.username, after=_described(user))
    return user


def edit_user(actor: Actor, username: str, **fields: Any) -> User:
    require_administrator(actor)
    with changing(actor) as change:
        user = User.objects.get(username=username)
        before = _described(user)
        was_administrator = user.is_administrator
        for name in fields.keys() & EDITABLE:
            setattr(user, name, fields[name])
        _validate(user)
        if isinstance(actor, User):
            _check_role_change(user, before)
        # Single sign-on may demote the last administrator, since the provider can name another.
        by_provider = user.is_linked and user.is_active
        if was_administrator and not user.is_administrator and not by_provider:
            check_another_administrator(user)
        if _described(user) != before:
            user.save(update_fields=[*EDITABLE, "is_staff"])
            change.audit("account.edited", user.username, before, _described(user))
            tell_owner(change, user, "edited", old_address=str(before["email"]))
        if not user.is_active:
            revoke_all_tokens(actor, user)
    return user


def user_named(name: str) -> User:
    user = User.objects.filter(username=name).first() if name.isprintable() else None
    if user is None:
        raise BadValue(f"There is no user {quoted(name)}. Make one with adduser.")
    return user


def check_name_is_free(username: str) -> None:
    if username.lower() in list(Machine):
        raise BadInput({"username": [f"The audit log uses {quoted(username)} itself. Pick another name."]})
    if User.objects.filter(username__iexact=username).exists():
        raise BadInput({"username": [f"There is already a user {quoted(username)}. Pick another name."]})


def free_name(wanted: str) -> str:
    """A user name like this one that no one has: `Ann Lee` is `ann.lee`, or else `ann.lee-2`."""
    words = re.findall(r"[\w.+-]+", User.normalize_username(wanted).lower())
    stem = ".".join(words)[:140] or "user"
    name = stem
    number = 1
    while name in list(Machine) or User.objects.filter(username__iexact=name).exists():
        number += 1
        name = f"{stem}-{number}"
    return name


def _check_role_change(user: User, before: dict[str, object]) -> None:
    """Refuses an administrator's change to a role that only the company's provider may give."""
    changed = (user.role, user.is_superuser) != (before["role"], before["administrator"])
    if changed and user.is_linked:
        raise BadInput({"role": [f"The company's provider gives {user} its roles. Change them there."]})
    # Or an administrator could invite themselves as a firm, make a token, and then make that an approver's.
    promoted = Role.values.index(user.role) > Role.values.index(str(before["role"]))
    made_administrator = user.is_superuser and not before["administrator"]
    if settings.WIDTHDESK_PASSWORDS != "everyone" and (promoted or made_administrator):
        raise BadInput({"role": ["Staff get their roles from the company's provider. Give the role there."]})


def check_another_administrator(user: User) -> None:
    if not User.objects.filter(is_active=True, is_superuser=True).exclude(pk=user.pk).exists():
        raise BadInput({"is_superuser": [f"{user} is the only administrator. Make another one first."]})


def _validate(user: User) -> None:
    user.is_staff = user.is_superuser
    if not user.firm.isprintable():
        raise BadInput({"firm": [f"{quoted(user.firm)} has a control character. Remove it."]})
    try:
        user.clean_fields()
    except ValidationError as error:
        errors = {}
        for field, texts in error.message_dict.items():
            value = quoted(getattr(user, field))
            errors[field] = [f"{value} can't be used. {text}" for text in texts]
        raise BadInput(errors) from None


def _described(user: User) -> dict[str, object]:
    return {
        "role": str(user.role),
        "email": user.email,
        "firm": user.firm,
        "administrator": user.is_superuser,
        "active": user.is_active,
    }


class FirstUser(NamedTuple):
    username: str
    password: str
    description: str


def create_first_users() -> list[FirstUser]:
    """Makes a clerk and an approver, unless there is a user already, or staff can't use passwords.

    The passwords can't be read again.
    """
    clerk = FirstUser("first-clerk", random_password(), "enters requests")
    approver = FirstUser("first-approver", random_password(), "approves them, and administers")
    with changing(Machine.SYSTEM):
        if settings.WIDTHDESK_PASSWORDS != "everyone" or User.objects.exists():
            return []
        add_user(Machine.SYSTEM, clerk.username, clerk.password, role=Role.CLERK)
        add_user(Machine.SYSTEM, approver.username, approver.password, role=Role.APPROVER, is_superuser=True)
    return [clerk, approver]
