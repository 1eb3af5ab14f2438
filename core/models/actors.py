"""Who makes a change: a user, whoever runs a command, or the program itself."""

from enum import StrEnum
from typing import TypeAlias

from core.exceptions import NotAllowed
from core.models.accounts import Role, User


class Machine(StrEnum):
    OPERATOR = "operator"
    SYSTEM = "system"


Actor: TypeAlias = User | Machine


def user_of(actor: Actor) -> User | None:
    return actor if isinstance(actor, User) else None


def require_role(actor: Actor, role: Role) -> None:
    """Raises NotAllowed unless the actor has the role. A machine can do a clerk's work, but can't decide."""
    allowed = actor.has_role(role) if isinstance(actor, User) else role != Role.APPROVER
    if allowed:
        return
    if isinstance(actor, User) and actor.barred_from_deciding and actor.role == role:
        raise NotAllowed("This token is barred from deciding. Decide on the desk, or use a token that may.")
    raise NotAllowed(f"This needs the {role} role, which {actor} doesn't have. Ask someone who has it.")


def require_administrator(actor: Actor) -> None:
    if isinstance(actor, User) and not actor.is_administrator:
        raise NotAllowed(f"This needs an administrator, which {actor} is not. Ask one.")
