"""Who makes a change, and what they may do. These are defined among the models, since proposals use them."""

from core.models.actors import Actor, Machine, require_administrator, require_role, user_of

__all__ = ["Actor", "Machine", "require_administrator", "require_role", "user_of"]
