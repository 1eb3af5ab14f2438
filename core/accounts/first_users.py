"""The two accounts with which a newcomer can try the whole flow."""

from typing import NamedTuple

from core.accounts.passwords import random_password
from core.accounts.users import add_user
from core.actors import Machine
from core.changes import changing
from core.models import Role, User


class FirstUser(NamedTuple):
    username: str
    password: str
    description: str


def create_first_users() -> list[FirstUser]:
    """Nothing if there is any user already. The passwords can't be read again."""
    clerk = FirstUser("first-clerk", random_password(), "enters requests")
    approver = FirstUser("first-approver", random_password(), "approves them, and administers")
    with changing(Machine.SYSTEM):
        if User.objects.exists():
            return []
        add_user(Machine.SYSTEM, clerk.username, clerk.password, role=Role.CLERK)
        add_user(Machine.SYSTEM, approver.username, approver.password, role=Role.APPROVER, is_superuser=True)
    return [clerk, approver]
